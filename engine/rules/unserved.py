"""Why a plan leaves points out, and what would let it serve them."""

import math
from collections.abc import Iterable
from dataclasses import replace

from engine.base import limits
from engine.base.i18n import tr, trn
from engine.base.units import DAY, format_amount, format_clock, format_duration
from engine.domain.fleet import Truck
from engine.domain.plan import CURRENT, EDITED, Plan, stop_nodes
from engine.domain.point import Unserved
from engine.domain.problem import Problem
from engine.rules.checker import faults
from engine.rules.clock import Clock, clock_of
from engine.rules.hours import SLACK, opening_hours, shift_end
from engine.rules.insertion import Days, Gaps, in_turn, routes_from_days
from engine.rules.loads import allowed_trucks, planned_amounts, room_taken
from engine.rules.timetable import timetable

_ROUND_TO = 5 * 60


def unserved_in(problem: Problem, plan: Plan) -> tuple[Unserved, ...]:
    """The points that the plan leaves out, each with its reason."""
    if not (nodes := _left_out(problem, plan)):
        return ()
    clock = clock_of(problem)
    by_hand = plan.key in (EDITED, CURRENT)
    otherwise = tr("It is on no trip of this plan.") if by_hand else tr("No truck has time left for it.")
    return tuple(Unserved(problem.place(node), obstacle(clock, node) or otherwise) for node in nodes)


def obstacle(clock: Clock, node: int) -> str:
    """Why not even a truck with nothing else to do can serve a point. Empty if it can."""
    problem, point = clock.problem, clock.problem.place(node)
    if not allowed_trucks(problem, point):
        return tr("No truck that is allowed there works on this day. Allow another truck.")
    if clock.end == math.inf and clock.closes[node] == math.inf:
        return ""
    begins = clock.begins(clock.day_nodes([[node]]))
    if begins[1] <= clock.closes[node] + SLACK and begins[-1] <= clock.end + SLACK:
        return ""
    arrival = clock.leave + float(clock.drive(problem.origin(1), node))
    closes = opening_hours(problem, point)[1]
    if arrival > closes:
        return tr(
            "It closes at {closes}, before any truck can arrive ({arrival}). "
            "Start earlier, or change its hours.",
            closes=format_clock(closes),
            arrival=format_clock(math.ceil(arrival / 60) * 60),
        )
    if begins[1] > clock.closes[node] + SLACK:
        return tr("It can be reached only during the break. Move the break, or change its hours.")
    if begins[1] > arrival + SLACK:
        return tr("It opens too late: no time is left to unload and get home within the shift.")
    return tr("The shift leaves no time to get there, unload and get home.")


def what_would_help(problem: Problem, plan: Plan) -> str:
    """A sentence on what would serve the points that lack only time. Empty if there are none.

    Each remedy is tried: the points are added to the plan, and the checker passes the result.
    """
    if plan.key in (EDITED, CURRENT) or not (left_out := _left_out(problem, plan)):
        return ""
    clock = clock_of(problem)
    unhurried = replace(clock, end=math.inf)
    nodes = in_turn(clock, (node for node in left_out if not obstacle(unhurried, node)))
    trucks, time = _more_trucks(problem, plan, nodes), _more_time(unhurried, plan, nodes)
    served = max(trucks[0], time[0])
    if not served:
        return ""
    remedies = [text for count, text in (trucks, time) if count == served]
    remedy = tr("{one}, or {other}", one=remedies[0], other=remedies[1]) if remedies[1:] else remedies[0]
    if served < len(left_out):
        values = {"served": served, "left": len(left_out), "remedy": remedy}
        return tr("To serve {served} of the {left} points left out, add {remedy}.", **values)
    return trn(
        "To serve the point left out, add {remedy}.",
        "To serve the {count} points left out, add {remedy}.",
        served,
        remedy=remedy,
    )


def _left_out(problem: Problem, plan: Plan) -> list[int]:
    served = {stop for route in plan.routes for stop in route.stops}
    return [node for stop, node in problem.node_of.items() if stop not in served]


def _days(problem: Problem, plan: Plan) -> Days:
    days: Days = {truck: [] for truck in problem.working}
    for route in plan.routes:
        if route.truck in days:
            days[route.truck].append(tuple(stop_nodes(problem, route)))
    return days


def _more_trucks(problem: Problem, plan: Plan, nodes: Iterable[int]) -> tuple[int, str]:
    """How many of the points more trucks like the largest would serve, and those trucks in words."""
    fleet = problem.fleet
    spare = (Truck(problem.capacity),) * (limits.TRUCKS - len(fleet.trucks))
    larger = replace(problem, fleet=replace(fleet, trucks=fleet.trucks + spare))
    clock = clock_of(larger)
    gaps = Gaps(clock, room_taken(problem, planned_amounts(problem, plan)), {})
    served = 0
    for node in nodes:
        if problem.place(node).trucks or obstacle(clock, node):
            continue
        if not (fits := gaps.insert(node)) and len(gaps.days) < len(spare):
            gaps.add_truck(len(fleet.trucks) + len(gaps.days) + 1)
            fits = gaps.insert(node)
        served += fits
    better = replace(plan, routes=plan.routes + routes_from_days(problem, gaps.days))
    if len(faults(larger, better)) > len(faults(problem, plan)):
        return 0, ""
    count, capacity = sum(map(bool, gaps.days.values())), format_amount(problem.capacity, problem.unit)
    return served, trn(
        "one more truck of {capacity}", "{count} more trucks of {capacity}", count, capacity=capacity
    )


def _more_time(unhurried: Clock, plan: Plan, nodes: Iterable[int]) -> tuple[int, str]:
    """How many of the points a longer shift would serve, and that time in words."""
    problem, fleet = unhurried.problem, unhurried.problem.fleet
    if fleet.shift is None:
        return 0, ""
    gaps = Gaps(unhurried, room_taken(problem, planned_amounts(problem, plan)), _days(problem, plan))
    served = sum(gaps.insert(node, evenly=True) for node in nodes)
    better = replace(plan, routes=routes_from_days(problem, gaps.days))
    over = max((trip.end for trip in timetable(problem, better.routes)), default=0) - shift_end(problem, 1)
    more = max(1, math.ceil(over / _ROUND_TO)) * _ROUND_TO
    longer = replace(problem, fleet=replace(fleet, shift=fleet.shift + more))
    if fleet.shift + more > DAY or len(faults(longer, better)) > len(faults(problem, plan)):
        return 0, ""
    return served, tr("{time} to the shift", time=format_duration(more))
