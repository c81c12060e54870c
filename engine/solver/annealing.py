"""Simulated annealing. Overload and risk are allowed at a price that rises while a limit is broken."""

import math

from engine.base.compiled import helper, kernel
from engine.solver.costs import settle, side_cost
from engine.solver.instance import Instance
from engine.solver.recreate import recreate
from engine.solver.rejoin import face_best_way, rejoin
from engine.solver.ruin import ruin
from engine.solver.state import State, finish, uniform

ROUND = 100
"""The steps between two changes of price."""

_PRICE_STEP = 0.05
_TIME_OVERLOADED = 0.35
_TIME_RISKY = 0.5
"""Prices seek the level at which the search spends these shares of its steps beyond a limit."""
_REJOIN_SHARE = 0.1
_REJOIN_TRIES = 5


@kernel
def anneal(instance: Instance, state: State, rounds: int, temperature: float, scale: float) -> None:
    """Take `rounds * ROUND` steps at one temperature. `scale` is the length of a typical leg."""
    search, kept = state.search[0], state.kept.totals[0]
    if search.touched:  # a new state
        settle(instance, state)
        _note_if_best(instance, state)
        finish(state, state.now, state.kept)
    for _ in range(rounds):
        overloaded = risky = 0
        for _ in range(ROUND):
            _step(instance, state, temperature, scale)
            overloaded += kept.excess > 0
            risky += kept.hazard > instance.risk.hazard
        search.excess_price = _adjust(search.excess_price, overloaded / ROUND - _TIME_OVERLOADED, scale)
        if instance.risk.hazard < math.inf:
            search.hazard_price = _adjust(search.hazard_price, risky / ROUND - _TIME_RISKY, scale)


@helper
def _step(instance: Instance, state: State, temperature: float, scale: float) -> None:
    now, kept = state.now.totals[0], state.kept.totals[0]
    allowance = -temperature * math.log(1 - uniform(state))
    points = len(instance.amounts) - 1
    centre = 1 + int(uniform(state) * points)
    whole = False
    if points > 1 and uniform(state) < _REJOIN_SHARE:
        for _ in range(_REJOIN_TRIES):
            centre = 1 + int(uniform(state) * points)
            whole = rejoin(instance, state, centre, allowance + scale / 2)
            if whole:
                break
    if not whole or uniform(state) < 0.5:  # a rejoined plan often needs a repair
        ruin(instance, state, centre)
        whole = recreate(instance, state, allowance)
    if whole:
        if instance.risk.priced:
            face_best_way(instance, state)
        settle(instance, state)
        _note_if_best(instance, state)
    if whole and now.length - kept.length + side_cost(state, now) - side_cost(state, kept) < allowance:
        finish(state, state.now, state.kept)
    else:
        finish(state, state.kept, state.now)


@helper
def _note_if_best(instance: Instance, state: State) -> None:
    now, search = state.now.totals[0], state.search[0]
    cost = now.length + now.recourse
    if cost < search.best * (1 - 1e-12) and now.excess == 0 and now.hazard <= instance.risk.hazard:
        search.best = cost
        for node in range(len(state.best_next)):
            state.best_next[node] = state.now.nodes[node].next


@helper
def _adjust(price: float, pressure: float, scale: float) -> float:
    return min(max(price * (1 + _PRICE_STEP * pressure), 1e-3 * scale), 1e9 * scale)
