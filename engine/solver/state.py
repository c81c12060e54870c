"""The plan under search: linked lists that can be changed, then kept or undone, in time with the change.

With `size = len(instance.stops)`, entries below `size` are stops, those below `2 * size` are unloadings, and
the rest are the heads of the trucks' days. An unloading ends a trip, and its number names that trip.

A truck's day is one ring: its head, then stops and unloadings, the last entry being an unloading. Where trips
are free there are no heads, and each trip is a ring through its own unloading.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper, unsigned
from engine.solver.instance import Instance

LOOSE = 0
"""The trip of a stop that is on none."""

ENTRY = np.dtype(
    [("next", "u4"), ("prev", "u4"), ("trip", "u4"), ("way", "u4"), ("leg", "f4"), ("time", "f4")]
)
"""`leg` and `time` are those from here to `next`."""

_COSTS = [("excess", "f8"), ("extra", "f8"), ("hazard", "f8"), ("late", "f8")]
"""`extra` is all that counts in the cost beside the legs: detours, fees, waits and uneven days."""
TRIP = np.dtype(
    [
        *[("mean", "f8"), ("own", "f8"), ("common", "f8"), ("size", "i8"), ("capacity", "f8")],
        *[("start", "u4"), ("day", "u4"), ("touched", "u4"), ("locked", "u4")],
        *_COSTS,
        *[("aboard", "f8"), ("seconds", "f8"), ("reserve", "f8"), ("hazard_room", "f8")],
    ]
)
"""Sums follow every change. Costs are those of the kept plan until `settle` renews them.

`start` is the entry before the trip's first stop, and `day` its truck's head. `reserve` is the time that one
of its detours takes.

A head has such a record too, for its whole day. Its `start` is the last unloading, `seconds` the sum of the
legs, and `reserve` the time kept free for detours, under which its trips' hazard may reach `hazard_room`.
It counts as locked, since no stop may come between the last unloading and home.
"""

TOTALS = np.dtype(
    [("length", "f8"), *_COSTS, ("trips", "i8"), ("days", "i8"), ("left", "i8"), ("moved", "i8")]
)
PRICES = np.dtype([("excess", "f8"), ("hazard", "f8"), ("late", "f8"), ("moved", "f8"), ("left", "f8")])
SEARCH = np.dtype(
    [
        *[("random", "u8"), ("changed", "i8"), ("touched", "i8"), ("loose", "i8"), ("waiting", "i8")],
        *[("best", "f8"), ("best_left", "i8")],
    ]
)
"""`changed`, `touched`, `loose` and `waiting` count the entries in the lists of the same names."""

NO_SPOT = 2**62
AHEAD, BEHIND = 0, 1


class Copy(NamedTuple):
    entries: Any
    trips: Any
    totals: Any


class State(NamedTuple):
    now: Copy
    kept: Copy
    """`now` differs from `kept` only in the entries in `changed`, the trips in `touched`, and the totals."""
    search: Any
    prices: Any
    changed: Ints
    is_changed: Ints
    touched: Ints
    loose: Ints
    waiting: Ints
    """The stops that the kept plan left out when this list was last drawn up."""
    keys: Floats
    spots: Ints
    listed: Ints
    """Scratch space for a loose stop's places. `listed` names the `spots` that are filled."""
    clocks: Floats
    known: Ints
    """By entry, `AHEAD` and `BEHIND`: whether its clocks hold. Those that do begin, or end, their day."""
    best: Any
    """The entries of the best plan that keeps every limit."""


def empty_state(instance: Instance, seed: int) -> State:
    size, trucks = len(instance.stops), instance.trucks
    count = 2 * size + len(trucks)
    entries, trips = np.zeros(count, ENTRY), np.zeros(count, TRIP)
    rings = np.arange(2 * size if len(trucks) else size, count)
    entries["next"][rings] = entries["prev"][rings] = entries["trip"][rings] = trips["start"][rings] = rings
    trips["capacity"] = 1
    if len(trucks):
        entries["way"][rings], trips["day"][rings], trips["locked"][rings] = trucks["way"], rings, 1
        trips["capacity"][rings], trips["aboard"][rings] = trucks["capacity"], trucks["aboard"]
        trips["hazard_room"][rings] = np.inf
    now = Copy(entries, trips, np.zeros(1, TOTALS))
    now.totals["left"] = size - 1
    search = np.zeros(1, SEARCH)
    search["random"], search["best"], search["best_left"] = seed, np.inf, size
    changed, is_changed, touched, loose, waiting = (np.zeros(count + 1, np.uint32) for _ in range(5))
    return State(
        now,
        Copy(*(array.copy() for array in now)),
        search,
        np.zeros(1, PRICES),
        changed,
        is_changed,
        touched,
        loose,
        waiting,
        np.zeros(size),
        np.full(count, NO_SPOT, np.int64),
        np.zeros(count + 1, np.uint32),
        np.zeros((count if instance.rules.windows else 0, 2, 4)),
        np.zeros((count, 2), np.uint8),
        entries.copy(),
    )


@helper
def uniform(state: State) -> float:
    """A random number in [0, 1), from the top bits of a 64-bit linear congruential generator."""
    search = state.search[0]
    search.random = search.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(search.random >> np.uint64(11))) * 2.0**-53


@helper
def has_days(instance: Instance) -> bool:
    return len(instance.trucks) > 0


@helper
def is_stop(instance: Instance, entry: int) -> bool:
    return entry < len(instance.stops)


@helper
def is_head(instance: Instance, entry: int) -> bool:
    return entry >= 2 * len(instance.stops)


@helper
def truck_index(instance: Instance, head: int) -> Any:
    return unsigned(head - 2 * len(instance.stops))


@helper
def may_serve(instance: Instance, stop: int, head: int) -> bool:
    return bool(instance.allowed[instance.stops[stop].kind, truck_index(instance, head)])


@helper
def is_moved(instance: Instance, stop: int, head: int) -> bool:
    familiar = instance.stops[stop].familiar
    return bool(familiar != 0 and familiar != instance.trucks[truck_index(instance, head)].number)


@helper
def first_of(state: State, trip: int) -> Any:
    """A trip's first stop, or its unloading if it has none."""
    return state.now.entries[state.now.trips[trip].start].next


@helper
def link(instance: Instance, state: State, stop: int, way: int, before: int) -> None:
    """Put a loose stop before a stop or an unloading."""
    entries = state.now.entries
    after = entries[before].prev
    entries[stop].trip, entries[stop].way = entries[before].trip, way
    _count(instance, state, stop, 1)
    join(instance, state, after, stop)
    join(instance, state, stop, before)


@helper
def unlink(instance: Instance, state: State, stop: int) -> None:
    """Take a stop off its trip and add it to `loose`. It remembers its way."""
    _count(instance, state, stop, -1)
    _cut_out(instance, state, stop)
    loosen(state, stop)


@helper
def loosen(state: State, stop: int) -> None:
    search = state.search[0]
    _note(state, stop)
    state.loose[search.loose] = stop
    search.loose += 1


@helper
def add_unloading(instance: Instance, state: State, after: int, site: int) -> int:
    """Unload after an entry of a day. The stops before it, if there are any, become the new trip."""
    entries, trips = state.now.entries, state.now.trips
    following = entries[after].next
    later, number = entries[following].trip, len(instance.stops)
    while trips[number].day:
        number += 1
    trip = trips[number]
    trip.day, trip.start, trip.capacity, trip.locked = (
        trips[later].day,
        trips[later].start,
        trips[later].capacity,
        0,
    )
    trips[later].start = number
    touch(state, number)
    touch(state, later)
    entries[number].trip, entries[number].way = number, site
    join(instance, state, after, number)
    join(instance, state, number, following)
    _hand_over(instance, state, after, number)
    return number


@helper
def remove_unloading(instance: Instance, state: State, number: int) -> None:
    """Its stops join the next trip, so the day's last trip must be empty."""
    entries, trips = state.now.entries, state.now.trips
    later = entries[entries[number].next].trip
    touch(state, number)
    touch(state, later)
    _hand_over(instance, state, entries[number].prev, later)
    trips[later].start = trips[number].start
    _cut_out(instance, state, number)
    trips[number].day = 0


@helper
def set_way(instance: Instance, state: State, entry: int, way: int) -> None:
    """Serve a stop the other way, or unload at another site."""
    linked = state.now.entries[entry]
    linked.way = way
    touch(state, linked.trip)
    join(instance, state, linked.prev, entry)
    join(instance, state, entry, linked.next)


@helper
def keep(state: State) -> None:
    _copy(state, state.now, state.kept)
    state.search[0].changed = 0


@helper
def undo(instance: Instance, state: State) -> None:
    _copy(state, state.kept, state.now)
    if instance.rules.windows:
        for index in range(state.search[0].changed):
            entry = state.changed[index]
            state.known[entry, AHEAD] = state.known[entry, BEHIND] = 0
            linked = state.now.entries[entry]
            if linked.trip != LOOSE:
                _forget(state, linked.prev, linked.next)
    state.search[0].changed = 0


@helper
def touch(state: State, number: int) -> None:
    """Note that a trip changes, and with it its day."""
    search, trips = state.search[0], state.now.trips
    while number and not trips[number].touched:
        trips[number].touched = 1
        state.touched[search.touched] = number
        search.touched += 1
        number = trips[number].day


@helper
def join(instance: Instance, state: State, first: int, second: int) -> None:
    start, end = state.now.entries[first], state.now.entries[second]
    leg = instance.costs[start.way, end.way]
    state.now.totals[0].length += np.float64(leg) - start.leg
    start.next, start.leg, end.prev = second, leg, first
    _note(state, first)
    _note(state, second)
    if has_days(instance):
        time = instance.times[start.way, end.way]
        state.now.trips[state.now.trips[end.trip].day].seconds += np.float64(time) - start.time
        start.time = time
        if instance.rules.windows:
            _forget(state, first, second)


@helper
def _cut_out(instance: Instance, state: State, entry: int) -> None:
    linked = state.now.entries[entry]
    join(instance, state, linked.prev, linked.next)
    state.now.totals[0].length -= linked.leg
    if has_days(instance):
        state.now.trips[state.now.trips[linked.trip].day].seconds -= linked.time
        state.known[entry, AHEAD] = state.known[entry, BEHIND] = 0
    linked.leg, linked.time, linked.trip = 0, 0, LOOSE
    _note(state, entry)


@helper
def _hand_over(instance: Instance, state: State, last: int, number: int) -> None:
    """Give another trip the stops up to `last`, where they stand."""
    while is_stop(instance, last):
        _count(instance, state, last, -1)
        state.now.entries[last].trip = number
        _count(instance, state, last, 1)
        _note(state, last)
        last = state.now.entries[last].prev


@helper
def _forget(state: State, earlier: int, later: int) -> None:
    """A change between two entries voids the clocks that were worked out across it. Heads have none."""
    while state.known[later, AHEAD]:
        state.known[later, AHEAD] = 0
        later = state.now.entries[later].next
    while state.known[earlier, BEHIND]:
        state.known[earlier, BEHIND] = 0
        earlier = state.now.entries[earlier].prev


@helper
def _note(state: State, entry: int) -> None:
    search = state.search[0]
    state.changed[unsigned(search.changed)] = entry
    search.changed += 1 - state.is_changed[entry]
    state.is_changed[entry] = 1


@helper
def _copy(state: State, source: Copy, target: Copy) -> None:
    search = state.search[0]
    for index in range(search.changed):
        entry = state.changed[index]
        target.entries[entry] = source.entries[entry]
        state.is_changed[entry] = 0
    for index in range(search.touched):
        trip = state.touched[index]
        source.trips[trip].touched = 0
        target.trips[trip] = source.trips[trip]
    target.totals[0] = source.totals[0]
    search.touched = search.loose = 0


@helper
def _count(instance: Instance, state: State, stop: int, sign: int) -> None:
    """Add a stop's amount to the sums of its trip and its day, or take it away."""
    number, totals = state.now.entries[stop].trip, state.now.totals[0]
    trip, amount = state.now.trips[number], instance.stops[stop]
    touch(state, number)
    totals.trips += (trip.size + sign > 0) - (trip.size > 0)
    totals.left -= sign
    trip.size += sign
    trip.mean += sign * amount.mean
    trip.own += sign * amount.own
    trip.common += sign * amount.common
    if has_days(instance):
        day = state.now.trips[trip.day]
        totals.days += (day.size + sign > 0) - (day.size > 0)
        moved = sign * is_moved(instance, stop, trip.day)
        totals.moved += moved
        totals.length += moved * instance.rules.move_price
        day.size += sign
        day.mean += sign * amount.mean
