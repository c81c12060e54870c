"""From our solver's trips to the trucks' days, under the operating rules."""

import heapq
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.base import limits
from engine.base.arrays import Floats
from engine.base.progress import Progress
from engine.domain.plan import Route, length_of, planned_distance, stop_nodes
from engine.domain.problem import DEPOT, Problem
from engine.rules.clock import clock_of
from engine.rules.insertion import Days, routes_from_days
from engine.rules.loads import room_taken
from engine.rules.unserved import obstacle
from engine.solver.balance import balanced
from engine.solver.budget import Budget
from engine.solver.fitting import check_size, out_of_time, packed, replanned, usual_iterations
from engine.solver.packing import Packer


@dataclass(frozen=True, slots=True)
class Assignment:
    routes: tuple[Route, ...]
    unbalanced_distance: float | None = None
    """The planned distance before the days were evened out, if that was asked for."""
    repacked_only: bool = True
    """Every trip still holds the points that it was given."""


def has_rules(problem: Problem) -> bool:
    """Whether it matters which truck drives a trip, and when."""
    fleet = problem.fleet
    return (
        fleet.garage is not None
        or fleet.shift is not None
        or fleet.balance
        or any(fleet.truck(number).capacity != problem.capacity for number in problem.working)
        or any(
            point.trucks or point.opens is not None or point.closes is not None for point in problem.points
        )
    )


def assign_trucks(
    problem: Problem,
    amounts: Floats,
    trips: Sequence[Sequence[int]],
    *,
    locked: Sequence[Route] = (),
    seed: int = 0,
    seconds: float | None = None,
    progress: Progress | None = None,
) -> Assignment:
    """Give trips made for the largest truck to the fleet. Points that cannot be served are left out."""
    if not has_rules(problem):
        return Assignment(_deal(problem, trips, locked))
    started = time.monotonic()
    budget = Budget(usual_iterations(len(problem.points)), seconds, progress=progress or Progress())
    packer, fixed = _packer(problem, amounts, locked)
    if not packer.locked:
        return Assignment(tuple(locked))
    possible = [rest for trip in trips if (rest := tuple(n for n in trip if not obstacle(packer.clock, n)))]
    planning = budget.share(0.6 if problem.fleet.balance else 1)
    days = packed(packer, possible, planning, seed)
    if days is None:
        check_size(problem)
        days = replanned(packer, possible, planning.less(started), seed)
    unbalanced = None
    if problem.fleet.balance:
        unbalanced = planned_distance(problem, routes_from_days(problem, days | fixed))
        days = balanced(packer, days, replace(budget.less(started), steps=budget.steps // 2), seed)
    given = {frozenset(trip) for trip in possible} | {frozenset(stop_nodes(problem, r)) for r in locked}
    intact = all(frozenset(trip) in given for trips in days.values() for trip in trips)
    return Assignment(routes_from_days(problem, days | fixed), unbalanced, intact)


def expects_replanning(problem: Problem) -> bool:
    """Whether whole trips are unlikely to fit the rules, so that a long search for them would be wasted."""
    if not has_rules(problem):
        return False
    packer, _ = _packer(problem, problem.means, ())
    limited = any(not point.trucks.issuperset(problem.working) for point in problem.points if point.trucks)
    timed = bool(packer.clock.timed[1:-1].any())
    return limited or timed or out_of_time(packer, range(1, len(problem.points) + 1))


def refuse_if_too_large(problem: Problem) -> None:
    """Refuse, before any search, a problem that is set to need PyVRP and is past its limit."""
    if len(problem.points) > limits.POINTS_WITH_RULES and expects_replanning(problem):
        check_size(problem)


def _packer(problem: Problem, amounts: Floats, locked: Sequence[Route]) -> tuple[Packer, Days]:
    """Also returns the days of trucks that get no more work: their locked trips already break a rule."""
    clock, loads = clock_of(problem), room_taken(problem, amounts)
    days = _locked_days(problem, locked)
    free: Days = {}
    for truck in problem.working:
        by_closing = sorted(days[truck], key=lambda trip: clock.closes[list(trip)].min())
        for trips in (days[truck], by_closing):
            if truck not in free and Packer(clock, loads, {truck: trips}).packing({truck: trips}):
                free[truck] = trips
    return Packer(clock, loads, free), {truck: trips for truck, trips in days.items() if truck not in free}


def _locked_days(problem: Problem, locked: Sequence[Route]) -> Days:
    days: Days = {truck: [] for truck in problem.working}
    for route in locked:
        if route.stops:
            days.setdefault(route.truck, []).append(tuple(stop_nodes(problem, route)))
    return days


def _deal(problem: Problem, trips: Sequence[Sequence[int]], locked: Sequence[Route]) -> tuple[Route, ...]:
    """Longest first, each trip to the truck with the least work so far."""

    def length(trip: Sequence[int]) -> float:
        return length_of(problem, [DEPOT, *trip, DEPOT])

    days = _locked_days(problem, locked)
    work = sorted((sum(map(length, days[truck])), truck) for truck in problem.working)
    for trip in sorted(trips, key=length, reverse=True):
        done, truck = work[0]
        days[truck].append(tuple(trip))
        heapq.heapreplace(work, (done + length(trip), truck))
    return routes_from_days(problem, days)
