"""Shortest paths: the hierarchy, where trucks stop on it, and the tables of distance and time."""
