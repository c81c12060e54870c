"""Driving a plan stop by stop, compiled: on a day without detours, and on simulated days."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper, kernel
from engine.domain.plan import Route, shares, site_of, stop_ways
from engine.domain.problem import Problem
from engine.rules.hours import SLACK, Crew, at_truck_speed, crew_of, work_of

TOLERANCE = 1e-9
"""The share of a truckload that rounding may add to amounts which fill a truck exactly."""

_VISIT = np.dtype(
    [
        *[("way", "i8"), ("node", "i8"), ("route", "i8"), ("share", "f8"), ("metres", "f8"), ("drive", "f8")],
        *[("opens", "f8"), ("closes", "f8"), ("service", "f8"), ("fee", "f8")],
    ]
)
"""A stop, an unloading or the way home. `node` is 0 for all but stops. `metres` and `drive` lead to it.

`fee` is that of the site where its trip ends, for each unit of load.
"""
_DAY = np.dtype(
    [
        *[("truck", "i8"), ("first", "i8"), ("home", "i8"), ("pause", "i8")],
        *[("capacity", "f8"), ("aboard", "f8"), *((name, "f8") for name in Crew._fields)],
    ]
)
"""A truck's visits run from `first` to `home`. A break with a window is planned before the visit `pause`."""


class Itineraries(NamedTuple):
    days: Any
    visits: Any
    sites: Any
    detours: Floats
    """By visit and site: the metres there and back, the seconds there, and the seconds back."""


class Trace(NamedTuple):
    """What happened at each visit, when a day was last driven."""

    begins: Floats
    pauses: Floats
    """When a break before the visit began; NaN for none."""
    fills: Ints
    """Added up over the days: those on which the truck filled up here."""
    counts: Ints
    sites: Ints


def itineraries(problem: Problem, routes: Sequence[Route]) -> tuple[Itineraries, Trace]:
    """Lay a plan out truck by truck, place each break, and trace a day without detours."""
    by_truck: dict[int, list[int]] = {}
    for index, route in enumerate(routes):
        by_truck.setdefault(route.truck, []).append(index)
    rows: list[tuple[int, int, int]] = []
    days = np.zeros(len(by_truck), _DAY)
    for number, (truck, indices) in enumerate(by_truck.items()):
        first = len(rows)
        for index in indices:
            site = site_of(problem, routes[index])
            rows += [(way, index, site) for way in (*stop_ways(problem, routes[index]), site)]
        rows.append((problem.home(truck), indices[-1], 0))
        known = 1 <= truck <= len(problem.fleet.trucks)
        capacity = problem.fleet.truck(truck).capacity if known else problem.capacity
        crew = crew_of(problem, truck)
        days[number] = (truck, first, len(rows) - 1, -1, capacity, problem.aboard(truck), *crew)

    ways, indices_of, ends = np.array(rows, int).reshape(-1, 3).T
    origins = np.roll(ways, 1)
    origins[days["first"]] = [problem.origin(truck) for truck in by_truck]
    visits = _visits(problem, ways)
    metres, seconds = problem.travel.between(origins, ways)
    visits["metres"], visits["drive"] = (
        metres + problem.street_lengths[ways],
        at_truck_speed(problem, seconds),
    )
    visits["route"], visits["share"] = indices_of, shares(problem, routes)[visits["node"]]
    visits["fee"] = np.array([place.fee_per_t / 1000 for place in problem.places])[ends]
    same_halt = problem.halts[ways] == np.roll(problem.halts[ways], -1)
    visits["service"] -= same_halt * work_of(problem).shared[ways]
    for field, value in (("opens", 0), ("closes", math.inf), ("service", 0)):
        visits[field][days["home"]] = value

    sites = _visits(problem, np.array(problem.sites))
    sites["fee"] = [problem.places[site].fee_per_t / 1000 for site in problem.sites]
    plan = Itineraries(days, visits, sites, np.zeros((0, 0, 3)))
    trace = empty_trace(plan)
    _place_breaks(plan, trace, np.zeros((1, 1)))
    return plan, trace


def with_detours(problem: Problem, plan: Itineraries) -> Itineraries:
    """A street is collected anew from its start, at driving speed up to where the truck left it."""
    ways, sites = np.broadcast_arrays(plan.visits["way"][:, None], plan.sites["way"])
    there, back = (problem.travel.between(a.ravel(), b.ravel()) for a, b in ((ways, sites), (sites, ways)))
    metres = there[0] + back[0] + problem.street_lengths[ways.ravel()]
    columns = [metres, at_truck_speed(problem, there[1]), at_truck_speed(problem, back[1])]
    return plan._replace(detours=np.stack(columns, axis=1).astype(float).reshape(*ways.shape, 3))


def sites_when_full(problem: Problem, routes: Sequence[Route]) -> list[list[int]]:
    """For each route and stop: the site for a truck that first fills up there."""
    plan, trace = itineraries(problem, routes)
    _find_sites(with_detours(problem, plan), trace)
    nodes, stops = np.array(problem.sites)[trace.sites], plan.visits["node"] > 0
    return [nodes[stops & (plan.visits["route"] == index)].tolist() for index in range(len(routes))]


def empty_trace(plan: Itineraries) -> Trace:
    size = len(plan.visits)
    return Trace(np.zeros(size), np.zeros(size), *(np.zeros(size, np.int64) for _ in range(3)))


def _visits(problem: Problem, ways: Ints) -> Any:
    visits, work, nodes = np.zeros(len(ways), _VISIT), work_of(problem), problem.way_nodes[ways]
    visits["way"], visits["node"] = ways, np.where(nodes <= len(problem.points), nodes, 0)
    for field in ("opens", "closes", "service"):
        visits[field] = getattr(work, field)[ways]
    return visits


@kernel
def _place_breaks(plan: Itineraries, trace: Trace, nothing: Floats) -> None:
    """Where it makes the truck least late, and then where it gets home soonest."""
    for day in plan.days:
        if day.break_until < math.inf:
            best, chosen = (math.inf, math.inf), -1
            for pause in range(day.first, day.home + 2):
                day.pause = pause
                home, late, _, _, _ = _drive(plan, trace, day, nothing, -1)
                outcome = (late if late > SLACK else 0.0, round(home, 3))
                if outcome < best:
                    best, chosen = outcome, pause
                if pause <= day.home and math.isnan(trace.pauses[pause]):
                    break  # the window has closed by then
            day.pause = chosen
        _drive(plan, trace, day, nothing, -1)


@kernel
def _find_sites(plan: Itineraries, trace: Trace) -> None:
    for index in range(len(plan.visits)):
        trace.sites[index] = _nearest_open(plan, index, trace.begins[index] + plan.visits[index].service)


@kernel
def simulate(
    plan: Itineraries, trace: Trace, amounts: Floats, by_day: Floats, by_truck: Floats, overflows: Ints
) -> None:
    """Drive each column of `amounts`, whose rows are nodes.

    Adds to `by_day`: detour metres, detours, trucks late, places found closed, seconds worked, and fees. Adds
    to `by_truck` its late days, and to `overflows` each route's days with a detour.
    """
    count = amounts.shape[1]
    loads, fills = np.empty(count), np.empty(count, np.bool_)
    for index in range(len(plan.days)):
        day = plan.days[index]
        for column in range(count):
            loads[column], fills[column] = day.aboard, False
        for visit in plan.visits[day.first : day.home]:
            if visit.node:
                row, share = amounts[visit.node], visit.share
                for column in range(count):
                    loads[column] += row[column] * share
                continue
            for column in range(count):
                if loads[column] / day.capacity - TOLERANCE > 1:
                    overflows[visit.route] += 1
                    fills[column] = True
                by_day[5, column] += loads[column] * visit.fee
                loads[column] = 0
        usual = _drive(plan, trace, day, amounts, -1)
        for column in range(count):
            home, late, metres, detours, fees = (
                _drive(plan, trace, day, amounts, column) if fills[column] else usual
            )
            by_truck[index] += home > day.end + SLACK
            by_day[0, column] += metres
            by_day[1, column] += detours
            by_day[2, column] += home > day.end + SLACK
            by_day[3, column] += late > SLACK
            by_day[4, column] += home - day.start
            by_day[5, column] += fees


@helper
def _drive(
    plan: Itineraries, trace: Trace, day: Any, amounts: Floats, column: int
) -> tuple[float, float, float, int, float]:
    """One truck's day; with a negative `column` it never fills up.

    Returns when it is home, by how long it missed closing times, and its detours' metres, count and fees.
    """
    now, late, metres, detours, fees = day.start, 0.0, 0.0, 0, 0.0
    load, unloaded, rested = day.aboard, 0, False
    for index in range(day.first, day.home + 1):
        visit = plan.visits[index]
        arrival, pause = now + visit.drive, math.nan
        begin = max(arrival, visit.opens)
        is_last_chance = begin + visit.service > day.break_until + SLACK
        if not rested and begin >= day.due and index < day.home:
            pause = max(arrival, day.due)
            arrival, rested = pause + day.break_length, True
        elif not rested and day.break_until < math.inf and (index >= day.pause or is_last_chance):
            pause = max(arrival if arrival <= day.break_until else now, day.break_from)
            arrival, rested = max(arrival, day.break_from) + day.break_length, True
        begin = max(arrival, visit.opens)
        trace.begins[index], trace.pauses[index] = begin, pause
        late += max(0.0, begin - visit.closes)
        now = begin + visit.service
        if not visit.node:
            load, unloaded = 0.0, 0
        elif column >= 0:
            load += amounts[visit.node, column] * visit.share
            if load > (unloaded + 1) * day.capacity:
                count = max(0, math.ceil(load / day.capacity - TOLERANCE) - 1 - unloaded)
                for _ in range(count):
                    number = _nearest_open(plan, index, now)
                    site = plan.sites[number]
                    begin = max(now + plan.detours[index, number, 1], site.opens)
                    late += max(0.0, begin - site.closes)
                    now = begin + site.service + plan.detours[index, number, 2]
                    metres += plan.detours[index, number, 0]
                    fees += day.capacity * (site.fee - visit.fee)
                    trace.sites[index] = number
                unloaded, detours = unloaded + count, detours + count
                trace.fills[index] += count > 0
                trace.counts[index] = count
    return now, late, metres, detours, fees


@helper
def _nearest_open(plan: Itineraries, index: int, now: float) -> int:
    """The shortest detour to an open site; else the site that opens first; else the shortest of all."""
    best, chosen = (math.inf, math.inf), 0
    for number in range(len(plan.sites)):
        arrival, site = now + plan.detours[index, number, 1], plan.sites[number]
        wait = 1e9 if arrival > site.closes + SLACK else max(0.0, site.opens - arrival)
        if (wait, plan.detours[index, number, 0]) < best:
            best, chosen = (wait, plan.detours[index, number, 0]), number
    return chosen
