"""Stage 4 of the method: the search with no variance, on one model's planning amounts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.domain.plan import Plan, planned_distance, stop_nodes
from engine.domain.problem import Problem
from engine.models.search_context import SearchContext
from engine.rules.checker import faults
from engine.rules.loads import is_shared
from engine.solver.task import Task


def planning_amounts(context: SearchContext, padded: Floats) -> Floats:
    """Between zero and a truckload, except where a point is shared. A locked trip's points are not padded."""
    problem = context.problem
    amounts = np.clip(padded, 0, np.where(is_shared(problem), np.inf, problem.capacity))
    for route in context.locked:
        nodes = stop_nodes(problem, route)
        amounts[nodes] = problem.means[nodes]
    return np.asarray(amounts)


def finished(context: SearchContext, task: Task, plan: Plan, amounts: Floats) -> Plan:
    routes = plan.routes if task.has_days else tuple(map(context.facing_best_way, plan.routes))
    by_id = dict(zip(context.problem.node_of, amounts[1:].tolist(), strict=True))
    return replace(plan, routes=routes, planning_amounts=by_id)


def best_for_own_amounts(problem: Problem, plan: Plan, others: Sequence[Plan]) -> Plan:
    """Take over another plan's routes when they are a better solution of this plan's own problem."""

    def rank(candidate: Plan) -> tuple[int, float]:
        served = {stop for route in candidate.routes for stop in route.stops}
        return -len(served), planned_distance(problem, candidate.routes)

    served, length = rank(plan)
    for other in sorted(others, key=rank):
        if rank(other) >= (served, length * (1 - 1e-9)):
            break
        borrowed = replace(plan, routes=other.routes, unbalanced_distance=other.unbalanced_distance)
        if not faults(problem, borrowed):
            return borrowed
    return plan
