"""A plan: which truck visits which points, in which order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.domain.problem import DEPOT, Problem

EDITED = "edited"
CURRENT = "current"
FRONTIER = "frontier-"


@dataclass(frozen=True, slots=True)
class Route:
    """One trip: a truck's number and the ids of its stops. It ends by unloading at the depot."""

    truck: int
    stops: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Plan:
    key: str
    """A model's key, `EDITED`, `CURRENT` (what the city drives today), or `FRONTIER` and a number."""
    routes: tuple[Route, ...]
    """Each truck's trips are in driving order."""
    planning_amounts: Mapping[str, float] = field(default_factory=dict)
    """What one of the paper's models took each point to hold. Other plans go by the means."""
    unbalanced_distance: float | None = None
    """The planned distance before the trucks' days were evened out, if they were."""


def stop_nodes(problem: Problem, route: Route) -> list[int]:
    return [problem.node_of[stop] for stop in route.stops]


def trip_nodes(problem: Problem, routes: Sequence[Route]) -> list[list[int]]:
    """Every node that each trip passes: a truck's first leaves the garage, and its last goes on home."""
    first = {route.truck: index for index, route in reversed(list(enumerate(routes)))}
    last = {route.truck: index for index, route in enumerate(routes)}
    trips = []
    for index, route in enumerate(routes):
        start = problem.origin if first[route.truck] == index else DEPOT
        home = [problem.home] if last[route.truck] == index and problem.home != DEPOT else []
        trips.append([start, *stop_nodes(problem, route), DEPOT, *home])
    return trips


def length_of(problem: Problem, nodes: Sequence[int]) -> float:
    """The distance of a drive through `nodes`."""
    return float(problem.distances[nodes[:-1], nodes[1:]].sum(dtype=float))


def planned_distance(problem: Problem, routes: Sequence[Route]) -> float:
    return sum(length_of(problem, nodes) for nodes in trip_nodes(problem, routes))
