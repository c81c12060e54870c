"""A plan as its drivers see it: trucks, their trips and their stops. Every export starts from this."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain, zip_longest
from typing import Literal

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison, Result, RouteMeasures, TripTimes
from engine.domain.plan import trip_ways
from engine.domain.point import Point, Unserved
from engine.domain.problem import Problem
from engine.domain.travel import Leg
from engine.export.backdrop import Backdrop
from engine.export.palette import route_colour
from engine.export.plain_text import plain

_FAULTS_NAMED = 10
_LIKELY = 0.01
_Parts = dict[tuple[int, int], tuple[int, int]]
"""`Stop.part`, by the index of a route and of a stop in it."""


@dataclass(frozen=True, slots=True)
class Yard:
    """A place where a trip begins or ends."""

    kind: Literal["site", "garage", "underway"]
    node: int
    point: Point


@dataclass(frozen=True, eq=False, slots=True)
class Stop:
    number: int
    """Counted from 1 in each trip."""
    point: Point
    way: int
    amount: float
    """What this visit takes."""
    load: float
    """What the truck carries after this stop, on the average day."""
    fill_chance: float
    arrival: float | None
    u_turn: bool
    spot: Floats
    """The (lon, lat) where the truck begins the stop."""
    line: Floats | None
    """A street, in the direction in which it is collected or walked."""
    part: tuple[int, int]
    """Which of how many visits this is, to a point that is shared among loads."""
    same_halt: bool
    """The truck has not moved since the stop before."""

    @property
    def walked(self) -> bool:
        return bool(self.point.street and self.point.street.walked)

    @property
    def collected_line(self) -> Floats | None:
        """What the truck drives while it collects."""
        return None if self.walked else self.line


@dataclass(frozen=True, eq=False)
class Trip:
    truck: int
    number: int
    """Counted from 1 for each truck."""
    colour: str
    start: Yard
    stops: list[Stop]
    site: Yard
    home: Yard | None
    """Where the truck goes on to after its last trip, unless it lives at the site."""
    legs: list[Leg]
    """One leads to each stop, and one to each of `ends`."""
    measures: RouteMeasures
    times: TripTimes | None

    @property
    def ends(self) -> list[Yard]:
        return [self.site, self.home] if self.home else [self.site]

    @property
    def yards(self) -> list[Yard]:
        return list({yard.node: yard for yard in (self.start, *self.ends)}.values())

    @cached_property
    def has_streets(self) -> bool:
        return any(stop.point.street for stop in self.stops)

    @cached_property
    def spots(self) -> Floats:
        return np.array([stop.spot for stop in self.stops]).reshape(-1, 2)

    @cached_property
    def line(self) -> Floats:
        """The whole drive, as rows of (lon, lat)."""
        streets = (stop.collected_line for stop in self.stops)
        pieces = chain.from_iterable(zip_longest((leg.line for leg in self.legs), streets))
        return np.vstack([piece for piece in pieces if piece is not None])

    @property
    def break_after(self) -> int | None:
        """The number of the stop that the break follows: 0 is the start, and the site counts as a stop."""
        if not self.times or not self.times.pause:
            return None
        middle = sum(self.times.pause) / 2
        return sum(time < middle for time in (*self.times.arrivals, self.times.unload))

    @cached_property
    def likely_fills(self) -> list[Stop]:
        """The few stops at which the truck most often fills up, in driving order."""
        if self.measures.overflow_probability < _LIKELY:
            return []
        likeliest = sorted(self.stops, key=lambda stop: -stop.fill_chance)[:3]
        kept = [stop for stop in likeliest if stop.fill_chance >= likeliest[0].fill_chance / 10]
        return sorted(kept, key=lambda stop: stop.number)


@dataclass(frozen=True, eq=False)
class TruckDay:
    number: int
    label: str
    capacity: float
    trips: list[Trip]

    @property
    def distance(self) -> float:
        return sum(trip.measures.distance for trip in self.trips)

    @property
    def load(self) -> float:
        return sum(trip.measures.load for trip in self.trips)

    @property
    def stop_count(self) -> int:
        return sum(len(trip.stops) for trip in self.trips)


@dataclass(frozen=True, eq=False)
class Itinerary:
    comparison: Comparison
    result: Result
    trucks: list[TruckDay]
    """Those that go out, by number."""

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
    def backdrop(self) -> Backdrop:
        return Backdrop(self.problem.travel)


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
    routes = result.plan.routes
    parts = _parts(result)
    trips: dict[int, list[Trip]] = {}
    for index, ways in enumerate(trip_ways(problem, routes)):
        progress.check()
        earlier = trips.setdefault(routes[index].truck, [])
        earlier.append(_trip(problem, result, index, ways, len(earlier) + 1, parts))
    fleet = problem.fleet
    trucks = [
        TruckDay(n, plain(fleet.label(n), 80), fleet.truck(n).capacity, trips[n]) for n in sorted(trips)
    ]
    return Itinerary(comparison, result, trucks)


def _parts(result: Result) -> _Parts:
    visits: dict[str, list[tuple[float, int, int]]] = {}
    for index, route in enumerate(result.plan.routes):
        for k, stop in enumerate(route.stops):
            visits.setdefault(stop, []).append(
                (result.times[index].arrivals[k] if result.times else 0, index, k)
            )
    return {
        (index, k): (turn, len(found))
        for found in visits.values()
        for turn, (_, index, k) in enumerate(sorted(found), 1)
    }


def _trip(problem: Problem, result: Result, index: int, ways: list[int], number: int, parts: _Parts) -> Trip:
    route, measures = result.plan.routes[index], result.routes[index]
    times = result.times[index] if result.times else None
    legs = problem.travel.legs(ways)
    load = problem.aboard(route.truck) if number == 1 else 0.0
    stops = []
    for k, way in enumerate(ways[1 : len(route.stops) + 1]):
        node = problem.node_at(way)
        line = _street_line(problem.places[node], turned=way != node)
        amount = float(problem.means[node]) / parts[index, k][1]
        load += amount
        stops.append(
            Stop(
                number=k + 1,
                point=problem.places[node],
                way=way,
                amount=amount,
                load=load,
                fill_chance=measures.fills_at[k],
                arrival=times.arrivals[k] if times else None,
                u_turn=legs[k + 1].u_turn,
                spot=problem.travel.spots[node] if line is None else line[0],
                line=line,
                part=parts[index, k],
                same_halt=bool(k and problem.halts[way] == problem.halts[ways[k]]),
            )
        )
    start, site, *home = (_yard(problem, way) for way in (ways[0], *ways[len(stops) + 1 :]))
    colour = route_colour(index)
    return Trip(
        route.truck, number, colour, start, stops, site, next(iter(home), None), legs, measures, times
    )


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
