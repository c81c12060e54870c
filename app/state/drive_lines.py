"""The lines that a map draws for a drive. Tracing is the slow part of drawing, so what was traced is kept."""

import time
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from app.state.map_scene import Item, flat_line, scene_json
from engine.base.arrays import Floats
from engine.domain.plan import Plan, trip_ways
from engine.domain.problem import Problem
from engine.export.palette import route_colour

_MOST_DRIVES = 5_000
_MOST_LEGS = 50_000
_LIVE_SECONDS = 0.05


class Drive(NamedTuple):
    lines: list[list[float]]
    """What is driven without collecting: one line, with a gap at each street that is collected."""
    u_turns: list[bool]
    """For each way but the last: whether the truck turns round there."""


class LiveScene(NamedTuple):
    json: str | None
    is_rough: bool = False
    """Some of its legs are still straight."""


_drives: WeakKeyDictionary[Problem, dict[tuple[int, ...], Drive]] = WeakKeyDictionary()
_live_legs: WeakKeyDictionary[Problem, dict[tuple[int, int], Floats]] = WeakKeyDictionary()


def drive(problem: Problem, ways: Sequence[int]) -> Drive:
    known = _drives.setdefault(problem, {})
    if tuple(ways) not in known:
        if len(known) > _MOST_DRIVES:
            known.clear()
        legs = problem.travel.legs(ways)
        lines = _joined(problem, ways, [leg.line for leg in legs])
        known[tuple(ways)] = Drive(lines, [leg.u_turn for leg in legs])
    return known[tuple(ways)]


def route_item(problem: Problem, index: int, ways: Sequence[int], lines: list[list[float]]) -> Item:
    """A trip that collects streets drives on a thin line, since those are drawn solid."""
    thin = any(problem.place(way).street for way in ways)
    return {"route": index, "colour": route_colour(index), "lines": lines, "thin": thin}


def live_scene(problem: Problem, plan: Plan, caption: str, seconds: float = _LIVE_SECONDS) -> LiveScene:
    """A search's best plan so far, to lay over the project's places.

    The search needs the processor, so new legs are traced only for `seconds`. The others are straight until
    a later call gets to them.
    """
    known, until = _live_legs.setdefault(problem, {}), time.thread_time() + seconds
    if len(known) > _MOST_LEGS:
        known.clear()
    routes, is_rough = [], False
    for index, ways in enumerate(trip_ways(problem, plan.routes)):
        legs = []
        for pair in pairwise(ways):
            if pair not in known and time.thread_time() < until:
                known[pair] = problem.travel.legs(pair)[0].line
            is_rough |= pair not in known
            legs.append(known[pair] if pair in known else _straight(problem, *pair))
        item = route_item(problem, index, ways, _joined(problem, ways, legs))
        routes.append({**item, "stops": plan.routes[index].stops})
    return LiveScene(scene_json(routes=routes, caption=caption), is_rough)


def ends_of(problem: Problem, way: int) -> Sequence[Sequence[float]]:
    """The (lon, lat) where a way is entered, and where it is left."""
    place = problem.place(way)
    if not (place.street and place.street.geometry):
        return [(place.lon, place.lat)] * 2
    first, last = place.street.geometry[0], place.street.geometry[0 if place.street.walked else -1]
    return (first, last) if way == problem.node_at(way) else (last, first)


def _straight(problem: Problem, origin: int, end: int) -> Floats:
    return np.array([ends_of(problem, origin)[1], ends_of(problem, end)[0]])


def _joined(problem: Problem, ways: Sequence[int], legs: Sequence[Floats]) -> list[list[float]]:
    gaps = (np.flatnonzero(problem.street_lengths[list(ways[1:-1])]) + 1).tolist()
    lines = (np.concatenate(legs[start:end]) for start, end in pairwise([0, *gaps, len(legs)]))
    return [flat_line(line) for line in lines if (line != line[:1]).any()]
