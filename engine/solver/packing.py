"""Packing whole trips into the trucks' days."""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, islice

from engine.base.arrays import Floats
from engine.domain.problem import DEPOT
from engine.rules.clock import Clock
from engine.rules.insertion import Days
from engine.solver.packing_trips import Day, Trip, extended, trip_of, trucks_for

Packing = dict[int, Day]

_REORDERED_TRIPS = 12  # a longer day takes new trips only at its end
_TRIES = 10_000  # of a trip on a truck, for each kind of search


@dataclass(frozen=True, eq=False)
class Packer:
    """What is to be packed into: the clock, the room that each node takes, and the trucks."""

    clock: Clock
    loads: Floats
    locked: Mapping[int, Sequence[tuple[int, ...]]]
    """For every truck that can take work, the trips that it must keep."""

    @cached_property
    def _deadline(self) -> float:
        return self.clock.end - float(self.clock.drive(DEPOT, self.clock.problem.home(1)))

    def trip(self, nodes: Sequence[int]) -> Trip:
        trucks = trucks_for(self.clock, self.loads, nodes, self.locked)
        return replace(trip_of(self.clock, nodes, trucks), backwards=trip_of(self.clock, nodes[::-1], trucks))

    def day(self, trips: Sequence[Trip]) -> Day | None:
        return extended(Day((), self.clock.leave), trips, self._deadline)

    def packing(self, days: Mapping[int, Sequence[tuple[int, ...]]]) -> Packing | None:
        """Days as they are given, or None if one of them breaks a rule of time."""
        packing = {}
        for truck, kept in self.locked.items():
            trips = [
                trip_of(self.clock, nodes, [truck], locked=True) if nodes in kept else self.trip(nodes)
                for nodes in days.get(truck, ())
            ]
            if (day := self.day(trips)) is None:
                return None
            packing[truck] = day
        return packing

    def length(self, day: Day) -> float:
        """In whole millimetres, so that the order of a sum decides nothing."""
        problem = self.clock.problem
        return round(day.length + float(problem.distances[DEPOT, problem.home(1)]), 3) if day.trips else 0.0

    def fill(self, trips: Iterable[Trip], *, share: bool) -> tuple[Packing, list[Trip]]:
        """Give each trip in turn to the truck with least work, or else most. Also returns those left over."""
        packing, left = self.packing(self.locked) or {}, []
        for trip in trips:
            trucks = sorted(trip.trucks, key=lambda n: (packing[n].free_at * (1 if share else -1), n))
            for truck in trucks:
                if day := self._with(packing[truck], trip):
                    packing[truck] = day
                    break
            else:
                left.append(trip)
        return packing, left

    def pack(self, trips: Sequence[Sequence[int]]) -> Packing | None:
        """All of the trips within the rules, or None.

        Within a shift the shortest packing wins. Without one nothing would stop one truck from driving
        every trip, so the work is shared.
        """
        order = sorted(map(self.trip, trips), key=lambda trip: (len(trip.trucks), -trip.duration))
        shared, left = self.fill(order, share=True)
        if not left and self.clock.end == math.inf:
            return shared
        found = [] if left else [shared]
        shuffler = random.Random(0)
        for attempt in range(min(40, 1 + _TRIES // (1 + len(order) * len(self.locked)))):
            packing, left = self.fill(order, share=attempt % 2 == 1)
            if not left:
                found.append(packing)
                break
            # What did not fit goes first next time.
            first = {trip.nodes for trip in left}
            order = sorted(order, key=lambda trip: (trip.nodes not in first, shuffler.random()))
        improved = [self.improve(packing, self.shortness) for packing in found]
        return min(improved, key=lambda packing: self.shortness(list(packing.values())), default=None)

    def shortness(self, days: Sequence[Day]) -> tuple[float, float]:
        return round(sum(map(self.length, days)), 2), self.evenness(days)[0]

    def evenness(self, days: Sequence[Day]) -> tuple[float, float]:
        squares = sum((day.free_at - self.clock.leave) ** 2 for day in days)
        return round(squares), sum(map(self.length, days))

    def improve(self, packing: Packing, cost: Callable[[Sequence[Day]], tuple[float, float]]) -> Packing:
        """Move and swap whole trips between two trucks while that lowers the cost."""
        packing, tries, improved = dict(packing), _TRIES, True
        while improved:
            improved = False
            for one, other in combinations(packing, 2):
                if not packing[one].trips and not packing[other].trips:
                    continue
                before = cost([packing[one], packing[other]])
                for first, second in islice(self._exchanges(packing, one, other), tries):
                    tries -= 1
                    if first and second and cost([first, second]) < before:
                        packing[one], packing[other], improved = first, second, True
                        break
                if not tries:
                    return packing
        return packing

    def _exchanges(self, packing: Packing, one: int, other: int) -> Iterator[tuple[Day | None, Day | None]]:
        for given in (None, *(trip for trip in packing[one].trips if other in trip.trucks)):
            for taken in (None, *(trip for trip in packing[other].trips if one in trip.trucks)):
                if given or taken:
                    yield self._swap(packing[one], given, taken), self._swap(packing[other], taken, given)

    def _swap(self, day: Day, given: Trip | None, taken: Trip | None) -> Day | None:
        rest = self.day([trip for trip in day.trips if trip is not given]) if given else day
        return self._with(rest, taken) if rest and taken else rest

    def _with(self, day: Day, trip: Trip) -> Day | None:
        """The shortest day with one more trip. It keeps its direction unless the other is better."""
        ways = [trip]
        if trip.backwards and trip.backwards.length + trip.backwards.approach[1][1] <= self._longest(trip):
            ways.append(trip.backwards)
        busy = sum(other.duration for other in day.trips) + min(way.duration for way in ways)
        if self.clock.leave + busy > self._deadline + 1:
            return None
        days = [extended(day, [way], self._deadline) for way in ways]
        if len(day.trips) < _REORDERED_TRIPS:
            places = range(len(day.trips))
            days += [self.day((*day.trips[:at], way, *day.trips[at:])) for way in ways for at in places]
        return min(filter(None, days), key=lambda day: (self.length(day), round(day.free_at)), default=None)

    @staticmethod
    def _longest(trip: Trip) -> float:
        """One-way streets can make a trip far longer backwards, and then PyVRP will do better."""
        return 1.01 * (trip.length + trip.approach[1][1])


def days_of(packing: Packing) -> Days:
    return {truck: [trip.nodes for trip in day.trips] for truck, day in packing.items()}
