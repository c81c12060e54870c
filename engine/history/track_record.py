"""What was forecast for each recorded day, from the days before it, beside what was found."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.base.i18n import format_number, tr, trn
from engine.domain.history import SentTrip
from engine.domain.plan import Route
from engine.domain.project import Project
from engine.history.forecast import stated_points
from engine.history.learning.forecaster import Forecast, Forecaster
from engine.history.learning.recorded_days import RecordedDay, recorded_days
from engine.history.learning.spreads import RISK, SCORE, chance_above, mark_of, sums_of
from engine.history.route_stops import route_key

RECENT_DAYS = 60
_FIRST_DAYS = 5
"""Forecasts from fewer days than this are drawn, but not counted."""

Stops = Collection[str] | Mapping[dt.date, Collection[str]] | None
"""Some points, or those of each date; None is the whole city."""


class Total(NamedTuple):
    """The sum over those of some points that have both an amount and a forecast on a day."""

    date: dt.date
    found: float
    mean: float
    sd: float
    skewed: float
    averaged: bool
    """The amounts are means over a week or a month."""

    def mark(self, score: float) -> float:
        return float(mark_of(np.array(self.mean), np.array(self.sd), np.array(self.skewed), score))

    @property
    def band(self) -> tuple[float, float]:
        """One day in twenty should lie below it, and one above."""
        return self.mark(-SCORE), self.mark(SCORE)


class TrackRecord:
    def __init__(self, project: Project) -> None:
        history = self._history = project.history
        self._project, self._index = project, {point.id: n for n, point in enumerate(project.points)}
        last = max(
            (kept[-1].date for kept in (history.records, history.rates, history.tickets) if kept),
            default=None,
        )
        self._since = last - dt.timedelta(RECENT_DAYS - 1) if last else dt.date.max
        # The days that are counted have no say in how their own tickets are shared.
        self._groups, days = recorded_days(stated_points(project), history, None, shares_before=self._since)
        self._days: dict[dt.date, tuple[RecordedDay, Forecast]] = {}
        if len(self._groups.types):
            forecaster = Forecaster(self._groups, history.idle)
            learnt = ((day, forecaster.learn(day)) for day in days)
            self._days = {day.date: (day, forecast) for day, forecast in learnt if len(day.groups)}

    def routes(self) -> dict[str, dict[dt.date, tuple[str, ...]]]:
        """The stops on each date of the routes and the trucks that tickets name."""
        routes: dict[str, dict[dt.date, tuple[str, ...]]] = defaultdict(dict)
        names: dict[str, str] = {}
        for ticket in self._history.tickets:
            if name := ticket.route or (ticket.truck and self._project.fleet.label(ticket.truck)):
                stops = routes[names.setdefault(route_key(name), name)]
                stops[ticket.date] = stops.get(ticket.date, ()) + ticket.stops
        return dict(sorted(routes.items(), key=lambda item: (len(item[0]), item[0])))

    def totals(self, stops: Stops = None) -> list[Total]:
        if isinstance(stops, Mapping):
            found = (self._total(date, self._shares(ids)) for date, ids in sorted(stops.items()))
        else:
            shares = np.ones(len(self._groups.types)) if stops is None else self._shares(stops)
            found = (self._total(date, shares) for date in self._days)
        return [total for total in found if total]

    def sentence(self, routes: Sequence[Route] = ()) -> str:
        """How the forecast has done lately: on the trips sent out, else on `routes`, else on its own band."""
        recent = [date for date in list(self._days)[_FIRST_DAYS:] if date >= self._since]
        if not recent:
            return tr("There are too few days of records to say how good the forecast is.")
        days = (recent[-1] - recent[0]).days + 1
        trucks = self._project.fleet.trucks
        planned = (
            SentTrip(date, route.truck, 1, route.stops, trucks[(route.truck - 1) % len(trucks)].capacity)
            for date in recent
            for route in routes
        )
        if sent := list(self._overflows(t for t in self._history.sent if t.number and t.date >= recent[0])):
            expected, found = _counts(sent)
            return trn(
                "Over the last {days} days Coleta expected {expected}, and there was {count}.",
                "Over the last {days} days Coleta expected {expected}, and there were {count}.",
                found,
                days=days,
                expected=expected,
            )
        if replayed := list(self._overflows(planned)):
            expected, found = _counts(replayed)
            return tr(
                "On this plan's trips, over the last {days} days, Coleta would have expected {expected}, "
                "and there would have been {found}.",
                days=days,
                expected=expected,
                found=format_number(found),
            )
        if totals := [total for total in self.totals() if total.date >= recent[0] and not total.averaged]:
            return tr(
                "Of the last {days} days, Coleta expected the city's total to pass the band on {expected}, "
                "and it did on {found}.",
                days=days,
                expected=format_number(RISK * len(totals)),
                found=sum(total.found > total.band[1] for total in totals),
            )
        return tr("Totals of weeks or months do not show how often a truck overflows.")

    def _overflows(self, trips: Iterator[SentTrip]) -> Iterator[tuple[float, bool]]:
        """For each trip whose load is known: its chance of overflow, and whether it did."""
        shares: dict[tuple[str, ...], Floats] = {}
        for trip in trips:
            if trip.stops not in shares:
                shares[trip.stops] = self._shares(trip.stops)
            total = self._total(trip.date, shares[trip.stops], weighed_whole=True)
            if total and not total.averaged:
                yield (
                    chance_above(total.mean, total.sd, total.skewed, trip.capacity),
                    total.found > trip.capacity,
                )

    def _shares(self, stops: Collection[str]) -> Floats:
        """How much of each group these points are."""
        points = np.array([self._index[stop] for stop in set(stops) if stop in self._index], int)
        points = points[self._groups.of_point[points] >= 0]
        return np.bincount(
            self._groups.of_point[points], self._groups.shares[points], len(self._groups.types)
        ).astype(float)

    def _total(self, date: dt.date, shares: Floats, *, weighed_whole: bool = False) -> Total | None:
        """With `weighed_whole`, None where the sum would rest on a guess at how a ticket divides."""
        if date not in self._days:
            return None
        day, (mean, own, common) = self._days[date]
        parts = shares[day.groups]
        if weighed_whole:
            tickets = np.isin(day.loads, day.loads[(parts > 0) & (day.loads >= 0)])
            if (parts[tickets] < 1 - 1e-9).any():
                return None
        if not (kept := (parts > 0) & ~np.isnan(mean)).any():
            return None
        parts, one = parts[kept], np.zeros(kept.sum(), int)
        sums = sums_of(one, parts * mean[kept], parts**2 * own[kept], parts * common[kept])
        mean_sum, sd, skewed = (float(values[0]) for values in sums)
        return Total(
            date, float(parts @ day.amounts[kept]), mean_sum, sd, skewed, bool(day.averaged[kept].all())
        )


def by_weekday(totals: Sequence[Total]) -> dict[int, tuple[float, float]]:
    """The mean of what was found, and of what was forecast, on each weekday that has records."""
    days: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for total in totals:
        if not total.averaged:
            days[total.date.weekday()].append((total.found, total.mean))
    return {weekday: tuple(np.mean(pairs, axis=0).tolist()) for weekday, pairs in sorted(days.items())}


def _counts(trips: Sequence[tuple[float, bool]]) -> tuple[str, int]:
    """The overflows that were expected, in words, and the number found."""
    expected = round(sum(chance for chance, _ in trips))
    return trn("{count} overflow", "{count} overflows", expected), sum(over for _, over in trips)
