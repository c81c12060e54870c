"""The day's times as arrays, on a clock that stands still during the break.

A crew takes its break before the first work that would begin once the break is due. So all work from
then on begins exactly one break later than it would without, and the break can be cut out of the clock:
what is left is a day without a break, which sums, running maxima and PyVRP can all handle.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.domain.problem import DEPOT, Problem
from engine.rules.hours import break_due, leave_time, opening_hours, road_seconds, service_time, shift_end

_JUST_BEFORE = 0.01


@dataclass(frozen=True, eq=False)
class Clock:
    """`service`, `opens` and `closes` are by node. The depot's service is the unloading."""

    problem: Problem
    road_seconds: Floats
    leave: float
    end: float
    service: Floats
    opens: Floats
    closes: Floats

    @property
    def timed(self) -> Bools:
        """By node: whether its hours can hold a truck up or shut it out."""
        return (self.opens > self.leave) | (self.closes < self.end)

    def drive(self, origins: int | Ints | Sequence[int], ends: int | Ints | Sequence[int]) -> Floats:
        seconds: Floats = np.asarray(self.road_seconds[origins, ends], float)
        return seconds / self.problem.fleet.speed_factor

    def offsets(self, nodes: Ints) -> Floats:
        """When a truck that never waits reaches each node, counted from leaving the first."""
        steps = self.drive(nodes[:-1], nodes[1:])
        steps[1:] += self.service[nodes[1:-1]]
        return np.concatenate(([0.0], steps.cumsum()))

    def begins(self, nodes: Ints) -> Floats:
        """When work begins at each node of a whole day."""
        offsets = self.offsets(nodes)
        return offsets + np.maximum.accumulate(np.maximum(self.opens[nodes] - offsets, self.leave))

    def day_nodes(self, trips: Sequence[Sequence[int]]) -> Ints:
        """Every node of a truck's day. Home comes last, even where it is the depot."""
        visits = [node for trip in trips for node in (*trip, DEPOT)]
        return np.array([self.problem.origin(1), *visits, self.problem.home(1)])


def clock_of(problem: Problem) -> Clock:
    due, length = break_due(problem, 1), problem.fleet.break_length
    hours = [(0, math.inf), *(opening_hours(problem, point) for point in problem.points), (0, math.inf)]
    opens, closes = np.array(hours, float).T
    service = [problem.fleet.unload, *(service_time(problem, point) for point in problem.points), 0]

    def deadline(times: Floats) -> Floats:
        return np.where(times >= due + length, times - length, np.minimum(times, due - _JUST_BEFORE))

    return Clock(
        problem,
        road_seconds(problem),
        leave=leave_time(problem, 1),
        end=float(deadline(np.array(shift_end(problem, 1), float))),
        service=np.array(service, float),
        opens=np.maximum(opens - length, np.minimum(opens, due)),
        closes=deadline(closes),
    )
