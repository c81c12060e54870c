"""Fitting our solver's trips to the rules: by packing them where that is enough, and else with PyVRP."""

import time
from collections.abc import Sequence
from dataclasses import replace

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.problem import DEPOT, Problem
from engine.rules.insertion import Days, Trips
from engine.solver.budget import Budget
from engine.solver.packing import Packer, days_of
from engine.solver.packing_repair import mended, served, standing
from engine.solver.packing_slots import Slot, shortened
from engine.solver.packing_start import rough_days


def usual_iterations(points: int) -> int:
    """PyVRP's fixed work for one plan."""
    return min(200 + 130 * points, 3_000 + 4 * points, 7_000)


def check_size(problem: Problem) -> None:
    if len(problem.points) > limits.POINTS_WITH_RULES:
        cause = tr(
            "With these operating rules, Coleta plans at most {most} points, and there are {count}.",
            most=format_number(limits.POINTS_WITH_RULES),
            count=format_number(len(problem.points)),
        )
        raise InputError(cause, tr("Plan one district at a time, add trucks, or loosen the rules."))


def packed(packer: Packer, trips: Trips, budget: Budget, seed: int) -> Days | None:
    """Days of the trips as they are, but for the order of stops on the way from the garage."""
    if (packing := packer.pack(trips)) is None:
        return None
    problem = packer.clock.problem
    for truck, day in packing.items():
        if problem.origin(1) != DEPOT and day.trips and not day.trips[0].locked:
            slot = Slot(day.trips[0].nodes, problem.origin(1), problem.capacity)
            (first,) = shortened(packer, [slot], budget.share(0.5 / len(packing)), seed)
            other = packer.day((packer.trip(first), *day.trips[1:]))
            if other and packer.length(other) < packer.length(day):
                packing[truck] = other
    return days_of(packing)


def replanned(packer: Packer, trips: Trips, budget: Budget, seed: int) -> Days:
    """Days for as many of the points as can be served, and then as short as can be."""
    from engine.solver.pyvrp_search import search_from

    started = time.monotonic()
    nodes = sorted(node for trip in trips for node in trip)
    rough = rough_days(packer, trips, budget.share(0.2), seed)
    days = mended(packer, rough, nodes)
    if not served(days).issuperset(nodes) and not out_of_time(packer, nodes):
        # Leaving points out is the last resort: first half of the work goes into serving them all.
        days = search_from(packer, nodes, days, budget.less(started).share(0.5), seed) or days
        budget = replace(budget, steps=budget.steps // 2)
    optional = not served(days).issuperset(nodes)
    found = search_from(packer, nodes, days, budget.less(started), seed, optional=optional) or days
    return min(mended(packer, found, nodes), days, key=lambda days: standing(packer, days))


def out_of_time(packer: Packer, nodes: Sequence[int]) -> bool:
    clock = packer.clock
    return bool(clock.service[list(nodes)].sum() > len(packer.locked) * (clock.end - clock.leave))
