"""Which trucks may come to a point, and how much room the point takes in one."""

from engine.base.arrays import Floats
from engine.domain.plan import Plan
from engine.domain.point import Point
from engine.domain.problem import Problem

LOAD_SLACK = 1e-6
"""The share of its capacity by which a load may pass it, for the rounding of sums."""


def allowed_trucks(problem: Problem, point: Point) -> tuple[int, ...]:
    """The working trucks that may come to a point."""
    return tuple(n for n in problem.working if n in point.trucks) if point.trucks else problem.working


def planned_amounts(problem: Problem, plan: Plan) -> Floats:
    """By node: what the plan takes each point to hold."""
    amounts = problem.means.copy()
    for stop, amount in plan.planning_amounts.items():
        if stop in problem.node_of:
            amounts[problem.node_of[stop]] = amount
    return amounts


def room_taken(problem: Problem, amounts: Floats) -> Floats:
    """By node: its amount, or one full truck where it holds more than any truck allowed there."""
    loads = amounts.clip(0, problem.capacity)
    for node, point in enumerate(problem.points, 1):
        if point.trucks and (trucks := allowed_trucks(problem, point)):
            loads[node] = min(loads[node], max(problem.fleet.truck(n).capacity for n in trucks))
    return loads
