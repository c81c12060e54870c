"""A running account of what many simulated days do to one plan."""

from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats
from engine.domain.comparison import Measures, RouteMeasures, TimeRisk
from engine.domain.plan import Route, moved_stops
from engine.domain.problem import Problem
from engine.rules.driving import empty_trace, itineraries, simulate, with_detours
from engine.rules.resuming import ways_home

_METRES, _DETOURS, _LATE, _CLOSED, _SECONDS, _FEES = range(6)


class Tally:
    """Feed it blocks of days with `add`, then read its measures."""

    def __init__(self, problem: Problem, routes: Sequence[Route]) -> None:
        self._problem, self._routes = problem, routes
        self.plan = with_detours(problem, itineraries(problem, routes)[0])
        self.trace = empty_trace(self.plan)
        visits = self.plan.visits
        self._lengths = np.bincount(visits["route"], visits["metres"], len(routes))
        self._overflows = np.zeros(len(routes), np.int64)
        self._late = np.zeros(len(self.plan.days))
        self._blocks: list[Floats] = []

    def add(self, amounts: Floats) -> None:
        """Take in amounts by node and day."""
        self._blocks.append(np.zeros((6, amounts.shape[1])))
        amounts = np.require(amounts, float, ["C", "W"])  # any other type would be compiled anew
        simulate(self.plan, self.trace, amounts, self._blocks[-1], self._late, self._overflows)

    def daily_distances(self) -> Floats:
        return np.asarray(self._lengths.sum() + self._daily(_METRES))

    def measures(self) -> Measures:
        problem, recourse, extra = self._problem, self._daily(_METRES), self._daily(_DETOURS)
        planned, days = float(self._lengths.sum()), len(recourse)
        final = planned + float(recourse.mean())
        return Measures(
            planned_distance=planned,
            recourse_distance=float(recourse.mean()),
            final_distance=final,
            final_distance_p95=planned + float(np.percentile(recourse, 95)),
            final_distance_se=float(recourse.std(ddof=1) / np.sqrt(days)) if days > 1 else 0.0,
            planned_routes=len(self._routes),
            extra_routes=float(extra.mean()),
            final_routes=len(self._routes) + float(extra.mean()),
            overflow_probability=float((extra > 0).mean()),
            riskiest_route_probability=float(self._overflows.max(initial=0) / days),
            collecting_distance=float(problem.street_lengths[self.plan.visits["way"]].sum()),
            cost=self._cost(final),
            moved_stops=len(moved_stops(problem, self._routes)) if problem.familiar else None,
        )

    def route_measures(self) -> tuple[RouteMeasures, ...]:
        visits, days = self.plan.visits, len(self._daily(_METRES))
        stops = np.flatnonzero(visits["node"])
        stops = stops[np.argsort(visits["route"][stops], kind="stable")]
        parts = np.split(stops, np.cumsum([len(route.stops) for route in self._routes]))
        loads = self._problem.means[visits["node"]] * visits["share"]
        return tuple(
            RouteMeasures(
                length,
                float(loads[part].sum()),
                overflows / days,
                tuple((self.trace.fills[part] / days).tolist()),
            )
            for length, overflows, part in zip(
                self._lengths.tolist(), self._overflows.tolist(), parts, strict=False
            )
        )

    def time_risk(self) -> TimeRisk:
        late = self._daily(_LATE)
        return TimeRisk(
            hours_worked=float(self._daily(_SECONDS).mean() / 3600),
            overtime_probability=float((late > 0).mean()),
            closed_probability=float((self._daily(_CLOSED) > 0).mean()),
            riskiest_truck_probability=float(self._late.max(initial=0) / len(late)),
        )

    def _cost(self, final_distance: float) -> float | None:
        problem, rates = self._problem, self._problem.rates
        if not rates.money_per_km and not rates.steer(problem.places[site] for site in problem.sites):
            return None
        idle = ways_home(problem, self._routes)
        return float(
            rates.money_per_km * (final_distance + sum(way.metres for way in idle)) / 1000
            + rates.money_per_hour * (self._daily(_SECONDS).mean() + sum(way.seconds for way in idle)) / 3600
            + rates.money_per_truck * (len(self.plan.days) + len(idle))
            + self._daily(_FEES).mean()
            + sum(way.fee for way in idle)
        )

    def _daily(self, row: int) -> Floats:
        return np.concatenate([block[row] for block in self._blocks])
