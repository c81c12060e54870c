"""What the forecast's own errors say of each group's spread, of its common part, and of the tail."""

import math

import numpy as np

from engine.base.arrays import Floats, Ints

RISK, SCORE = 0.05, 1.6449
SKEWED = 0.5
"""An amount whose spread is over this share of its mean is drawn as lognormal."""

_TYPE_WEIGHT = 4
"""In a group's spread, its type counts as much as this many errors of its own."""
_WILD = 4
"""A spread counts for its type up to this many times the median one."""
_MEMORY = 0.98
_WIDTHS = np.geomspace(0.5, 2, 57)
_TAIL_MEMORIES = np.array([[0.998], [0.98]])
_TAIL_ERRORS = np.array([[1.0], [2.0]])
"""By how many standard errors the rate may be off, over the long run and of late."""
_LOAD = 10
_FEWEST_DAYS = 10


class OwnSpreads:
    """Variances are relative to the square of a group's scale."""

    def __init__(self, types: Ints, stated: Floats) -> None:
        self._types, self._stated = types, stated**2
        self._squares, self._errors, self._products, self._city_squares = np.zeros((4, len(types)))

    def of_types(self) -> Floats:
        """One wild group is not let speak for its whole type. Without any error, the stated spread holds."""
        if not (known := self._errors > 0).any():
            return self._stated
        errors = self._errors[known]
        own = self._squares[known] / errors
        capped = np.minimum(own, _WILD**2 * np.median(own) or np.inf) * errors
        sums, counts = (np.bincount(self._types[known], a, len(self._stated)) for a in (capped, errors))
        return np.where(counts > 0, sums / np.maximum(counts, 1e-9), capped.sum() / errors.sum())

    def variances(self, of_types: Floats) -> Floats:
        pooled = self._squares + _TYPE_WEIGHT * of_types[self._types]
        return np.maximum(pooled / (self._errors + _TYPE_WEIGHT), 1e-8)

    def sensitivities(self, variances: Floats) -> Floats:
        """How far each group follows the city: 1, unless the errors show that groups really differ."""
        sureness = self._city_squares / variances
        if (known := sureness > 0.1).sum() < 3:
            return np.ones(len(variances))
        apart = self._products / np.maximum(self._city_squares, 1e-12)
        apart -= np.average(apart[known], weights=sureness[known])
        excess = (sureness * apart**2)[known].sum() - known.sum() - 2 * np.sqrt(2 * known.sum())
        signal = max(excess, 0) / sureness[known].sum() * sureness
        return np.asarray(np.clip(1 + apart * signal / (signal + 1), 0, 4))

    def learn(self, groups: Ints, squares: Floats, apart: Floats, city: float) -> None:
        """`apart` is each group's error less `city`, which is the mean error."""
        added = (self._squares, squares), (self._errors, 1.0)
        for sums, new in (*added, (self._products, apart * city), (self._city_squares, city**2)):
            sums[groups] = _MEMORY * sums[groups] + new


class Tail:
    """Widens or narrows all spreads until past loads passed their 95% mark on 5% of days."""

    def __init__(self) -> None:
        self._days, self._squared_days = np.zeros((2, 2, 1))
        self._rates, self._squares = np.zeros((2, 2, len(_WIDTHS)))
        self._rng = np.random.default_rng(0)

    def width(self) -> float:
        """The width nearest to 1 whose rate is right within its sampling error."""
        if self._days[0, 0] < _FEWEST_DAYS:
            return 1.0
        rates = self._rates / self._days
        nearest = np.argmin(abs(rates[0] - RISK))
        variance = max(self._squares[0, nearest] / self._days[0, 0] - rates[0, nearest] ** 2, RISK**2)
        errors = _TAIL_ERRORS * np.sqrt(variance * self._squared_days) / self._days
        misses = np.maximum(abs(rates - RISK) - errors, 0).sum(axis=0)
        return float(_WIDTHS[np.argmin(misses + 1e-3 * abs(np.log(_WIDTHS)))])

    def learn(self, loads: Ints, amounts: Floats, means: Floats, own: Floats, common: Floats) -> None:
        """`loads` are tickets, or -1 for records, which are put together at random."""
        if loose := int((loads < 0).sum()):
            loads = loads.copy()
            size = np.clip(loose // 3, 1, _LOAD)
            loads[loads < 0] = loads.max() + 1 + self._rng.permutation(loose) % (loose // size)
        mean, sds, skewed = sums_of(loads, means, own, common)
        if not (kept := mean > 0).any():
            return
        marks = mark_of(mean[kept], sds[kept] * _WIDTHS[:, None], skewed[kept], SCORE)
        rates = (np.bincount(loads, amounts)[kept] > marks).mean(axis=1)
        self._days = _TAIL_MEMORIES * self._days + 1
        self._squared_days = _TAIL_MEMORIES**2 * self._squared_days + 1
        self._rates = _TAIL_MEMORIES * self._rates + rates
        self._squares = _TAIL_MEMORIES * self._squares + rates**2


def sums_of(loads: Ints, means: Floats, own: Floats, common: Floats) -> tuple[Floats, Floats, Floats]:
    """Each load's mean and spread, and the share of its variance that is lognormal."""
    skewed = own * (own + common**2 > (SKEWED * means) ** 2)
    mean, variance, shared, skewed = (
        np.asarray(np.bincount(loads, values), float) for values in (means, own, common, skewed)
    )
    return mean, np.sqrt(variance + shared**2), skewed / (variance + 1e-12)


def chance_above(mean: float, sd: float, skewed: float, mark: float) -> float:
    """The inverse of `mark_of`."""
    scores = np.linspace(-6, 6, 241)
    score = np.interp(mark, mark_of(np.array(mean), np.array(sd), np.array(skewed), scores), scores)
    return math.erfc(score / math.sqrt(2)) / 2


def mark_of(means: Floats, sds: Floats, skewed: Floats, score: float | Floats) -> Floats:
    """The quantile at a normal score of a sum, the share `skewed` of whose variance is lognormal."""
    sigma = np.sqrt(np.log1p((sds / np.maximum(means, 1e-12)) ** 2))
    lognormal = means * np.exp(sigma * score - sigma**2 / 2)
    return np.asarray(skewed * lognormal + (1 - skewed) * np.maximum(means + score * sds, 0))
