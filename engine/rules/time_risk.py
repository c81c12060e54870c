"""What detours do to the clock, over many simulated days."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.domain.comparison import TimeRisk
from engine.domain.plan import Route, stop_nodes
from engine.domain.problem import DEPOT, Problem
from engine.rules.clock import clock_of
from engine.rules.hours import SLACK, break_due, shift_end


class _Checkpoints(NamedTuple):
    """The places in a truck's day where the time matters: stops with hours, and the last unloading."""

    columns: slice
    nodes: Ints
    offsets: Floats


class TimeTally:
    """Adds up blocks of days. A detour takes the drive to the depot, the unloading and the drive back."""

    def __init__(self, problem: Problem, routes: Sequence[Route]) -> None:
        self._problem = problem
        self._clock = clock = clock_of(problem)
        nodes = np.arange(len(problem.points) + 1)
        self._detour_time = clock.drive(nodes, DEPOT) + problem.fleet.unload + clock.drive(DEPOT, nodes)
        self._column = np.full(len(nodes), -1)  # by node: the first checkpoint that a detour there delays
        self._trucks: list[_Checkpoints] = []
        self._columns = self._days = self._overtime = self._closed = 0
        self._seconds = 0.0
        days: dict[int, list[list[int]]] = {}
        for route in routes:
            days.setdefault(route.truck, []).append(stop_nodes(problem, route))
        timed = (clock.opens > clock.leave) | np.isfinite(clock.closes)
        for trips in days.values():
            day = clock.day_nodes(trips)[:-1]
            places = np.append(np.flatnonzero(timed[day]), len(day) - 1)
            stops = np.flatnonzero(day[1:] != DEPOT) + 1
            self._column[day[stops]] = self._columns + np.searchsorted(places, stops, side="right")
            columns = slice(self._columns, self._columns + len(places))
            self._trucks.append(_Checkpoints(columns, day[places], clock.offsets(day)[places]))
            self._columns = columns.stop

    def add(self, detours: Ints) -> None:
        """Count a block of days. `detours[day, node]` is the number of detours at that node."""
        problem, clock, fleet = self._problem, self._clock, self._problem.fleet
        delays = self._delays(detours)
        closed, overtime = np.zeros((2, len(detours)), bool)
        way_home = fleet.unload + clock.drive(DEPOT, problem.home(1))
        for truck in self._trucks:
            begins = truck.offsets + delays[:, truck.columns].cumsum(axis=1)
            begins += np.maximum.accumulate(
                np.maximum(clock.opens[truck.nodes] - begins, clock.leave), axis=1
            )
            closed |= (begins > clock.closes[truck.nodes] + SLACK).any(axis=1)
            unload = begins[:, -1]
            ends = unload + way_home + fleet.break_length * (unload >= break_due(problem, 1))
            overtime |= ends > shift_end(problem, 1) + SLACK
            self._seconds += float((ends - clock.leave).sum())
        self._days += len(detours)
        self._closed += int(closed.sum())
        self._overtime += int(overtime.sum())

    def result(self) -> TimeRisk:
        days = max(self._days, 1)
        return TimeRisk(self._seconds / 3600 / days, self._overtime / days, self._closed / days)

    def _delays(self, detours: Ints) -> Floats:
        """By day and checkpoint: the time lost to detours since the checkpoint before. Detours are rare."""
        days, nodes = np.divmod(np.flatnonzero(detours != 0), detours.shape[1])
        visited = self._column[nodes] >= 0
        days, nodes = days[visited], nodes[visited]
        seconds = detours[days, nodes] * self._detour_time[nodes]
        cells = np.bincount(days * self._columns + self._column[nodes], seconds, len(detours) * self._columns)
        return cells.reshape(len(detours), self._columns).astype(float, copy=False)
