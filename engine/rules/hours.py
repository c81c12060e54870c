"""When the day begins and ends, and when each point is open, in seconds from the day's midnight."""

import math

from engine.base.arrays import Floats
from engine.base.units import DAY
from engine.domain.point import Point
from engine.domain.problem import Problem

SLACK = 1e-3
"""Seconds by which a time may pass its limit, for the rounding of sums."""


def leave_time(problem: Problem, truck: int) -> float:
    """When the trucks set off. A night shift that resumes at 01:00 does so at 25:00."""
    fleet, resume_at = problem.fleet, problem.resume_at
    if resume_at is None:
        return fleet.start
    after_midnight = fleet.shift is not None and resume_at + DAY <= fleet.start + fleet.shift
    return resume_at + DAY if after_midnight and resume_at < fleet.start else resume_at


def shift_end(problem: Problem, truck: int) -> float:
    fleet = problem.fleet
    return math.inf if fleet.shift is None or problem.is_benchmark else fleet.start + fleet.shift


def break_due(problem: Problem, truck: int) -> float:
    """When the break falls due. One that fell due before the day resumes counts as taken."""
    due = problem.fleet.start + problem.fleet.break_after
    return due if problem.fleet.break_length and due >= leave_time(problem, 1) else math.inf


def service_time(problem: Problem, point: Point) -> float:
    return problem.fleet.service if point.service is None else point.service


def opening_hours(problem: Problem, point: Point) -> tuple[float, float]:
    """The first and last moment at which service may begin.

    Hours come round every day, and may span midnight. The spell that covers most of the shift counts.
    """
    if point.closes is None:
        return point.opens or 0, math.inf
    opens, closes = point.opens or 0, point.closes
    if closes < opens:
        closes += DAY
    leave, end = leave_time(problem, 1), shift_end(problem, 1)
    if end == math.inf:
        offset = -DAY if closes - DAY > leave else 0
    else:
        offset = max((0, -DAY, DAY), key=lambda by: max(0, min(end, closes + by) - max(leave, opens + by)))
    return opens + offset, closes + offset


def road_seconds(problem: Problem) -> Floats:
    """Driving times before the speed factor. A benchmark instance has no clock, so its distances serve."""
    return problem.distances if problem.is_benchmark else problem.travel.durations  # type: ignore
