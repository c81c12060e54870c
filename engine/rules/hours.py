"""When each truck's day begins and ends, when places are open, and how long work takes.

Times of day are in seconds from the day's midnight, and run on past the next.
"""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.units import DAY
from engine.domain.point import Point
from engine.domain.problem import Problem

SLACK = 0.05
"""Seconds by which a time may pass its limit, for the rounding of sums."""

_USUAL_DAY = 12 * 3600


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
    """When a truck sets off. A night shift that resumes at 01:00 does so at 25:00."""
    start, shift, resume_at = problem.fleet.start_of(truck), problem.fleet.shift_of(truck), problem.resume_at
    if resume_at is None:
        return start
    if resume_at < start and resume_at + DAY <= start + (shift or _USUAL_DAY):
        return resume_at + DAY
    return resume_at if start == problem.fleet.start else max(resume_at, start)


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


def _span(problem: Problem) -> tuple[float, float]:
    days = {(leave_time(problem, truck), shift_end(problem, truck)) for truck in problem.working}
    return min(days)[0], max(leave + _USUAL_DAY if end == math.inf else end for leave, end in days)


def _spell(point: Point, leave: float, end: float) -> tuple[float, float]:
    opens, closes = point.opens or 0, point.closes
    if closes is None:
        return opens, math.inf
    if closes < opens:
        closes += DAY
    if closes - opens >= DAY - 60:
        return 0, math.inf
    offset = max((0, -DAY, DAY), key=lambda by: max(0, min(end, closes + by) - max(leave, opens + by)))
    # "By 05:00" on a night shift is a deadline, not a reason to wait for midnight.
    is_deadline = point.opens is None and closes + offset - end < leave - closes and closes < leave
    return (0 if is_deadline else opens + offset), closes + offset
