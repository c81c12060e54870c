"""When each truck's day begins and ends, when places are open, and how long work takes.

Times of day are in seconds from the day's midnight, and run on past the next.
"""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.units import DAY
from engine.domain.fleet import USUAL_DAY
from engine.domain.point import Point
from engine.domain.problem import Problem

SLACK = 0.05
"""Seconds by which a time may pass its limit, for the rounding of sums."""


class Crew(NamedTuple):
    """One truck's working day."""

    start: float
    end: float
    break_length: float
    due: float
    """When a break without a window falls due. Infinite if there is none."""
    break_from: float
    break_until: float
    """Infinite if there is no break with a window."""


class Work(NamedTuple):
    """By way."""

    opens: Floats
    closes: Floats
    service: Floats
    shared: Floats
    """The part of `service` that is saved when the next stop is in the same halt."""


def leave_time(problem: Problem, truck: int) -> float:
    if truck in problem.emptied:
        return problem.emptied[truck].ready
    return problem.fleet.leaves(truck, problem.resume_at)


def shift_end(problem: Problem, truck: int) -> float:
    shift = problem.fleet.shift_of(truck)
    return math.inf if shift is None or problem.is_benchmark else problem.fleet.start_of(truck) + shift


def has_shifts(problem: Problem) -> bool:
    return any(shift_end(problem, truck) < math.inf for truck in problem.working)


def crew_of(problem: Problem, truck: int) -> Crew:
    """A break whose time has passed when the truck sets off counts as taken."""
    fleet, leave, end = problem.fleet, leave_time(problem, truck), shift_end(problem, truck)
    start = fleet.start_of(truck)
    due = first = last = math.inf
    if fleet.break_length and fleet.break_window:
        first, last = fleet.break_window
        last += DAY * (last < first)
        offset = next((by for by in (-DAY, 0, DAY) if last + by >= start), 0)
        first, last = (first + offset, last + offset) if last + offset >= leave else (math.inf, math.inf)
    elif fleet.break_length and start + fleet.break_after >= leave:
        due = start + fleet.break_after
    return Crew(*map(float, (leave, end, fleet.break_length, due, first, last)))


def opening_hours(problem: Problem, point: Point) -> tuple[float, float]:
    """The first and last moment at which service, or unloading, may begin.

    Hours come round every day, and may span midnight. The spell that covers most of the fleet's day counts.
    """
    return _spell(point, *_span(problem))


def open_twice(problem: Problem) -> list[Point]:
    """The places whose other spell is the only one that some truck is out for, as on a night shift."""
    days, span = {_day(problem, truck) for truck in problem.working}, _span(problem)
    if len(days) == 1:
        return []

    def is_missed(place: Point) -> bool:
        counted = _spell(place, *span)
        return any(_overlap(counted, day) <= 0 < _overlap(_spell(place, *day), day) for day in days)

    places = problem.places[: len(problem.points) + len(problem.sites)]
    return [place for place in places if place.closes is not None and is_missed(place)]


def drive_times(problem: Problem, origins: Ints, ends: Ints) -> Floats:
    """Seconds at the truck's speed, from each of `origins` to the way in the same position of `ends`."""
    return at_truck_speed(problem, problem.travel.between(np.asarray(origins), np.asarray(ends))[1])


def at_truck_speed(problem: Problem, seconds: Floats) -> Floats:
    return seconds if problem.travel.own_times else seconds / problem.fleet.speed_factor


_WORK: WeakKeyDictionary[Problem, Work] = WeakKeyDictionary()


def work_of(problem: Problem) -> Work:
    if problem not in _WORK:
        _WORK[problem] = Work(*np.array(_work_by_node(problem), float)[problem.way_nodes].T.copy())
    return _WORK[problem]


def _work_by_node(problem: Problem) -> list[tuple[float, float, float, float]]:
    fleet, span, rows = problem.fleet, _span(problem), []
    for node, place in enumerate(problem.places):
        shared = 0.0
        if node in problem.sites:
            usual = float(fleet.unload)
        elif node > len(problem.points):
            rows.append((0.0, math.inf, 0.0, 0.0))
            continue
        elif place.street:
            usual = place.street.length / fleet.collect_speed
        else:
            usual = fleet.service
            shared = 0.0 if fleet.service_each_bin or place.service is not None else usual
        rows.append((*_spell(place, *span), usual if place.service is None else place.service, shared))
    return rows


def _day(problem: Problem, truck: int) -> tuple[float, float]:
    leave, end = leave_time(problem, truck), shift_end(problem, truck)
    return leave, leave + USUAL_DAY if end == math.inf else end


def _span(problem: Problem) -> tuple[float, float]:
    leaves, ends = zip(*(_day(problem, truck) for truck in problem.working), strict=True)
    return min(leaves), max(ends)


def _overlap(first: tuple[float, float], second: tuple[float, float]) -> float:
    return max(0, min(first[1], second[1]) - max(first[0], second[0]))


def _spell(point: Point, leave: float, end: float) -> tuple[float, float]:
    opens, closes = point.opens or 0, point.closes
    if closes is None:
        return opens, math.inf
    if closes < opens:
        closes += DAY
    if closes - opens >= DAY - 60:
        return 0, math.inf
    offset = max((0, -DAY, DAY), key=lambda by: _overlap((leave, end), (opens + by, closes + by)))
    # "By 05:00" on a night shift is a deadline, not a reason to wait for midnight.
    is_deadline = point.opens is None and closes + offset - end < leave - closes and closes < leave
    return (0 if is_deadline else opens + offset), closes + offset
