"""Each group's amount on a day of factor 1: running means of several memories, and its own weekdays."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints

_HALF_LIVES = np.array([np.inf, 40, 12, 4, 1.5, 0.4])
"""In records. The first mean never forgets."""
_KEPT = 0.5 ** (1 / _HALF_LIVES[:, None])
_FIRST_TRUST = np.array([0.9, 0.04, 0.03, 0.015, 0.01, 0.005])
_MEMORY = 0.98
_FEWEST_RECORDS = 5
_WEEKS_MEMORY = 0.98


class Levels(NamedTuple):
    now: Floats
    steady: Floats
    """The mean of all records."""
    trust: Floats
    """A row for each running mean."""
    means: Floats


class PointLevels:
    def __init__(self, count: int) -> None:
        self.records = np.zeros(count)
        self._amounts, self._factors, self._misses = np.zeros((3, len(_HALF_LIVES), count))
        self._judged = np.zeros(count)
        self._usual_trust = _FIRST_TRUST.copy()
        self._errors, self._weeks = np.zeros((2, 7, count))

    def steady(self) -> Floats:
        return np.asarray(self._amounts[0] / np.maximum(self._factors[0], 1e-300))

    def levels(self, groups: Ints) -> Levels:
        """Each mean counts by how well it has forecast this group, and how well it serves the others."""
        means = self._amounts.take(groups, 1) / np.maximum(self._factors.take(groups, 1), 1e-300)
        misses = self._misses.take(groups, 1) + 1e-6
        trust = self._usual_trust[:, None] * (misses.min(axis=0) / misses) ** (self._judged[groups] / 2)
        trust[1:] *= self.records[groups] >= _FEWEST_RECORDS
        trust[0] += 1e-12
        trust /= trust.sum(axis=0)
        return Levels((trust * means).sum(axis=0), means[0], trust, means)

    def faded(self, levels: Levels, unrecorded: Floats) -> tuple[Floats, Floats]:
        """The level after some collections without a record, and the variance that not knowing them adds."""
        kept, apart = _KEPT ** (unrecorded / 4), levels.means - levels.steady
        level = levels.steady + (levels.trust * kept * apart).sum(axis=0)
        return level, (levels.trust * (1 - kept**2) * apart**2).sum(axis=0)

    def weekday_factors(self, groups: Ints, weekday: int | None, variances: Floats) -> Floats:
        """Against the city's pattern. It is 1 until a group's weekdays differ by clearly more than chance."""
        if weekday is None:
            return np.ones(len(groups))
        errors, weeks = self._errors.take(groups, 1), self._weeks.take(groups, 1)
        apart = errors / (weeks + 1e-9) - errors.sum(axis=0) / (weeks.sum(axis=0) + 1e-9)
        freedom = np.maximum((weeks > 0).sum(axis=0) - 1, 1)
        excess = (weeks * apart**2).sum(axis=0) - (freedom + 3 * np.sqrt(2 * freedom)) * variances
        signal = np.maximum(excess, 0) / (weeks.sum(axis=0) + 1) * np.maximum(weeks[weekday] - 1, 0)
        return np.asarray(np.clip(1 + apart[weekday] * signal / (signal + variances), 0.25, 4))

    def learn(self, groups: Ints, levels: Levels, amounts: Floats, factors: Floats, scales: Floats) -> None:
        """`factors` are those of the day as it turned out, and errors are measured in `scales`."""
        seen = self.records[groups] > 0
        misses = np.minimum(((amounts - factors * levels.means) / scales) ** 2, 25) * seen
        self._misses[:, groups] = _MEMORY * self._misses.take(groups, 1) + misses
        self._judged[groups] = _MEMORY * self._judged[groups] + seen
        self._amounts[:, groups] = _KEPT * self._amounts.take(groups, 1) + amounts
        self._factors[:, groups] = _KEPT * self._factors.take(groups, 1) + factors
        if (judged := self.records[groups] >= _FEWEST_RECORDS).any():
            step = 0.2 * judged.sum() / (judged.sum() + 10)
            lately = 0.98 * levels.trust[:, judged].mean(axis=1) + 0.02 * _FIRST_TRUST
            self._usual_trust += step * (lately - self._usual_trust)
        self.records[groups] += 1

    def learn_weekday(self, groups: Ints, weekday: int, errors: Floats) -> None:
        for sums, added in ((self._errors, errors), (self._weeks, 1.0)):
            sums[weekday, groups] = _WEEKS_MEMORY * sums[weekday, groups] + added
