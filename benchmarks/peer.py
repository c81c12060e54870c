"""PyVRP with its default settings. Its clock starts once it has its data."""

import math

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from engine.domain.plan import Route
from engine.domain.problem import Problem
from engine.rules.completion import completed
from engine.rules.hours import at_truck_speed, crew_of, work_of

_LOAD_SCALE = 100


def pyvrp_routes(problem: Problem, seconds: float, seed: int) -> tuple[Route, ...]:
    """The plain problem, with any number of trucks. Unrounded distances are scaled to whole numbers."""
    nodes = np.arange(len(problem.means))
    exact = problem.travel.table(nodes, nodes)[0]
    scale = 1000 if (exact[0] % 1).any() else 1  # loads too, to keep overload as dear as PyVRP expects
    distances = np.rint(exact * scale).astype(np.int64)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in nodes],
        clients=[
            pyvrp.Client(node, delivery=[int(problem.means[node] * scale)]) for node in nodes[1:].tolist()
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(len(problem.points), capacity=[int(problem.capacity * scale)])],
        distance_matrices=[distances],  # type: ignore[list-item]
        duration_matrices=[np.zeros_like(distances)],  # type: ignore[list-item]
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    if not best.is_feasible():
        raise RuntimeError(f"PyVRP found no feasible plan for {problem.name}")
    return tuple(
        Route(1, tuple(problem.points[visit.idx].id for visit in route if visit.is_client()))
        for route in best.routes()
    )


def pyvrp_days(problem: Problem, seconds: float, seed: int = 0) -> tuple[Route, ...]:
    """Whole days from one garage, with sites, hours and a break that falls due. Trucks may turn anywhere.

    PyVRP has no break window and no daily limit, so it plans without them.
    """
    work, crew, home, sites = work_of(problem), crew_of(problem, 1), problem.home(1), list(problem.sites)
    nodes = np.array([*range(len(problem.places)), home])
    metres, driving = (np.array(table, float) for table in problem.travel.table(nodes, nodes))
    driving, garage = at_truck_speed(problem, driving), len(nodes) - 1
    last_site = np.array(sites)[(metres[:, sites] + metres[sites, garage]).argmin(axis=1)]
    every = np.arange(garage)
    for table, unloading in ((metres, 0.0), (driving, work.service[last_site[every]])):
        table[every, garage] = table[every, last_site[every]] + unloading + table[last_site[every], garage]

    def without_break(time: float) -> int:
        """A break that falls due is cut out of the clock."""
        time = min(time, crew.end)
        return int(max(time - crew.break_length, min(time, crew.due)) if crew.due < math.inf else time)

    def hours(node: int) -> dict[str, int]:
        early, late = without_break(work.opens[node]), without_break(work.closes[node])
        return {"service_duration": int(work.service[node]), "tw_early": early, "tw_late": late}

    numbers: dict[float, list[int]] = {}
    for number in problem.working:
        numbers.setdefault(problem.fleet.truck(number).capacity, []).append(number)
    scale = _LOAD_SCALE if problem.capacity < 1000 else 1
    day = {"tw_early": int(crew.start), "tw_late": without_break(crew.end)}
    reloads = list(range(1, len(sites) + 1))
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * len(nodes),
        [
            pyvrp.Client(node, pickup=[math.ceil(problem.means[node] * scale - 1e-6)], **hours(node))  # type: ignore[arg-type]
            for node in range(1, len(problem.points) + 1)
        ],
        [pyvrp.Depot(garage), *(pyvrp.Depot(site, **hours(site)) for site in sites)],  # type: ignore[arg-type]
        [
            pyvrp.VehicleType(len(alike), [int(size * scale)], reload_depots=reloads, **day)  # type: ignore[arg-type]
            for size, alike in numbers.items()
        ],
        [metres.round().astype(np.int64)],  # type: ignore[list-item]
        [np.ceil(driving).astype(np.int64)],  # type: ignore[list-item]
    )
    routes = []
    for route in pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best.routes():
        truck, stops = list(numbers.values())[route.vehicle_type()].pop(0), []
        for visit in route:
            if visit.is_client():
                stops.append(visit.idx + 1)
            elif stops:
                site = sites[visit.idx - 1] if visit.idx else last_site[stops[-1]]
                routes.append(
                    Route(truck, tuple(problem.places[n].id for n in stops), problem.places[site].id)
                )
                stops = []
    return completed(problem, routes)
