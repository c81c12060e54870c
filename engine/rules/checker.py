"""The one checker of plans. It shares no reasoning with the solvers: it reads the timetable."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.base.i18n import tr
from engine.base.units import format_amount, format_clock, format_duration
from engine.domain.comparison import TripTimes
from engine.domain.plan import Plan, Route, stop_nodes
from engine.domain.problem import Problem
from engine.rules.hours import SLACK, break_due, opening_hours, shift_end
from engine.rules.loads import LOAD_SLACK, planned_amounts, room_taken
from engine.rules.timetable import timetable


def faults(problem: Problem, plan: Plan) -> tuple[str, ...]:
    """Each rule that the plan breaks, in plain words. Leaving a point out breaks none."""
    known = [Route(r.truck, tuple(stop for stop in r.stops if stop in problem.node_of)) for r in plan.routes]
    found = [*_stop_faults(problem, plan.routes), *_truck_faults(problem, known)]
    found += _load_faults(problem, replace(plan, routes=tuple(known)))
    if not problem.is_benchmark:
        times = timetable(problem, known)
        found += _closed_faults(problem, known, times)
        found += _day_faults(problem, known, times)
    return tuple(dict.fromkeys(found))


def _is_truck(problem: Problem, number: int) -> bool:
    return 1 <= number <= len(problem.fleet.trucks)


def _truck_name(problem: Problem, number: int) -> str:
    return problem.fleet.label(number) if _is_truck(problem, number) else tr("Truck {number}", number=number)


def _stop_faults(problem: Problem, routes: Sequence[Route]) -> Iterator[str]:
    for stop, visits in Counter(stop for route in routes for stop in route.stops).items():
        if stop not in problem.node_of:
            yield tr("“{id}” is not among the points to collect on this day.", id=stop)
        elif visits > 1:
            point = problem.place(problem.node_of[stop])
            yield tr("{point} is visited {visits} times.", point=point.label, visits=visits)


def _truck_faults(problem: Problem, routes: Sequence[Route]) -> Iterator[str]:
    for route in routes:
        truck = _truck_name(problem, route.truck)
        if not _is_truck(problem, route.truck):
            yield tr("{truck} is not in the fleet.", truck=truck)
        elif route.truck in problem.absent:
            yield tr("{truck} does not work on this day.", truck=truck)
        for point in map(problem.place, stop_nodes(problem, route)):
            if point.trucks and route.truck not in point.trucks:
                yield tr("{truck} is not allowed at {point}.", truck=truck, point=point.label)


def _load_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    loads = room_taken(problem, planned_amounts(problem, plan))
    trips: Counter[int] = Counter()
    for route in plan.routes:
        trips[route.truck] += 1
        capacity = problem.fleet.truck(route.truck).capacity if _is_truck(problem, route.truck) else math.inf
        load = float(loads[stop_nodes(problem, route)].sum())
        if load > capacity * (1 + LOAD_SLACK):
            yield tr(
                "{truck} carries {excess} too much on trip {trip}: it holds {capacity}.",
                truck=problem.fleet.label(route.truck),
                excess=format_amount(load - capacity, problem.unit),
                trip=trips[route.truck],
                capacity=format_amount(capacity, problem.unit),
            )


def _closed_faults(problem: Problem, routes: Sequence[Route], times: Sequence[TripTimes]) -> Iterator[str]:
    for route, trip in zip(routes, times, strict=True):
        for node, arrival in zip(stop_nodes(problem, route), trip.arrivals, strict=True):
            point = problem.place(node)
            closes = opening_hours(problem, point)[1]
            if arrival > closes + SLACK:
                yield tr(
                    "{truck} reaches {point} at {arrival}, after it closes at {closes}.",
                    truck=_truck_name(problem, route.truck),
                    point=point.label,
                    arrival=format_clock(_next_minute(arrival)),
                    closes=format_clock(closes),
                )


def _day_faults(problem: Problem, routes: Sequence[Route], times: Sequence[TripTimes]) -> Iterator[str]:
    """The timetable gives every crew its break, so a day with no room for one shows as too long."""
    end = shift_end(problem, 1)
    last = {route.truck: trip for route, trip in zip(routes, times, strict=True)}
    for number, trip in last.items():
        if trip.end > end + SLACK:
            over = trip.end - end
            values = {"truck": _truck_name(problem, number), "over": format_duration(_next_minute(over))}
            if trip.unload >= break_due(problem, 1) and over <= problem.fleet.break_length:
                yield tr("{truck} has no time for its break: with it, the day is {over} too long.", **values)
            else:
                yield tr("{truck} gets home {over} after the end of its shift.", **values)


def _next_minute(seconds: float) -> int:
    return math.ceil((seconds - SLACK) / 60) * 60
