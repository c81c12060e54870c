"""Recreate: put each loose point back where it costs least, now and then overlooking a place."""

from typing import Any

import numpy as np

from engine.base.compiled import helper
from engine.solver.costs import excess_of, expected_detours, hazard_of, side_cost
from engine.solver.instance import Instance
from engine.solver.state import LOOSE, State, distance, link, uniform

_NEIGHBOURS = 16
_OVERLOOK_ONE = 0.2
_OVERLOOK_EACH = 0.12
_SECOND_THOUGHTS = 0.01
_NEVER = 1e30


@helper
def recreate(instance: Instance, state: State, allowance: float) -> bool:
    """Return False, leaving points loose, as soon as the move must cost more than `allowance`."""
    search, nodes = state.search[0], state.now.nodes
    _order_loose(instance, state)
    for index in range(search.touched):
        allowance += side_cost(state, state.now.trips[state.touched[index]])
    allowance += state.kept.totals[0].length
    caution = 2 * uniform(state) if instance.risk.priced else 0.0
    for index in range(search.loose):
        point = state.loose[index]
        after = _cheapest_place(instance, state, point, caution)
        trip = state.now.trips[nodes[after].trip]
        if not trip.touched:
            allowance += side_cost(state, trip)
        allowance -= _overload_cost(instance, state, point, nodes[after].trip)
        link(instance, state, point, after)
        if state.now.totals[0].length > allowance:
            return False
    search.loose = 0
    return True


@helper
def _order_loose(instance: Instance, state: State) -> None:
    """At random, largest first, farthest first or nearest first."""
    loose, keys = state.loose, state.keys
    order = uniform(state) * 11
    for index in range(state.search[0].loose):
        point = loose[index]
        amount = instance.amounts[point]
        key = uniform(state)
        if order >= 4:
            key *= 1e-9  # only breaks ties
            key += -amount.mean if order < 8 else -amount.round_trip if order < 10 else amount.round_trip
        place = index
        while place > 0 and keys[place - 1] > key:
            keys[place], loose[place] = keys[place - 1], loose[place - 1]
            place -= 1
        keys[place], loose[place] = key, point


@helper
def _cheapest_place(instance: Instance, state: State, point: int, caution: float) -> int:
    """The node to follow: beside a near point, at an end of a touched trip, or on a new trip."""
    alone = instance.amounts[point].round_trip
    if state.now.totals[0].trips >= instance.most_trips:
        alone = _NEVER / 2
    elif uniform(state) < _SECOND_THOUGHTS:  # lets the number of trips change even where that looks bad
        alone = -_NEVER if uniform(state) < 0.1 else _NEVER / 2
    if instance.risk.priced:
        alone += caution * _risk_cost(instance, state, point, LOOSE, point)
        place = _place_with_risk(instance, state, point, alone, caution)
    else:
        place = _place_by_length(instance, state, point, alone)
    if not place:
        place = len(instance.amounts)
        while state.now.trips[place].size:
            place += 1
    return place


@helper
def _place_by_length(instance: Instance, state: State, point: int, best: float) -> int:
    """A place that costs less than `best`, or 0. This hottest of loops has no branch to mispredict."""
    nodes, load = state.now.nodes, instance.amounts[point].mean
    price, room = state.search[0].excess_price, instance.risk.room
    neighbours = min(instance.near.shape[1], _NEIGHBOURS)
    overlooked = place = np.uint32(0)
    if uniform(state) < _OVERLOOK_ONE:
        overlooked = nodes[instance.near[point, int(uniform(state) ** 2 * neighbours)]].prev
    for index in range(neighbours + state.search[0].touched):
        node = _candidate(instance, state, point, index, neighbours)
        trip, before = nodes[node].trip, nodes[node].prev
        overload = min(max(state.now.trips[trip].mean + load - room, 0.0), load)
        early = _detour(instance, state, point, before) + (_NEVER if before == overlooked else 0.0)
        late = _detour(instance, state, point, node) + (_NEVER if node == overlooked else 0.0)
        cost = price * overload + min(early, late) + (_NEVER if trip == LOOSE else 0.0)
        after = before if early < late else node
        place = after if cost < best else place
        best = min(best, cost)
    return int(place)


@helper
def _place_with_risk(instance: Instance, state: State, point: int, best: float, caution: float) -> int:
    """Likewise, with a guess at the detours and the risk, weighed by `caution`."""
    nodes, amounts = state.now.nodes, instance.amounts
    neighbours, place = min(instance.near.shape[1], _NEIGHBOURS), 0
    may_reverse = uniform(state) < 0.5
    for index in range(neighbours + state.search[0].touched):
        node = _candidate(instance, state, point, index, neighbours)
        trip = nodes[node].trip
        if trip == LOOSE or not state.now.trips[trip].size:
            continue
        overload = _overload_cost(instance, state, point, trip)
        if overload >= best:
            continue
        for after in (nodes[node].prev, node):
            cost = overload + _detour(instance, state, point, after)
            if cost < best and uniform(state) >= _OVERLOOK_EACH:
                first = point if after == trip else nodes[trip].next
                last = point if nodes[after].next == trip else nodes[trip].prev
                if may_reverse and amounts[first].round_trip < amounts[last].round_trip:
                    last = first
                cost += caution * _risk_cost(instance, state, point, trip, last)
                if cost < best:
                    best, place = cost, after
    return place


@helper
def _candidate(instance: Instance, state: State, point: int, index: int, neighbours: int) -> Any:
    """The near points, then the depot nodes of the touched trips."""
    return instance.near[point, index] if index < neighbours else state.touched[np.uint32(index - neighbours)]


@helper
def _detour(instance: Instance, state: State, point: int, after: int) -> float:
    node = state.now.nodes[after]
    detour: float = distance(instance, after, point) + distance(instance, point, node.next) - node.leg
    return detour


@helper
def _overload_cost(instance: Instance, state: State, point: int, number: int) -> float:
    trip, amount, risk = state.now.trips[number], instance.amounts[point], instance.risk
    excess = excess_of(risk, trip.mean + amount.mean, trip.own + amount.own, trip.common + amount.common)
    if excess == 0 or not trip.size:
        return 0.0
    if trip.size > 1:
        excess -= excess_of(risk, trip.mean, trip.own, trip.common)
    cost: float = state.search[0].excess_price * excess
    return cost


@helper
def _risk_cost(instance: Instance, state: State, point: int, number: int, last: int) -> float:
    """A quick guess that puts all new detours at the `last` stop. The move is judged exactly afterwards."""
    trip, amount, risk = state.now.trips[number], instance.amounts[point], instance.risk
    after = expected_detours(
        risk, trip.mean + amount.mean, trip.own + amount.own, trip.common + amount.common
    )
    if after == 0:
        return 0.0
    before = expected_detours(risk, trip.mean, trip.own, trip.common)
    cost: float = (after - before) * instance.amounts[last].round_trip
    if state.search[0].hazard_price:
        cost += state.search[0].hazard_price * (hazard_of(after) - hazard_of(before))
    return cost
