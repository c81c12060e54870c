"""Sentences about a plan that several parts of the window show."""

from collections.abc import Sequence

from engine.base.i18n import tr, trn
from engine.base.units import format_distance
from engine.domain.comparison import Comparison
from engine.domain.plan import Plan, planned_distance
from engine.domain.point import Point
from engine.domain.problem import Problem


def live_sentence(problem: Problem, plan: Plan) -> str:
    """The figures of the best plan so far."""
    distance = format_distance(planned_distance(problem, plan.routes), problem.unit)
    text = trn(
        "Best so far: {distance} in {count} trip.",
        "Best so far: {distance} in {count} trips.",
        len(plan.routes),
        distance=distance,
    )
    served = {stop for route in plan.routes for stop in route.stops}
    left = [point for point in problem.points if point.id not in served]
    return f"{text} {not_served_sentence(left)}" if left else text


def not_served_sentence(points: Sequence[Point]) -> str:
    if all(point.street for point in points):
        return trn("{count} street is not served.", "{count} streets are not served.", len(points))
    return trn("{count} point is not served.", "{count} points are not served.", len(points))


def moves_sentence(comparison: Comparison) -> str:
    """How many stops the recommended plan gives to another truck, and what a limit on that costs."""
    result = comparison.results.get("rec")
    if result is None or (moved := result.measures.moved_stops) is None:
        return ""
    text = trn("{count} stop changes truck.", "{count} stops change truck.", moved)
    if (free := result.plan.unfamiliar_distance) is None:
        return text
    if (added := result.measures.planned_distance - free) < 1:
        return f"{text} {tr('Limiting such changes adds no distance.')}"
    cost = format_distance(added, comparison.problem.unit)
    return f"{text} {tr('Limiting such changes adds {distance}.', distance=cost)}"
