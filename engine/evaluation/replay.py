"""One day, replayed: where each truck fills up, and its detours."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.arrays import Floats
from engine.demand.sampling import Stream, one_day
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import Plan
from engine.domain.problem import Problem
from engine.evaluation.simulation import Tally
from engine.rules.completion import completed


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
    tally = Tally(problem, completed(problem, plan.routes))
    tally.add(amounts[:, None])
    visits, trace = tally.plan.visits, tally.trace
    found = amounts[visits["node"]] * visits["share"]
    found[tally.plan.days["first"]] += tally.plan.days["aboard"]
    stops = visits["node"] > 0
    loads = [found[stops & (visits["route"] == index)].cumsum() for index in range(len(plan.routes))]
    detours = []
    for index in np.flatnonzero(trace.fills).tolist():
        way, count, site = int(visits["way"][index]), int(trace.counts[index]), int(trace.sites[index])
        distance = count * float(tally.plan.detours[index, site, 0])
        ways = (way, problem.sites[site], way)
        detours.append(Detour(int(visits["route"][index]), problem.place(way).id, count, distance, ways))
    return Replay(
        float(tally.daily_distances()[0]),
        tuple(tuple(load.tolist()) for load in loads),
        tuple(sorted(detours, key=lambda detour: detour.route)),
    )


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
