"""Trucks under way that go straight to a site: those that are full, and those that get no more stops."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.domain.plan import Route
from engine.domain.problem import Emptied, Problem
from engine.rules.hours import SLACK, drive_times, leave_time, work_of


class WayHome(NamedTuple):
    truck: int
    metres: float
    seconds: float
    fee: float


def with_full_trucks_emptied(problem: Problem) -> Problem:
    """A truck with no room for a typical stop begins at the site where it can be empty soonest."""
    emptied = {}
    for each in problem.underway:
        if each.truck not in problem.working:
            continue
        room = problem.fleet.truck(each.truck).capacity - each.load
        if (
            each.load > room
            and room < np.median(problem.means[1:])
            and (ready := _ready_at(problem, each.truck))
        ):
            emptied[each.truck] = Emptied(*min(ready.items(), key=lambda pair: pair[1]))
    return replace(problem, emptied=emptied) if emptied else problem


def ways_home(problem: Problem, routes: Sequence[Route]) -> list[WayHome]:
    """Of the trucks under way that these routes leave idle: the shortest drive, by a site if it is loaded."""
    idle = {each.truck for each in problem.underway}.intersection(problem.working)
    found = []
    for truck in sorted(idle.difference(route.truck for route in routes)):
        origin, home, load = problem.origin(truck), problem.home(truck), problem.aboard(truck)
        ways = []
        for via in (_ready_at(problem, truck) or problem.sites) if load else [home]:
            legs = np.array([origin, via]), np.array([via, home])
            seconds = drive_times(problem, *legs).sum() + bool(load) * work_of(problem).service[via]
            fee = load / 1000 * problem.places[via].fee_per_t
            ways.append(WayHome(truck, float(problem.travel.between(*legs)[0].sum()), float(seconds), fee))
        found.append(min(ways))
    return found


def _ready_at(problem: Problem, truck: int) -> dict[int, float]:
    """By site that is still open when a truck gets there: when it has unloaded."""
    work, sites = work_of(problem), np.array(problem.sites)
    drives = drive_times(problem, np.full(len(sites), problem.origin(truck)), sites)
    begins = np.maximum(leave_time(problem, truck) + drives, work.opens[sites])
    in_time = begins <= work.closes[sites] + SLACK
    return dict(zip(sites[in_time].tolist(), (begins + work.service[sites])[in_time].tolist(), strict=True))
