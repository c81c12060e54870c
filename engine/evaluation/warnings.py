"""What a planner should know about the plans, beyond the table."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from engine.base.i18n import tr, trn
from engine.base.units import format_distance, format_duration, format_share
from engine.demand.paper_equations import padded_amounts
from engine.domain.comparison import Remedy, Result
from engine.domain.plan_names import plan_title
from engine.domain.point import list_points
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.evaluation.exact import Expectation
from engine.evaluation.risk import risk_limit
from engine.evaluation.verdict import remedy_sentence
from engine.rules.hours import leave_time
from engine.rules.loads import is_shared
from engine.rules.resuming import ways_home

_LONGEST_USUAL_DAY = 12 * 3600


def plan_warnings(
    problem: Problem, results: Mapping[str, Result], best: str, settings: Settings, remedies: Sequence[Remedy]
) -> Iterator[str]:
    yield from _clipped_amounts(problem, results, settings)
    if "rec" in results:
        for text in _risk_not_met(problem, results["rec"], settings):
            yield f"{text} {_why_not_safer(results)}".strip()
    for key, result in results.items():
        if result.unserved:
            text = trn(
                "{plan} leaves out {count} point: {points}.",
                "{plan} leaves out {count} points: {points}.",
                len(result.unserved),
                plan=plan_title(key),
                points=list_points([left.point for left in result.unserved]),
            )
            yield f"{text} {remedy_sentence(remedies, len(result.unserved))}".strip() if key == best else text
        for fault in result.faults:
            yield f"{plan_title(key)}: {fault}"
    yield from _sent_home(problem, results[best])
    if warning := long_day_warning(problem, results[best]):
        yield warning
    if (before := results[best].plan.unbalanced_distance) is not None:
        cost = format_distance(max(0.0, results[best].measures.planned_distance - before), problem.unit)
        yield tr(
            "Evening out the trucks' days adds {distance} to the {plan} plan.",
            distance=cost,
            plan=plan_title(best),
        )
    if (free := results[best].plan.unfamiliar_distance) is not None:
        cost = format_distance(max(0.0, results[best].measures.planned_distance - free), problem.unit)
        yield tr(
            "Keeping stops on their trucks adds {distance} to the {plan} plan.",
            distance=cost,
            plan=plan_title(best),
        )


def _sent_home(problem: Problem, result: Result) -> Iterator[str]:
    """A truck that is under way and gets no trip has no sheet, so its driver must be told."""
    for way in ways_home(problem, result.plan.routes):
        yield tr(
            "{truck} has no more stops: it can unload and go home. The distances leave out that {distance}.",
            truck=problem.fleet.label(way.truck),
            distance=format_distance(way.metres, problem.unit),
        )


def _why_not_safer(results: Mapping[str, Result]) -> str:
    """`rec` serves the most points first, so the table can show a lower risk than its "safest"."""
    rec = results["rec"]
    safer = any(
        len(result.unserved) > len(rec.unserved)
        and result.measures.overflow_probability < rec.measures.overflow_probability
        for result in results.values()
    )
    return tr("Some plans overflow less only because they leave out more points.") if safer else ""


def long_day_warning(problem: Problem, result: Result) -> str:
    """Empty unless, for want of a shift, a truck's day is longer than anyone could work."""
    trips = zip(result.plan.routes, result.times or (), strict=False)
    longest = max(
        (
            trip.end - leave_time(problem, route.truck)
            for route, trip in trips
            if problem.fleet.shift_of(route.truck) is None
        ),
        default=0,
    )
    if longest <= _LONGEST_USUAL_DAY:
        return ""
    return tr(
        "A truck would work for {time}. Add trucks, or set a shift to see what fits in one.",
        time=format_duration(longest),
    )


def _clipped_amounts(problem: Problem, results: Mapping[str, Result], settings: Settings) -> Iterator[str]:
    for key, amounts in padded_amounts(problem, settings).items():
        clipped = np.flatnonzero((amounts < 0) | ((amounts > problem.capacity) & ~is_shared(problem)))
        if key in results and len(clipped):
            yield tr(
                "{plan}: the planning amount is kept between zero and one truckload at {points}.",
                plan=plan_title(key),
                points=list_points([problem.place(node) for node in clipped.tolist()]),
            )


def _risk_not_met(problem: Problem, result: Result, settings: Settings) -> Iterator[str]:
    limit = risk_limit(problem, settings)
    over = limit.overshoot(problem, result, settings.days) > 0
    if not over and result.measures.riskiest_route_probability <= limit.trip:
        return
    expectation, nodes = Expectation(problem), range(1, len(problem.points) + 1)
    alone = np.array([0.0, *(expectation.detours([node], problem.capacity)[0] for node in nodes)])
    alone[is_shared(problem)] = 0
    riskiest = np.argsort(-alone, kind="stable")
    if limit.day < 1:
        text = tr(
            "No plan was found that overflows on at most {limit} of days. "
            "This is the safest one, at {share}.",
            limit=format_share(limit.day),
            share=format_share(result.measures.overflow_probability),
        )
        # The fewest points without which the rest could keep the limit, each on a trip of its own.
        rest = 1 - np.cumprod(1 - np.minimum(1, alone[riskiest[::-1]]))[::-1]
        blockers = riskiest[rest > max(limit.day, 1e-6)]
    else:
        blockers = riskiest[alone[riskiest] > limit.trip]
        if not over and not len(blockers):
            return
        text = tr(
            "Not every trip can be kept to overflowing on {limit} of days: the riskiest does on {share}.",
            limit=format_share(limit.trip),
            share=format_share(result.measures.riskiest_route_probability),
        )
    if len(blockers):
        points = list_points([problem.place(node) for node in blockers])
        yield text + " " + tr("These points can fill a truck by themselves: {points}.", points=points)
    else:
        yield text + " " + tr("More trucks, more time or fewer locked trips would leave more room.")
