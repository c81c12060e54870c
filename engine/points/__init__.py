"""Rows of a table to points, today's routes and a city's own distances."""
