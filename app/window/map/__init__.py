"""The maps, and what a click on them does."""
