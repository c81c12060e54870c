"""Loading a plan into the search, and making it keep every rule without any search."""

from engine.base.arrays import Ints
from engine.base.compiled import helper, kernel, routine, signed
from engine.solver.costs import settle
from engine.solver.instance import Instance
from engine.solver.placing import NEVER, SAME_TRIP, Place, free_trip, place_on_new_trip
from engine.solver.recreate import open_trip, place_anywhere, put
from engine.solver.state import (
    LOOSE,
    State,
    has_days,
    is_head,
    is_stop,
    keep,
    link,
    may_serve,
    undo,
    unlink,
)
from engine.solver.unloading import close_empty_trips

_FORBIDDING = 1e22
"""A price at which any breach of a limit costs more than leaving a stop out."""
_LEFT_OUT = 1e12


@kernel
def load(instance: Instance, state: State, trips: Ints, stops: Ints) -> None:
    """Each row of `trips` is a truck, a site and a count of `stops`, which are negative where turned.

    A stop that its truck may not serve is left out.
    """
    size, taken = len(instance.stops), 0
    for index in range(len(trips)):
        truck, site, count = trips[index, 0], trips[index, 1], trips[index, 2]
        number, head = size + index, 2 * size + truck
        if has_days(instance):
            number = open_trip(
                instance, state, signed(state.now.entries[head].prev), signed(instance.sites[site])
            )
        for turned in stops[taken : taken + count]:
            stop = abs(turned)
            if not has_days(instance) or may_serve(instance, stop, head):
                link(instance, state, stop, stop if turned > 0 else signed(instance.other_way[stop]), number)
                state.now.trips[number].locked = instance.stops[stop].locked
        taken += count
    _tidy(instance, state)
    keep(state)


@kernel
def mend(instance: Instance, state: State, order: Ints, strict: bool) -> None:
    """Put left-out stops, in `order`, where they cost least.

    If `strict`, no limit of a trip or a day is broken in the end: stops are first taken off those that do.
    """
    prices, now = state.prices[0], state.now.totals[0]
    if strict:
        prices.excess = prices.late = _FORBIDDING
        prices.hazard = 0.0
        for number in range(len(instance.stops), len(state.now.trips)):
            trip = state.now.trips[number]
            while (trip.excess or trip.late) and _shed(instance, state, number):
                keep(state)
    for stop in order:
        if state.now.entries[stop].trip != LOOSE:
            continue
        if strict:
            prices.moved = _FORBIDDING if now.moved >= instance.rules.most_moves else prices.moved
        place, may_open = Place(_LEFT_OUT, 0, signed(stop), SAME_TRIP), now.trips < instance.rules.most_trips
        if not has_days(instance):
            alone = free_trip(instance, state, signed(stop), 1.0)
            place = Place(alone.cost if may_open else NEVER / 2, 0, alone.way, SAME_TRIP)
        place = place_anywhere(instance, state, signed(stop), place)
        if has_days(instance) and may_open:
            place = place_on_new_trip(instance, state, signed(stop), place)
        put(instance, state, signed(stop), place)
        _tidy(instance, state)
        kept = state.kept.totals[0]
        if strict and (now.excess > kept.excess or now.late > kept.late):
            undo(instance, state)
        else:
            keep(state)


@routine
def _tidy(instance: Instance, state: State) -> None:
    close_empty_trips(instance, state)
    settle(instance, state)


@helper
def _shed(instance: Instance, state: State, number: int) -> bool:
    """Take the last stop off a trip. Off a day, take one that is late itself, or else its last."""
    entries = state.now.entries
    entry = entries[number].prev
    while entry != number and (not is_stop(instance, entry) or instance.stops[entry].locked):
        entry = entries[entry].prev
    if entry == number:
        return False
    if is_head(instance, number) and instance.rules.windows:
        entry = _first_late(instance, state, number, entry)
    unlink(instance, state, entry)
    _tidy(instance, state)
    return True


@helper
def _first_late(instance: Instance, state: State, head: int, otherwise: int) -> int:
    """Going by a day without a break, which is never later than the real one."""
    entries = state.now.entries
    time, entry = instance.trucks[head - 2 * len(instance.stops)].start, head
    while entries[entry].next != head:
        time, entry = time + entries[entry].time, entries[entry].next
        way = instance.ways[entries[entry].way]
        time = max(time, way.opens)
        if time > way.closes and is_stop(instance, entry) and not instance.stops[entry].locked:
            return signed(entry)
    return signed(otherwise)
