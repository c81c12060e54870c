"""Widgets and looks that the whole window shares."""
