"""One day's planning problem, ready for the models."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.base.units import Unit
from engine.domain.fleet import Fleet
from engine.domain.point import Point, Unserved
from engine.domain.travel import Travel

DEPOT = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Node 0 is the depot, node `i` is `points[i - 1]`, and the garage, if any, comes last."""

    depot: Point
    points: tuple[Point, ...]
    """Those that are due and that a truck can reach. Each has a mean and an sd."""
    travel: Travel
    fleet: Fleet
    unit: Unit = "kg"
    name: str = ""
    date: dt.date | None = None
    absent: frozenset[int] = frozenset()
    """The numbers of the trucks that are off or broken."""
    resume_at: int | None = None
    """When the rest of a day is planned: the time at which the trucks leave the depot."""
    unreachable: tuple[Unserved, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def is_benchmark(self) -> bool:
        """A VRPLIB instance: no units, no clock, and positions that serve only for drawing."""
        return self.unit == ""

    @property
    def distances(self) -> Floats:
        return self.travel.distances

    @property
    def home(self) -> int:
        """The node where trucks end the day."""
        return len(self.points) + 1 if self.fleet.garage else DEPOT

    @property
    def origin(self) -> int:
        """The node where trucks start."""
        return self.home if self.resume_at is None else DEPOT

    @cached_property
    def working(self) -> tuple[int, ...]:
        """The numbers of the trucks that can go out."""
        return tuple(n for n in range(1, len(self.fleet.trucks) + 1) if n not in self.absent)

    @cached_property
    def capacity(self) -> float:
        """The capacity of the largest truck that can go out."""
        return max(self.fleet.truck(number).capacity for number in self.working)

    @cached_property
    def node_of(self) -> dict[str, int]:
        """Each point's node, by its id."""
        return {point.id: node for node, point in enumerate(self.points, 1)}

    def place(self, node: int) -> Point:
        if node == DEPOT:
            return self.depot
        return self.fleet.garage if self.fleet.garage and node == self.home else self.points[node - 1]

    @cached_property
    def means(self) -> Floats:
        """Mean amounts by node, the depot's being zero; so are `sds` and `common_sds`."""
        return np.array([0.0, *(point.mean or 0.0 for point in self.points)])

    @cached_property
    def sds(self) -> Floats:
        spreads = np.array([0.0, *(point.sd or 0.0 for point in self.points)])
        poisson = np.array([False, *(point.distribution == "poisson" for point in self.points)])
        return np.where(poisson, np.sqrt(self.means), spreads)

    @cached_property
    def common_sds(self) -> Floats:
        shared = [0.0 if point.distribution == "poisson" else point.common_sd for point in self.points]
        return np.minimum([0.0, *shared], self.sds)

    @cached_property
    def round_trips(self) -> Floats:
        """By node: the length of a detour to unload and back."""
        nodes = slice(len(self.points) + 1)
        return np.asarray(self.distances[nodes, DEPOT].astype(float) + self.distances[DEPOT, nodes])
