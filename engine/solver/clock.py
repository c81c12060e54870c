"""Days with opening hours or a break window: how late a day is, and how late a change would make it.

A truck that comes too late is set back to closing time, and the seconds set back add up to its lateness (the
time warp of Vidal and others, 2013). Each entry has two clocks. The one `AHEAD` is the earliest start of
work there and the lateness so far; the one `BEHIND` is the latest arrival that adds none, and the lateness
that follows anyway. Each is kept twice, with the break still to come and with the break over, so that the
break falls on whichever leg suits. Clocks are worked out only when asked for, from the nearest that holds.

A break without a window comes before the first work that would begin once it is due. All later work then
begins exactly one break later, so the break is cut out of the clock and the hours are moved to match.
"""

import math
from typing import Any

from engine.base.compiled import helper, routine, signed
from engine.solver.instance import Instance
from engine.solver.state import AHEAD, BEHIND, State, is_head, truck_index

Clock = tuple[float, float, float, float]
"""A time and a lateness with the break to come, and the same with the break over."""

_NEVER = 1e12
_JUST_BEFORE = 0.1


@routine
def added_lateness(instance: Instance, state: State, before: int, way: int, site: int) -> float:
    """Of a stop put before an entry, and followed by an unloading unless `site` is negative."""
    entries, times = state.now.entries, instance.times
    head = state.now.trips[entries[before].trip].day
    truck = instance.trucks[truck_index(instance, head)]
    after, end = entries[before].prev, entries[before].way
    early, late = _ahead(instance, state, truck, after), _behind(instance, state, truck, head, before)
    at = signed(entries[after].way)
    old = _meet(_drive(instance, truck, early, at, entries[after].time, -_NEVER, _NEVER), late)
    for visit in (signed(way), signed(site)):
        if visit >= 0:
            opens, closes = _hours(instance, truck, visit)
            early, at = _drive(instance, truck, early, at, times[at, visit], opens, closes), visit
    return _meet(_drive(instance, truck, early, at, times[at, end], -_NEVER, _NEVER), late) - old


@routine
def homecoming(instance: Instance, state: State, head: int) -> tuple[float, float]:
    """When a truck gets home, and how late it was on the way."""
    truck, last = instance.trucks[truck_index(instance, head)], state.now.entries[head].prev
    linked = state.now.entries[last]
    early = _ahead(instance, state, truck, last)
    unrested, missed, rested, late = _drive(instance, truck, early, linked.way, linked.time, -_NEVER, _NEVER)
    missed += max(0.0, unrested - truck.break_until)
    return (unrested, missed) if missed <= late else (rested, late)


@helper
def _ahead(instance: Instance, state: State, truck: Any, entry: int) -> Clock:
    entries, at = state.now.entries, entry
    while not state.known[at, AHEAD] and not is_head(instance, at):
        at = entries[at].prev
    if not is_head(instance, at):
        clock = _stored(state, at, AHEAD)
    elif truck.break_until < math.inf:
        clock = (truck.start, 0.0, truck.start, _NEVER)
    else:
        clock = (truck.start, _NEVER, truck.start, 0.0)
    while at != entry:
        linked = entries[at]
        at = linked.next
        opens, closes = _hours(instance, truck, entries[at].way)
        clock = _drive(instance, truck, clock, linked.way, linked.time, opens, closes)
        _store(state, at, AHEAD, clock)
    return clock


@helper
def _behind(instance: Instance, state: State, truck: Any, head: int, entry: int) -> Clock:
    entries, at = state.now.entries, entry
    while not state.known[at, BEHIND] and at != head:
        at = entries[at].next
    end = min(truck.end - state.now.trips[head].reserve, _NEVER)
    clock = (min(end, truck.break_until), 0.0, end, 0.0) if at == head else _stored(state, at, BEHIND)
    while at != entry:
        at = entries[at].prev
        clock = _drive_back(instance, truck, clock, entries[at].way, entries[at].time)
        _store(state, at, BEHIND, clock)
    return clock


@helper
def _drive(
    instance: Instance, truck: Any, clock: Clock, way: int, seconds: float, opens: float, closes: float
) -> Clock:
    """From the start of work at `way` to that at a place with these hours."""
    unrested, missed, rested, late = clock
    rested, late = _begin(rested + seconds, late, opens, closes)
    if truck.break_until < math.inf:
        over = max(0.0, unrested + instance.ways[way].service - truck.break_until)
        ready = max(unrested - over + seconds, truck.break_from) + instance.rules.break_length
        ready, lateness = _begin(ready, missed + over, opens, closes)
        if lateness < late or (lateness == late and ready < rested):
            rested, late = ready, lateness
        unrested, missed = _begin(unrested + seconds, missed, opens, closes)
    return unrested, missed, rested, late


@helper
def _drive_back(instance: Instance, truck: Any, clock: Clock, way: int, seconds: float) -> Clock:
    unrested, missed, rested, late = clock
    opens, closes = _hours(instance, truck, way)
    if truck.break_until < math.inf:
        unrested, missed = _arrive_by(unrested - seconds, missed, opens, closes)
        pause = rested - instance.rules.break_length
        over = max(0.0, truck.break_from - pause)
        latest = min(truck.break_until - instance.ways[way].service, pause + over - seconds)
        latest, lateness = _arrive_by(latest, late + over, opens, closes)
        if lateness < missed or (lateness == missed and latest > unrested):
            unrested, missed = latest, lateness
    rested, late = _arrive_by(rested - seconds, late, opens, closes)
    return unrested, missed, rested, late


@helper
def _begin(arrival: float, late: float, opens: float, closes: float) -> tuple[float, float]:
    arrival = max(arrival, opens)
    return min(arrival, closes), late + max(0.0, arrival - closes)


@helper
def _arrive_by(latest: float, late: float, opens: float, closes: float) -> tuple[float, float]:
    latest = min(latest, closes)
    return max(latest, opens), late + max(0.0, opens - latest)


@helper
def _meet(early: Clock, late: Clock) -> float:
    unrested = early[1] + late[1] + max(0.0, early[0] - late[0])
    return min(unrested, early[3] + late[3] + max(0.0, early[2] - late[2]))


@helper
def _hours(instance: Instance, truck: Any, way: int) -> tuple[float, float]:
    opens, closes = instance.ways[way].opens, instance.ways[way].closes
    if truck.due < math.inf:
        length = instance.rules.break_length
        opens = max(opens - length, min(opens, truck.due))
        closes = closes - length if closes >= truck.due + length else min(closes, truck.due - _JUST_BEFORE)
    return opens, closes


@helper
def _stored(state: State, entry: int, side: int) -> Clock:
    clocks = state.clocks
    return clocks[entry, side, 0], clocks[entry, side, 1], clocks[entry, side, 2], clocks[entry, side, 3]


@helper
def _store(state: State, entry: int, side: int, clock: Clock) -> None:
    for index in range(4):
        state.clocks[entry, side, index] = clock[index]
    state.known[entry, side] = 1
