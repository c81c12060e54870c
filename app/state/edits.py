"""A planner's edits to places, roads, trucks and the day. Each takes a project and gives the next one."""

import datetime as dt
from collections.abc import Collection, Iterable, Mapping, Sequence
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

# The window's names for the first site and the first garage; the others add their number.
# No id in a file begins with a tab.
DEPOT_KEY = "\tdepot"
GARAGE_KEY = "\tgarage"


def yards(project: Project) -> dict[str, Point]:
    """The sites and then the garages, by key."""
    kinds = {DEPOT_KEY: project.sites, GARAGE_KEY: project.fleet.garages}
    return {yard_key(kind, index): yard for kind in kinds for index, yard in enumerate(kinds[kind])}


def yard_key(kind: str, index: int) -> str:
    """`kind` is the key of the first yard of its kind."""
    return f"{kind} {index + 1}" if index else kind


def next_yard_key(project: Project, kind: str) -> str:
    return yard_key(kind, len(yards_like(project, kind)))


def is_site(key: str) -> bool:
    return key.startswith(DEPOT_KEY)


def yards_like(project: Project, key: str) -> tuple[Point, ...]:
    return project.sites if is_site(key) else project.fleet.garages


def places(project: Project) -> dict[str, Point]:
    """Everything on the map, by key. A point's key is its id."""
    return yards(project) | {point.id: point for point in project.points}


def yard_name(key: str) -> str:
    return tr("Depot") if key == DEPOT_KEY else tr("Unloading site") if is_site(key) else tr("Garage")


def new_point(project: Project, lat: float, lon: float) -> Point:
    """A point like the project's typical one, with a number that no place or record has."""
    means = [point.mean for point in project.points if point.mean is not None]
    sds = [point.sd for point in project.points if point.sd is not None]
    number = _free_id(project)
    name = tr("Point {number}", number=number)
    return Point(number, name, lat, lon, round(median(means or [0])), round(median(sds or [0])))


def add_point(project: Project, point: Point) -> Project:
    if sum(not other.street for other in project.points) >= limits.POINTS:
        raise InputError(tr("A project holds at most {most} points.", most=format_number(limits.POINTS)))
    return revise(project, points=(*project.points, point))


def change_places(project: Project, keys: Collection[str], **changes: Any) -> Project:
    """Give some fields new values, at points, sites or garages."""
    wanted = set(keys)
    project = _with_yards(
        project,
        {key: replace(yard, **changes) if key in wanted else yard for key, yard in yards(project).items()},
    )
    points = (changed_point(point, **changes) if point.id in wanted else point for point in project.points)
    return revise(project, points=tuple(points))


def changed_point(point: Point, **changes: Any) -> Point:
    """A typed amount overrules a distribution that would ignore it, and the common part keeps its share."""
    new = replace(point, **changes)
    if new.sd != point.sd:
        new = replace(new, common_sd=(new.sd or 0) * min(1, point.common_sd / point.sd) if point.sd else 0.0)
    overruled = new.sd != point.sd if point.distribution == "poisson" else point.distribution == "history"
    if overruled and (new.mean, new.sd) != (point.mean, point.sd):
        new = replace(new, distribution="normal", records=())
    return new


def set_yard(project: Project, key: str, lat: float, lon: float) -> Project:
    """Move a site or a garage, or make it if there is none."""
    if key in yards(project):
        return change_places(project, [key], lat=lat, lon=lon)
    return add_yard(project, key, new_yard(project, key, lat, lon))


def new_yard(project: Project, kind: str, lat: float, lon: float) -> Point:
    count = len(yards_like(project, kind))
    name = yard_name(yard_key(kind, count))
    return Point(_free_id(project), f"{name} {count + 1}" if count else name, lat, lon)


def add_yard(project: Project, kind: str, yard: Point) -> Project:
    """One more site or garage, after those that there are."""
    if len(yards(project)) >= limits.YARDS:
        raise InputError(tr("A project holds at most {most} sites and garages.", most=limits.YARDS))
    return _with_yards(project, yards(project) | {next_yard_key(project, kind): yard})


def use_as_yard(project: Project, point_id: str, key: str) -> Project:
    """Make a point a site or a garage, in place of the one with that key. It is then no longer collected."""
    point = places(project)[point_id]
    yard = Point(point.id, point.name, point.lat, point.lon, address=point.address)
    project = delete_places(project, [point_id])
    return _with_yards(project, yards(project) | {key: yard})


def make_first(project: Project, key: str) -> Project:
    """Make a site the depot, or a garage that of the trucks which name none."""
    known = yards(project)
    return _with_yards(project, {key: known[key]} | known)


def delete_places(project: Project, keys: Collection[str]) -> Project:
    """The next site or garage takes the place of a deleted first. A sector goes with its last street."""
    gone = frozenset(keys)
    project = _with_yards(project, {key: yard for key, yard in yards(project).items() if key not in gone})
    points = tuple(point for point in project.points if point.id not in gone)
    emptied = {p.street.sector for p in project.points if p.street} - {
        p.street.sector for p in points if p.street
    }
    sectors = tuple(sector for sector in project.door_to_door.sectors if sector.name not in emptied)
    return revise(
        project,
        points=points,
        door_to_door=replace(project.door_to_door, sectors=sectors),
        day=replace(project.day, done=project.day.done - gone),
        locked=without_stops(project.locked, gone),
        current=without_stops(project.current, gone),
    )


def without_stops(routes: Iterable[Route], gone: Collection[str]) -> tuple[Route, ...]:
    """The routes without some stops; one that is left empty goes too."""
    kept = (with_stops(route, [stop for stop in route.stops if stop not in gone]) for route in routes)
    return tuple(route for route in kept if route.stops)


def with_stops(route: Route, stops: Sequence[str]) -> Route:
    """A trip that changes keeps its site, and leaves its headings to be chosen again."""
    return route if tuple(stops) == route.stops else Route(route.truck, tuple(stops), route.site)


def set_done(project: Project, ids: Iterable[str], done: bool) -> Project:
    before = project.day.done
    return change_day(project, done=before.union(ids) if done else before.difference(ids))


def set_date(project: Project, date: dt.date | None) -> Project:
    """Another day starts with nothing done and every truck sound, and has its own forecast."""
    from engine.history.forecast import with_forecast

    return project if date == project.day.date else with_forecast(revise(project, day=Day(date)))


def change_day(project: Project, **changes: Any) -> Project:
    return revise(project, day=replace(project.day, **changes))


def change_settings(project: Project, **changes: Any) -> Project:
    return revise(project, settings=replace(project.settings, **changes))


def change_road_rules(project: Project, **changes: Any) -> Project:
    return revise(project, road_rules=replace(project.road_rules, **changes))


def toggle_street(project: Project, way_id: int, *, barred: bool = False) -> Project:
    """Close a street, or open one that is `barred` to trucks; or take either back."""
    rules = project.road_rules
    if way_id in rules.closed | rules.opened:
        return change_road_rules(project, closed=rules.closed - {way_id}, opened=rules.opened - {way_id})
    if barred:
        return change_road_rules(project, opened=rules.opened | {way_id})
    return change_road_rules(project, closed=rules.closed | {way_id})


def change_fleet(project: Project, **changes: Any) -> Project:
    return set_fleet(project, replace(project.fleet, **changes))


def set_fleet(project: Project, fleet: Fleet, numbers: Mapping[int, int] | None = None) -> Project:
    """`numbers` gives each truck that stays its new number; without it, only the last ones can have gone.

    All that names a truck follows it. One that is gone keeps no locked trip, and its other routes get a
    number outside the fleet.
    """
    before, count, day = len(project.fleet.trucks), len(fleet.trucks), project.day
    kept = {n: n for n in range(1, min(before, count) + 1)} if numbers is None else numbers
    outside = {old: new for new, old in enumerate(sorted(set(range(1, before + 1)) - set(kept)), count + 1)}

    def renumbered(trucks: frozenset[int]) -> frozenset[int]:
        return frozenset(kept[number] for number in trucks if number in kept)

    def handed_on(routes: Iterable[Route]) -> tuple[Route, ...]:
        new = {**kept, **outside}
        return tuple(replace(route, truck=new.get(route.truck, route.truck)) for route in routes)

    underway = (replace(each, truck=kept[each.truck]) for each in day.underway if each.truck in kept)
    return revise(
        project,
        fleet=fleet,
        points=tuple(replace(p, trucks=renumbered(p.trucks)) if p.trucks else p for p in project.points),
        day=replace(day, broken=renumbered(day.broken), underway=tuple(underway)),
        locked=handed_on(route for route in project.locked if route.truck in kept),
        current=handed_on(project.current),
        previous=handed_on(project.previous),
        plans=tuple(replace(plan, routes=handed_on(plan.routes)) for plan in project.plans),
    )


def points_left_without_truck(project: Project, numbers: Collection[int]) -> list[Point]:
    """Those that none of the trucks with these present numbers may serve. `set_fleet` opens them to all."""
    return [point for point in project.points if point.trucks and point.trucks.isdisjoint(numbers)]


def set_truck_count(project: Project, count: int) -> Project:
    """A new truck is as large as the last."""
    trucks = project.fleet.trucks
    another = replace(trucks[-1], name="", days_off=frozenset())
    return change_fleet(project, trucks=(*trucks, *[another] * count)[:count])


def set_capacity(project: Project, capacity: float) -> Project:
    trucks = (replace(truck, capacity=capacity) for truck in project.fleet.trucks)
    return change_fleet(project, trucks=tuple(trucks))


def _with_yards(project: Project, known: Mapping[str, Point]) -> Project:
    """Trucks and locked trips let go of a yard that is gone."""
    sites = [yard for key, yard in known.items() if is_site(key)]
    garages = [yard for key, yard in known.items() if not is_site(key)]
    if (tuple(sites), tuple(garages)) == (project.sites, project.fleet.garages):
        return project
    site_ids, garage_ids = {site.id for site in sites}, {garage.id for garage in garages}
    trucks = (t if t.garage in garage_ids else replace(t, garage="") for t in project.fleet.trucks)
    fleet = replace(
        project.fleet,
        trucks=tuple(trucks),
        garage=next(iter(garages), None),
        other_garages=tuple(garages[1:]),
    )
    return revise(
        project,
        depot=next(iter(sites), None),
        other_sites=tuple(sites[1:]),
        fleet=fleet,
        locked=tuple(r if r.site in site_ids else replace(r, site=None) for r in project.locked),
    )


def _free_id(project: Project) -> str:
    ids = {place.id for place in places(project).values()} | set(project.history.ids)
    return str(max((int(text) for text in ids if text.isdecimal() and len(text) < 30), default=0) + 1)
