"""The numbered steps down the left of the window."""
