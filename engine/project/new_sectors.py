"""Cutting a town into truck-days."""
