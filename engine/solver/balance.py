"""Evening out the trucks' days, at some cost in distance."""

import time
from dataclasses import replace

from engine.base import limits
from engine.domain.problem import DEPOT
from engine.rules.insertion import Days
from engine.solver.budget import Budget
from engine.solver.packing import Packer, days_of
from engine.solver.packing_repair import mended, served
from engine.solver.packing_start import rough_days

_EVEN_ENOUGH = 1.05  # the longest day against the mean
_ROUNDS = 3


def balanced(packer: Packer, days: Days, budget: Budget, seed: int) -> Days:
    """Days with the same points, the longest of them as short as can be found.

    Whole trips move first. If the days are still uneven, stops move too.
    """
    started = time.monotonic()
    if packing := packer.packing(days):
        days = min(days, days_of(packer.improve(packing, packer.evenness)), key=lambda d: _longest(packer, d))
    if _is_even(packer, days) or len(packer.clock.problem.points) > limits.POINTS_WITH_RULES:
        return days
    from engine.solver.pyvrp_search import search_from

    trips = [trip for truck, trips in days.items() for trip in trips if trip not in packer.locked[truck]]
    nodes = sorted(node for trip in trips for node in trip)
    if not nodes:
        return days
    shorter = replace(packer, clock=replace(packer.clock, end=packer.clock.leave + _mean(packer, days)))
    if shorter.packing(packer.locked):
        start = mended(shorter, rough_days(shorter, trips, budget.share(0.1), seed), nodes)
        days = _more_even(packer, days, mended(packer, start, nodes, evenly=True))
    reach = 0.0
    for done in range(_ROUNDS):
        share = replace(budget.less(started).share(1 / (_ROUNDS - done)), steps=budget.steps // _ROUNDS)
        mean, longest = _mean(packer, days), _longest(packer, days)
        even_at = packer.clock.leave + max(mean * (1 + _EVEN_ENOUGH) / 2, mean + reach * (longest - mean))
        days = _more_even(
            packer, days, search_from(packer, nodes, days, share, seed, even_at=even_at) or days
        )
        reach = (reach + 1) / 2  # some trucks may have no way to the mean, so later rounds ask for less
    return days


def _more_even(packer: Packer, days: Days, other: Days) -> Days:
    good_enough = _is_even(packer, other) or _longest(packer, other) < _longest(packer, days)
    return other if good_enough and served(other) == served(days) else days


def _hours(packer: Packer, days: Days) -> list[float]:
    clock = packer.clock
    return [
        clock.begins(clock.day_nodes(trips))[-1] - clock.leave if trips else 0.0 for trips in days.values()
    ]


def _longest(packer: Packer, days: Days) -> float:
    return max(_hours(packer, days))


def _mean(packer: Packer, days: Days) -> float:
    """The length of equal days. A truck that is still idle would first have to drive out and unload."""
    clock, hours = packer.clock, _hours(packer, days)
    nodes = list(served(days)) or [DEPOT]
    driving = (clock.drive(clock.problem.origin(1), nodes) + clock.drive(nodes, DEPOT)).mean()
    turning_out = float(driving + clock.service[DEPOT] + clock.drive(DEPOT, clock.problem.home(1)))
    return min(max(hours), sum(day or turning_out for day in hours) / len(days))


def _is_even(packer: Packer, days: Days) -> bool:
    return _longest(packer, days) <= _EVEN_ENOUGH * _mean(packer, days)
