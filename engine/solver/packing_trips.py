"""Whole trips and trucks' days, each summed up in a few numbers so that packing can try many."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats
from engine.domain.problem import DEPOT
from engine.rules.clock import Clock
from engine.rules.loads import LOAD_SLACK

_TIME_SLACK = 1e-6


@dataclass(frozen=True, slots=True)
class Trip:
    """A truck that reaches the first stop at `t <= latest` is empty at `max(t, earliest) + duration`."""

    nodes: tuple[int, ...]
    trucks: frozenset[int]
    """Those that may drive it and can carry it."""
    duration: float
    earliest: float
    latest: float
    length: float
    """From the first stop to the depot."""
    approach: tuple[tuple[float, float], tuple[float, float]]
    """The time and distance to the first stop: from where the day starts, and from the depot."""
    locked: bool = False
    backwards: "Trip | None" = None


@dataclass(frozen=True, slots=True)
class Day:
    """A truck's trips in driving order. The way home is in neither `free_at` nor `length`."""

    trips: tuple[Trip, ...]
    free_at: float
    length: float = 0.0


def trip_of(clock: Clock, nodes: Sequence[int], trucks: Iterable[int], *, locked: bool = False) -> Trip:
    problem, path = clock.problem, np.array([*nodes, DEPOT])
    offsets = clock.offsets(np.append(DEPOT, path))[1:]
    offsets -= offsets[0]
    earliest = np.maximum.accumulate(clock.opens[path] - offsets)
    latest = clock.closes[path] - offsets
    first, other = (
        (float(clock.drive(start, nodes[0])), float(problem.distances[start, nodes[0]]))
        for start in (problem.origin(1), DEPOT)
    )
    return Trip(
        tuple(nodes),
        frozenset(trucks),
        duration=float(offsets[-1] + clock.service[DEPOT]),
        earliest=float(earliest[-1]),
        latest=float(latest.min()) if (earliest <= latest + _TIME_SLACK).all() else -math.inf,
        length=float(problem.distances[path[:-1], path[1:]].sum(dtype=float)),
        approach=(first, other),
        locked=locked,
    )


def trucks_for(clock: Clock, loads: Floats, nodes: Sequence[int], trucks: Iterable[int]) -> set[int]:
    """Which of the trucks may visit all of the nodes and can carry them."""
    problem = clock.problem
    load = loads[list(nodes)].sum() / (1 + LOAD_SLACK / 2)
    limits = {problem.place(node).trucks for node in nodes} - {frozenset()}
    return {truck for truck in trucks if problem.fleet.truck(truck).capacity >= load}.intersection(*limits)


def extended(day: Day, trips: Sequence[Trip], deadline: float) -> Day | None:
    """The day with more trips at its end, or None if a point would be closed or the deadline passed."""
    now, length, later = day.free_at, day.length, bool(day.trips)
    for trip in trips:
        seconds, metres = trip.approach[later]
        if now + seconds > trip.latest + _TIME_SLACK:
            return None
        now = max(now + seconds, trip.earliest) + trip.duration
        length, later = length + metres + trip.length, True
    return None if trips and now > deadline + _TIME_SLACK else Day((*day.trips, *trips), now, length)
