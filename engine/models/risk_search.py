"""Searching on the expected final distance itself, within a limit on risk."""

import math
import time
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from engine.base.arrays import Floats
from engine.demand.moments import all_poisson, moments
from engine.evaluation.exact import normal_detours, poisson_detours
from engine.evaluation.risk import RiskLimit
from engine.models.search_context import SearchContext
from engine.solver.budget import Budget
from engine.solver.instance import ROOM, Instance, Risk, Trips, exactly_summable
from engine.solver.search import cost_of, first_trips, improve

_SMALLEST_CHANCE = 1e-7


def priced_instance(context: SearchContext) -> Instance:
    """The solver's problem with detours in its cost, and no limit yet."""
    problem, nodes, capacity = context.problem, context.nodes, context.problem.capacity
    mean, own, common = moments(problem)
    amounts = context.instance.amounts.copy()
    amounts["mean"] = exactly_summable(np.maximum(mean, problem.means)[nodes] / capacity)
    amounts["own"] = exactly_summable(own[nodes] / capacity**2)
    amounts["common"] = exactly_summable(common[nodes] / capacity)
    risk = Risk(priced=True)
    if all_poisson(problem):
        # Where it can, the table has a cell for each whole load, and so is exact for whole means.
        cells = int(capacity) * -(-2048 // int(capacity)) if capacity % 1 == 0 and capacity < 50_000 else 8192
        risk = risk._replace(poisson=poisson_detours(np.linspace(0, 2 * capacity, 2 * cells + 1), capacity))
    return context.instance._replace(amounts=amounts, risk=risk)


def search_within(
    instance: Instance, limit: RiskLimit, starts: Sequence[Trips], budget: Budget, seed: int
) -> Trips:
    """Anneal from the best of `starts` that keeps the limit, or from a savings plan that does."""
    started = time.monotonic()
    limited = _with_trip_limit(instance, limit.trip)
    if limit.day < 1:
        # A limit that some points break even alone gives way to the least risk that they allow.
        wanted = max(-math.log1p(-limit.day), _SMALLEST_CHANCE)
        hazard = max(wanted, _least_hazard(instance) * 1.001 + wanted / 10)
        limited = limited._replace(risk=limited.risk._replace(hazard=hazard))
    start = min([_safe_start(limited), *starts], key=lambda trips: cost_of(limited, trips))
    return improve(limited, start, budget.less(started), seed)


def padded_to_trips(instance: Instance, trips: Trips, padding: float) -> Floats:
    """Means, in truckloads, scaled up so that each trip has a margin of `padding` standard deviations."""
    padded = instance.amounts["mean"].copy()
    for trip in trips:
        mean, own, common = (instance.amounts[field][trip].sum() for field in ("mean", "own", "common"))
        if mean > 0:
            padded[trip] *= 1 + padding * math.sqrt(own + common**2) / mean
    return np.asarray(padded)


def sigmas_for(chance: float) -> float:
    """The margin, in standard deviations, that a normal total exceeds with this chance."""
    return max(0.0, -NormalDist().inv_cdf(min(0.5, max(chance, 1e-12))))


def _with_trip_limit(instance: Instance, chance: float) -> Instance:
    risk = instance.risk
    if chance >= 1:
        return instance
    if not len(risk.poisson):
        return instance._replace(risk=risk._replace(sigmas=sigmas_for(chance)))
    cell = np.searchsorted(risk.poisson, chance, side="right") - 1
    return instance._replace(risk=risk._replace(room=ROOM * min(1.0, 2 * cell / (len(risk.poisson) - 1))))


def _least_hazard(instance: Instance) -> float:
    """With every point on a trip of its own."""
    amounts, table = instance.amounts[1:], instance.risk.poisson
    means, sds = np.minimum(amounts["mean"], 2), np.sqrt(amounts["own"] + amounts["common"] ** 2)
    if len(table):
        detours = np.interp(means, np.linspace(0, 2, len(table)), table)
    else:
        detours = normal_detours(means, np.minimum(sds, 5), 1.0)
    return float(-np.log1p(-np.minimum(detours, 0.999)).sum())


def _safe_start(instance: Instance) -> Trips:
    """A savings plan; under a limit for the day, with ever emptier trips until it keeps that."""
    if instance.risk.hazard == math.inf:
        return first_trips(instance)
    chance = instance.risk.hazard / max(1.0, instance.amounts["mean"].sum())
    for _ in range(12):
        trips = first_trips(_with_trip_limit(instance, min(chance, 0.5)))
        if cost_of(instance, trips) < math.inf:
            break
        chance /= 3
    return trips
