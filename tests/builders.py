"""Small problems for tests."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.domain.travel import Leg


@dataclass(frozen=True, eq=False)
class TableTravel:
    """Distances from a table, driven at 10 m/s."""

    distances: np.ndarray
    spots: np.ndarray
    kind = "matrix"

    @property
    def durations(self):
        return self.distances / 10

    own_times = False

    @property
    def other_way(self):
        return np.arange(len(self.distances))

    def between(self, origins, ends):
        return self.distances[origins, ends].astype(float), self.durations[origins, ends].astype(float)

    def table(self, origins, ends):
        return self.distances[np.ix_(origins, ends)], self.durations[np.ix_(origins, ends)]

    def legs(self, nodes):
        return [Leg(self.spots[[a, b]]) for a, b in pairwise(nodes)]

    def streets(self):
        return []


def problem_from_matrix(
    distances, means=(), *, sds=None, capacity=10, fleet=None, points=None, distribution="normal", **fields
):
    """Points are named "1", "2", ... after their nodes, unless `points` gives them."""
    if points is None:
        sds = [0] * len(means) if sds is None else sds
        points = [
            Point(
                str(node), f"Point {node}", node / 1000, node % 3 / 1000, mean, sd, distribution=distribution
            )
            for node, (mean, sd) in enumerate(zip(means, sds, strict=True), 1)
        ]
    fleet = fleet or Fleet((Truck(capacity), Truck(capacity)))
    places = [Point("0", "Depot"), *points, *([fleet.garage] if fleet.garage else [])]
    travel = TableTravel(np.array(distances, float), np.array([(place.lon, place.lat) for place in places]))
    return Problem(depot=places[0], points=tuple(points), travel=travel, fleet=fleet, **fields)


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
