"""What trips and days cost beyond their legs: overload, lateness, expected detours, fees and risk."""

import math
from typing import Any

import numpy as np

from engine.base.compiled import helper, routine
from engine.solver.clock import homecoming
from engine.solver.instance import ROOM, Instance, Risk
from engine.solver.state import State, first_of, has_days, is_head, is_stop, truck_index

HAZARD_SECONDS = 4_000.0
"""The lateness that a unit of hazard counts as, on a day that has no time for the detours."""

_ON_TIME = 0.01
_NEGLIGIBLE, _NEGLIGIBLE_POISSON = 1e-6, 1e-9
_UNLIKELY = 0.02
"""A detour is left out of account below this share of the chance that matters."""
_FAR_SIGMAS, _CELLS_A_SIGMA = 6, 128
_TAIL = np.array(
    [
        0.5 * math.erfc((cell / _CELLS_A_SIGMA - _FAR_SIGMAS) / math.sqrt(2))
        for cell in range(2 * _FAR_SIGMAS * _CELLS_A_SIGMA + 2)
    ]
)


@helper
def load_of(state: State, trip: Any) -> float:
    """A trip's mean load, with what the truck carries when it starts."""
    load: float = trip.mean + state.now.trips[trip.start].aboard
    return load


@helper
def excess_of(risk: Risk, capacity: float, mean: float, own: float, common: float) -> float:
    """How far a trip of several stops is over what it may carry."""
    if risk.sigmas:
        mean += risk.sigmas * math.sqrt(own + common * common)
    return max(0.0, mean - risk.room * capacity)


@helper
def overload_of(instance: Instance, state: State, trip: Any) -> float:
    """A stop that is too uncertain for the limit keeps it by riding alone."""
    if trip.size > 1:
        return excess_of(instance.risk, trip.capacity, load_of(state, trip), trip.own, trip.common)
    return float(max(0.0, trip.mean - ROOM * trip.capacity))


@helper
def expected_detours(risk: Risk, capacity: float, mean: float, own: float, common: float) -> float:
    """`G`: the mean number of times that a running total with these moments fills the truck."""
    if len(risk.poisson):
        place = min(mean, 2.0) * (len(risk.poisson) - 1) / 2
        cell = min(int(place), len(risk.poisson) - 2)
        low, high = risk.poisson[cell], risk.poisson[cell + 1]
        return float(low + (place - cell) * (high - low))
    sd = math.sqrt(own + common * common) + 1e-15
    detours, full = 0.0, ROOM * capacity
    while full - mean < _FAR_SIGMAS * sd:
        place = max(0.0, (full - mean) / sd + _FAR_SIGMAS) * _CELLS_A_SIGMA
        cell = int(place)
        detours += _TAIL[cell] + (place - cell) * (_TAIL[cell + 1] - _TAIL[cell])
        full += capacity
    return detours


@helper
def hazard_of(detours: float) -> float:
    """Hazards add up over independent trips. Expected detours bound the chance of overflow closely."""
    return -math.log1p(-min(detours, 0.999))


@helper
def recourse_of(instance: Instance, state: State, number: int, reverse: bool) -> tuple[float, float]:
    """The expected cost of a trip's detours, as it is or in reverse, and the time of the longest likely one.

    Only the last stops can fill the truck, so the sum starts at the end and stops early.
    """
    entries, trip, risk = state.now.entries, state.now.trips[number], instance.risk
    mean, own, common = load_of(state, trip), trip.own, trip.common
    recourse, longest, after = 0.0, 0.0, expected_detours(risk, trip.capacity, mean, own, common)
    first = after
    negligible = _NEGLIGIBLE_POISSON if len(risk.poisson) else _NEGLIGIBLE
    stop = first_of(state, number) if reverse else entries[number].prev
    while is_stop(instance, stop) and after > negligible:
        amount, way = instance.stops[stop], instance.ways[entries[stop].way]
        mean, own, common = mean - amount.mean, own - amount.own, common - amount.common
        before = expected_detours(risk, trip.capacity, mean, own, common)
        recourse += (after - before) * way.round_trip
        if after > _UNLIKELY * first or not longest:
            longest = max(longest, way.detour_time)
        after = before
        stop = entries[stop].next if reverse else entries[stop].prev
    return recourse, longest


@routine
def settle(instance: Instance, state: State) -> None:
    """Renew the costs of the touched trips, then of their days, and the totals."""
    for index in range(state.search[0].touched):
        if not is_head(instance, state.touched[index]):
            _settle_trip(instance, state, state.touched[index])
    if has_days(instance):
        for index in range(state.search[0].touched):
            if is_head(instance, state.touched[index]):
                _settle_day(instance, state, state.touched[index])


@helper
def _settle_trip(instance: Instance, state: State, number: int) -> None:
    trip, risk = state.now.trips[number], instance.risk
    excess = extra = hazard = trip.reserve = 0.0
    if trip.size:
        excess = 0.0 if trip.locked else overload_of(instance, state, trip)
        if risk.priced:
            extra, trip.reserve = recourse_of(instance, state, number, False)
            extra += trip.mean * instance.ways[state.now.entries[number].way].fee
            hazard = hazard_of(
                expected_detours(risk, trip.capacity, load_of(state, trip), trip.own, trip.common)
            )
    state.now.totals[0].hazard += hazard - trip.hazard
    trip.hazard = hazard
    _book(state, trip, excess, extra, 0.0)


@helper
def _settle_day(instance: Instance, state: State, head: int) -> None:
    day, truck, rules = state.now.trips[head], instance.trucks[truck_index(instance, head)], instance.rules
    home, late, extra, unbroken = truck.start + day.seconds, 0.0, 0.0, math.inf
    if day.size:
        if rules.windows:
            home, late = homecoming(instance, state, head)
            extra = rules.wait_price * max(0.0, home - truck.start - day.seconds)
            if home <= truck.break_until and home - truck.start - day.seconds < rules.break_length - 1:
                unbroken = truck.break_until - home
        extra += rules.uneven_price * max(0.0, home - truck.start - rules.even_day)
        late += _overtime(instance, state, day, home - truck.end, unbroken)
    _book(state, day, max(0.0, day.mean - ROOM * truck.daily), extra, late if late > _ON_TIME else 0.0)


@helper
def _overtime(instance: Instance, state: State, day: Any, over: float, unbroken: float) -> float:
    """A day is on time often enough if it has time for some detours, and more than those are unlikely.

    A day that ends early enough to take no break must take it after all if it is delayed beyond `unbroken`.
    """
    rooms, trips = instance.risk.day_hazards, state.now.trips
    if not len(rooms):
        return max(0.0, over)
    hazard, longest, count, number = 0.0, 0.0, 0, day.start
    while not is_head(instance, number):
        hazard += trips[number].hazard
        if trips[number].hazard > _UNLIKELY * rooms[0]:
            longest, count = max(longest, trips[number].reserve), count + 1
        number = trips[number].start
    least = math.inf
    for reserves in range(len(rooms)):
        room = math.inf if reserves >= max(count, hazard) else rooms[reserves]
        delay = reserves * longest + instance.rules.break_length * (reserves * longest > unbroken)
        late = max(0.0, over + delay) + HAZARD_SECONDS * max(0.0, hazard - room)
        if late < least:
            least, day.reserve, day.hazard_room = late, delay, rooms[reserves]
    day.hazard = hazard
    return least


@helper
def _book(state: State, record: Any, excess: float, extra: float, late: float) -> None:
    """Counting in whole steps keeps the totals exact, so that zero means within the limit."""
    totals = state.now.totals[0]
    excess, late = math.ceil(excess * 2.0**40) / 2.0**40, math.ceil(min(late, 1e9) * 2.0**10) / 2.0**10
    totals.excess += excess - record.excess
    totals.extra += extra - record.extra
    totals.late += late - record.late
    record.excess, record.extra, record.late = excess, extra, late


@helper
def side_cost(state: State, costs: Any) -> float:
    """Of a trip, a day or the totals, at today's prices: all that `settle` works out."""
    prices = state.prices[0]
    cost = costs.extra + prices.excess * costs.excess + prices.late * costs.late
    return float(cost + prices.hazard * costs.hazard)


@helper
def running_change(state: State) -> float:
    """What the move has added so far to those costs that follow every change."""
    now, kept, prices = state.now.totals[0], state.kept.totals[0], state.prices[0]
    change = now.length - kept.length + prices.moved * (now.moved - kept.moved)
    return float(change + prices.left * (now.left - kept.left))
