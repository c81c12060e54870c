"""Moves on the shape of a day: where its truck unloads, at which site, and which trips it drives."""

import math

from engine.base.compiled import helper, routine, signed
from engine.solver.costs import excess_of, load_of
from engine.solver.instance import Instance
from engine.solver.recreate import open_trip
from engine.solver.rejoin import reverse, swap_stretches
from engine.solver.state import LOOSE, State, first_of, is_head, remove_unloading, set_way, uniform


@routine
def reshape(instance: Instance, state: State, stop: int) -> bool:
    """Change the trip of `stop` at random. Returns whether anything has changed."""
    entries, trips, rules = state.now.entries, state.now.trips, instance.rules
    number, count, choice = signed(entries[stop].trip), state.now.totals[0].trips, uniform(state)
    if number == LOOSE:
        return False
    later = signed(entries[entries[number].next].trip)
    if choice < 0.15:
        site = instance.sites[int(uniform(state) * len(instance.sites))]
        set_way(instance, state, number, site)
        return bool(site != state.kept.entries[number].way)
    if trips[number].locked:
        return False
    if choice < 0.25:
        reverse(instance, state, signed(trips[number].start), number)
    elif choice < 0.3 and count < rules.most_trips:
        return split(instance, state, number)
    elif choice < 0.55 and not trips[later].locked:
        close_trip(instance, state, number)
        if choice < 0.5 or count <= rules.least_trips:
            split(instance, state, later)
    else:
        return _move_trip(instance, state, number)
    return True


@routine
def split(instance: Instance, state: State, number: int) -> bool:
    """Unload in the middle of a trip, after the stop and at the site where that costs least."""
    entries, trip, risk, costs = state.now.entries, state.now.trips[number], instance.risk, instance.costs
    best, after, chosen = math.inf, 0, 0
    total, stop = load_of(state, trip), first_of(state, number)
    mean, own, common = total - trip.mean, 0.0, 0.0
    any_site = uniform(state) < 0.7  # the nearest may be closed
    drawn = instance.sites[int(uniform(state) * len(instance.sites))]
    while stop != number and entries[stop].next != number:
        amount, linked = instance.stops[stop], entries[stop]
        mean, own, common = mean + amount.mean, own + amount.own, common + amount.common
        excess = excess_of(risk, trip.capacity, mean, own, common)
        excess += excess_of(risk, trip.capacity, total - mean, trip.own - own, trip.common - common)
        for site in instance.sites:
            cost = costs[linked.way, site] + costs[site, entries[linked.next].way] - linked.leg
            cost += state.prices[0].excess * excess + mean * instance.ways[site].fee
            if cost < best and (any_site or site == drawn):
                best, after, chosen = cost, signed(stop), signed(site)
        stop = linked.next
    if after:
        open_trip(instance, state, after, chosen)
    return after != 0


@helper
def close_empty_trips(instance: Instance, state: State) -> None:
    for index in range(state.search[0].touched):
        number = signed(state.touched[index])
        trip = state.now.trips[number]
        if trip.day and not trip.size and not is_head(instance, number):
            close_trip(instance, state, number)


@routine
def close_trip(instance: Instance, state: State, number: int) -> None:
    remove_unloading(instance, state, number)


@helper
def _move_trip(instance: Instance, state: State, number: int) -> bool:
    """Swap a trip with any other, or give it a new place in any truck's day."""
    entries, trips = state.now.entries, state.now.trips
    other = signed(entries[1 + int(uniform(state) * (len(instance.stops) - 1))].trip)
    if uniform(state) < 0.5:
        head = 2 * len(instance.stops) + int(uniform(state) * len(instance.trucks))
        if not trips[head].size and state.now.totals[0].days >= instance.rules.most_days:
            return False
        after = other if other != LOOSE and uniform(state) < 0.5 else head
        other = open_trip(instance, state, after, signed(entries[number].way))
    elif other in (LOOSE, number) or trips[other].locked:
        return False
    swap_stretches(instance, state, signed(trips[number].start), number, signed(trips[other].start), other)
    if uniform(state) < 0.5:
        site = entries[number].way
        set_way(instance, state, number, entries[other].way)
        set_way(instance, state, other, site)
    return True
