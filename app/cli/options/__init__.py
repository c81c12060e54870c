"""The options, by subject. Each module declares its own, and turns them into values."""
