"""What the window shows and changes, without Qt."""
