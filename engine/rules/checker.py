"""The one checker of plans. It shares no reasoning with the solvers: it reads the timetable."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.base.i18n import tr
from engine.base.units import format_amount, format_clock, format_duration
from engine.domain.comparison import TripTimes
from engine.domain.plan import Plan, Route, site_of, stop_nodes
from engine.domain.problem import Problem
from engine.rules.completion import completed
from engine.rules.hours import SLACK, shift_end, work_of
from engine.rules.loads import LOAD_SLACK, is_shared, room_taken
from engine.rules.timetable import timetable


def faults(problem: Problem, plan: Plan) -> tuple[str, ...]:
    """Each rule that the plan breaks, in plain words. Leaving a point out breaks none."""
    known = completed(
        problem, [replace(r, stops=tuple(filter(problem.node_of.__contains__, r.stops))) for r in plan.routes]
    )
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
    shared = is_shared(problem)
    for stop, visits in Counter(stop for route in routes for stop in route.stops).items():
        if stop not in problem.node_of:
            yield tr("“{id}” is not among the points to collect on this day.", id=stop)
        elif visits > 1 and not shared[problem.node_of[stop]]:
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
    loads = room_taken(problem, plan)
    trips: Counter[int] = Counter()
    collected: dict[int, float] = {}
    for route in plan.routes:
        trips[route.truck] += 1
        capacity = problem.fleet.truck(route.truck).capacity if _is_truck(problem, route.truck) else math.inf
        load = float(loads[stop_nodes(problem, route)].sum())
        collected[route.truck] = collected.get(route.truck, problem.taken(route.truck)) + load
        if trips[route.truck] == 1 and len(route.stops) > 1:  # a full truck still needs a stop to set off for
            load += problem.aboard(route.truck)
        if load > capacity * (1 + LOAD_SLACK):
            yield tr(
                "{truck} carries {excess} too much on trip {trip}: it holds {capacity}.",
                truck=problem.fleet.label(route.truck),
                excess=format_amount(load - capacity, problem.unit),
                trip=trips[route.truck],
                capacity=format_amount(capacity, problem.unit),
            )
    limit = problem.fleet.max_daily or math.inf
    for number, total in collected.items():
        if total > limit * (1 + LOAD_SLACK):
            yield tr(
                "{truck} collects {excess} more than the daily limit of {limit}.",
                truck=_truck_name(problem, number),
                excess=format_amount(total - limit, problem.unit),
                limit=format_amount(limit, problem.unit),
            )


def _closed_faults(problem: Problem, routes: Sequence[Route], times: Sequence[TripTimes]) -> Iterator[str]:
    closing = work_of(problem).closes
    for route, trip in zip(routes, times, strict=True):
        nodes = [*stop_nodes(problem, route), site_of(problem, route)]
        for node, arrival in zip(nodes, (*trip.arrivals, trip.unload), strict=True):
            point, closes = problem.place(node), float(closing[node])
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
    rested = {route.truck for route, trip in zip(routes, times, strict=True) if trip.pause}
    last = {route.truck: trip for route, trip in zip(routes, times, strict=True)}
    for number, trip in last.items():
        if (over := trip.end - shift_end(problem, number)) > SLACK:
            values = {"truck": _truck_name(problem, number), "over": format_duration(_next_minute(over))}
            if number in rested and over <= problem.fleet.break_length:
                yield tr("{truck} has no time for its break: with it, the day is {over} too long.", **values)
            else:
                yield tr("{truck} gets home {over} after the end of its shift.", **values)


def _next_minute(seconds: float) -> int:
    return math.ceil((seconds - SLACK) / 60) * 60
