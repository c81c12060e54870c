"""What a day does to a trip, and a running account of one plan's detours over many days."""

from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.domain.comparison import Measures, RouteMeasures
from engine.domain.plan import Route, length_of, stop_nodes, trip_ways
from engine.domain.problem import Problem

TOLERANCE = 1e-9
"""The share of a truckload that rounding may add to amounts which fill a truck exactly."""


def detours_at_stops(amounts: Floats, capacity: float) -> Ints:
    """How often the truck fills up at each stop. The rows of `amounts` are the stops, in order.

    It fills up when its load goes strictly above `capacity`; it unloads, comes back and takes the rest.
    """
    so_far = np.maximum(0, np.ceil(amounts.cumsum(axis=0) / capacity - TOLERANCE) - 1).astype(np.int32)
    return np.asarray(np.diff(so_far, axis=0, prepend=0))


class Tally:
    """Feed it blocks of days with `add`, then read its measures."""

    def __init__(self, problem: Problem, routes: Sequence[Route]) -> None:
        self._problem = problem
        self._stops = [np.array(stop_nodes(problem, route), int) for route in routes]
        self._capacities = [problem.fleet.truck(route.truck).capacity for route in routes]
        self._lengths = [length_of(problem, nodes) for nodes in trip_ways(problem, routes)]
        self._fills = [np.zeros(len(stops), int) for stops in self._stops]
        self._overflows = np.zeros(len(routes), int)
        self._recourse: list[Floats] = []
        self._extra: list[Ints] = []

    def add(self, amounts: Floats, detours_by_node: Ints | None = None) -> None:
        """Take in amounts by node and day. Each detour is also written to `detours_by_node`, if given."""
        recourse, extra = np.zeros(amounts.shape[1]), np.zeros(amounts.shape[1], int)
        for index, (stops, capacity) in enumerate(zip(self._stops, self._capacities, strict=True)):
            found = amounts[stops]
            days = np.flatnonzero(found.sum(axis=0) / capacity - TOLERANCE > 1)
            if len(days):
                detours = detours_at_stops(found[:, days], capacity)
                recourse[days] += (self._problem.round_trips[stops, None] * detours).sum(axis=0)
                extra[days] += detours.sum(axis=0)
                self._fills[index] += (detours > 0).sum(axis=1)
                self._overflows[index] += len(days)
                if detours_by_node is not None:
                    detours_by_node[np.ix_(stops, days)] = detours
        self._recourse.append(recourse)
        self._extra.append(extra)

    def daily_distances(self) -> Floats:
        return sum(self._lengths) + np.concatenate(self._recourse)

    def measures(self) -> Measures:
        recourse, extra = np.concatenate(self._recourse), np.concatenate(self._extra)
        planned, days = float(sum(self._lengths)), len(recourse)
        return Measures(
            planned_distance=planned,
            recourse_distance=float(recourse.mean()),
            final_distance=planned + float(recourse.mean()),
            final_distance_p95=planned + float(np.percentile(recourse, 95)),
            final_distance_se=float(recourse.std(ddof=1) / np.sqrt(days)) if days > 1 else 0.0,
            planned_routes=len(self._stops),
            extra_routes=float(extra.mean()),
            final_routes=len(self._stops) + float(extra.mean()),
            overflow_probability=float((extra > 0).mean()),
            riskiest_route_probability=float(self._overflows.max(initial=0) / days),
        )

    def route_measures(self) -> tuple[RouteMeasures, ...]:
        days, means = sum(map(len, self._recourse)), self._problem.means
        routes = zip(self._lengths, self._stops, self._overflows.tolist(), self._fills, strict=True)
        return tuple(
            RouteMeasures(length, float(means[stops].sum()), overflows / days, tuple((fills / days).tolist()))
            for length, stops, overflows, fills in routes
        )
