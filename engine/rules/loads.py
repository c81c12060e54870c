"""Which trucks may come to a point, and how much room the point takes in one."""

import numpy as np

from engine.base.arrays import Bools, Floats
from engine.domain.plan import Plan, shares
from engine.domain.point import Point
from engine.domain.problem import Problem

LOAD_SLACK = 1e-6
"""The share of its capacity by which a load may pass it, for the rounding of sums."""


def allowed_trucks(problem: Problem, point: Point) -> tuple[int, ...]:
    """The working trucks that may come to a point."""
    return tuple(n for n in problem.working if n in point.trucks) if point.trucks else problem.working


def largest_trucks(problem: Problem) -> Floats:
    """By node: the capacity of the largest truck that may come."""
    sizes: dict[frozenset[int], float] = {frozenset(): problem.capacity}
    for point in problem.points:
        if point.trucks not in sizes:
            capacities = (problem.fleet.truck(number).capacity for number in allowed_trucks(problem, point))
            sizes[point.trucks] = max(capacities, default=problem.capacity)
    return np.array([problem.capacity, *(sizes[point.trucks] for point in problem.points)], float)


def is_shared(problem: Problem) -> Bools:
    """By node: whether it holds more than any truck that may come, and so is shared among planned loads."""
    return problem.means > largest_trucks(problem) * (1 + LOAD_SLACK)


def planned_amounts(problem: Problem, plan: Plan) -> Floats:
    """By node: what the plan takes each point to hold."""
    amounts = problem.means.copy()
    for stop, amount in plan.planning_amounts.items():
        if stop in problem.node_of:
            amounts[problem.node_of[stop]] = amount
    return amounts


def room_taken(problem: Problem, plan: Plan) -> Floats:
    """By node: what each visit takes. More than a truck holds counts as a full truck."""
    amounts = planned_amounts(problem, plan) * shares(problem, plan.routes)
    return np.asarray(amounts.clip(0, largest_trucks(problem)))
