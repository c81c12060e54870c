"""One day, replayed: where each truck fills up, and its detours."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.arrays import Floats
from engine.demand.sampling import Stream, one_day
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import Plan, planned_distance, stop_nodes
from engine.domain.problem import Problem
from engine.evaluation.simulation import detours_at_stops


@dataclass(frozen=True, slots=True)
class Detour:
    """The truck on the trip with index `route` fills up `count` times at `stop`, for `distance` in all."""

    route: int
    stop: str
    count: int
    distance: float
    ways: tuple[int, ...]
    """The drive: the stop's way, the site, and the stop's way again."""


@dataclass(frozen=True, slots=True)
class Replay:
    final_distance: float
    loads: tuple[tuple[float, ...], ...]
    """For each trip, all that has been collected after each stop."""
    detours: tuple[Detour, ...]


def replay(problem: Problem, plan: Plan, amounts: Floats) -> Replay:
    """Drive `plan` on a day with these amounts, by node."""
    loads: list[tuple[float, ...]] = []
    detours: list[Detour] = []
    for index, route in enumerate(plan.routes):
        stops = stop_nodes(problem, route)
        loads.append(tuple(amounts[stops].cumsum().tolist()))
        counts = detours_at_stops(amounts[stops], problem.fleet.truck(route.truck).capacity).tolist()
        detours += [
            Detour(index, stop, count, count * float(problem.round_trips[node]), (node, 0, node))
            for stop, node, count in zip(route.stops, stops, counts, strict=True)
            if count
        ]
    final = planned_distance(problem, plan.routes) + sum(detour.distance for detour in detours)
    return Replay(final, tuple(loads), tuple(detours))


def amounts_on(comparison: Comparison, result: Result, day: Literal["average", "bad"] | int) -> Floats:
    """By node: the means, the simulated day at the plan's 95th percentile of distance, or any other."""
    if day == "average":
        return comparison.problem.means
    distances = result.daily_distances
    if day == "bad":
        day = int(np.argsort(distances, kind="stable")[int(np.ceil(0.95 * (len(distances) - 1)))])
    return one_day(comparison.problem, comparison.settings.seed, Stream.EVALUATION, day % len(distances))


def recorded_amounts(problem: Problem, found: Mapping[str, float]) -> Floats:
    """By node: what was found on a recorded day, and the mean at a point with no record."""
    return np.array([0.0, *(found.get(point.id, point.mean or 0.0) for point in problem.points)])
