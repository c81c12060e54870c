"""All six models under a real fleet's rules, and DM's plan against PyVRP alone in the same time.

python -m benchmarks.fleet [teresina] [porto-alegre]
"""

import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Plan, planned_distance
from engine.domain.point import Point
from engine.domain.problem import DEPOT, Problem
from engine.domain.project import Project
from engine.planning import plan_project, warm_up
from engine.points.reader import read_points
from engine.roads.formats.detect import read_roads
from engine.rules.checker import faults
from engine.rules.clock import clock_of
from engine.rules.insertion import Days, routes_from_days

HOUR = 3600


@dataclass(frozen=True)
class Case:
    """Every `every`-th point gets the next of `hours`, in turn. The rules are made up."""

    points: str
    roads: str
    fleet: Fleet
    every: int
    hours: tuple[tuple[float, float], ...]


CASES = {
    "teresina": Case(
        "teresina_morada_do_sol.csv",
        "teresina_morada_do_sol.overpass.json",
        Fleet(
            (Truck(10_000), Truck(4_000), Truck(4_000)),
            garage=Point("garage", "Garage", -5.0650, -42.7770),
            shift=4 * HOUR,
        ),
        every=3,
        hours=((7, 8.5), (8, 9.5), (9, 10.5)),
    ),
    "porto-alegre": Case(
        "porto_alegre_1040.csv",
        "porto_alegre.osm.pbf",
        Fleet(
            (Truck(10_000),) * 4 + (Truck(6_000),) * 5,
            garage=Point("garage", "Garage", -30.0130, -51.1950),
            shift=8 * HOUR,
            break_length=HOUR,
        ),
        every=10,
        hours=((7, 10), (9, 13), (12, 15)),
    ),
}


def project_of(case: Case) -> Project:
    file = read_points(DATA / "points" / "clean" / case.points)
    points = list(file.points)
    for turn, index in enumerate(range(0, len(points), case.every)):
        opens, closes = case.hours[turn % len(case.hours)]
        points[index] = replace(points[index], opens=round(opens * HOUR), closes=round(closes * HOUR))
    roads = read_roads(DATA / "roads" / case.roads)
    return Project(points=tuple(points), depot=file.depot, roads=roads, fleet=case.fleet)


def pyvrp_alone(problem: Problem, seconds: float, seed: int = 0) -> Plan:
    """PyVRP with its own start and default settings, in metres, seconds and kg, under the same rules."""
    clock, home = clock_of(problem), problem.home(1)
    nodes = np.arange(home + 1)
    metres, drive = problem.distances.astype(float), clock.drive(nodes[:, None], nodes)
    metres[:home, home] = metres[:home, DEPOT] + metres[DEPOT, home]
    drive[1:home, home] = drive[1:home, DEPOT] + problem.fleet.unload + drive[DEPOT, home]
    end = int(clock.end)
    clients = [
        pyvrp.Client(
            node,
            pickup=[int(np.ceil(problem.means[node]))],
            service_duration=int(clock.service[node]),
            tw_early=int(clock.opens[node]),
            tw_late=int(min(clock.closes[node], end)),
        )
        for node in range(1, home)
    ]
    numbers: dict[float, list[int]] = {}
    for number in problem.working:
        numbers.setdefault(problem.fleet.truck(number).capacity, []).append(number)
    kinds = [
        pyvrp.VehicleType(len(alike), [int(size)], tw_early=int(clock.leave), tw_late=end, reload_depots=[1])
        for size, alike in numbers.items()
    ]
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * len(nodes),
        clients,
        [pyvrp.Depot(home), pyvrp.Depot(DEPOT, service_duration=problem.fleet.unload)],
        kinds,
        [metres.round().astype(np.int64)],  # type: ignore[list-item]
        [np.ceil(drive).astype(np.int64)],  # type: ignore[list-item]
    )
    days: Days = {}
    for route in pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best.routes():
        trips: dict[int, list[int]] = {}
        for visit in route:
            if visit.is_client():
                trips.setdefault(visit.trip, []).append(visit.idx + 1)
        days[list(numbers.values())[route.vehicle_type()].pop(0)] = [tuple(trip) for trip in trips.values()]
    return Plan("pyvrp", routes_from_days(problem, days))


def _row(name: str, problem: Problem, plan: Plan, seconds: str) -> list[object]:
    served = sum(len(route.stops) for route in plan.routes)
    return [
        name,
        plan.key,
        f"{planned_distance(problem, plan.routes) / 1000:.2f}",
        len(plan.routes),
        len({route.truck for route in plan.routes}),
        len(problem.points) - served,
        len(faults(problem, plan)),
        seconds,
    ]


def _rows(name: str) -> Iterator[list[object]]:
    started = time.perf_counter()
    _, comparison = plan_project(project_of(CASES[name]))
    seconds, problem = time.perf_counter() - started, comparison.problem
    for result in comparison.results.values():
        yield _row(name, problem, result.plan, f"{seconds:.1f} for all six")
    yield _row(name, problem, pyvrp_alone(problem, seconds), f"{seconds:.1f}")


def main() -> None:
    warm_up()
    header = ["case", "plan", "planned km", "trips", "trucks", "unserved", "broken rules", "seconds"]
    print_table(header, (row for name in sys.argv[1:] or CASES for row in _rows(name)))


if __name__ == "__main__":
    main()
