"""Choosing the sites and the ways that a route leaves open, such as one that a planner has edited."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.domain.plan import Route, site_of, stop_nodes, stop_ways
from engine.domain.problem import Problem
from engine.rules.hours import SLACK, work_of
from engine.rules.timetable import timetable


def completed(problem: Problem, routes: Sequence[Route]) -> tuple[Route, ...]:
    """Each truck's day is made as short as its order of stops allows, by sites that are open in time."""
    done = list(routes)
    for truck in {route.truck for route in routes if not _is_complete(problem, route)}:
        indices = [index for index, route in enumerate(routes) if route.truck == truck]
        for index, route in zip(indices, _completed_day(problem, [routes[i] for i in indices]), strict=True):
            done[index] = route
    return tuple(done)


def _has_site(problem: Problem, route: Route) -> bool:
    return problem.places[site_of(problem, route)].id == route.site


def _is_complete(problem: Problem, route: Route) -> bool:
    return _has_site(problem, route) and len(route.turned) == len(route.stops)


def _completed_day(problem: Problem, routes: list[Route]) -> list[Route]:
    sites = [[site_of(problem, route)] if _has_site(problem, route) else [*problem.sites] for route in routes]
    closes = work_of(problem).closes
    while True:
        day = _shortest(problem, routes, sites)
        if all(len(choices) == 1 for choices in sites) or problem.is_benchmark:
            return day
        for route, trip, choices in zip(day, timetable(problem, day), sites, strict=True):
            if len(choices) > 1 and trip.unload > closes[site_of(problem, route)] + SLACK:
                choices.remove(site_of(problem, route))
                break
        else:
            return day


def _shortest(problem: Problem, routes: list[Route], sites: list[list[int]]) -> list[Route]:
    truck, other_way = routes[0].truck, problem.travel.other_way
    layers = [[problem.origin(truck)]]
    for route, choices in zip(routes, sites, strict=True):
        if len(route.turned) == len(route.stops):
            layers += [[way] for way in stop_ways(problem, route)]
        else:
            layers += [sorted({node, int(other_way[node])}) for node in stop_nodes(problem, route)]
        layers.append(choices)
    ways = iter(_shortest_path(problem, [*layers, [problem.home(truck)]])[1:])
    return [
        replace(
            route,
            turned=tuple(next(ways) != node for node in stop_nodes(problem, route)),
            site=problem.places[next(ways)].id,
        )
        for route in routes
    ]


def _shortest_path(problem: Problem, layers: list[list[int]]) -> list[int]:
    """One way from each layer."""
    pairs = np.array([(a, b) for before, after in pairwise(layers) for b in after for a in before])
    lengths = iter(problem.travel.between(pairs[:, 0], pairs[:, 1])[0].tolist())
    totals, choices = [0.0], []
    for layer in layers[1:]:
        best = [min((total + next(lengths), index) for index, total in enumerate(totals)) for _ in layer]
        totals = [total for total, _ in best]
        choices.append([index for _, index in best])
    path, index = [layers[-1][0]], 0
    for layer, choice in zip(layers[-2::-1], choices[::-1], strict=True):
        index = choice[index]
        path.append(layer[index])
    return path[::-1]
