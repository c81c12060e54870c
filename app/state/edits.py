"""A planner's edits to places, roads, trucks and the day. Each takes a project and gives the next one."""

import datetime as dt
from collections.abc import Collection, Iterable
from dataclasses import replace
from statistics import median
from typing import Any

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.fleet import Fleet
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.domain.project import Day, Project, revise

# The window's names for the two places that are no points. No id in a file begins with a tab.
DEPOT_KEY = "\tdepot"
GARAGE_KEY = "\tgarage"


def yards(project: Project) -> dict[str, Point]:
    """The depot and the garage, where they are set, by key."""
    both = {DEPOT_KEY: project.depot, GARAGE_KEY: project.fleet.garage}
    return {key: place for key, place in both.items() if place}


def places(project: Project) -> dict[str, Point]:
    """Everything on the map, by key. A point's key is its id."""
    return yards(project) | {point.id: point for point in project.points}


def yard_name(key: str) -> str:
    return tr("Depot") if key == DEPOT_KEY else tr("Garage")


def new_point(project: Project, lat: float, lon: float) -> Point:
    """A point like the project's typical one, with a number that no place or record has."""
    means = [point.mean for point in project.points if point.mean is not None]
    sds = [point.sd for point in project.points if point.sd is not None]
    number = _free_id(project)
    name = tr("Point {number}", number=number)
    return Point(number, name, lat, lon, round(median(means or [0])), round(median(sds or [0])))


def add_point(project: Project, point: Point) -> Project:
    if len(project.points) >= limits.POINTS:
        raise InputError(tr("A project holds at most {most} points.", most=format_number(limits.POINTS)))
    return revise(project, points=(*project.points, point))


def change_places(project: Project, keys: Collection[str], **changes: Any) -> Project:
    """Give some fields new values, at points, the depot or the garage."""
    wanted = set(keys)
    if project.depot and DEPOT_KEY in wanted:
        project = revise(project, depot=replace(project.depot, **changes))
    if project.fleet.garage and GARAGE_KEY in wanted:
        project = change_fleet(project, garage=replace(project.fleet.garage, **changes))
    points = (changed_point(point, **changes) if point.id in wanted else point for point in project.points)
    return revise(project, points=tuple(points))


def changed_point(point: Point, **changes: Any) -> Point:
    """A typed amount overrules a distribution that would ignore it, and the common part keeps its share."""
    new = replace(point, **changes)
    if new.opens is not None and new.closes is not None and new.closes < new.opens:
        raise InputError(tr("{name} would close before it opens.", name=new.label))
    if new.sd != point.sd:
        new = replace(new, common_sd=(new.sd or 0) * min(1, point.common_sd / point.sd) if point.sd else 0.0)
    overruled = new.sd != point.sd if point.distribution == "poisson" else point.distribution == "history"
    if overruled and (new.mean, new.sd) != (point.mean, point.sd):
        new = replace(new, distribution="normal", records=())
    return new


def set_yard(project: Project, key: str, lat: float, lon: float) -> Project:
    """Put the depot or the garage somewhere."""
    if key in yards(project):
        return change_places(project, [key], lat=lat, lon=lon)
    return _with_yard(project, key, Point(_free_id(project), yard_name(key), lat, lon))


def use_as_yard(project: Project, point_id: str, key: str) -> Project:
    """Make a point the depot or the garage. It is then no longer collected."""
    point = places(project)[point_id]
    yard = Point(point.id, point.name, point.lat, point.lon, address=point.address)
    return _with_yard(delete_places(project, [point_id]), key, yard)


def delete_places(project: Project, keys: Collection[str]) -> Project:
    gone = frozenset(keys)
    return revise(
        project,
        points=tuple(point for point in project.points if point.id not in gone),
        depot=None if DEPOT_KEY in gone else project.depot,
        fleet=replace(project.fleet, garage=None) if GARAGE_KEY in gone else project.fleet,
        day=replace(project.day, done=project.day.done - gone),
        locked=without_stops(project.locked, gone),
        current=without_stops(project.current, gone),
    )


def without_stops(routes: Iterable[Route], gone: Collection[str]) -> tuple[Route, ...]:
    """The routes without some stops; one that is left empty goes too."""
    kept = (Route(route.truck, tuple(stop for stop in route.stops if stop not in gone)) for route in routes)
    return tuple(route for route in kept if route.stops)


def set_done(project: Project, ids: Iterable[str], done: bool) -> Project:
    before = project.day.done
    return change_day(project, done=before.union(ids) if done else before.difference(ids))


def set_date(project: Project, date: dt.date | None) -> Project:
    """Another day starts with nothing done and every truck sound."""
    return project if date == project.day.date else revise(project, day=Day(date))


def change_day(project: Project, **changes: Any) -> Project:
    return revise(project, day=replace(project.day, **changes))


def change_settings(project: Project, **changes: Any) -> Project:
    return revise(project, settings=replace(project.settings, **changes))


def change_road_rules(project: Project, **changes: Any) -> Project:
    return revise(project, road_rules=replace(project.road_rules, **changes))


def toggle_street(project: Project, way_id: int) -> Project:
    return change_road_rules(project, closed=project.road_rules.closed ^ {way_id})


def change_fleet(project: Project, **changes: Any) -> Project:
    return set_fleet(project, replace(project.fleet, **changes))


def set_fleet(project: Project, fleet: Fleet) -> Project:
    """A truck that is gone is no longer broken, and keeps no locked trip."""
    count = len(fleet.trucks)
    return revise(
        project,
        fleet=fleet,
        day=replace(project.day, broken=frozenset(n for n in project.day.broken if n <= count)),
        locked=tuple(route for route in project.locked if route.truck <= count),
    )


def set_truck_count(project: Project, count: int) -> Project:
    """A new truck is as large as the last."""
    trucks = project.fleet.trucks
    another = replace(trucks[-1], name="", days_off=frozenset())
    return change_fleet(project, trucks=(*trucks, *[another] * count)[:count])


def set_capacity(project: Project, capacity: float) -> Project:
    trucks = (replace(truck, capacity=capacity) for truck in project.fleet.trucks)
    return change_fleet(project, trucks=tuple(trucks))


def _with_yard(project: Project, key: str, yard: Point) -> Project:
    return revise(project, depot=yard) if key == DEPOT_KEY else change_fleet(project, garage=yard)


def _free_id(project: Project) -> str:
    ids = {place.id for place in places(project).values()} | {record.id for record in project.history.records}
    return str(max((int(text) for text in ids if text.isdecimal() and len(text) < 30), default=0) + 1)
