"""A plan as its drivers see it: trucks, their trips and their stops. Every export starts from this."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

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


@dataclass(frozen=True, slots=True)
class Stop:
    number: int
    """Counted from 1 in each trip."""
    point: Point
    amount: float
    load: float
    """What the truck carries after this stop, on the average day."""
    fill_chance: float
    arrival: float | None
    u_turn: bool


@dataclass(frozen=True, eq=False)
class Trip:
    truck: int
    number: int
    """Counted from 1 for each truck."""
    colour: str
    nodes: list[int]
    """The start, the stops, the depot and, after a last trip, the garage. `legs` lie between them."""
    legs: list[Leg]
    stops: list[Stop]
    measures: RouteMeasures
    times: TripTimes | None

    @cached_property
    def line(self) -> Floats:
        """The whole drive, as rows of (lon, lat)."""
        return np.vstack([leg.line for leg in self.legs])

    @property
    def break_after(self) -> int | None:
        """The number of the stop that the break follows: 0 is the start, and the depot counts as a stop."""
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
    trips: dict[int, list[Trip]] = {}
    for index, nodes in enumerate(trip_ways(problem, result.plan.routes)):
        progress.check()
        earlier = trips.setdefault(result.plan.routes[index].truck, [])
        earlier.append(_trip(problem, result, index, nodes, len(earlier) + 1))
    fleet = problem.fleet
    trucks = [
        TruckDay(n, plain(fleet.label(n), 80), fleet.truck(n).capacity, trips[n]) for n in sorted(trips)
    ]
    return Itinerary(comparison, result, trucks)


def _trip(problem: Problem, result: Result, index: int, nodes: list[int], number: int) -> Trip:
    route, measures = result.plan.routes[index], result.routes[index]
    times = result.times[index] if result.times else None
    legs = problem.travel.legs(nodes)
    amounts = problem.means[nodes[1 : len(route.stops) + 1]].tolist()
    stops = [
        Stop(
            number=k + 1,
            point=problem.place(nodes[k + 1]),
            amount=amounts[k],
            load=load,
            fill_chance=measures.fills_at[k],
            arrival=times.arrivals[k] if times else None,
            u_turn=legs[k + 1].u_turn,
        )
        for k, load in enumerate(accumulate(amounts))
    ]
    return Trip(route.truck, number, route_colour(index), nodes, legs, stops, measures, times)
