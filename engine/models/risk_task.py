"""The search's task for `rec`: the expected day itself, within limits on risk."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from engine.base.arrays import Floats
from engine.demand.moments import all_poisson, moments
from engine.domain.problem import Problem
from engine.evaluation.exact import normal_detours, poisson_detours
from engine.evaluation.risk import DEFAULT_TRIP_LIMIT, RiskLimit, forced_moves, goes_by_cost
from engine.models.search_context import Routes, SearchContext
from engine.solver.instance import MOST_RESERVES, ROOM, Risk, exactly_summable
from engine.solver.search import score_of
from engine.solver.task import Draft, Task, Weights

_SMALLEST_CHANCE = 1e-7
_USUAL_SPEED = 7.0
"""Metres a second. It only scales the costs, so that they are about as large as distances."""
_WORTH_A_MOVE = 20.0
"""Metres that a stop must save, to be taken from the driver who knows it."""
_TIE_BREAK = 0.02
"""The least weight of a metre, where distance itself costs nothing."""


def risk_task(context: SearchContext, aim: RiskLimit) -> Task:
    problem = context.problem
    mean, own, common = moments(problem)
    mean, sds = np.maximum(mean, problem.means), np.sqrt(own + common**2)
    weights = _weights(problem)

    def refine(task: Task) -> Task:
        stops, nodes, unit = task.stops.copy(), task.nodes, problem.capacity
        parts = np.bincount(nodes, minlength=len(mean))[
            nodes
        ]  # the shares of one point rise and fall together
        stops["own"] = exactly_summable(np.where(parts > 1, 0, own[nodes]) / unit**2)
        stops["common"] = exactly_summable(np.where(parts > 1, sds[nodes] / parts, common[nodes]) / unit)
        rules = task.rules._replace(wait_price=weights.second)
        if aim.moves is not None:
            forced = forced_moves(problem)
            ids = [problem.places[node].id for node in nodes[1:].tolist()]
            stops["familiar"][1:] = [0 if each in forced else problem.familiar.get(each, 0) for each in ids]
            stops["familiar"] *= parts == 1
            rules = rules._replace(most_moves=max(0, aim.moves - len(forced) - len(set(nodes[parts > 1]))))
            rules = rules._replace(move_price=0.0 if problem.is_benchmark else _WORTH_A_MOVE)
        task = replace(task, stops=stops, rules=rules, weights=weights)
        return replace(task, risk=_risk(task, aim))

    margin = _sigmas_for(min(aim.trip, aim.day, DEFAULT_TRIP_LIMIT))
    return context.task(mean, mean + margin * sds, bool(weights.truck) or aim.moves is not None, refine)


def safe_start(
    context: SearchContext, task: Task, others: Sequence[Routes], threads: int, *, fresh: bool = True
) -> tuple[Draft, float]:
    """Under a limit for the whole day, trips are made ever emptier until the plan keeps it."""
    start = context.start(task, others, threads, fresh=fresh)
    chance = task.risk.hazard / max(1.0, task.stops["mean"].sum())
    for _ in range(12 if task.risk.hazard < math.inf else 0):
        if not score_of(task, start[0]).broken:
            break
        emptier = replace(task, risk=_with_trip_limit(task.risk, min(chance, 0.5))._replace(hazard=math.inf))
        start, chance = context.start(emptier, others, threads, fresh=fresh), chance / 3
    return start


def _weights(problem: Problem) -> Weights:
    if not goes_by_cost(problem):
        return Weights()
    rates = problem.rates
    metre, second = rates.money_per_km / 1000, rates.money_per_hour / 3600
    if not (unit := metre + second / _USUAL_SPEED):  # a truck or a load's fee then outweighs any drive
        fees = max(problem.places[site].fee_per_t for site in problem.sites) * problem.capacity / 1000
        unit = max(rates.money_per_truck, fees) / 1e6
        return Weights(1.0, 0.0, rates.money_per_truck / unit, 1 / unit)
    return Weights(max(metre / unit, _TIE_BREAK), second / unit, rates.money_per_truck / unit, 1 / unit)


def _risk(task: Task, aim: RiskLimit) -> Risk:
    risk, capacity = Risk(priced=True), task.problem.capacity
    if all_poisson(task.problem) and (task.trucks["capacity"] == 1).all():
        # Where it can, the table has a cell for each whole load, and so is exact for whole means.
        cells = int(capacity) * -(-2048 // int(capacity)) if capacity % 1 == 0 and capacity < 50_000 else 8192
        risk = risk._replace(poisson=poisson_detours(np.linspace(0, 2 * capacity, 2 * cells + 1), capacity))
    if aim.overtime < 1:
        risk = risk._replace(day_hazards=_day_hazards(max(aim.overtime, _SMALLEST_CHANCE)))
    if aim.day < 1:
        # A limit that some points break even alone gives way to the least risk that they allow.
        wanted = max(-math.log1p(-aim.day), _SMALLEST_CHANCE)
        risk = risk._replace(hazard=max(wanted, _least_hazard(task, risk) * 1.001 + wanted / 10))
    return _with_trip_limit(risk, aim.trip)


def _day_hazards(chance: float) -> Floats:
    """For each count: the mean of a Poisson number of detours that passes it with this chance."""
    counts = np.arange(MOST_RESERVES + 1)
    means = np.geomspace(_SMALLEST_CHANCE / 2, 20, 4000)[:, None]
    beyond = 1 - (np.exp(-means) * means**counts / np.cumprod(np.maximum(counts, 1))).cumsum(axis=1)
    return np.array(means[(beyond <= chance).sum(axis=0) - 1, 0])


def _sigmas_for(chance: float) -> float:
    """The margin, in standard deviations, that a normal total exceeds with this chance."""
    return max(0.0, -NormalDist().inv_cdf(min(0.5, max(chance, 1e-12))))


def _with_trip_limit(risk: Risk, chance: float) -> Risk:
    if chance >= 1:
        return risk
    if not len(risk.poisson):
        return risk._replace(sigmas=_sigmas_for(chance))
    cell = np.searchsorted(risk.poisson, chance, side="right") - 1
    return risk._replace(room=float(ROOM * min(1.0, 2 * cell / (len(risk.poisson) - 1))))


def _least_hazard(task: Task, risk: Risk) -> float:
    """With the locked trips, and every other stop on a trip of its own."""
    names, stops = ("mean", "own", "common"), task.stops
    fixed = [[stops[name][np.abs(trip.stops)].sum() for trip in task.locked] for name in names]
    mean, own, common = (
        np.append(stops[name][task.free_stops], sums) for name, sums in zip(names, fixed, strict=True)
    )
    means, sds = np.minimum(mean, 2), np.sqrt(own + common**2)
    if len(risk.poisson):
        detours = np.interp(means, np.linspace(0, 2, len(risk.poisson)), risk.poisson)
    else:
        detours = normal_detours(means, np.minimum(sds, 5), 1.0)
    return float(-np.log1p(-np.minimum(detours, 0.999)).sum())
