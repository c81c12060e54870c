"""The dialogs that read a planner's files."""
