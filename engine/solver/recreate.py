"""Recreate: put each loose stop back where it costs least, now and then overlooking a place."""

from engine.base.compiled import helper, routine, signed
from engine.solver.costs import running_change, side_cost
from engine.solver.instance import Instance
from engine.solver.placing import (
    ALL_NEAR,
    ANYWHERE,
    NEVER,
    SAME_TRIP,
    SHORTEST_OF_EACH_TRIP,
    Place,
    free_trip,
    overload_cost,
    place_by_length,
    place_on_new_trip,
    place_on_trips,
)
from engine.solver.state import State, add_unloading, has_days, link, uniform

_OVERLOOK_WITH_RISK, _OVERLOOK = 0.12, 0.03
_SECOND_THOUGHTS = 0.01
_LONG_TRIP = 20
_STOPS_TRIED_ANYWHERE = 20
"""Where near places are dear, all are tried, so often that this many stops are looked at on average."""


@helper
def recreate(instance: Instance, state: State, allowance: float) -> bool:
    """Return False, leaving stops loose, as soon as the move must cost more than `allowance`."""
    search, trips = state.search[0], state.now.trips
    _order_loose(instance, state)
    caution = 2 * uniform(state) if instance.risk.priced else 0.0
    counted = 0
    for index in range(search.loose):
        stop = signed(state.loose[index])
        if has_days(instance) or instance.risk.priced:
            place = _careful_place(instance, state, stop, caution)
        else:
            alone = _alone(instance, state, stop, 0.0)
            place = place_by_length(instance, state, stop, alone.cost)
            place = place if place.before else alone
        if place.before and place.site == SAME_TRIP:
            allowance -= overload_cost(instance, state, stop, state.now.entries[place.before].trip)
        put(instance, state, stop, place)
        while counted < search.touched:  # the move may yet do away with all these side costs
            allowance += side_cost(state, trips[state.touched[counted]])
            counted += 1
        if running_change(state) - state.prices[0].left * (search.loose - index - 1) > allowance:
            return False
    search.loose = 0
    return True


@helper
def put(instance: Instance, state: State, stop: int, place: Place) -> None:
    """With no place, a stop gets a free trip of its own, or else is left out."""
    before = place.before
    if place.site != SAME_TRIP:
        before = open_trip(instance, state, signed(state.now.entries[before].prev), place.site)
    elif not before and not has_days(instance):
        before = len(instance.stops)
        while state.now.trips[before].size:
            before += 1
    if before:
        link(instance, state, stop, place.way, before)


@routine
def open_trip(instance: Instance, state: State, after: int, site: int) -> int:
    return add_unloading(instance, state, after, site)


@routine
def place_anywhere(instance: Instance, state: State, stop: int, best: Place) -> Place:
    return place_on_trips(instance, state, stop, best, 1.0, 0.0, ANYWHERE)[0]


@routine
def _place_near(instance: Instance, state: State, stop: int, best: Place, caution: float) -> Place:
    overlook = _OVERLOOK if has_days(instance) else _OVERLOOK_WITH_RISK
    return place_on_trips(instance, state, stop, best, caution, overlook, ALL_NEAR)[0]


@helper
def _careful_place(instance: Instance, state: State, stop: int, caution: float) -> Place:
    """Length alone picks the place within a trip, unless hours bind, or it decides where trucks fill up."""
    if has_days(instance):
        best = Place(state.prices[0].left, 0, stop, SAME_TRIP)
    else:
        best = _alone(instance, state, stop, caution)
    in_full = instance.risk.priced and len(instance.stops) < _LONG_TRIP * state.kept.totals[0].trips
    if not in_full:
        best, pressed = place_on_trips(instance, state, stop, best, caution, _OVERLOOK, SHORTEST_OF_EACH_TRIP)
        in_full = pressed and instance.rules.windows
    if in_full:
        best = _place_near(instance, state, stop, best, caution)
    if not has_days(instance):
        return best
    dear, chance = best.cost > instance.ways[stop].round_trip / 4, uniform(state)
    if dear and chance * len(instance.stops) < _STOPS_TRIED_ANYWHERE:
        best = place_anywhere(instance, state, stop, best)
    if state.now.totals[0].trips < instance.rules.most_trips:
        if chance > 1 - _SECOND_THOUGHTS / 10:
            best = Place(state.prices[0].left, 0, stop, SAME_TRIP)
        if chance > 1 - _SECOND_THOUGHTS or (dear and chance > _SECOND_THOUGHTS):
            best = place_on_new_trip(instance, state, stop, best)
    return best


@helper
def _alone(instance: Instance, state: State, stop: int, caution: float) -> Place:
    """A free trip of its own, at a cost that now and then changes the number of trips against the odds."""
    cost, before, way, site = free_trip(instance, state, stop, caution)
    if state.now.totals[0].trips >= instance.rules.most_trips:
        cost = NEVER / 2
    elif uniform(state) < _SECOND_THOUGHTS:
        cost = -NEVER if uniform(state) < 0.1 else NEVER / 2
    return Place(cost, before, way, site)


@helper
def _order_loose(instance: Instance, state: State) -> None:
    """At random, largest first, farthest first or nearest first; with hours, also by closing time."""
    loose, keys = state.loose, state.keys
    order = uniform(state) * (14 if instance.rules.windows else 11)
    for index in range(state.search[0].loose):
        stop = loose[index]
        key, way = uniform(state), instance.ways[stop]
        if order >= 11:
            key += min(way.closes - way.opens, 1e6)
        elif order >= 4:
            key *= 1e-9  # only breaks ties
            key += (
                -instance.stops[stop].mean if order < 8 else -way.round_trip if order < 10 else way.round_trip
            )
        place = index
        while place > 0 and keys[place - 1] > key:
            keys[place], loose[place] = keys[place - 1], loose[place - 1]
            place -= 1
        keys[place], loose[place] = key, stop
