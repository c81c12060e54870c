"""A plan as its drivers see it: trucks, their trips and their stops. Every export starts from this."""

import hashlib
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import trip_ways
from engine.domain.point import Point, Unserved
from engine.domain.problem import Problem
from engine.export.backdrop import Backdrop
from engine.export.palette import route_colour
from engine.export.plain_text import plain
from engine.export.tasks import drive_along, tasks_of
from engine.export.trip import Ending, Stop, Trip, Yard
from engine.rules.driving import sites_when_full

_FAULTS_NAMED = 10


@dataclass(frozen=True, eq=False)
class TruckDay:
    number: int
    label: str
    capacity: float
    trips: list[Trip]

    @property
    def home(self) -> Yard:
        return self.trips[-1].endings[-1].yard

    @property
    def distance(self) -> float:
        return sum(trip.measures.distance for trip in self.trips)

    @property
    def load(self) -> float:
        return sum(trip.measures.load for trip in self.trips)


@dataclass(frozen=True, eq=False)
class Itinerary:
    comparison: Comparison
    result: Result
    trucks: list[TruckDay]
    """Those that go out, by number."""
    backdrop: Backdrop

    @property
    def problem(self) -> Problem:
        return self.comparison.problem

    @property
    def trips(self) -> list[Trip]:
        return [trip for truck in self.trucks for trip in truck.trips]

    @property
    def unserved(self) -> list[Unserved]:
        both = (*self.problem.unreachable, *self.result.unserved)
        return list({entry.point.id: entry for entry in both}.values())

    @cached_property
    def yards(self) -> list[Yard]:
        """Every site and garage, and the places from which trucks resume."""
        problem = self.problem
        nodes = {*problem.sites, *problem.garages, *(trip.start.node for trip in self.trips)}
        return [_yard(problem, node) for node in sorted(nodes)]

    @cached_property
    def fingerprint(self) -> str:
        """The same for two exports only if their files agree with each other."""
        problem, result = self.problem, self.result
        rows = [row.measures for row in self.comparison.results.values()]
        facts = (result.plan, result.times, rows, problem.name, problem.date, problem.fleet, problem.places)
        return hashlib.sha256(ascii(facts).encode()).hexdigest()

    @cached_property
    def shared_labels(self) -> set[tuple[str, str]]:
        """The names and addresses that more than one point goes by."""
        counts = Counter((point.name, point.address) for point in self.problem.points)
        return {label for label, count in counts.items() if count > 1}


def exportable_result(comparison: Comparison, key: str) -> Result:
    """The plan of that key, unless it is missing or breaks a rule."""
    results = {**{result.plan.key: result for result in comparison.frontier}, **comparison.results}
    if key not in results:
        remedy = tr("Choose from {models}.", models=", ".join(comparison.results))
        raise InputError(tr("There is no plan “{key}” to export.", key=key), remedy)
    if faults := results[key].faults:
        named = [f"• {plain(fault)}" for fault in faults[:_FAULTS_NAMED]]
        if len(faults) > len(named):
            named.append(tr("… and {count} more.", count=len(faults) - len(named)))
        cause = "\n".join([tr("This plan breaks the rules, so it cannot go to the drivers:"), *named, ""])
        raise InputError(cause, tr("Mend the plan, or choose another one."))
    return results[key]


def itinerary_of(comparison: Comparison, key: str, progress: Progress) -> Itinerary:
    """Trace every trip of one plan."""
    result, problem = exportable_result(comparison, key), comparison.problem
    tracer = _Tracer(problem, result)
    trips: dict[int, list[Trip]] = {}
    for index, ways in enumerate(trip_ways(problem, result.plan.routes)):
        progress.check()
        earlier = trips.setdefault(result.plan.routes[index].truck, [])
        earlier.append(tracer.trip(index, ways, len(earlier) + 1))
    fleet = problem.fleet
    trucks = [
        TruckDay(n, plain(fleet.label(n), 80), fleet.truck(n).capacity, trips[n]) for n in sorted(trips)
    ]
    return Itinerary(comparison, result, trucks, tracer.backdrop)


class _Tracer:
    def __init__(self, problem: Problem, result: Result) -> None:
        self._problem, self._result = problem, result
        self.backdrop = Backdrop(problem.travel)
        self._sites_when_full = sites_when_full(problem, result.plan.routes)
        self._visits: dict[str, list[tuple[float, int, int]]] = {}
        for index, route in enumerate(result.plan.routes):
            for k, stop in enumerate(route.stops):
                arrival = result.times[index].arrivals[k] if result.times else 0.0
                self._visits.setdefault(stop, []).append((arrival, index, k))
        for visits in self._visits.values():
            visits.sort()

    def trip(self, index: int, ways: list[int], number: int) -> Trip:
        problem, result = self._problem, self._result
        route, measures = result.plan.routes[index], result.routes[index]
        times = result.times[index] if result.times else None
        pause = sum(times.pause) / 2 if times and times.pause else np.inf
        legs, count = problem.travel.legs(ways), len(route.stops)
        load = problem.aboard(route.truck) if number == 1 else 0.0
        stops = []
        for k, way in enumerate(ways[1 : count + 1]):
            node, visits = problem.node_at(way), self._visits[route.stops[k]]
            line = _street_line(problem.places[node], turned=way != node)
            amount, arrival = float(problem.means[node]) / len(visits), times.arrivals[k] if times else None
            load += amount
            stop = Stop(
                point=problem.places[node],
                amount=amount,
                load=load,
                fill_chance=measures.fills_at[k],
                arrival=arrival,
                u_turn=legs[k + 1].u_turn,
                spot=problem.travel.spots[node] if line is None else line[0],
                line=line,
                part=(visits.index((arrival or 0.0, index, k)) + 1, len(visits)),
                halt=int(problem.halts[way]),
                site_when_full=_yard(problem, self._sites_when_full[index][k]),
                after_break=(arrival or 0.0) > pause,
            )
            stops.append(stop)
        onward = zip(ways[count + 1 :], legs[count:], strict=True)
        endings = [Ending(_yard(problem, way), drive_along(leg)) for way, leg in onward]
        start, tasks = _yard(problem, ways[0]), tasks_of(stops, legs, self.backdrop)
        return Trip(route.truck, number, route_colour(index), start, tasks, endings, measures, times)


def _street_line(point: Point, *, turned: bool) -> Floats | None:
    """The second way of a walked street is only the truck's other heading at its corner."""
    if not point.street or len(point.street.geometry) < 2:
        return None
    line = np.array(point.street.geometry, float)
    return line[::-1] if turned and not point.street.walked else line


def _yard(problem: Problem, node: int) -> Yard:
    point = problem.place(node)
    if node in problem.sites:
        return Yard("site", node, point)
    return Yard("garage" if node in problem.garages else "underway", node, point)
