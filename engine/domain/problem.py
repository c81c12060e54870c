"""One day's planning problem, ready for the models."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.geometry import flat_scale
from engine.base.units import Unit
from engine.domain.fleet import Fleet, Underway
from engine.domain.point import Point, Unserved
from engine.domain.settings import Rates
from engine.domain.travel import Travel

DEPOT = 0

_HALT_METRES = 5


class Emptied(NamedTuple):
    """Where a full truck unloads before the rest of its day, and when it is ready to go on."""

    site: int
    ready: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Node 0 is the depot and node `i` is `points[i - 1]`. Then come `other_sites`, the fleet's garages, and
    the places of the trucks that are `underway`.

    A node's number is also that of its first way of being served. Second ways follow the last node.
    """

    depot: Point
    points: tuple[Point, ...]
    """Those that are due and that a truck can reach. Each has a mean and an sd."""
    travel: Travel
    fleet: Fleet
    other_sites: tuple[Point, ...] = ()
    unit: Unit = "kg"
    name: str = ""
    date: dt.date | None = None
    absent: frozenset[int] = frozenset()
    """The numbers of the trucks that are off or broken."""
    resume_at: int | None = None
    """When the rest of a day is planned: the time at which the trucks set off."""
    underway: tuple[Underway, ...] = ()
    """Trucks that resume from a place of their own. The others that have set off resume from the depot."""
    emptied: Mapping[int, Emptied] = field(default_factory=dict)
    collected: Mapping[int, float] = field(default_factory=dict)
    """By truck: what the stops that it has served today held on average."""
    rates: Rates = field(default_factory=Rates)
    familiar: Mapping[str, int] = field(default_factory=dict)
    """By id: the truck that served a point before."""
    unreachable: tuple[Unserved, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def is_benchmark(self) -> bool:
        """A VRPLIB or CARPLIB instance: no units, no clock, and positions that serve only for drawing."""
        return self.unit == ""

    @cached_property
    def places(self) -> tuple[Point, ...]:
        """By node."""
        yards = (*self.other_sites, *self.fleet.garages, *(truck.at for truck in self.underway))
        return (self.depot, *self.points, *yards)

    def node_at(self, way: int) -> int:
        return way if way < len(self.places) else int(self.travel.other_way[way])

    def place(self, way: int) -> Point:
        """The place of a node, or of either of its ways."""
        return self.places[self.node_at(way)]

    @cached_property
    def node_of(self) -> dict[str, int]:
        """Each point's node, by its id."""
        return {point.id: node for node, point in enumerate(self.points, 1)}

    @cached_property
    def sites(self) -> tuple[int, ...]:
        """The nodes where trucks unload, the depot first."""
        first = len(self.points) + 1
        return (DEPOT, *range(first, first + len(self.other_sites)))

    @cached_property
    def garages(self) -> tuple[int, ...]:
        """The nodes of the fleet's garages."""
        first = len(self.points) + len(self.sites)
        return tuple(range(first, first + len(self.fleet.garages)))

    def site_node(self, site: str) -> int:
        """The site with this id; the depot if there is none."""
        return next((node for node in self.sites if self.places[node].id == site), DEPOT)

    def home(self, truck: int) -> int:
        """The node where a truck ends its day."""
        garage = self.fleet.garage_of(truck)
        return DEPOT if garage is None else self.garages[self.fleet.garages.index(garage)]

    def origin(self, truck: int) -> int:
        """The node where a truck starts."""
        if truck in self.emptied:
            return self.emptied[truck].site
        for node, underway in enumerate(self.underway, len(self.places) - len(self.underway)):
            if underway.truck == truck:
                return node
        return DEPOT if self.fleet.has_set_off(truck, self.resume_at) else self.home(truck)

    def aboard(self, truck: int) -> float:
        """What a truck carries when it starts."""
        return 0.0 if truck in self.emptied else self._found_aboard(truck)

    def taken(self, truck: int) -> float:
        """How much of its daily limit a truck has used when it starts."""
        return max(self._found_aboard(truck), self.collected.get(truck, 0.0))

    def _found_aboard(self, truck: int) -> float:
        return next((underway.load for underway in self.underway if underway.truck == truck), 0.0)

    @cached_property
    def working(self) -> tuple[int, ...]:
        """The numbers of the trucks that can go out."""
        return tuple(n for n in range(1, len(self.fleet.trucks) + 1) if n not in self.absent)

    @cached_property
    def capacity(self) -> float:
        """The capacity of the largest truck that can go out."""
        return max(self.fleet.truck(number).capacity for number in self.working)

    @cached_property
    def means(self) -> Floats:
        """By node up to the last point, the depot's being zero; so are `sds` and `common_sds`."""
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
    def way_nodes(self) -> Ints:
        """By way: its node."""
        other = self.travel.other_way
        return np.asarray(np.minimum(np.arange(len(other)), other))

    @cached_property
    def street_lengths(self) -> Floats:
        """By way: the distance driven while collecting. Zero for all but streets."""
        return np.array([place.street.driven if place.street else 0.0 for place in self.places])[
            self.way_nodes
        ]

    @cached_property
    def halts(self) -> Ints:
        """By way: the first node of its halt. Bins in one place, with no drive between them, share a halt."""
        halts = np.arange(len(self.places))
        bins = np.array([node for node, point in enumerate(self.points, 1) if not point.street], int)
        if len(bins) > 1 and not self.is_benchmark:
            for first, second in self._close_pairs(bins):
                if halts[first] == first and halts[second] == second:
                    halts[second] = first
        return np.asarray(halts[self.way_nodes])

    def _close_pairs(self, bins: Ints) -> list[list[int]]:
        import shapely

        positions = np.array([(self.places[node].lon, self.places[node].lat) for node in bins])
        _, firsts, spot = np.unique(positions, axis=0, return_index=True, return_inverse=True)
        spots = shapely.points(positions[firsts] * flat_scale(float(positions[0, 1])))
        near = firsts[shapely.STRtree(spots).query(spots, "dwithin", _HALT_METRES)]
        pairs = np.hstack([near, [firsts[spot.ravel()], np.arange(len(bins))]])
        first, second = bins[np.unique(pairs[:, pairs[0] < pairs[1]], axis=1)]
        other = self.travel.other_way
        drives = [(first, second), (second, first), (first, other[second]), (other[second], first)]
        gaps = np.min([self.travel.between(*drive)[0] for drive in drives], axis=0)
        return list(np.column_stack([first, second])[gaps <= 2 * _HALT_METRES].tolist())
