"""The plan under search: linked lists that can be changed, then kept or undone, in time with the change.

Nodes below `len(instance.amounts)` are points. Each trip is a ring through a depot node of its own,
numbered from there up; that number also names the trip.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper, kernel
from engine.solver.instance import Instance, Trips

LOOSE = 0
"""The trip of a point that is on none."""

_CHANGES = 4 * 7
"""A step moves a point at most four times (reverse, swap, recreate, reverse); each notes seven nodes."""

NODE = np.dtype([("next", "u4"), ("prev", "u4"), ("trip", "u4"), ("leg", "f4")])
"""`leg` is the distance to `next`."""

_SUMS = [("mean", "f8"), ("own", "f8"), ("common", "f8"), ("size", "i8")]
_COSTS = [("excess", "f8"), ("recourse", "f8"), ("hazard", "f8")]
TRIP = np.dtype([*_SUMS, *_COSTS, ("touched", "i8")])
"""Sums follow every change. Costs are those of the kept plan until `settle` renews them."""

TOTALS = np.dtype([("length", "f8"), *_COSTS, ("trips", "i8")])
SEARCH = np.dtype(
    [
        ("random", "u8"),
        ("changed", "i8"),
        ("touched", "i8"),
        ("loose", "i8"),
        ("excess_price", "f8"),
        ("hazard_price", "f8"),
        ("best", "f8"),
    ]
)
"""`changed`, `touched` and `loose` count the entries in the lists of the same names."""


class Copy(NamedTuple):
    nodes: Any
    trips: Any
    totals: Any


class State(NamedTuple):
    now: Copy
    kept: Copy
    """`now` differs from `kept` only in the nodes in `changed`, the trips in `touched`, and the totals."""
    search: Any
    changed: Ints
    touched: Ints
    loose: Ints
    keys: Floats
    best_next: Ints
    """The `next` links of the best plan that keeps every limit."""


def make_state(instance: Instance, trips: Trips, seed: int) -> State:
    """Link up `trips`. They stay uncommitted until the search has worked out their costs."""
    size = len(instance.amounts)
    nodes = np.zeros(2 * size, NODE)
    for field in ("next", "prev", "trip"):
        nodes[field][size:] = np.arange(size, 2 * size)
    now = Copy(nodes, np.zeros(2 * size, TRIP), np.zeros(1, TOTALS))
    search = np.zeros(1, SEARCH)
    search["random"], search["best"] = seed, np.inf
    changed, touched, loose = (np.zeros(length * size + 8, np.uint32) for length in (_CHANGES, 1, 1))
    kept = Copy(*(array.copy() for array in now))
    state = State(now, kept, search, changed, touched, loose, np.zeros(size), np.zeros(2 * size, np.uint32))
    _link_all(instance, state, np.array([node for trip in trips for node in (*trip, 0)], np.uint32))
    state.best_next[:] = nodes["next"]
    return state


def trips_from_links(links: Ints) -> Trips:
    following = links.tolist()
    trips = []
    for depot in range(len(following) // 2, len(following)):
        trip, node = [], following[depot]
        while node != depot:
            trip.append(node)
            node = following[node]
        if trip:
            trips.append(trip)
    return trips


@kernel
def _link_all(instance: Instance, state: State, tour: Ints) -> None:
    depot = len(instance.amounts)
    for node in tour:
        if node:
            link(instance, state, node, state.now.nodes[depot].prev)
        else:
            depot += 1


@helper
def uniform(state: State) -> float:
    """A random number in [0, 1), from the top bits of a 64-bit linear congruential generator."""
    search = state.search[0]
    search.random = search.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(search.random >> np.uint64(11))) * 2.0**-53


@helper
def distance(instance: Instance, start: int, end: int) -> float:
    size = len(instance.amounts)
    row, column = np.uint32(start if start < size else 0), np.uint32(end if end < size else 0)
    length: float = instance.distances[row, column]
    return length


@helper
def link(instance: Instance, state: State, point: int, after: int) -> None:
    """Put a loose point after a node."""
    nodes = state.now.nodes
    following = nodes[after].next
    nodes[point].trip = nodes[after].trip
    _count(instance, state, point, 1)
    _join(instance, state, after, point)
    _join(instance, state, point, following)


@helper
def unlink(instance: Instance, state: State, point: int) -> None:
    """Take a point off its trip and add it to `loose`."""
    node, search = state.now.nodes[point], state.search[0]
    _count(instance, state, point, -1)
    _join(instance, state, node.prev, node.next)
    state.now.totals[0].length -= node.leg
    node.leg, node.trip = 0, LOOSE
    state.changed[search.changed] = state.loose[search.loose] = point
    search.changed += 1
    search.loose += 1


@helper
def finish(state: State, source: Copy, target: Copy) -> None:
    """End a move: copying `now` to `kept` keeps it, and the reverse undoes it."""
    search = state.search[0]
    for index in range(search.changed):
        node = state.changed[index]
        target.nodes[node] = source.nodes[node]
    for index in range(search.touched):
        trip = state.touched[index]
        source.trips[trip].touched = 0
        target.trips[trip] = source.trips[trip]
    target.totals[0] = source.totals[0]
    search.changed = search.touched = search.loose = 0


@helper
def _join(instance: Instance, state: State, first: int, second: int) -> None:
    nodes, search = state.now.nodes, state.search[0]
    leg = distance(instance, first, second)
    state.now.totals[0].length += np.float64(leg) - nodes[first].leg
    nodes[first].next, nodes[first].leg, nodes[second].prev = second, leg, first
    state.changed[search.changed], state.changed[search.changed + 1] = first, second
    search.changed += 2


@helper
def _count(instance: Instance, state: State, point: int, sign: int) -> None:
    """Add a point's amount to its trip's sums, or take it away."""
    number, search = state.now.nodes[point].trip, state.search[0]
    trip, amount = state.now.trips[number], instance.amounts[point]
    if not trip.touched:
        trip.touched = 1
        state.touched[search.touched] = number
        search.touched += 1
    state.now.totals[0].trips += (trip.size + sign > 0) - (trip.size > 0)
    trip.size += sign
    trip.mean += sign * amount.mean
    trip.own += sign * amount.own
    trip.common += sign * amount.common
