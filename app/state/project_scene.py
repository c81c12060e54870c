"""A project on a map: its points, streets, sectors and yards, with whatever a plan adds to them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.state.edits import is_site, yard_name, yards, yards_like
from app.state.labels import STATUS_TEXTS, describe, describe_yard, statuses
from app.state.map_scene import Item, flat_line, place_item, scene_json
from app.state.sectors import streets_by_sector
from engine.base.i18n import mark, tr
from engine.base.units import format_amount
from engine.domain.distance_sources import RoadRules, Span
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.export.palette import route_colour

_KINDS = {"due": "point", "done": "done", "skipped": "idle", "not due": "idle"}
_LEGEND = {
    "depot": mark("Depot"),
    "garage": mark("Garage"),
    "truck": mark("Truck"),
    "collecting": mark("Collecting"),
    "driving": mark("Driving"),
    "walked": mark("On foot"),
    "halt": mark("Several bins"),
    "shared": mark("Shared"),
    "full": mark("Truck fills up"),
    "detour": mark("Detour"),
    "uTurn": mark("U-turn"),
    "unserved": mark("Not served"),
    "done": mark("Done"),
    "idle": mark("Not today"),
    "closed": mark("Closed street"),
    "opened": mark("Opened street"),
}


def project_scene(
    project: Project,
    marks: Mapping[str, Item] | None = None,
    routes: Sequence[Item] = (),
    detours: Sequence[Item] = (),
    caption: str = "",
    changes: str = "",
) -> str:
    """`marks` are a plan's, by id. `changes` is the legend's text for those that are marked as changed."""
    sectors = streets_by_sector(project)
    colours = {name: route_colour(index) for index, name in enumerate(sectors)}
    places = [*_points(project, marks or {}, colours), *_yards(project)]
    roads, rules = project.roads, project.road_rules
    closed, opened = (
        way_lines(roads, ways) if isinstance(roads, RoadData) else [] for ways in (rules.closed, rules.opened)
    )
    present = {"detour": detours, "closed": closed, "opened": opened}
    legend = _legend(project, places, routes, [symbol for symbol, lines in present.items() if lines])
    return scene_json(
        places=places,
        routes=routes,
        detours=detours,
        closed=closed,
        opened=opened,
        sectors=[] if marks else _sectors(project, sectors, colours),
        legend=[*legend, *([("changed", changes)] if changes else [])],
        caption=caption,
    )


def barred_streets(project: Project) -> frozenset[int]:
    """The ways that keep the project's trucks out, unless the planner opens them."""
    if not isinstance(project.roads, RoadData):
        return frozenset()
    rules = replace(project.road_rules, closed=frozenset(), opened=frozenset())
    return _barred(project.roads, rules, Span.of(project.fleet, project.day.date))


@lru_cache(maxsize=1)
def _barred(roads: RoadData, rules: RoadRules, span: Span) -> frozenset[int]:
    from engine.roads.truck.edges import barred_ways

    return barred_ways(roads, rules, span)


@lru_cache(maxsize=3)
def way_lines(roads: RoadData, ways: frozenset[int]) -> list[list[float]]:
    starts, pieces = roads.way_starts, np.flatnonzero(np.isin(roads.way_ids, list(ways)))
    return [flat_line(roads.vertices[starts[piece] : starts[piece + 1]]) for piece in pieces]


def _points(project: Project, marks: Mapping[str, Item], colours: Mapping[str, str]) -> Iterable[Item]:
    status = statuses(project)
    for point in project.points:
        state, street = status[point.id], point.street
        own: Item = {"kind": _KINDS[state]}
        if street and street.geometry:
            own |= {"line": flat_line(np.array(street.geometry)), "colour": colours[street.sector]}
            shapes = {"walked": street.walked, "kerb": street.one_kerb}
            own |= {shape: True for shape, holds in shapes.items() if holds}
        own |= marks.get(point.id, {})
        notes = own.pop("notes", [] if state == "due" else [tr(STATUS_TEXTS[state])])
        yield place_item(point, describe(point, project.unit, *notes), **own)


def _yards(project: Project) -> Iterable[Item]:
    for key, yard in yards(project).items():
        named = {"name": yard.label} if len(yards_like(project, key)) > 1 else {}
        kind = "depot" if is_site(key) else "garage"
        yield place_item(yard, describe_yard(yard, yard_name(key), project.unit), id=key, kind=kind, **named)
    for truck in project.day.underway:
        load = tr("Carries {load}", load=format_amount(truck.load, project.unit))
        tip = "\n".join([project.fleet.label(truck.truck), truck.at.label, load])
        yield place_item(truck.at, tip, id=f"\ttruck {truck.truck}", kind="truck", number=truck.truck)


def _sectors(
    project: Project, sectors: Mapping[str, Sequence[Point]], colours: Mapping[str, str]
) -> list[Item]:
    outlines = {sector.name: sector.outline for sector in project.door_to_door.sectors}
    return [
        {
            "name": name,
            "colour": colours[name],
            "middle": np.median([(street.lon, street.lat) for street in streets], axis=0).tolist(),
            "rings": [flat_line(np.array(ring)) for ring in outlines.get(name, ())],
        }
        for name, streets in sectors.items()
        if streets
    ]


def _legend(
    project: Project, places: Iterable[Item], routes: Iterable[Item], others: Iterable[str]
) -> list[tuple[str, str]]:
    """Only the symbols that are on the map."""
    used = set(others)
    if any(route["thin"] for route in routes):
        used.update(("collecting", "driving"))
    for place in places:
        used.add(place["kind"])
        used.update(symbol for symbol in ("full", "uTurn", "halt", "walked") if place.get(symbol))
        used.update(["shared"] if "also" in place else [])
    texts = _LEGEND | ({"depot": mark("Unloading site")} if project.other_sites else {})
    return [(symbol, tr(text)) for symbol, text in texts.items() if symbol in used]
