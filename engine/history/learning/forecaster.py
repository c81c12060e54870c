"""Joins the parts: amount = point's level x city's factor x gap x weekday. See `docs/history.md`."""

import datetime as dt
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.history.learning.city_level import CityLevel
from engine.history.learning.collection_gaps import CollectionGaps
from engine.history.learning.point_levels import Levels, PointLevels
from engine.history.learning.recorded_days import Groups, RecordedDay
from engine.history.learning.spreads import OwnSpreads, Tail

_PLAIN_DAYS = 5
"""Until there are this many days, the forecast is the plain mean."""
_LEAST_VARIETY = 0.1
"""The points of a type are taken to differ by at least this share of their mean."""
_LEAST_SCALE = 0.05
_WILDEST = 6


class Forecast(NamedTuple):
    """By group, NaN for one that has no record yet. A sum has the variance `sum(own) + sum(common) ** 2`."""

    mean: Floats
    own: Floats
    common: Floats


class _Known(NamedTuple):
    """What is known of some groups on a day whose factor is 1."""

    levels: Levels
    level: Floats
    scale: Floats
    """What a group's errors are measured in: its level, but never next to nothing."""
    variance: Floats
    novelty: Floats
    """By how much not knowing the level widens the variance."""
    sensitivity: Floats
    weight: Floats
    """In the city's factor."""


class Forecaster:
    def __init__(self, groups: Groups, idle: Collection[dt.date] = ()) -> None:
        self.groups, self._all = groups, np.arange(len(groups.types))
        self._city, self._tail = CityLevel(), Tail()
        self._points = PointLevels(len(groups.types))
        self._spreads = OwnSpreads(groups.types, groups.stated_spreads)
        self._gaps = CollectionGaps(groups.weekdays, idle)
        self._days, self._last = 0, dt.date.min
        self.averaged = np.zeros(len(groups.types), bool)
        """The groups whose last amount was a mean over a period."""

    def forecast(self, date: dt.date | None) -> Forecast:
        """For a date after all that has been learnt; with None, for any of the next days."""
        known = self._known(self._all)
        if date is None:
            own = self._gap_factors(known, self._gaps.usual(self._all))[0]
            city = self._city.any_day(self._last)
            level, unknown = known.level, 0 * own
        else:
            gaps = self._gaps.coming(self._all, date) * ~self.averaged
            weekday = None if self.averaged.all() else date.weekday()
            own, gap = self._gap_factors(known, gaps)
            own *= self._points.weekday_factors(self._all, weekday, known.variance)
            city = self._city.forecast(date, weekday, gap)
            level, unknown = self._points.faded(known.levels, self._gaps.unrecorded(self._all, date))
            level = np.maximum(level + known.level - known.levels.now, 0)
        factors, width = own * city.factor, self._tail.width()
        variances = (known.variance * known.novelty * known.scale**2 + unknown) * factors**2
        means = np.where(self._points.records > 0, level * factors, np.nan)
        return Forecast(means, variances * width**2, means * known.sensitivity * city.variance**0.5 * width)

    def learn(self, day: RecordedDay) -> Forecast:
        """Learn from a day, and return what was forecast for its amounts before they were known."""
        forecast = self._learn_amounts(day) if len(day.groups) else Forecast(*np.zeros((3, 0)))
        self._gaps.note(day.collected, day.date)
        self._last = day.date
        return forecast

    def _learn_amounts(self, day: RecordedDay) -> Forecast:
        groups, amounts = day.groups, day.amounts / (1 + day.change)
        known, seen = self._known(groups), self._points.records[groups] > 0
        weekday = None if day.averaged.all() else day.date.weekday()
        gaps = self._gaps.past(groups, day.date) * ~day.averaged
        pattern = self._points.weekday_factors(groups, weekday, known.variance)
        own, gap = self._gap_factors(known, gaps)
        own *= pattern
        city = self._city.forecast(day.date, weekday, gap)
        means, scales = known.level * own * city.factor, known.scale * own * city.factor
        variances = known.variance * known.novelty
        forecast = Forecast(
            np.where(seen, means, np.nan),
            variances * scales**2,
            means * known.sensitivity * city.variance**0.5,
        )
        width = self._tail.width() * (1 + day.change)

        # The day's mean error, as a share of the forecast; and the part of it that is the city's.
        sizes = means / scales
        errors = np.minimum((amounts - means) / scales, _WILDEST * np.sqrt(np.maximum(variances, 1)))
        weights = known.weight * sizes
        heavier, noise = 0.0, 0.0
        if (total := weights @ sizes) > 0:
            error = max(float(weights @ errors / total), -1)
            noise = float(weights**2 @ variances / total**2) + 1e-6
            if self._days < _PLAIN_DAYS:
                self._city.note_spread(day.date, weekday, gap, 1 + error, noise)
                doubt = self._city.forecast(day.date, weekday, gap).variance
            else:
                self._tail.learn(day.loads[seen], amounts[seen], *(values[seen] for values in forecast))
                power = self._city.gap_power
                self._city.learn(day.date, weekday, gap, city.factor * (1 + error), noise)
                apart = (errors - error * sizes) / max(1 + error, 0.5)
                self._learn_gap_power(power, weights, sizes, gaps - gap, apart, variances)
                doubt = city.variance
            heavier = error * doubt / (doubt + noise)
            unsure = noise * doubt / (doubt + noise)
            left = (errors - heavier * known.sensitivity * sizes) ** 2 + unsure * sizes**2
            squares = left / (known.novelty * day.parts * max(1 + heavier, 0.7) ** 2) * (1 + city.variance)
            self._spreads.learn(groups[seen], squares[seen], (errors - error * sizes)[seen], error)
        elif seen.any():
            self._spreads.learn(groups[seen], errors[seen] ** 2, errors[seen], 0.0)

        plain = self._days < _PLAIN_DAYS
        factors = own * city.factor * (1 if plain else max(1 + heavier, 0.05))
        if weekday is not None and not plain:
            without = factors / pattern
            apart = (amounts - without * known.level) / (without * known.scale)
            self._points.learn_weekday(groups[seen], weekday, np.minimum(apart, _WILDEST)[seen])
        self._points.learn(groups, known.levels, amounts, factors, scales)
        self.averaged[groups] = day.averaged
        self._days += 1
        if self._days == _PLAIN_DAYS:
            self._city.start(day.date, _PLAIN_DAYS)
        return Forecast(forecast.mean * (1 + day.change), forecast.own * width**2, forecast.common * width)

    def _learn_gap_power(
        self, power: float, weights: Floats, sizes: Floats, gaps: Floats, errors: Floats, variances: Floats
    ) -> None:
        if (total := weights * sizes @ gaps**2) > 1e-3:
            variance = float((weights * gaps) ** 2 @ variances / total**2)
            self._city.learn_gap_power(power + float(weights * gaps @ errors / total), variance + 0.1**2)

    def _gap_factors(self, known: _Known, gaps: Floats) -> tuple[Floats, float]:
        """Each group's factor beyond the city's, and the city's mean gap."""
        weights = known.weight * (known.level / known.scale) ** 2
        gap = float(weights @ gaps / weights.sum()) if weights.any() else 0.0
        return np.exp(self._city.gap_power * (gaps - gap)), gap

    def _known(self, groups: Ints) -> _Known:
        of_types = self._spreads.of_types()
        variances = self._spreads.variances(of_types)
        levels, records = self._points.levels(groups), self._points.records[groups]
        usual, variety = (values[self.groups.types[groups]] for values in self._type_levels(of_types))
        # The fewer a point's records, and the more alike its type's points, the more it leans on its type.
        rough = (records * levels.steady + usual) / (records + 1)
        noise = of_types[self.groups.types[groups]] * rough**2 / np.maximum(records, 1)
        trust = np.where(self.groups.on_tickets[groups], 1.0, (variety + 1e-18) / (variety + noise + 1e-18))
        lean = (1 - trust) * (usual - levels.steady)
        level = np.maximum(levels.now + lean, 0)
        least = np.where(self.groups.on_tickets[groups], 0.0, _LEAST_SCALE * usual) + 1e-9
        scale = np.maximum((level + levels.steady + lean) / 2, least)
        novelty = 1 + trust / np.maximum(records, 1)
        weight = (records > 0) / (variances[groups] * novelty + variances.mean())
        sensitivity = self._spreads.sensitivities(variances)[groups]
        return _Known(levels, level, scale, variances[groups], novelty, sensitivity, weight)

    def _type_levels(self, of_types: Floats) -> tuple[Floats, Floats]:
        """For each type, the mean of its groups' levels, and the variance between their true ones."""
        types, records, levels = self.groups.types, self._points.records, self._points.steady()
        count = np.bincount(types, records > 0)
        mean, square, noise = (
            np.bincount(types, values) / np.maximum(count, 1)
            for values in (levels, levels**2, of_types[types] * levels**2 / np.maximum(records, 1))
        )
        variety = (square - mean**2) * count / np.maximum(count - 1, 1) - noise
        return mean, np.maximum(variety, (_LEAST_VARIETY * mean) ** 2)
