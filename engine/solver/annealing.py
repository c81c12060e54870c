"""Simulated annealing. Each limit may be broken, at a price that rises for as long as it is."""

import math

from engine.base.compiled import helper, kernel, signed
from engine.solver.costs import running_change, settle, side_cost
from engine.solver.instance import UNLIMITED, Instance
from engine.solver.recreate import recreate
from engine.solver.rejoin import all_may_be_served, choose_ways, face_best_way, rejoin
from engine.solver.ruin import ruin
from engine.solver.state import LOOSE, State, has_days, is_stop, keep, undo, uniform
from engine.solver.unloading import close_empty_trips, reshape

ROUND = 100
"""The steps between two changes of price."""

_PRICE_STEP = 0.05
_TIME_OVERLOADED = 0.35
_TIME_LATE = 0.3
_TIME_RISKY = 0.5
"""Prices seek the level at which the search spends these shares of its steps beyond a limit."""
_REJOIN_SHARE, _RESHAPE_SHARE, _TURN_SHARE, _WAITING_SHARE = 0.55, 0.02, 0.02, 0.1
_REJOIN_TRIES = 40
_REPAIR_SHARE, _LEEWAY, _HEED = 0.4, 0.4, 0.3
"""A move that a ruin will repair may cost more at first, in legs and in load."""
_ONWARD = 0.97


@kernel
def anneal(instance: Instance, state: State, rounds: int, temperature: float, scale: float) -> None:
    """Take `rounds * ROUND` steps at one temperature. `scale` is the cost of a typical leg."""
    prices, kept = state.prices[0], state.kept.totals[0]
    _note_if_best(instance, state)
    for _ in range(rounds):
        _list_waiting(instance, state)
        overloaded = late = risky = unfamiliar = 0
        centre = 0
        for _ in range(ROUND):
            centre = _next_centre(instance, state, centre)
            _step(instance, state, centre, temperature, scale)
            overloaded += kept.excess > 0
            late += kept.late > 0
            risky += kept.hazard > instance.risk.hazard
            unfamiliar += kept.moved > instance.rules.most_moves
        prices.excess = _adjust(prices.excess, overloaded / ROUND - _TIME_OVERLOADED, scale)
        prices.late = _adjust(prices.late, late / ROUND - _TIME_LATE, scale / 10)
        if instance.risk.hazard < math.inf:
            prices.hazard = _adjust(prices.hazard, risky / ROUND - _TIME_RISKY, scale)
        if instance.rules.most_moves < UNLIMITED:
            prices.moved = _adjust(prices.moved, unfamiliar / ROUND - _TIME_RISKY, scale)


@helper
def _next_centre(instance: Instance, state: State, centre: int) -> int:
    """Going along a trip keeps the distances that the steps read in the processor's cache."""
    linked = state.now.entries[centre]
    if linked.trip != LOOSE and is_stop(instance, linked.next) and uniform(state) < _ONWARD:
        return signed(linked.next)
    return 1 + int(uniform(state) * (len(instance.stops) - 1))


@helper
def _step(instance: Instance, state: State, centre: int, temperature: float, scale: float) -> None:
    now, kept, search = state.now.totals[0], state.kept.totals[0], state.search[0]
    allowance = -temperature * math.log(1 - uniform(state))
    stops, choice = len(instance.stops) - 1, uniform(state)
    whole, repair = False, uniform(state) < _REPAIR_SHARE
    if choice < _REJOIN_SHARE:
        leeway, heed = (_LEEWAY * scale, _HEED) if repair else (0.0, 1.0)
        for _ in range(_REJOIN_TRIES if stops > 1 else 0):
            whole = rejoin(instance, state, centre, allowance + leeway, heed)
            if whole:
                break
            centre = _next_centre(instance, state, centre)
    elif choice < _REJOIN_SHARE + _RESHAPE_SHARE:
        whole = has_days(instance) and reshape(instance, state, centre)
    elif choice > 1 - _WAITING_SHARE and search.waiting:
        centre = signed(state.waiting[int(uniform(state) * search.waiting)])
    if whole and not all_may_be_served(instance, state):
        undo(instance, state)
        whole = False
    if not whole or repair:
        ruin(instance, state, centre)
        close_empty_trips(instance, state)
        whole = recreate(instance, state, allowance)
    else:
        close_empty_trips(instance, state)
    if whole and now.trips >= min(kept.trips, instance.rules.least_trips):
        trip = signed(state.now.entries[centre].trip)
        if instance.other_way[centre] != centre and trip != LOOSE and uniform(state) < _TURN_SHARE:
            choose_ways(instance, state, trip)
        if instance.risk.priced and not has_days(instance):
            face_best_way(instance, state)
        settle(instance, state)
        _note_if_best(instance, state)
        if running_change(state) + side_cost(state, now) - side_cost(state, kept) < allowance:
            keep(state)
            return
    undo(instance, state)


@helper
def _list_waiting(instance: Instance, state: State) -> None:
    search = state.search[0]
    search.waiting = 0
    for stop in range(1, len(instance.stops) if state.now.totals[0].left else 0):
        if state.now.entries[stop].trip == LOOSE:
            state.waiting[search.waiting] = stop
            search.waiting += 1


@helper
def _note_if_best(instance: Instance, state: State) -> None:
    now, search = state.now.totals[0], state.search[0]
    cost = now.length + now.extra
    better = now.left < search.best_left or (
        now.left == search.best_left and cost < search.best * (1 - 1e-12)
    )
    within = now.hazard <= instance.risk.hazard and now.moved <= instance.rules.most_moves
    if better and within and now.excess == 0 and now.late == 0:
        search.best, search.best_left = cost, now.left
        for entry in range(len(state.best)):
            state.best[entry] = state.now.entries[entry]


@helper
def _adjust(price: float, pressure: float, scale: float) -> float:
    return min(max(price * (1 + _PRICE_STEP * pressure), 1e-3 * scale), 1e9 * scale)
