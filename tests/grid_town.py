"""A judged plan in a town of square blocks, for the tests of exports and charts."""

import datetime as dt
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import FRONTIER, Plan, Route
from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.domain.travel import Leg, Step
from engine.evaluation.compare import compare

BLOCK, METRES = 0.001, 111.0
DATE = dt.date(2027, 1, 4)


@dataclass(frozen=True, eq=False)
class GridTravel:
    """A truck drives east or west along a Street, then north or south along an Avenue."""

    spots: np.ndarray
    kind: str = "roads"
    u_turns: frozenset = frozenset()
    own_times: bool = False
    own_roads: bool = False

    @property
    def other_way(self):
        return np.arange(len(self.spots))

    def between(self, origins, ends):
        metres = np.abs(self.spots[origins] - self.spots[ends]).sum(axis=-1) / BLOCK * METRES
        return metres, metres / 10

    def table(self, origins, ends):
        return self.between(np.asarray(origins, int)[:, None], np.asarray(ends, int))

    def legs(self, nodes):
        return [self._leg(a, b) for a, b in pairwise(nodes)]

    def streets(self):
        ends = np.arange(-40, 41) * BLOCK
        lines = [np.array([(at, ends[0]), (at, ends[-1])]) for at in ends]
        return [*lines, *(line[:, ::-1] for line in lines)] if self.kind == "roads" else []

    def street_names(self):
        names = [f"{kind} {number}" for kind in ("Avenue", "Street") for number in range(-40, 41)]
        return names if self.kind == "roads" else []

    def _leg(self, a, b):
        if self.kind != "roads":
            return Leg(self.spots[[a, b]])
        (x, y), (to_x, to_y) = self.spots[[a, b]]
        steps = [
            Step("straight", f"Street {round(y / BLOCK)}", abs(to_x - x) / BLOCK * METRES),
            Step("left", f"Avenue {round(to_x / BLOCK)}", abs(to_y - y) / BLOCK * METRES),
        ]
        line = np.array([(x, y), (to_x, y), (to_x, to_y)])
        return Leg(line, tuple(step for step in steps if step.length), a in self.u_turns)


def town_points(count, *, seed=0, reach=12):
    """Points at random corners, in the order of a sweep through the town. Each holds about 100 kg."""
    corners = sorted(map(tuple, np.random.default_rng(seed).integers(-reach, reach + 1, (count, 2))))
    return [
        Point(f"p{k}", f"Bin-{k:04}", y * BLOCK, x * BLOCK, 100.0, 20.0, address=f"Address {k}")
        for k, (x, y) in enumerate(corners, 1)
    ]


def town_comparison(points=None, *, per_trip=5, trucks=2, fleet=None, travel=None, **fields):
    """`rec` takes `per_trip` points a trip, which nearly fills a truck; `dm` drives its trips backwards."""
    points = points or town_points(15)
    fleet = fleet or Fleet((Truck(100 * per_trip + 40),) * 2)
    depot = Point("0", "Sorting plant", -20 * BLOCK, 0)
    underway = [truck.at for truck in fields.get("underway", ())]
    places = [depot, *points, *fields.get("other_sites", ()), *fleet.garages, *underway]
    roads = replace(GridTravel(np.array([(place.lon, place.lat) for place in places])), **(travel or {}))
    fields = {"name": "Gridville", "date": DATE, **fields}
    problem = Problem(depot=depot, points=tuple(points), travel=roads, fleet=fleet, **fields)

    def plan(key, size, step=1):
        ids = [point.id for point in points]
        trips = [ids[first : first + size][::step] for first in range(0, len(ids), size)]
        return Plan(key, tuple(Route(k % trucks + 1, tuple(trip)) for k, trip in enumerate(trips)))

    plans = [plan("dm", per_trip, -1), plan("rec", per_trip), plan(f"{FRONTIER}1", max(per_trip - 2, 1))]
    return compare(problem, plans, Settings(days=400))


def benchmark_comparison():
    return town_comparison(unit="", date=None, travel={"kind": "matrix"})
