"""How heavy a day is for the whole city: its drift, its weekday, its season and the gap since collection.

Each combination of these effects, present or absent, is one Kalman filter on the logarithm of the day's
factor. The filters run side by side, and each counts by how well it has forecast so far.
"""

import datetime as dt
import itertools
from collections import deque
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats

# Each effect's standard deviations, and the chance of each before there is any record.
_DRIFTS = {0.0: 0.88, 0.004: 0.04, 0.012: 0.04, 0.03: 0.025, 0.08: 0.015}
_TRENDS = {0.0: 0.8, 0.0015: 0.2}
_WEEKDAYS = {0.0: 0.8, 0.06: 0.1, 0.3: 0.1}
_SEASONS = {0.0: 0.7, 0.1: 0.3}
_GAP_POWERS = {0.0: 0.6, 0.5: 0.4}
"""An amount grows as the gap to a power: 1 where waste just piles up, 0 where the gap says nothing."""

_LEVEL, _TREND, _GAP, _WEEKDAY, _SEASON, _SIZE = 0, 1, 2, slice(3, 10), slice(10, 16), 16
_WAVES = np.arange(1, 4)
_YEAR = 365.25
_TREND_DAYS = 700
"""A trend changes by its own size in about this long."""
_FARTHEST = 45
"""Drift and trend are not carried further ahead than this many days."""
_MEMORY, _FIT_MEMORY = 0.995, 0.998
"""What is left after a day of the evidence on the spread, and on which filter is right."""
_FIRST_VARIANCE = 0.05**2
_LIGHTEST, _HEAVIEST = 2.5, 6
"""In standard deviations: how far off a day can count."""
_FREEDOM = 5
"""Errors are judged as Student's t, so that one wild day decides nothing."""


class CityForecast(NamedTuple):
    factor: float
    variance: float
    """Relative to the factor's square."""


class CityLevel:
    def __init__(self) -> None:
        effects = (_DRIFTS, _TRENDS, _WEEKDAYS, _SEASONS, _GAP_POWERS)
        drift, trend, weekday, season, gap = np.array(list(itertools.product(*effects))).T
        self._prior = np.log(list(itertools.product(*(each.values() for each in effects)))).sum(axis=1)
        self._drift, self._trend, self._seasonal = drift**2, trend**2 / _TREND_DAYS, season > 0
        self._state = np.zeros((len(drift), _SIZE))
        self._state[:, _GAP] = gap > 0
        self._doubt = np.zeros((len(drift), _SIZE, _SIZE))
        sds = np.column_stack([0 * drift, trend, gap, *[weekday] * 7, *(season / w for w in [*_WAVES] * 2)])
        self._doubt[:, range(_SIZE), range(_SIZE)] = sds**2
        self._fit = np.zeros(len(drift))
        self._weights = np.exp(self._prior) * ~self._seasonal / np.exp(self._prior)[~self._seasonal].sum()
        self._common, self._evidence = np.full(len(drift), _FIRST_VARIANCE), np.full(len(drift), 1.0)
        self._recent: deque[tuple[int | None, float]] = deque(maxlen=28)
        self._first = self._today = 0
        self._first_doubt, self._noise = np.zeros(len(drift)), 0.0
        self._started = False

    @property
    def gap_power(self) -> float:
        return float(np.clip(self._weights @ self._state[:, _GAP], 0, 1.2)) if self._started else 0.0

    def forecast(self, date: dt.date, weekday: int | None, gap: float) -> CityForecast:
        """`gap` is the city's mean logarithm of gap over usual gap."""
        if not self._started:
            return CityForecast(1.0, float(self._common[0]))
        ahead = min(date.toordinal() - self._today, _FARTHEST)
        row = self._row(date, weekday, gap)
        row[_TREND] = ahead
        factors = np.exp(np.clip(self._state @ row, -20, 20))
        variances = self._doubt @ row @ row + self._drift * ahead + self._common
        factor = float(self._weights @ factors)
        return CityForecast(factor, float(self._weights @ (variances + (factors / factor - 1) ** 2)))

    def any_day(self, date: dt.date) -> CityForecast:
        """For a day whose weekday is not known: the kinds of day seen lately, taken together."""
        kinds = [self.forecast(date, *kind) for kind in self._recent or [(None, 0.0)]]
        factors, variances = np.array(kinds).T
        factor = float(factors.mean())
        return CityForecast(factor, float(np.mean(variances * factors**2) + factors.var()) / factor**2)

    def note_spread(self, date: dt.date, weekday: int | None, gap: float, found: float, noise: float) -> None:
        """Take a day from before the filters start, when it only shows how much days differ."""
        self._first = self._first or date.toordinal()
        row = self._row(date, weekday, gap)
        doubt = self._doubt @ row @ row + (self._state @ row) ** 2
        self._learn_common(np.full(len(doubt), found - 1), doubt, noise)
        self._first_doubt = np.maximum(self._first_doubt, doubt)

    def start(self, date: dt.date, days: int) -> None:
        """Begin with the level that the mean of the first few days gives, which is 1."""
        self._started, self._today = True, date.toordinal()
        self._first = self._first or self._today
        self._doubt[:, _LEVEL, _LEVEL] = (self._common + self._first_doubt) / days

    def learn(self, date: dt.date, weekday: int | None, gap: float, found: float, noise: float) -> None:
        """`found` is the day's factor, and `noise` the relative variance with which its records show it."""
        days = date.toordinal() - self._today
        self._advance(days)
        self._fit *= _FIT_MEMORY ** min(days, 31)
        self._evidence *= _MEMORY ** min(days, 31)
        self._today = date.toordinal()
        self._recent.append((weekday, gap))
        row = self._row(date, weekday, gap)
        errors = found / np.exp(np.clip(self._state @ row, -20, 20)) - 1
        links = self._doubt @ row
        doubt = links @ row
        variances = doubt + self._common + noise
        self._judge(errors, variances)
        self._learn_common(errors, doubt, noise)
        # The factor itself moves by the filter's gain, so that it follows the mean and not the median.
        gains = np.clip(doubt / variances, 1e-9, 0.99)
        errors = np.clip(errors, -_HEAVIEST * np.sqrt(variances), _HEAVIEST * np.sqrt(variances))
        self._update(links, np.log1p(gains * errors) / gains, variances)

    def learn_gap_power(self, found: float, variance: float) -> None:
        """From the points of one day whose gaps differed."""
        links, errors = self._doubt[:, :, _GAP].copy(), found - self._state[:, _GAP]
        self._judge(errors, links[:, _GAP] + variance)
        self._update(links, errors, links[:, _GAP] + variance)

    def _row(self, date: dt.date, weekday: int | None, gap: float) -> Floats:
        row = np.zeros(_SIZE)
        row[_LEVEL], row[_GAP] = 1, gap
        if weekday is not None:
            row[_WEEKDAY] = (np.arange(7) == weekday) - 1 / 7
        angles, first = (2 * np.pi * _WAVES * day / _YEAR for day in (date.toordinal(), self._first))
        row[_SEASON] = np.concatenate([np.sin(angles) - np.sin(first), np.cos(angles) - np.cos(first)])
        return row

    def _advance(self, days: int) -> None:
        ahead = min(days, _FARTHEST)
        self._state[:, _LEVEL] += ahead * self._state[:, _TREND]
        self._doubt[:, _LEVEL] += ahead * self._doubt[:, _TREND]
        self._doubt[:, :, _LEVEL] += ahead * self._doubt[:, :, _TREND]
        self._doubt[:, _LEVEL, _LEVEL] += min(days, _YEAR) * self._drift
        self._doubt[:, _TREND, _TREND] += min(days, _YEAR) * self._trend

    def _update(self, links: Floats, errors: Floats, variances: Floats) -> None:
        gains = links / variances[:, None]
        self._state += gains * errors[:, None]
        self._doubt -= gains[:, :, None] * links[:, None, :]

    def _judge(self, errors: Floats, variances: Floats) -> None:
        misses = errors**2 / (variances * (_FREEDOM - 1))
        self._fit -= (np.log(variances) + (_FREEDOM + 1) * np.log1p(misses)) / 2
        scores = self._prior + self._fit
        if self._today - self._first < _YEAR:
            scores = np.where(self._seasonal, -np.inf, scores)
        weights = np.exp(scores - scores.max())
        self._weights = weights / weights.sum()

    def _learn_common(self, errors: Floats, doubt: Floats, noise: float) -> None:
        """The variance that is left of the errors. A day counts less the less was known of it."""
        self._noise = (self._noise or noise) ** 0.9 * noise**0.1
        variances = doubt + noise + self._common
        # A very light day is often one that was half recorded, and it fills no truck.
        most = np.where(errors < 0, _LIGHTEST**2, _HEAVIEST**2) * np.maximum(variances, _FIRST_VARIANCE)
        squares = np.minimum(errors**2, most)
        weights = np.minimum((self._common + self._noise) / variances, 1) ** 2
        self._evidence += weights
        self._common = np.maximum(self._common + weights * (squares - variances) / self._evidence, 1e-6)
