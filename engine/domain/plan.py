"""A plan: which truck visits which points, in which order."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.base.arrays import Floats
from engine.domain.problem import Problem

EDITED = "edited"
CURRENT = "current"
FRONTIER = "frontier-"


@dataclass(frozen=True, slots=True)
class Route:
    """One trip: a truck's number and the ids of its stops. It ends by unloading.

    A route made without `site` and `turned` gets the best of each when its plan is judged.
    """

    truck: int
    stops: tuple[str, ...]
    site: str | None = field(default=None, compare=False)
    """The id of the site where it unloads."""
    turned: tuple[bool, ...] = field(default=(), compare=False)
    """For each stop, whether it is served in its second way: a street against its geometry."""
    name: str = field(default="", compare=False)
    """What the city calls one of today's routes."""


@dataclass(frozen=True, slots=True)
class Plan:
    key: str
    """A model's key, `EDITED`, `CURRENT` (what the city drives today), or `FRONTIER` and a number."""
    routes: tuple[Route, ...]
    """Each truck's trips are in driving order. A point on several routes is shared equally among them."""
    planning_amounts: Mapping[str, float] = field(default_factory=dict)
    """What one of the paper's models took each point to hold. Other plans go by the means."""
    unbalanced_distance: float | None = None
    """The planned distance before the trucks' days were evened out, if they were."""
    unfamiliar_distance: float | None = None
    """The planned distance with no limit on the stops that change truck, if there was one."""


def exact_routes(routes: Sequence[Route]) -> Hashable:
    """Equal only where the sites and the ways are too."""
    return tuple((route, route.site, route.turned) for route in routes)


def stop_nodes(problem: Problem, route: Route) -> list[int]:
    return [problem.node_of[stop] for stop in route.stops]


def stop_ways(problem: Problem, route: Route) -> list[int]:
    nodes = stop_nodes(problem, route)
    if len(route.turned) != len(nodes):
        return nodes
    return list(np.where(route.turned, problem.travel.other_way[nodes], nodes).tolist())


def site_of(problem: Problem, route: Route) -> int:
    return problem.site_node(route.site or "")


def trip_ways(problem: Problem, routes: Sequence[Route]) -> list[list[int]]:
    """Every way that each trip passes: its start, its stops and its site. A truck's last goes on home."""
    last = {route.truck: index for index, route in enumerate(routes)}
    at = {truck: problem.origin(truck) for truck in last}
    trips = []
    for index, route in enumerate(routes):
        site, home = site_of(problem, route), problem.home(route.truck)
        onward = [home] if last[route.truck] == index and home != site else []
        trips.append([at[route.truck], *stop_ways(problem, route), site, *onward])
        at[route.truck] = site
    return trips


def shares(problem: Problem, routes: Sequence[Route]) -> Floats:
    """By node up to the last point: the part of its amount that each visit takes."""
    parts = np.ones(len(problem.points) + 1)
    for stop, visits in Counter(stop for route in routes for stop in route.stops).items():
        if visits > 1 and stop in problem.node_of:
            parts[problem.node_of[stop]] = 1 / visits
    return parts


def length_of(problem: Problem, ways: Sequence[int]) -> float:
    """The distance of a drive through `ways`, with the streets that it collects."""
    passed = np.array(ways, int)
    legs = problem.travel.between(passed[:-1], passed[1:])[0]
    return float(legs.sum() + problem.street_lengths[passed[1:]].sum())


def planned_distance(problem: Problem, routes: Sequence[Route]) -> float:
    return sum(length_of(problem, ways) for ways in trip_ways(problem, routes))


def moved_stops(problem: Problem, routes: Sequence[Route]) -> set[str]:
    """The points that were served before, and now go to other trucks only."""
    served = {(stop, route.truck) for route in routes for stop in route.stops}
    familiar = problem.familiar
    return {stop for stop, _ in served if stop in familiar and (stop, familiar[stop]) not in served}
