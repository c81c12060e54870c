"""A plan on the clock, stop by stop, on a day without detours."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.domain.comparison import TripTimes
from engine.domain.plan import Route, trip_ways
from engine.domain.problem import Problem
from engine.rules.hours import break_due, leave_time, opening_hours, road_seconds, service_time


@dataclass(slots=True)
class _Crew:
    now: float
    due: float
    """When the break falls due; never, once it is taken."""
    pause: tuple[float, float] | None = None

    def begin(self, opens: float, break_length: float) -> float:
        """Wait until work can begin here. A break that is due by then comes first, and may fill the wait."""
        if max(self.now, opens) >= self.due:
            start = max(self.now, self.due)
            self.now, self.due = start + break_length, math.inf
            self.pause = (start, self.now)
        self.now = max(self.now, opens)
        return self.now


def timetable(problem: Problem, routes: Sequence[Route]) -> tuple[TripTimes, ...]:
    """The times of each trip, in the order of `routes`."""
    crews = {route.truck: _Crew(leave_time(problem, 1), break_due(problem, 1)) for route in routes}
    trips = zip(routes, trip_ways(problem, routes), strict=True)
    return tuple(_drive(problem, crews[route.truck], nodes, len(route.stops)) for route, nodes in trips)


def _drive(problem: Problem, crew: _Crew, nodes: Sequence[int], stops: int) -> TripTimes:
    fleet = problem.fleet
    legs = (road_seconds(problem)[nodes[:-1], nodes[1:]].astype(float) / fleet.speed_factor).tolist()
    start, crew.pause = float(crew.now), None
    arrivals, departures = [], []
    for node, leg in zip(nodes[1 : stops + 1], legs, strict=False):
        point = problem.place(node)
        crew.now += leg
        arrivals.append(crew.begin(opening_hours(problem, point)[0], fleet.break_length))
        crew.now += service_time(problem, point)
        departures.append(crew.now)
    crew.now += legs[stops]
    unload = crew.begin(0, fleet.break_length)
    crew.now += fleet.unload + sum(legs[stops + 1 :])
    return TripTimes(start, tuple(arrivals), tuple(departures), unload, crew.now, crew.pause)
