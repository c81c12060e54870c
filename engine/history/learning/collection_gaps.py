"""The days since each group was last collected, as the logarithm of that gap over its first few."""

import datetime as dt
from collections.abc import Collection

import numpy as np

from engine.base.arrays import Bools, Floats, Ints

_HABIT_DAYS = 21
"""A group without stated days is taken to be collected on the weekdays that it was in this last stretch."""
_WIDEST = 1.7
_FIRST_GAPS = 4
_USUAL_GAPS = 30


class CollectionGaps:
    def __init__(self, weekdays: Bools, idle: Collection[dt.date]) -> None:
        self._stated, self._idle = weekdays, {date.toordinal() for date in idle}
        self._last = np.zeros(len(weekdays), int)
        self._last_by_weekday = np.zeros(weekdays.shape, int)
        self._first, self._usual, self._count = np.zeros((3, len(weekdays)))
        self._known_until = 0

    def past(self, groups: Ints, date: dt.date) -> Floats:
        """On a day up to which all collections are known."""
        return self._of(groups, date.toordinal() - self._last[groups])

    def coming(self, groups: Ints, date: dt.date) -> Floats:
        """The same for a later day. Since the records end, groups were collected on their usual days."""
        today, last = date.toordinal(), self._last[groups]
        stated = self._stated[groups]
        habits = self._last_by_weekday[groups] > last[:, None] - _HABIT_DAYS
        habits = np.where(stated.any(axis=1, keepdims=True), stated, habits)
        unknown = range(max(self._known_until + 1, today - _HABIT_DAYS), today)
        # Only a group that is collected every week can be told by its weekdays.
        weekly = self._usual[groups] < np.log(8)
        for day in unknown:
            if day not in self._idle:
                last = np.where(habits[:, (day - 1) % 7] & weekly, day, last)
        return self._of(groups, today - last)

    def usual(self, groups: Ints) -> Floats:
        return np.asarray(self._usual[groups] - self._first[groups])

    def unrecorded(self, groups: Ints, date: dt.date) -> Floats:
        """How many collections would usually fit between a group's last known one and a date."""
        gaps = (date.toordinal() - self._last[groups]) / np.exp(self._usual[groups])
        return np.where(self._count[groups] > 0, np.maximum(gaps - 1, 0), 0.0)

    def note(self, groups: Ints, date: dt.date) -> None:
        today = date.toordinal()
        gaps = today - self._last[groups]
        real = (self._last[groups] > 0) & ((self._count[groups] < 3) | self._is_real(groups, gaps))
        count = self._count[groups] = self._count[groups] + real
        steps = real / np.clip(count, 1, _USUAL_GAPS)
        self._usual[groups] += steps * (np.log(np.clip(gaps, 1, 366)) - self._usual[groups])
        self._first[groups] = np.where(count <= _FIRST_GAPS, self._usual[groups], self._first[groups])
        self._last[groups] = self._last_by_weekday[groups, date.weekday()] = today
        if len(groups):
            self._known_until = today

    def _is_real(self, groups: Ints, gaps: Ints) -> Bools:
        """A gap far past the usual one is a hole in the records, not in the service."""
        usual = np.exp(self._usual[groups])
        return np.asarray(gaps <= np.maximum(3 * usual, usual + 6))

    def _of(self, groups: Ints, gaps: Ints) -> Floats:
        logs = np.clip(np.log(np.maximum(gaps, 1)) - self._usual[groups], -_WIDEST, _WIDEST)
        known = (self._count[groups] > 0) & self._is_real(groups, gaps)
        return np.where(known, logs, 0.0) + self.usual(groups)
