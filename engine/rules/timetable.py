"""A plan on the clock, stop by stop, on a day without detours."""

from collections.abc import Sequence

import numpy as np

from engine.domain.comparison import TripTimes
from engine.domain.plan import Route
from engine.domain.problem import Problem
from engine.rules.driving import itineraries


def timetable(problem: Problem, routes: Sequence[Route]) -> tuple[TripTimes, ...]:
    """The times of each trip, in the order of `routes`."""
    plan, trace = itineraries(problem, routes)
    begins, ends = trace.begins.tolist(), (trace.begins + plan.visits["service"]).tolist()
    times: dict[int, TripTimes] = {}
    for day in plan.days:
        start, first = float(day["start"]), int(day["first"])
        while first < day["home"]:
            index = int(plan.visits["route"][first])
            unloading = first + len(routes[index].stops)
            last = unloading + (unloading + 1 == int(day["home"]))
            pauses = trace.pauses[first : last + 1]
            taken = pauses[~np.isnan(pauses)].tolist()
            pause = (taken[0], taken[0] + problem.fleet.break_length) if taken else None
            stops = slice(first, unloading)
            times[index] = TripTimes(
                start, tuple(begins[stops]), tuple(ends[stops]), begins[unloading], ends[last], pause
            )
            start, first = ends[last], last + 1
    return tuple(times[index] for index in range(len(routes)))
