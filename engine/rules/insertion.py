"""Fitting left-out points into the gaps of the trucks' days, one by one, within every rule."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.base.arrays import Floats
from engine.domain.plan import Route
from engine.domain.problem import DEPOT, Problem
from engine.rules.clock import Clock

Trips = list[tuple[int, ...]]
Days = dict[int, Trips]
"""By truck: the nodes of each of its trips."""

_GAP = np.dtype(
    [
        ("truck", int),
        ("trip", int),
        ("place", int),  # in the trip; -1 for a new trip before it
        ("before", int),
        ("after", int),
        ("room", float),
        ("leave", float),  # when the truck leaves `before`
        ("leg", float),  # the drive from `before` to `after`
        ("latest", float),  # the latest arrival at `after` that keeps the rules
        ("tail", float),  # from `after` until home, without waiting
        ("end", float),  # when the truck gets home as things are
    ]
)


def routes_from_days(problem: Problem, days: Days) -> tuple[Route, ...]:
    return tuple(
        Route(truck, tuple(problem.points[node - 1].id for node in trip))
        for truck in sorted(days)
        for trip in days[truck]
    )


def in_turn(clock: Clock, nodes: Iterable[int]) -> list[int]:
    """An order in which to insert: those that close first, and otherwise each the nearest to the last."""
    distances, left = clock.problem.distances, np.array(sorted(nodes), int)
    chain = [int(left[distances[DEPOT, left].argmax()])] if len(left) else []
    while len(chain) and len(left := left[left != chain[-1]]):
        chain.append(int(left[distances[chain[-1], left].argmin()]))
    return sorted(chain, key=lambda node: clock.closes[node])


class Gaps:
    """The trucks' days and the gaps in them. Trips in `closed` take no more stops."""

    def __init__(
        self,
        clock: Clock,
        loads: Floats,
        days: Mapping[int, Sequence[tuple[int, ...]]],
        closed: Collection[tuple[int, ...]] = (),
    ) -> None:
        self.days: Days = {truck: list(trips) for truck, trips in days.items()}
        self._clock, self._loads, self._closed = clock, loads, closed
        self._gaps: NDArray[Any] = np.concatenate([np.empty(0, _GAP), *map(self._gaps_of, days)])

    def add_truck(self, truck: int) -> None:
        self.days[truck] = []
        self._renew(truck)

    def insert(self, node: int, *, evenly: bool = False) -> bool:
        """Put a point where it takes least time or, if `evenly`, where it least extends the longest day."""
        clock, gaps = self._clock, self._gaps
        begin = np.maximum(gaps["leave"] + clock.drive(gaps["before"], node), clock.opens[node])
        via_depot = clock.drive(node, DEPOT) + clock.service[DEPOT] + clock.drive(DEPOT, gaps["after"])
        onward = np.where(gaps["place"] < 0, via_depot, clock.drive(node, gaps["after"]))
        arrival = begin + clock.service[node] + onward
        fits = (
            (begin <= clock.closes[node]) & (arrival <= gaps["latest"]) & (self._loads[node] <= gaps["room"])
        )
        if allowed := clock.problem.place(node).trucks:
            fits &= np.isin(gaps["truck"], list(allowed))
        if not fits.any():
            return False
        cost = arrival - gaps["leave"] - gaps["leg"]
        if evenly:
            cost += 2 * np.maximum(arrival + gaps["tail"] - gaps["end"].max(), 0)
        truck, trip, place = gaps[np.where(fits, cost, np.inf).argmin()].item()[:3]
        trips = self.days[truck]
        if place < 0:
            trips.insert(trip, (node,))
        else:
            trips[trip] = (*trips[trip][:place], node, *trips[trip][place:])
        self._renew(truck)
        return True

    def _renew(self, truck: int) -> None:
        first, last = (
            np.flatnonzero(mine)[[0, -1]] if (mine := self._gaps["truck"] == truck).any() else (0, -1)
        )
        self._gaps = np.concatenate([self._gaps[:first], self._gaps_of(truck), self._gaps[last + 1 :]])

    def _gaps_of(self, truck: int) -> NDArray[Any]:
        clock, trips = self._clock, self.days[truck]
        nodes = clock.day_nodes(trips)
        offsets, begins = clock.offsets(nodes), clock.begins(nodes)
        closes = np.append(clock.closes[nodes[1:-1]], clock.end)
        capacity = clock.problem.fleet.truck(truck).capacity * (1 + 1e-9)
        rooms = [-1 if trip in self._closed else capacity - self._loads[list(trip)].sum() for trip in trips]
        sizes = [*(len(trip) + 1 for trip in trips), 1]
        firsts = np.cumsum(sizes) - sizes

        gaps = np.empty(len(nodes) - 1, _GAP)
        gaps["truck"], gaps["before"], gaps["after"] = truck, nodes[:-1], nodes[1:]
        gaps["trip"] = np.repeat(np.arange(len(sizes)), sizes)
        gaps["place"] = np.arange(len(gaps)) - np.repeat(firsts, sizes)
        gaps["room"] = np.repeat([*rooms, -1], sizes)
        gaps["leave"] = np.append(clock.leave, begins[1:-1] + clock.service[nodes[1:-1]])
        gaps["leg"] = clock.drive(nodes[:-1], nodes[1:]) if trips else 0
        gaps["latest"] = offsets[1:] + np.minimum.accumulate((closes - offsets[1:])[::-1])[::-1]
        gaps["tail"], gaps["end"] = offsets[-1] - offsets[1:], begins[-1]
        new_trips = gaps[firsts]
        new_trips["place"], new_trips["room"] = -1, capacity
        return np.concatenate([gaps, new_trips])
