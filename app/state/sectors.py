"""A project's streets, sector by sector, and the window's edits to them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from engine.base.geometry import flat_scale
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.domain.street import DoorToDoor, Sector

_MARGIN_METRES = 300


def streets_by_sector(project: Project) -> dict[str, list[Point]]:
    """In the order of the project's sectors, which gives each its colour."""
    sectors: dict[str, list[Point]] = {sector.name: [] for sector in project.door_to_door.sectors}
    for point in project.points:
        if point.street:
            sectors.setdefault(point.street.sector, []).append(point)
    return sectors


def sector_of(project: Project, keys: Iterable[str]) -> str:
    """The sector that holds all the streets among some places; empty if there is no such one."""
    wanted = set(keys)
    names = {point.street.sector for point in project.points if point.street and point.id in wanted}
    return names.pop() if len(names) == 1 else ""


def free_sector_name(project: Project) -> str:
    taken = streets_by_sector(project)
    names = (tr("Sector {number}", number=len(taken) + step) for step in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def streets_inside(project: Project, ring: Sequence[tuple[float, float]]) -> list[str]:
    """The ids of the streets whose middle lies inside a ring of (lon, lat)."""
    import shapely

    streets = [point for point in project.points if point.street]
    inside = shapely.contains_xy(shapely.Polygon(ring), [p.lon for p in streets], [p.lat for p in streets])
    return [street.id for street, within in zip(streets, inside, strict=True) if within]


def lie_beyond_roads(project: Project, positions: Sequence[tuple[float, float]]) -> bool:
    """Whether any (lon, lat) is well outside the box round the project's roads, if it has some."""
    if not isinstance(project.roads, RoadData):
        return False
    vertices, at = project.roads.vertices, np.array(positions)
    beyond = np.maximum(vertices.min(axis=0) - at, at - vertices.max(axis=0))
    return bool((beyond * flat_scale(float(at[0, 1])) > _MARGIN_METRES).any())


def with_choices(project: Project, choices: DoorToDoor) -> Project:
    """Take the amounts and the passes of `choices`, and leave the sectors as they are."""
    from engine.streets.edits import set_amounts, set_passes

    before = project.door_to_door
    if (choices.sides, choices.walk) != (before.sides, before.walk):
        project = set_passes(project, sides=choices.sides, walk=choices.walk)
    if replace(choices, sides=before.sides, walk=before.walk) == before:
        return project
    return set_amounts(
        project,
        per_km=choices.per_km,
        per_person=choices.per_person,
        people=choices.people,
        spread=choices.spread,
    )


def with_total(project: Project, total: float | None, sector: str = "") -> Project:
    """Take the amount for each kilometre at which one sector, or all of them, hold `total`."""
    from engine.streets.edits import set_amounts

    streets = (point.street for point in project.points if point.street)
    metres = sum(street.road_length for street in streets if sector in ("", street.sector))
    if not (total and metres):
        return project
    return set_amounts(project, per_km=max(round(1000 * total / metres, 2), 0.01))


def add_drawn(
    project: Project,
    progress: Progress,
    *,
    sector: Sector,
    ring: Sequence[tuple[float, float]],
    choices: DoorToDoor | None = None,
    total: float | None = None,
    taken: Collection[str] = (),
) -> tuple[Project, Sequence[str]]:
    """Add a drawn sector, with the streets `taken` from others. Gives the warnings too."""
    from engine.project.door_to_door import add_sectors
    from engine.streets.edits import move_streets
    from engine.streets.sector_file import drawn_sector

    if choices:
        project = with_choices(project, choices)
    if taken:
        project = move_streets(project, taken, sector.name)
    project, warnings = add_sectors(project, drawn_sector(sector.name, ring, sector.days), progress=progress)
    return with_total(project, total, sector.name), warnings


def click_street(project: Project, lat: float, lon: float, sector: str = "") -> Project:
    """Take a street in or out. With `sector`, one that belongs to another moves to it instead."""
    from engine.streets.edits import move_streets, streets_at, toggle_street

    ids = streets_at(project, lat, lon)
    if sector and ids and sector_of(project, ids) != sector:
        return move_streets(project, ids, sector)
    return toggle_street(project, lat, lon, sector)
