"""Stage 4 of the method: the ordinary capacitated problem, on one model's planning amounts."""

import time
from collections.abc import Sequence
from dataclasses import replace

from engine.base.arrays import Floats
from engine.domain.plan import Plan, planned_distance
from engine.domain.problem import Problem
from engine.models.search_context import SearchContext
from engine.rules.checker import faults
from engine.solver.budget import Budget
from engine.solver.instance import with_means
from engine.solver.search import search


def paper_plan(context: SearchContext, key: str, padded: Floats, budget: Budget) -> Plan:
    started, problem = time.monotonic(), context.problem
    amounts = context.within_a_truckload(padded)
    instance = with_means(context.instance, amounts[context.nodes], problem.capacity)
    trips = search(instance, context.for_search(budget), context.settings.seed)
    assignment = context.assign(trips, amounts, budget.less(started))
    by_id = dict(zip(problem.node_of, amounts[1:].tolist(), strict=True))
    return Plan(key, assignment.routes, by_id, assignment.unbalanced_distance)


def best_for_own_amounts(problem: Problem, plan: Plan, others: Sequence[Plan]) -> Plan:
    """Take over another plan's routes when they are a better solution of this plan's own problem."""

    def rank(candidate: Plan) -> tuple[int, float]:
        served = sum(len(route.stops) for route in candidate.routes)
        return -served, planned_distance(problem, candidate.routes)

    served, length = rank(plan)
    for other in sorted(others, key=rank):
        if rank(other) >= (served, length * (1 - 1e-9)):
            break
        borrowed = replace(plan, routes=other.routes, unbalanced_distance=other.unbalanced_distance)
        if not faults(problem, borrowed):
            return borrowed
    return plan
