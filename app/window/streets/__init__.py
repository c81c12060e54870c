"""Door to door in the window: drawing, loading and making sectors, and their amounts."""
