"""One run of the annealing, in slices short enough to watch the clock and the Stop button."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.solver import mending
from engine.solver.annealing import ROUND, anneal
from engine.solver.budget import Budget
from engine.solver.instance import UNLIMITED
from engine.solver.part import Part, Score
from engine.solver.state import State
from engine.solver.task import Draft

_MOST_ROUNDS_IN_A_SLICE = 20
_LEFT_OUT = 4
"""The price of a stop that is left out, as a multiple of the dearest trip for one stop."""
_SECONDS_BETWEEN_SHOWS = 0.5
_SHORT_CHAIN = 20_000


@dataclass(frozen=True, slots=True)
class Cooling:
    """Temperatures fall geometrically. They are shares of `scale`, the cost of a typical leg."""

    hot: float
    cold: float
    scale: float

    def at(self, share: float) -> float:
        return float(self.hot * (self.cold / self.hot) ** share)


@dataclass(frozen=True, slots=True)
class Found:
    draft: Draft
    score: Score
    """Broken, with the draft that the chain was given, when no plan kept the limits."""
    prices: Any = None
    """Those of the chain when it forgot its best, for a later chain to start from."""


def run_chain(
    part: Part,
    draft: Draft,
    cooling: Cooling,
    budget: Budget,
    seed: int,
    *,
    forget_at: float = 1.0,
    prices: Any = None,
    crowd_in: bool = False,
    show: Callable[[Draft], None] | None = None,
) -> Found:
    """The best plan met or, so that a warm search can move on, the best after the share `forget_at`.

    `crowd_in` first puts the stops that are left out on trips, even where that breaks a limit.
    """
    started = shown = time.monotonic()
    instance, steps = part.instance, 0
    state = part.state_of(draft, seed)
    search = state.search[0]
    _set_prices(part, state, cooling.scale, prices)
    if (
        prices is None
        and len(instance.trucks)
        and state.kept.totals[0]["left"]
        and budget.steps < _SHORT_CHAIN
    ):
        # It would end before its prices had risen past that of a stop left out, and so meet no valid plan.
        state.prices["excess"], state.prices["late"] = 30 * state.prices["left"], state.prices["left"] / 100
    if crowd_in or not len(instance.trucks):
        mending.mend(instance, state, np.arange(1, len(instance.stops)), False)
    rounds = min(max(1, budget.steps // (50 * ROUND)), _MOST_ROUNDS_IN_A_SLICE)
    anneal(instance, state, 0, 0.0, cooling.scale)
    score = _best_score(state)
    while len(instance.stops) > 1 and (share := budget.used(steps, started)) < 1:
        if share >= forget_at:
            score, forget_at, prices = _best_score(state), 1.0, state.prices.copy()
            search["best"] = math.inf
        anneal(instance, state, rounds, cooling.at(share) * cooling.scale, cooling.scale)
        steps += rounds * ROUND
        budget.count(rounds * ROUND)
        if show and time.monotonic() - shown > _SECONDS_BETWEEN_SHOWS and _best_score(state) < score:
            shown, score = time.monotonic(), _best_score(state)
            show(part.draft_of(state.best))
    score = score if _best_score(state).broken else _best_score(state)
    return Found(draft if score.broken else part.draft_of(state.best), score, prices)


def _best_score(state: State) -> Score:
    search = state.search[0]
    return Score(bool(search["best"] == math.inf), int(search["best_left"]), float(search["best"]))


def _set_prices(part: Part, state: State, scale: float, earlier: Any) -> None:
    instance, prices, totals = part.instance, state.prices, state.kept.totals[0]
    size = len(instance.stops)
    trip = scale * (1 + (size - totals["left"]) / max(1, totals["trips"]))
    prices["excess"], prices["late"] = 3 * trip, scale / 20
    prices["hazard"] = trip / max(instance.risk.hazard, 1e-4)
    prices["moved"] = scale if instance.rules.most_moves < UNLIMITED else 0
    if earlier is not None:
        prices[:] = earlier
    if len(instance.trucks):
        yards = instance.trucks["way"]
        outing = instance.costs[yards, :size].max() + instance.costs[instance.sites][:, yards].max()
        others = instance.ways["fee"].max() + instance.rules.uneven_price * instance.ways["detour_time"].max()
        waits = instance.rules.wait_price * max(
            0, instance.ways["opens"].max() - instance.trucks["start"].min()
        )
        prices["left"] = _LEFT_OUT * (
            instance.ways["round_trip"][:size].max() + outing + others + waits + scale
        )
