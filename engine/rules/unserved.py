"""Why a plan leaves points out."""

import math
from collections import defaultdict

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.i18n import tr
from engine.base.units import format_amount, format_clock
from engine.domain.plan import CURRENT, EDITED, Plan, stop_nodes
from engine.domain.point import Unserved
from engine.domain.problem import Problem
from engine.rules.hours import SLACK, Crew, crew_of, drive_times, shift_end, work_of
from engine.rules.loads import allowed_trucks, room_taken

_NO_TRUCK, _CLOSED, _IN_THE_BREAK, _SITES_CLOSED, _OPENS_LATE, _TOO_FAR, _NONE = range(7)
"""What stops a truck that has nothing else to do, from the soonest met to the last."""


def left_out(problem: Problem, plan: Plan) -> list[int]:
    served = {stop for route in plan.routes for stop in route.stops}
    return [node for stop, node in problem.node_of.items() if stop not in served]


def unserved_in(problem: Problem, plan: Plan) -> tuple[Unserved, ...]:
    """The points that the plan leaves out, each with its reason."""
    if not (nodes := left_out(problem, plan)):
        return ()
    obstacles, arrivals = _obstacles(problem, np.array(nodes))
    loads, collected = (
        room_taken(problem, plan),
        defaultdict(float, {n: problem.taken(n) for n in problem.working}),
    )
    for route in plan.routes:
        collected[route.truck] += loads[stop_nodes(problem, route)].sum()
    last_site = float(work_of(problem).closes[list(problem.sites)].max())
    sites_bind = last_site < max(shift_end(problem, truck) for truck in problem.working)

    def reason(node: int, obstacle: int, arrival: float) -> str:
        daily = problem.fleet.max_daily
        if obstacle == _NO_TRUCK:
            return tr("No truck that is allowed there works on this day. Allow another truck.")
        if obstacle == _CLOSED:
            return tr(
                "It closes at {closes}, before any truck can arrive ({arrival}). "
                "Start earlier, or change its hours.",
                closes=format_clock(work_of(problem).closes[node]),
                arrival=format_clock(math.ceil(arrival / 60) * 60),
            )
        if obstacle == _IN_THE_BREAK:
            return tr("It can be reached only during the break. Move the break, or change its hours.")
        if obstacle == _OPENS_LATE:
            return tr("It opens too late: no time is left to unload and get home within the shift.")
        if obstacle == _TOO_FAR:
            return tr("The shift leaves no time to get there, unload and get home.")
        if obstacle == _NONE and plan.key in (EDITED, CURRENT):
            return tr("It is on no trip of this plan.")
        trucks = allowed_trucks(problem, problem.places[node])
        if daily and min(collected[truck] for truck in trucks) + loads[node] > daily:
            limit = format_amount(daily, problem.unit)
            return tr("It would take any truck past its daily limit of {limit}.", limit=limit)
        if obstacle == _SITES_CLOSED or sites_bind:
            closes = format_clock(last_site)
            return tr("No truck can unload it in time: no site is open after {closes}.", closes=closes)
        return tr("No truck has time left for it.")

    found = zip(nodes, obstacles.tolist(), arrivals.tolist(), strict=True)
    return tuple(Unserved(problem.places[node], reason(node, *rest)) for node, *rest in found)


def _obstacles(problem: Problem, nodes: Ints) -> tuple[Ints, Floats]:
    """For each node, how far the luckiest truck gets, and the earliest that any arrives."""
    alike: dict[tuple[Crew, int, int], set[int]] = {}
    for truck in problem.working:
        alike.setdefault((crew_of(problem, truck), problem.origin(truck), problem.home(truck)), set()).add(
            truck
        )
    obstacles, earliest = np.full(len(nodes), _NO_TRUCK), np.full(len(nodes), math.inf)
    for (crew, origin, home), trucks in alike.items():
        limits = (problem.places[node].trucks for node in nodes.tolist())
        allowed = np.array([not limit or not limit.isdisjoint(trucks) for limit in limits])
        for ways in (nodes, problem.travel.other_way[nodes]):
            arrivals = crew.start + drive_times(problem, np.full(len(ways), origin), ways)
            obstacles = np.maximum(obstacles, allowed * _alone(problem, crew, home, ways, arrivals))
            earliest = np.minimum(earliest, np.where(allowed, arrivals, math.inf))
    return obstacles, earliest


def _alone(problem: Problem, crew: Crew, home: int, ways: Ints, arrivals: Floats) -> Ints:
    """A break with a window is taken to fit into a wait, so that this never blames a point wrongly."""
    work = work_of(problem)
    begins = np.maximum(arrivals, work.opens[ways])
    rested = begins >= crew.due
    begins = np.where(rested, np.maximum(begins, np.maximum(arrivals, crew.due) + crew.break_length), begins)
    ends = np.full(len(ways), math.inf)
    for site in problem.sites:
        unloads = begins + work.service[ways] + drive_times(problem, ways, np.full(len(ways), site))
        unloads = np.maximum(
            unloads + crew.break_length * (~rested & (unloads >= crew.due)), work.opens[site]
        )
        back = unloads + work.service[site] + drive_times(problem, np.array([site]), np.array([home]))
        ends = np.minimum(ends, np.where(unloads <= work.closes[site] + SLACK, back, math.inf))
    closes, late = work.closes[ways] + SLACK, ends > crew.end + SLACK
    causes = [arrivals > closes, begins > closes, np.isinf(ends), late & (begins > arrivals + SLACK), late]
    return np.select(causes, [_CLOSED, _IN_THE_BREAK, _SITES_CLOSED, _OPENS_LATE, _TOO_FAR], _NONE)
