"""Moves that ruin and recreate seldom makes: swapping tails, moving or reversing a stretch, turning stops."""

import math

import numpy as np

from engine.base.compiled import helper, routine, signed
from engine.solver.costs import excess_of, expected_detours, load_of, recourse_of
from engine.solver.instance import Instance
from engine.solver.state import (
    LOOSE,
    State,
    first_of,
    has_days,
    is_stop,
    link,
    may_serve,
    set_way,
    uniform,
    unlink,
)

_PARTNERS = 30
_PATIENCE = 2.5
"""A good move can begin at a leg that it shortens (Lin and Kernighan), so most tries end at once."""
_HEAVIEST_SWAP = 1.1
_LONGEST_STRETCH = 100
_STRETCH_SHARE = 0.4


@helper
def rejoin(instance: Instance, state: State, stop: int, allowance: float, heed: float) -> bool:
    """Make a near stop follow `stop`, unless that seems to cost more than `allowance`.

    `heed` weighs what the shifted load will cost.
    """
    entries, trips, costs, turned = state.now.entries, state.now.trips, instance.costs, instance.other_way
    other = signed(instance.near[stop, int(uniform(state) ** 2 * min(instance.near.shape[1], _PARTNERS))])
    at, to = entries[stop].way, entries[other].way
    if min(costs[at, to], costs[at, turned[to]]) > entries[stop].leg + _PATIENCE * allowance:
        return False
    trip, other_trip, following = (
        signed(entries[stop].trip),
        signed(entries[other].trip),
        signed(entries[stop].next),
    )
    if LOOSE in (trip, other_trip) or trips[trip].locked or trips[other_trip].locked or other == following:
        return False
    if uniform(state) < _STRETCH_SHARE:
        return _move_stretch(instance, state, stop, other, allowance, heed)
    backwards = trip == other_trip or uniform(state) < 0.5
    parted = signed(entries[other].next if backwards else entries[other].prev)
    parting, onward = entries[parted].way, entries[following].way
    if trip == other_trip:
        if parted == stop:
            return False
        change = (
            costs[at, turned[to]] + costs[turned[onward], parting] - entries[stop].leg - entries[other].leg
        )
        if change > allowance or _reversal_cost(instance, state, stop, parted) > allowance:
            return False
        reverse(instance, state, stop, parted)
        return True
    if backwards:
        change = costs[at, turned[to]] + costs[turned[parting], onward] - entries[other].leg
    else:
        change = costs[at, to] + costs[parting, onward] - entries[parted].leg
    if change - entries[stop].leg > allowance:
        return False

    # The swap is only worth making if the loads come out near what the trucks hold.
    shift = _load_from(instance, state, other, backwards) - _load_from(instance, state, following, False)
    if _too_heavy(state, trip, shift) or _too_heavy(state, other_trip, -shift):
        return False
    if change - entries[stop].leg + heed * _shift_cost(instance, state, other_trip, trip, shift) > allowance:
        return False
    if backwards:
        reverse(instance, state, signed(trips[other_trip].start), other_trip)
        parted = signed(entries[other].prev)
    swap_stretches(instance, state, stop, trip, parted, other_trip)
    return True


@helper
def face_best_way(instance: Instance, state: State) -> None:
    """Reverse each touched free trip whose length and expected detours are less that way round."""
    for index in range(state.search[0].touched):
        trip = signed(state.touched[index])
        forwards = recourse_of(instance, state, trip, False)[0]
        if forwards > 0 and uniform(state) * state.now.trips[trip].size < 20:
            change = _reversal_cost(instance, state, trip, trip) - forwards
            if change < 0 and change + recourse_of(instance, state, trip, True)[0] < 0:
                reverse(instance, state, trip, trip)


@routine
def reverse(instance: Instance, state: State, after: int, before: int) -> None:
    """Reverse the stops between two entries, and turn each round."""
    count = _take(instance, state, after, before)
    for index in range(count - 1, -1, -1):
        stop = state.loose[index]
        link(instance, state, stop, instance.other_way[state.now.entries[stop].way], before)
    state.search[0].loose = 0


@routine
def swap_stretches(instance: Instance, state: State, after: int, before: int, start: int, end: int) -> None:
    """Swap the stops between two entries with those between two others."""
    first = _take(instance, state, after, before)
    for index in range(_take(instance, state, start, end)):
        stop = state.loose[index]
        link(instance, state, stop, state.now.entries[stop].way, end if index < first else before)
    state.search[0].loose = 0


@helper
def all_may_be_served(instance: Instance, state: State) -> bool:
    """Whether the stops that these moves have shifted are allowed on their new trucks."""
    if has_days(instance) and len(instance.allowed) > 1:
        for index in range(state.search[0].changed):
            entry = state.changed[index]
            head = state.now.trips[state.now.entries[entry].trip].day
            if is_stop(instance, entry) and head and not may_serve(instance, entry, head):
                return False
    return True


@routine
def choose_ways(instance: Instance, state: State, number: int) -> bool:
    """Serve each stop of a trip in the way that makes the trip shortest, by dynamic programming.

    `state.loose` notes, for each stop, a bit for each of its ways: whether the stop before it is best turned.
    """
    entries, costs, other_way = state.now.entries, instance.costs, instance.other_way
    one = other = entries[state.now.trips[number].start].way
    as_is = turned = 0.0
    entry = first_of(state, number)
    while True:
        way = entries[entry].way
        second = other_way[way]
        a, b = as_is + costs[one, way], turned + costs[other, way]
        c, d = as_is + costs[one, second], turned + costs[other, second]
        state.loose[entry] = (b < a - 1e-6) + 2 * (d < c - 1e-6)
        as_is, turned, one, other = min(a, b), min(c, d), way, second
        if entry == number:
            break
        entry = entries[entry].next
    turn, changed = 0, False
    while is_stop(instance, entries[entry].prev):
        turn, entry = (signed(state.loose[entry]) >> turn) & 1, entries[entry].prev
        if turn:
            set_way(instance, state, entry, other_way[entries[entry].way])
            changed = True
    return changed


@helper
def _move_stretch(
    instance: Instance, state: State, stop: int, first: int, allowance: float, heed: float
) -> bool:
    """Move the stretch from `first` on that fits best after `stop`."""
    entries, costs = state.now.entries, instance.costs
    trip, after, following = (
        signed(entries[stop].trip),
        signed(entries[first].prev),
        signed(entries[stop].next),
    )
    opening = costs[entries[stop].way, entries[first].way] - entries[stop].leg - entries[after].leg
    end, last, load = 0, first, 0.0
    for _ in range(_LONGEST_STRETCH):
        load += instance.stops[last].mean
        if last == stop or (entries[first].trip != trip and _too_heavy(state, trip, load)):
            break
        before = signed(entries[last].next)
        change = opening + costs[entries[last].way, entries[following].way] - entries[last].leg
        change += costs[entries[after].way, entries[before].way]
        if change < allowance and entries[first].trip != trip:
            change += heed * _shift_cost(instance, state, signed(entries[first].trip), trip, load)
        if change < allowance:
            end, allowance = before, change
        if not is_stop(instance, before):
            break
        last = before
    if end:
        swap_stretches(instance, state, stop, following, after, end)
    return end != 0


@routine
def _shift_cost(instance: Instance, state: State, source: int, target: int, load: float) -> float:
    """A guess at what overload and detours add when load goes from one trip to another."""
    cost, prices = 0.0, state.prices[0]
    for number, added in ((source, -load), (target, load)):
        trip, risk = state.now.trips[number], instance.risk
        share, mean = max(0.0, 1 + added / (trip.mean + 1e-9)), load_of(state, trip) + added
        own, common = trip.own * share, trip.common * share
        cost += prices.excess * (excess_of(risk, trip.capacity, mean, own, common) - trip.excess)
        if risk.priced:
            last = state.now.entries[state.now.entries[number].prev]
            price = instance.ways[last.way].round_trip + prices.hazard
            cost += price * (
                expected_detours(risk, trip.capacity, mean, own, common) + math.expm1(-trip.hazard)
            )
    return cost


@helper
def _too_heavy(state: State, number: int, added: float) -> bool:
    return bool(state.now.trips[number].mean + added > _HEAVIEST_SWAP * state.now.trips[number].capacity)


@helper
def _reversal_cost(instance: Instance, state: State, after: int, before: int) -> float:
    """What reversing the stops between two entries adds. Infinite unless they are of one trip, in order."""
    entries, costs, turned = state.now.entries, instance.costs, instance.other_way
    change, onward, stop = -np.float64(entries[after].leg), entries[before].way, signed(entries[after].next)
    while stop != before:
        if not is_stop(instance, stop):
            return math.inf
        way = turned[entries[stop].way]
        change += costs[way, onward] - np.float64(entries[stop].leg)
        onward, stop = way, signed(entries[stop].next)
    return float(change + costs[entries[after].way, onward])


@helper
def _take(instance: Instance, state: State, after: int, before: int) -> int:
    """Loosen the stops between two entries, and return how many stops are now loose."""
    while state.now.entries[after].next != before:
        unlink(instance, state, state.now.entries[after].next)
    count: int = state.search[0].loose
    return count


@helper
def _load_from(instance: Instance, state: State, entry: int, backwards: bool) -> float:
    """The load from an entry to one end of its trip."""
    load = 0.0
    while is_stop(instance, entry):
        load += instance.stops[entry].mean
        entry = state.now.entries[entry].prev if backwards else state.now.entries[entry].next
    return load
