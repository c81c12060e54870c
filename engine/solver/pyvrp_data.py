"""Our problem in PyVRP's terms, and its solutions in ours.

PyVRP counts in whole numbers. A typical round trip, the largest truck and about three hours are each
10^9 of its units, so that no unit of ours matters and one penalty suits all three.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyvrp

from engine.base.arrays import Floats, Ints
from engine.domain.problem import DEPOT
from engine.rules.insertion import Days
from engine.solver.packing import Packer
from engine.solver.packing_trips import Trip, trip_of

_WHOLE = 10**9
_PER_SECOND = 10**5
_NEVER = 10**16
_ORIGIN, _DEPOT, _HOME, _FIRST_CLIENT = range(4)
_OVERTIME_COST = 30
_BAN = _WHOLE // 20


class Model:
    """Clients are the points to serve, then the locked trips, each of which fills its own truck.

    With `optional`, points may be left out. Work after `even_at` costs extra, which evens out the days.
    """

    def __init__(
        self, packer: Packer, nodes: Sequence[int], *, optional: bool = False, even_at: float | None = None
    ) -> None:
        self._packer, self._clock, self._problem = packer, packer.clock, packer.clock.problem
        self._nodes = list(nodes)
        self._locked = [
            trip_of(packer.clock, trip, [truck]) for truck, trips in packer.locked.items() for trip in trips
        ]
        self._visits = [*((node,) for node in nodes), *(trip.nodes for trip in self._locked)]
        self._client_of = {visit: client for client, visit in enumerate(self._visits)}

        # Alike trucks form a type. A type that is banned somewhere has a load dimension with no room in it.
        limits = [self._problem.place(node).trucks for node in nodes] + [trip.trucks for trip in self._locked]
        limited = [(client, trucks) for client, trucks in enumerate(limits) if trucks]
        self._types: dict[tuple[float, frozenset[int]], list[int]] = {}
        for truck in packer.locked:
            banned = frozenset(client for client, trucks in limited if truck not in trucks)
            self._types.setdefault((self._problem.fleet.truck(truck).capacity, banned), []).append(truck)
        self._bans = list(dict.fromkeys(banned for _, banned in self._types if banned))

        distances, durations = self._matrices()
        prize = 3 * int(distances[_ORIGIN].max() + distances[:, _HOME].max()) + _WHOLE if optional else 0
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0)] * len(distances),
            [*self._point_clients(prize), *map(self._trip_client, self._locked)],
            [
                pyvrp.Depot(_ORIGIN),
                pyvrp.Depot(_DEPOT, service_duration=self._ticks(self._clock.service[DEPOT])),
                pyvrp.Depot(_HOME),
            ],
            [self._vehicle_type(*kind, len(trucks), even_at) for kind, trucks in self._types.items()],
            [distances],
            [durations],
        )

    def solution(self, days: Days) -> pyvrp.Solution:
        routes = []
        for kind, trucks in enumerate(self._types.values()):
            for trips in filter(None, map(days.get, trucks)):
                activities = []
                for trip in trips:
                    visits = [trip] if trip in self._client_of else [(node,) for node in trip]
                    activities += [
                        pyvrp.Activity(pyvrp.ActivityType.CLIENT, self._client_of[v]) for v in visits
                    ]
                    activities.append(pyvrp.Activity(pyvrp.ActivityType.DEPOT, _DEPOT))
                routes.append(pyvrp.Route(self.data, activities[:-1], kind))
        return pyvrp.Solution(self.data, routes)

    def days(self, solution: pyvrp.Solution) -> Days:
        days: Days = {truck: [] for truck in self._packer.locked}
        free = [iter(trucks) for trucks in self._types.values()]
        for route in solution.routes():
            trips: list[list[int]] = []
            for activity in route:
                if activity.is_depot():
                    trips.append([])
                else:
                    trips[-1] += self._visits[activity.idx]
            days[next(free[route.vehicle_type()])] = [tuple(trip) for trip in trips if trip]
        return days

    def _matrices(self) -> tuple[Any, Any]:
        """PyVRP lets a truck go home loaded, so every way to its home runs through the depot."""
        problem, clock = self._problem, self._clock
        sources = np.array([problem.origin(1), DEPOT, DEPOT, *(visit[-1] for visit in self._visits)])[:, None]
        targets = np.array([problem.origin(1), DEPOT, DEPOT, *(visit[0] for visit in self._visits)])
        metres, seconds = problem.distances[sources, targets].astype(float), clock.drive(sources, targets)
        metres[:, _HOME] += problem.distances[DEPOT, problem.home(1)]
        seconds[:, _HOME] += clock.drive(DEPOT, problem.home(1))
        seconds[_FIRST_CLIENT:, _HOME] += clock.service[DEPOT]
        metres[_ORIGIN, _HOME] = seconds[_ORIGIN, _HOME] = 0  # a truck that stays at home
        metres *= _WHOLE / max(float((metres[_ORIGIN] + metres[:, _HOME]).mean()), 1e-9)
        seconds *= _PER_SECOND
        return _whole(metres), _whole(seconds)

    def _point_clients(self, prize: int) -> list[pyvrp.Client]:
        clock, clients = self._clock, []
        for client, node in enumerate(self._nodes):
            # Rounded down, so that a truck can be exactly full; never nothing, so none joins a locked trip.
            load = max(1, math.floor(self._packer.loads[node] / self._problem.capacity * _WHOLE + 1e-3))
            hours = (clock.opens[node], clock.closes[node])
            clients.append(self._client(client, load, clock.service[node], hours, prize))
        return clients

    def _trip_client(self, trip: Trip) -> pyvrp.Client:
        clock, (truck,) = self._clock, trip.trucks
        to_depot = float(clock.drive(trip.nodes[-1], DEPOT)) + clock.service[DEPOT]
        duration = trip.duration - to_depot + max(0.0, trip.earliest - trip.latest)
        load = self._room(self._problem.fleet.truck(truck).capacity)
        return self._client(self._client_of[trip.nodes], load, duration, (trip.earliest, trip.latest), 0)

    def _client(
        self, client: int, load: int, service: float, hours: tuple[float, float], prize: int
    ) -> pyvrp.Client:
        opens, closes = (self._ticks(time - self._clock.leave) for time in hours)
        return pyvrp.Client(
            _FIRST_CLIENT + client,
            pickup=[load, *(_BAN * (client in banned) for banned in self._bans)],
            service_duration=self._ticks(service),
            tw_early=min(opens, closes),
            prize=prize,
            required=not prize,
            **({"tw_late": closes} if closes < _NEVER else {}),  # type: ignore[arg-type]
        )

    def _vehicle_type(
        self, capacity: float, banned: frozenset[int], count: int, even_at: float | None
    ) -> pyvrp.VehicleType:
        clock = self._clock
        kind = pyvrp.VehicleType(
            count,
            [self._room(capacity), *(0 if banned == ban else _NEVER for ban in self._bans)],
            start_depot=_ORIGIN,
            end_depot=_HOME,
            reload_depots=[_DEPOT],
        )
        if clock.end < math.inf:
            kind = kind.replace(tw_late=self._ticks(clock.end - clock.leave), start_late=0)
        if even_at is not None:
            even = self._ticks(even_at - clock.leave)
            kind = kind.replace(
                start_late=0, shift_duration=even, max_overtime=_NEVER, unit_overtime_cost=_OVERTIME_COST
            )
        return kind

    def _room(self, capacity: float) -> int:
        return math.ceil(capacity / self._problem.capacity * _WHOLE - 1e-3)

    @staticmethod
    def _ticks(seconds: float) -> int:
        return round(min(max(seconds, 0) * _PER_SECOND, _NEVER))


def _whole(matrix: Floats) -> Ints:
    np.fill_diagonal(matrix, 0)
    return matrix.round(out=matrix).astype(np.int64)
