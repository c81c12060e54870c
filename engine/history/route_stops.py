"""Which points a ticket's route or truck collected."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Mapping

from engine.domain.history import SentTrip
from engine.domain.project import Project
from engine.tables.words import fold, plain_id

Listed = Mapping[tuple[str, dt.date | None], tuple[str, ...]]
"""The stops by `route_key` and date. Without a date they hold for any other day."""

_SHORTEST_PLATE = 5


def route_key(name: str) -> str:
    """`R-07`, `r 7` and `R7` are one route."""
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d]+", fold(plain_id(name))))


class RouteStops:
    """A route is looked for in the planner's list, then among the sectors, then among today's routes."""

    def __init__(self, project: Project, listed: Listed | None = None) -> None:
        sectors: dict[str, list[str]] = defaultdict(list)
        for point in project.points:
            if point.street and point.street.sector:
                sectors[route_key(point.street.sector)].append(point.id)
        today: dict[str, list[str]] = defaultdict(list)
        for route in project.current:
            today[route_key(route.name)] += route.stops
        own: Listed = {(key, None): tuple(stops) for key, stops in (today | sectors).items() if key}
        self._stops: Listed = {**own, **(listed or {})}
        self._keys = {key for key, _ in self._stops}
        self._trips: dict[tuple[dt.date, int], list[SentTrip]] = defaultdict(list)
        for trip in project.history.sent:
            self._trips[trip.date, trip.truck].append(trip)
        self._plates = [fold(truck.name).replace(" ", "") for truck in project.fleet.trucks]
        self.is_listed, self.has_trips = listed is not None, bool(self._trips)

    def knows(self, name: str) -> bool:
        return route_key(name) in self._keys

    def stops(self, name: str, date: dt.date) -> tuple[str, ...] | None:
        key = route_key(name)
        return self._stops.get((key, date)) or self._stops.get((key, None))

    def trips(self, truck: int, date: dt.date) -> list[SentTrip]:
        return self._trips.get((date, truck), [])

    def truck_number(self, cell: str) -> int | None:
        """From the truck's name, a plate that is part of its name, or its number."""
        plate = fold(plain_id(cell)).replace(" ", "")
        named = [n for n, name in enumerate(self._plates, 1) if plate and plate == name]
        if not named and len(plate) >= _SHORTEST_PLATE:
            named = [n for n, name in enumerate(self._plates, 1) if plate in name]
        if named:
            return named[0] if len(named) == 1 else None
        match = re.fullmatch(r"(?:truck|caminhao|camion)? ?(\d{1,4})", fold(plain_id(cell.partition("·")[0])))
        return int(match[1]) or None if match else None
