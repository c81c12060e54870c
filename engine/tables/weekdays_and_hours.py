"""Weekdays and times of day in a cell."""

from engine.tables.clock_times import clock_in
from engine.tables.weekdays import WEEKDAYS, weekdays_in

__all__ = ["WEEKDAYS", "clock_in", "weekdays_in"]
