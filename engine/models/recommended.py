"""The Recommended model: the least expected final distance within a limit on risk, and its frontier."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.domain.plan import FRONTIER, Plan
from engine.domain.problem import Problem
from engine.evaluation.risk import RiskLimit, risk_limit, standard_error
from engine.models.risk_search import padded_to_trips, priced_instance, search_within, sigmas_for
from engine.models.search_context import SearchContext
from engine.models.simulated_choice import CHOICE_DAYS, Candidate, try_out
from engine.solver.budget import Budget
from engine.solver.instance import Instance, Trips, with_means
from engine.solver.search import search

FRONTIER_LIMITS = (0.01, 0.05, 0.1, 0.2, 0.5, 1.0)
WORK = 1.5
"""`rec`'s fixed work, as a multiple of another model's."""

_MAIN_SHARE = 0.6
_CORRECTION_SHARE = 0.1
_CORRECTIONS = 3


def search_candidates(context: SearchContext, budget: Budget) -> list[Plan]:
    """The search within the planner's limit, then shorter ones at other levels of risk or padding."""
    started, seed = time.monotonic(), context.settings.seed
    budget = replace(budget, steps=int(budget.steps * WORK))
    instance, limit = priced_instance(context), risk_limit(context.problem, context.settings)
    aim = _aim(instance, limit)
    searching = context.for_search(budget)

    trips = search_within(instance, aim, [], searching.share(_MAIN_SHARE).less(started), seed)
    plan, kept_whole = _plan(context, instance, trips, aim, budget.less(started).share(0.4))
    plans = [plan]
    if not kept_whole:  # the rules reshaped the trips, so only padding can steer their risk
        paddings = _other_paddings(context.problem)
        for index, padding in enumerate(paddings):
            share = budget.less(started).share(1 / (len(paddings) - index))
            plans.append(_plan(context, instance, trips, aim, share, padding)[0])
        return plans

    found = [trips]
    for _ in range(_CORRECTIONS):
        if budget.progress.stopped or not (corrected := _corrected_aim(context, plans[-1], limit, aim)):
            break
        aim = corrected
        found.append(search_within(instance, aim, found, searching.share(_CORRECTION_SHARE), seed))
        plans.append(_plan(context, instance, found[-1], aim, budget.share(_CORRECTION_SHARE))[0])

    for index, day in enumerate(FRONTIER_LIMITS):
        if budget.progress.stopped:
            break
        share = budget.less(started).share(1 / (len(FRONTIER_LIMITS) - index))
        share = replace(share, steps=int(budget.steps * (1 - _MAIN_SHARE) / len(FRONTIER_LIMITS)))
        aim = _aim(instance, RiskLimit(day=day))
        found.append(search_within(instance, aim, found, context.for_search(share), seed + index + 1))
        plans.append(_plan(context, instance, found[-1], aim, replace(share, seconds=0.0))[0])
    return plans


def choose(context: SearchContext, plans: Sequence[Plan]) -> list[Plan]:
    """The recommended plan, then the best at each level of the frontier. Other models' plans compete too."""
    candidates = try_out(context, plans)

    def best(limit: RiskLimit) -> Candidate:
        return min(candidates, key=lambda candidate: candidate.rank(limit))

    chosen = best(risk_limit(context.problem, context.settings))
    frontier: dict[int, Plan] = {}
    for day in FRONTIER_LIMITS:
        candidate = best(RiskLimit(day=day))
        if not candidate.overshoot(RiskLimit(day=day)):
            frontier.setdefault(id(candidate), replace(candidate.plan, key=f"{FRONTIER}{day}"))
    return [chosen.plan, *frontier.values()]


def _other_paddings(problem: Problem) -> tuple[float, float]:
    """Multiples of the margin for the largest truck. Fewer stops even out less, so small trucks need more."""
    ratio = math.sqrt(problem.capacity / min(problem.fleet.truck(n).capacity for n in problem.working))
    return (0.7, 1.4) if ratio < 1.1 else (ratio, 1.3 * ratio)


def _aim(instance: Instance, limit: RiskLimit) -> RiskLimit:
    """A little inside the limit, so that sampling noise seldom puts a plan, or any of its trips, outside."""
    trips = 2 + instance.amounts["mean"].sum()

    def inside(share: float, errors: float) -> float:
        return max(share / 2, share - errors * standard_error(share, CHOICE_DAYS))

    return RiskLimit(inside(limit.trip, 1 + math.sqrt(2 * math.log(trips))), inside(limit.day, 2))


def _corrected_aim(context: SearchContext, plan: Plan, limit: RiskLimit, aim: RiskLimit) -> RiskLimit | None:
    """Skewed amounts, and days that are heavy everywhere, make the search misjudge risk: aim off for that."""
    if limit == RiskLimit():
        return None
    (tried,) = try_out(context, [plan])
    if limit.day == 1:
        over = tried.overshoot(limit)
        return RiskLimit(trip=aim.trip * 0.9 * limit.trip / (limit.trip + over)) if over else None
    measured = min(tried.measures.overflow_probability, 0.999)
    wasteful = context.problem.common_sds.any() and measured < 0.8 * limit.day
    if measured <= limit.day and not wasteful:
        return None
    ratio = math.log1p(-0.9 * limit.day) / math.log1p(-max(measured, limit.day / 5, 1e-9))
    return RiskLimit(day=-math.expm1(ratio * math.log1p(-min(aim.day, 1 - 1e-9))))


def _plan(
    context: SearchContext,
    instance: Instance,
    trips: Trips,
    aim: RiskLimit,
    budget: Budget,
    padding: float | None = None,
) -> tuple[Plan, bool]:
    """Put trips on trucks, and say whether they stayed whole.

    The trips carry their margin as padding, so that none is given to a truck too small for its risk.
    """
    chance = aim.trip if aim.day == 1 else aim.day / max(1, len(trips))
    loads = padded_to_trips(instance, trips, sigmas_for(chance) * (padding or 1))
    if padding is None:
        for trip in trips:
            loads[trip] /= max(1.0, loads[trip].sum())
    padded = np.zeros(len(context.problem.means))
    padded[context.nodes] = loads * context.problem.capacity
    amounts = context.within_a_truckload(np.maximum(padded, context.problem.means))
    if padding is not None:
        started = time.monotonic()
        repadded = with_means(context.instance, amounts[context.nodes], context.problem.capacity)
        trips = search(repadded, context.for_search(budget).share(_MAIN_SHARE / 2), context.settings.seed)
        budget = budget.less(started)
    assignment = context.assign(trips, amounts, budget)
    return Plan("rec", assignment.routes, {}, assignment.unbalanced_distance), assignment.repacked_only
