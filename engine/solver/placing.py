"""Where a loose stop costs least: on a trip, in either of its ways, or on a new trip to any site."""

from typing import Any, NamedTuple

import numpy as np

from engine.base.compiled import helper, routine, signed, unsigned
from engine.solver.clock import added_lateness
from engine.solver.costs import HAZARD_SECONDS, excess_of, expected_detours, load_of, overload_of
from engine.solver.instance import ROOM, Instance
from engine.solver.state import (
    LOOSE,
    NO_SPOT,
    State,
    first_of,
    has_days,
    is_moved,
    is_stop,
    may_serve,
    truck_index,
    uniform,
)

NEVER = 1e30
SAME_TRIP = -1
SHORTEST_OF_EACH_TRIP, ALL_NEAR, ANYWHERE = range(3)
"""Which places are priced in full. Near ones lie beside a near stop, or at an end of a touched trip."""

_NEIGHBOURS = 14
_OVERLOOK_ONE = 0.2
_PLACE_BITS, _FINENESS, _DEAREST = 18, 4096.0, 2.0**31


class Place(NamedTuple):
    cost: float
    before: int
    """The entry to go before; 0 for nowhere."""
    way: int
    site: int
    """Where a new trip unloads, or `SAME_TRIP`."""


@helper
def place_by_length(instance: Instance, state: State, stop: int, best: float) -> Place:
    """For free trips without risk. This hottest of loops has no branch to mispredict."""
    entries, load = state.now.entries, instance.stops[stop].mean
    price, room = state.prices[0].excess, instance.risk.room
    neighbours = min(instance.near.shape[1], _NEIGHBOURS)
    overlooked = place = unsigned(0)
    way = chosen = unsigned(stop)
    if uniform(state) < _OVERLOOK_ONE:
        overlooked = instance.near[stop, int(uniform(state) ** 2 * neighbours)]
    while True:
        beaten = best
        for index in range(neighbours + state.search[0].touched):
            entry = _candidate(instance, state, stop, index, neighbours)
            trip, following = entries[entry].trip, entries[entry].next
            overload = min(max(state.now.trips[trip].mean + load - room, 0.0), load)
            early = _detour(instance, state, way, entries[entry].prev, entry)
            early += NEVER if entry == overlooked else 0.0
            late = _detour(instance, state, way, entry, following) + (
                NEVER if following == overlooked else 0.0
            )
            cost = price * overload + min(early, late) + (NEVER if trip == LOOSE else 0.0)
            before = entry if early < late else following
            place = before if cost < best else place
            best = min(best, cost)
        chosen = way if best < beaten else chosen
        way = instance.other_way[way]
        if way == stop:
            return Place(best, signed(place), signed(chosen), SAME_TRIP)


@helper
def place_on_trips(
    instance: Instance, state: State, stop: int, best: Place, caution: float, overlook: float, reach: int
) -> tuple[Place, bool]:
    """Also returns whether a truck's time made some place dearer.

    `caution` weighs a guess at the detours, and each place is overlooked with the chance `overlook`.
    """
    entries, trips = state.now.entries, state.now.trips
    may_reverse = not has_days(instance) and uniform(state) < 0.5
    priced, burden, least, pressed = LOOSE, 0.0, 0.0, False
    for index in range(_list_spots(instance, state, stop, reach)):
        spot, state.spots[state.listed[index]] = state.spots[state.listed[index]], NO_SPOT
        cost, before = (spot >> _PLACE_BITS) / _FINENESS, (spot & (2**_PLACE_BITS - 1)) >> 1
        way = signed(instance.other_way[stop]) if spot & 1 else stop
        number = entries[before].trip
        if cost >= best.cost or trips[number].locked or not trips[number].size:
            continue
        if number != priced:
            priced, least, burden = number, _load_cost(instance, state, stop, number), -1.0
        cost += least
        if cost >= best.cost or uniform(state) < overlook:
            continue
        if instance.risk.priced:
            if burden < 0:
                burden, risk = _risk_cost(instance, state, stop, number)
                least, cost = least + caution * risk, cost + caution * risk
            cost += caution * burden * _last_round_trip(instance, state, way, before, may_reverse)
        if has_days(instance) and cost < best.cost:
            delay = _time_cost(instance, state, before, way, SAME_TRIP)
            cost, pressed = cost + delay, pressed or delay > 0
        if cost < best.cost:
            best = Place(cost, before, way, SAME_TRIP)
    return best, pressed


@helper
def free_trip(instance: Instance, state: State, stop: int, caution: float) -> Place:
    """A trip of its own, where trips are free. Its `before` is left to be found."""
    second, costs = instance.other_way[stop], instance.costs
    one, other = costs[0, stop] + costs[stop, 0], costs[0, second] + costs[second, 0]
    cost, way = np.float64(min(one, other)), signed(second) if other < one else signed(stop)
    if instance.risk.priced:
        detours, risk = _risk_cost(instance, state, stop, LOOSE)
        cost += caution * (risk + detours * instance.ways[way].round_trip)
    return Place(cost, 0, way, SAME_TRIP)


@routine
def place_on_new_trip(instance: Instance, state: State, stop: int, best: Place) -> Place:
    """Before any trip of any truck, or after its last."""
    entries, trips, costs = state.now.entries, state.now.trips, instance.costs
    mean, second = instance.stops[stop].mean, instance.other_way[stop]
    for index in range(len(instance.trucks)):
        head, truck = 2 * len(instance.stops) + index, instance.trucks[index]
        if not trips[head].size and (
            (truck.twin and not trips[head - 1].size) or state.now.totals[0].days >= instance.rules.most_days
        ):
            continue
        least = _truck_cost(instance, state, stop, head)
        if least >= best.cost or mean > ROOM * truck.capacity:
            continue
        after = signed(trips[head].start)
        while True:
            before = entries[after].next
            for site in instance.sites:
                onward = least + costs[site, entries[before].way] - entries[after].leg
                onward += mean * instance.ways[site].fee
                for way in (signed(stop), signed(second)):
                    cost = onward + costs[entries[after].way, way] + costs[way, site]
                    if cost < best.cost:
                        cost += _time_cost(instance, state, before, way, signed(site))
                    if cost < best.cost:
                        best = Place(cost, signed(before), way, signed(site))
            if after == head:
                break
            after = signed(trips[after].start)
    return best


@helper
def overload_cost(instance: Instance, state: State, stop: int, number: int) -> float:
    trip, amount = state.now.trips[number], instance.stops[stop]
    if not trip.size:
        return 0.0
    mean = load_of(state, trip) + amount.mean
    excess = excess_of(instance.risk, trip.capacity, mean, trip.own + amount.own, trip.common + amount.common)
    return float(state.prices[0].excess * (excess - overload_of(instance, state, trip))) if excess else 0.0


@helper
def _list_spots(instance: Instance, state: State, stop: int, reach: int) -> int:
    """Fill `state.spots` by length alone, without a branch to mispredict. Returns how many there are."""
    entries, second, count = state.now.entries, instance.other_way[stop], 0
    neighbours, overlooked = min(instance.near.shape[1], _NEIGHBOURS), unsigned(0)
    if reach == SHORTEST_OF_EACH_TRIP and uniform(state) < _OVERLOOK_ONE:
        overlooked = instance.near[stop, int(uniform(state) ** 2 * neighbours)] if neighbours else overlooked
    for index in range(len(instance.stops) if reach == ANYWHERE else neighbours + state.search[0].touched):
        entry = unsigned(index) if reach == ANYWHERE else _candidate(instance, state, stop, index, neighbours)
        number = entries[entry].trip
        following = entries[entry if is_stop(instance, entry) else state.now.trips[number].start].next
        early = _spot(instance, state, unsigned(stop), second, entry)
        late = _spot(instance, state, unsigned(stop), second, following)
        early = NO_SPOT if (number == LOOSE) | (entry == overlooked) else early
        late = NO_SPOT if (number == LOOSE) | (following == overlooked) else late
        if reach == SHORTEST_OF_EACH_TRIP:
            count += _offer(state, count, number, min(early, late))
        else:
            count += _offer(state, count, entry, early)
            count += _offer(state, count, following, late)
    return count


@helper
def _spot(instance: Instance, state: State, way: int, second: int, before: int) -> int:
    """One number that sorts by the detour, and holds the place and whether the stop is turned."""
    after = state.now.entries[before].prev
    cost, turned = _detour(instance, state, way, after, before), False
    if second != way:
        other = _detour(instance, state, second, after, before)
        cost, turned = min(cost, other), other < cost
    return (signed(min(cost, _DEAREST) * _FINENESS) << _PLACE_BITS) + 2 * signed(before) + turned


@helper
def _offer(state: State, count: int, key: int, spot: int) -> bool:
    """Keep the least spot for each key. Returns whether it is the key's first."""
    known = state.spots[key]
    state.spots[key], state.listed[unsigned(count)] = min(known, spot), key
    return bool((known == NO_SPOT) & (spot != NO_SPOT))


@helper
def _candidate(instance: Instance, state: State, stop: int, index: int, neighbours: int) -> Any:
    """The near stops, then the unloadings of the touched trips."""
    return instance.near[stop, index] if index < neighbours else state.touched[unsigned(index - neighbours)]


@helper
def _detour(instance: Instance, state: State, way: int, after: int, before: int) -> float:
    start, end = state.now.entries[after], state.now.entries[before]
    detour: float = instance.costs[start.way, way] + instance.costs[way, end.way] - start.leg
    return detour


@helper
def _load_cost(instance: Instance, state: State, stop: int, number: int) -> float:
    """What it costs to carry a stop on a trip, wherever it goes in it."""
    cost = overload_cost(instance, state, stop, number)
    if has_days(instance):
        cost += _truck_cost(instance, state, stop, state.now.trips[number].day)
        cost += instance.stops[stop].mean * instance.ways[state.now.entries[number].way].fee
    return cost


@helper
def _truck_cost(instance: Instance, state: State, stop: int, head: int) -> float:
    if not may_serve(instance, stop, head):
        return NEVER
    mean, prices = instance.stops[stop].mean, state.prices[0]
    over = state.now.trips[head].mean + mean - ROOM * instance.trucks[truck_index(instance, head)].daily
    moving = (prices.moved + instance.rules.move_price) * is_moved(instance, stop, head)
    cost: float = prices.excess * min(max(over, 0.0), mean) + moving
    return cost


@helper
def _time_cost(instance: Instance, state: State, before: int, way: int, site: int) -> float:
    entries, times, rules = state.now.entries, instance.times, instance.rules
    head = state.now.trips[entries[before].trip].day
    day, truck = state.now.trips[head], instance.trucks[truck_index(instance, head)]
    start, end = entries[entries[before].prev], entries[before].way
    added = times[start.way, way] - np.float64(start.time)
    added += times[way, end] if site == SAME_TRIP else times[way, site] + np.float64(times[site, end])
    cost: float = rules.uneven_price * _past(day.seconds - rules.even_day, added)
    if rules.windows:
        late = added_lateness(instance, state, signed(before), way, site)
    else:
        late = _past(truck.start + day.seconds + day.reserve - truck.end, added)
    return cost + state.prices[0].late * late if late > 0.01 else cost


@helper
def _past(over: float, added: float) -> float:
    """How much of what is added lies past a limit, if what there was is `over` it."""
    return max(0.0, over + added) - max(0.0, over)


@helper
def _risk_cost(instance: Instance, state: State, stop: int, number: int) -> tuple[float, float]:
    """The detours that a stop adds to a trip, and the price of the hazard that they bring."""
    trip, amount, risk, prices = state.now.trips[number], instance.stops[stop], instance.risk, state.prices[0]
    mean = load_of(state, trip)
    after = expected_detours(
        risk, trip.capacity, mean + amount.mean, trip.own + amount.own, trip.common + amount.common
    )
    if after == 0:
        return 0.0, 0.0
    before = expected_detours(risk, trip.capacity, mean, trip.own, trip.common)
    cost = 0.0
    if prices.hazard or len(risk.day_hazards):
        added, day = (after - before) / max(0.05, 1 - (after + before) / 2), state.now.trips[trip.day]
        cost = prices.hazard * added
        if len(risk.day_hazards):
            over = day.hazard - trip.hazard + before - day.hazard_room
            cost += prices.late * HAZARD_SECONDS * _past(over, added)
    return max(0.0, after - before), cost


@helper
def _last_round_trip(instance: Instance, state: State, way: int, before: int, may_reverse: bool) -> float:
    """A quick guess puts all new detours at the last stop. The move is judged exactly afterwards."""
    entries, ways = state.now.entries, instance.ways
    number = entries[before].trip
    last: float = ways[way if before == number else signed(entries[entries[number].prev].way)].round_trip
    if may_reverse:
        first = first_of(state, number)
        last = min(last, ways[way if before == first else signed(entries[first].way)].round_trip)
    return last
