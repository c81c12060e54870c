"""Where each truck stands in the middle of its day, worked out from the plan and the stops ticked off."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from engine.base.units import DAY
from engine.domain.fleet import Fleet, Underway
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Project


class _Visit(NamedTuple):
    route: Route
    position: int

    @property
    def stop(self) -> str:
        return self.route.stops[self.position]


def trucks_on_duty(project: Project) -> list[int]:
    day = project.day
    return [
        number
        for number, truck in enumerate(project.fleet.trucks, 1)
        if number not in day.broken and not (day.date and day.date.weekday() in truck.days_off)
    ]


def whereabouts(project: Project, plan: Plan) -> list[Underway]:
    """Each truck on duty is at its last ticked stop, with the average amounts ticked on that trip.

    After a trip's last stop it is at that trip's site, empty. With nothing ticked, it is where it began.
    """
    points = {point.id: point for point in project.points}
    visits = Counter(stop for route in plan.routes for stop in route.stops if stop in points)
    found = []
    for truck in trucks_on_duty(project):
        start, made = _start(project, truck, visits), _made(project, plan, truck, visits)
        earlier = (each.served for each in project.day.underway if each.truck == truck)
        served = frozenset(visit.stop for visit in made).union(*earlier)
        if not made:
            found.append(replace(start, served=served))
            continue
        last = made[-1]
        if last.position == len(last.route.stops) - 1:
            site = next((site for site in project.sites if site.id == last.route.site), project.sites[0])
            found.append(Underway(truck, stand_at(site), 0.0, served))
            continue
        load = sum((points[v.stop].mean or 0) / visits[v.stop] for v in made if v.route is last.route)
        load += start.load if last.route is next(r for r in plan.routes if r.truck == truck) else 0
        capacity = project.fleet.truck(truck).capacity
        at = stand_at(points[last.stop], turned=any(last.route.turned[last.position : last.position + 1]))
        found.append(Underway(truck, at, load % capacity if load > capacity else load, served))
    return found


def stand_at(place: Point, *, turned: bool = False) -> Point:
    """Where a truck is once it has served a place: for a street, at the end that it leaves by."""
    spot, street = Point(place.id, place.label, place.lat, place.lon), place.street
    if not street:
        return spot
    end = 0 if turned or street.walked else -1
    lon, lat = street.geometry[end] if street.geometry else (place.lon, place.lat)
    return replace(spot, id=street.ends[end] if street.ends else place.id, lat=lat, lon=lon)


def time_left(fleet: Fleet, truck: int, now: int) -> int | None:
    """Of a truck's shift, if it has one. For a night shift, the small hours are those after its start."""
    start, shift = fleet.start_of(truck), fleet.shift_of(truck)
    if shift is None:
        return None
    now += DAY if now + DAY <= start + shift else 0
    return min(shift, max(0, start + shift - now))


def _start(project: Project, truck: int, planned: Counter[str]) -> Underway:
    """A place kept from earlier is where the plan began, unless it is one of this very plan's stops."""
    kept = (each for each in project.day.underway if each.truck == truck and each.at.id not in planned)
    return next(kept, Underway(truck, stand_at(project.fleet.garage_of(truck) or project.sites[0])))


def _made(project: Project, plan: Plan, truck: int, visits: Counter[str]) -> list[_Visit]:
    """The ticked visits. A tick at a shared point may be another truck's, so it counts only in its turn."""
    made: list[_Visit] = []
    in_turn = True
    for visit in _visits(plan, truck):
        done = visit.stop in project.day.done
        if done and (in_turn or visits[visit.stop] == 1):
            made.append(visit)
        in_turn = bool(made) and made[-1] is visit
    return made


def _visits(plan: Plan, truck: int) -> Iterator[_Visit]:
    for route in plan.routes:
        if route.truck == truck:
            yield from (_Visit(route, position) for position in range(len(route.stops)))
