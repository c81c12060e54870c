"""Small problems for tests."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.domain.travel import Leg

DEPOT = Point("0", "Depot")


@dataclass(frozen=True, eq=False)
class TableTravel:
    """Distances between ways from a table, driven at 10 m/s unless there are `times`."""

    distances: np.ndarray
    spots: np.ndarray
    other_way: np.ndarray
    times: np.ndarray | None = None
    kind = "matrix"

    @property
    def own_times(self):
        return self.times is not None

    def between(self, origins, ends):
        metres = self.distances[origins, ends]
        return metres, metres / 10 if self.times is None else self.times[origins, ends]

    def table(self, origins, ends):
        return self.between(*np.ix_(origins, ends))

    def legs(self, ways):
        nodes = np.minimum(ways, self.other_way[list(ways)])
        return [Leg(self.spots[[a, b]]) for a, b in pairwise(nodes)]

    def streets(self):
        return []

    def street_names(self):
        return []


def problem_from_matrix(
    distances,
    means=(),
    *,
    sds=None,
    capacity=10,
    fleet=None,
    points=None,
    distribution="normal",
    depot=DEPOT,
    times=None,
    two_ways=(),
    **fields,
):
    """Points are named "1", "2", ... after their nodes, unless `points` gives them.

    The table's rows are in the order of `Problem.places`, and then the second ways of the nodes `two_ways`.
    """
    if points is None:
        sds = [0] * len(means) if sds is None else sds
        points = [
            Point(
                str(node), f"Point {node}", node / 1000, node % 3 / 1000, mean, sd, distribution=distribution
            )
            for node, (mean, sd) in enumerate(zip(means, sds, strict=True), 1)
        ]
    fleet = fleet or Fleet((Truck(capacity), Truck(capacity)))
    problem = Problem(depot=depot, points=tuple(points), travel=None, fleet=fleet, **fields)
    spots = np.array([(place.lon, place.lat) for place in problem.places])
    other_way = np.array([*range(len(spots)), *two_ways])
    other_way[list(two_ways)] = range(len(spots), len(other_way))
    times = None if times is None else np.array(times, float)
    return replace(problem, travel=TableTravel(np.array(distances, float), spots, other_way, times))


def random_distances(rng, size, directed=True):
    """Metres between places in a 5 km square. The triangle inequality holds."""
    xy = rng.uniform(0, 5000, (size, 2))
    distances = np.hypot(*(xy[:, None] - xy).T)
    if directed:
        distances *= rng.uniform(1, 1.6, (size, size))
        for via in range(size):
            distances = np.minimum(distances, distances[:, [via]] + distances[via])
    return distances


def random_problem(seed, size, *, directed=True, capacity=1000, spread=0.25, **options):
    rng = np.random.default_rng(seed)
    means = rng.integers(50, 400, size).astype(float)
    distances = random_distances(rng, size + 1, directed)
    return problem_from_matrix(distances, means, sds=means * spread, capacity=capacity, **options)
