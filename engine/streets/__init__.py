"""Door-to-door collection: which streets, how much, and in which sectors."""
