"""What a planner can change about a project's streets and sectors. Each edit returns a new project."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import Unit
from engine.domain.point import Point
from engine.domain.project import Project, revise
from engine.domain.street import Residents, Sector, Sides, Street
from engine.streets.amounts import street_means, with_amount
from engine.streets.blocks import Blocks
from engine.streets.choosing import (
    blocks_in,
    on_its_roads,
    whole_block,
    with_missing_amounts,
)
from engine.streets.passes import block_id, by_block, passes_of, street_of
from engine.streets.sector_checks import check_sector_count, check_street_count

_CLICK_METRES = 40
_MOST_SPREAD = 10


def streets_at(project: Project, lat: float, lon: float) -> tuple[str, ...]:
    """The ids of the chosen street under a click: two where each kerb has its pass, none if not chosen."""
    blocks = blocks_in(project)
    number = _block_at(blocks, lat, lon)
    return (
        () if number is None else tuple(p.id for p in by_block(project.points).get(blocks.all[number].id, ()))
    )


def toggle_street(project: Project, lat: float, lon: float, sector: str = "") -> Project:
    """Take the street under a click out, or in: into `sector`, or else that of the nearest street."""
    project, _ = on_its_roads(project)
    if ids := streets_at(project, lat, lon):
        return _with_points(project, (point for point in project.points if point.id not in ids))
    blocks = blocks_in(project)
    if (number := _block_at(blocks, lat, lon)) is None:
        raise InputError(tr("There is no street there."), tr("Zoom in, and click on its line."))
    if not blocks.all[number].may_stop:
        raise InputError(tr("Nothing is collected on a motorway, on a bridge or in a tunnel."))
    streets = [point for point in project.points if point.street and sector in ("", point.street.sector)]
    check_street_count(len(streets) + 1)
    x, y = blocks.scale
    nearest = min(streets, key=lambda p: ((p.lon - lon) * x) ** 2 + ((p.lat - lat) * y) ** 2, default=None)
    name = sector or (street_of(nearest).sector if nearest else tr("Sector {number}", number=1))
    project = _with_sector(project, name)
    choices = project.door_to_door
    like = Point("", days=(nearest or _known(project, name)).days, street=Street(0, sector=name))
    if nearest and nearest.mean is not None and choices.per_km is None:
        # Neither a file's amounts nor its people are shared out again: it is as heavy as its neighbour.
        density = nearest.mean / (street_of(nearest).road_length or 1)
        like = with_amount(like, density * blocks.all[number].length, choices.spread)
    project = revise(
        project,
        points=(*project.points, *passes_of(blocks, number, like, choices)),
        door_to_door=replace(choices, roads_digest=blocks.roads.digest),
    )
    return with_missing_amounts(project)


def move_streets(project: Project, ids: Collection[str], sector: str) -> Project:
    """Both kerbs of a street move together, and take the sector's days. A new name makes a new sector."""
    project = _with_sector(project, sector := _name(sector))
    moved = {block_id(point) for point in project.points if point.street and point.id in ids}
    days = _known(project, sector).days
    left = {street_of(p).sector for p in project.points if p.street and block_id(p) in moved} - {sector}
    points = (
        _in_sector(point, sector, days) if point.street and block_id(point) in moved else point
        for point in project.points
    )
    # A drawn outline no longer tells which streets these sectors hold.
    redrawn = left | {sector} if left else set()
    sectors = (replace(s, outline=()) if s.name in redrawn else s for s in project.door_to_door.sectors)
    return _with_points(_choose(project, sectors=tuple(sectors)), points)


def edit_sector(
    project: Project, name: str, *, new_name: str | None = None, days: frozenset[int] | None = None
) -> Project:
    old = _known(project, name)
    new = replace(
        old, name=name if new_name is None else _name(new_name), days=old.days if days is None else days
    )
    if new.name != name and project.door_to_door.sector(new.name):
        raise InputError(tr("There is a sector “{name}” already.", name=new.name), tr("Choose another name."))
    points = (
        _in_sector(point, new.name, point.days if new.days == old.days else new.days)
        if point.street and point.street.sector == name
        else point
        for point in project.points
    )
    sectors = (new if sector is old else sector for sector in project.door_to_door.sectors)
    return revise(_choose(project, sectors=tuple(sectors)), points=tuple(points))


def remove_sector(project: Project, name: str) -> Project:
    return _with_points(project, (p for p in project.points if not p.street or p.street.sector != name))


def set_amounts(
    project: Project,
    *,
    per_km: float | None = None,
    per_person: float | None = None,
    people: tuple[Residents, ...] | None = None,
    spread: float | None = None,
    unit: Unit | None = None,
) -> Project:
    """`per_km` and `per_person` replace each other. Amounts that came with a sector's file stay."""
    if spread is not None and not 0 <= spread <= _MOST_SPREAD:
        raise InputError(tr("The spread must be from 0% to 1,000%."))
    fixed = [p for p in project.points if p.mean is not None and (not p.street or p.street.own_amount)]
    if unit and unit != project.unit and fixed:
        remedy = tr("Give all amounts as weights (kg, t), or all as volumes (L, m3).")
        raise InputError(tr("Weights and volumes are mixed."), remedy)
    project, _ = on_its_roads(project)
    old = project.door_to_door
    choices = replace(old, people=old.people if people is None else people)
    if per_km is not None or per_person is not None:
        choices = replace(choices, per_km=per_km, per_person=None if per_km is not None else per_person)
    afresh = choices != old and bool(by_block(project.points))
    choices = replace(choices, spread=old.spread if spread is None else spread)
    means = street_means(project.points, choices, blocks_in(project)) if afresh else {}

    def revised(point: Point) -> Point:
        if afresh and not street_of(point).own_amount:
            return with_amount(point, means.get(point.id), choices.spread)
        return point if choices.spread == old.spread else with_amount(point, point.mean, choices.spread)

    points = tuple(revised(point) if point.street else point for point in project.points)
    return revise(project, points=points, door_to_door=choices, unit=unit or project.unit)


def set_passes(project: Project, *, sides: Sides | None = None, walk: float | None = None) -> Project:
    old = project.door_to_door
    if (sides or old.sides, old.walk if walk is None else walk) == (old.sides, old.walk):
        return project
    project = _choose(
        on_its_roads(project)[0], sides=sides or old.sides, walk=old.walk if walk is None else walk
    )
    points = [point for point in project.points if not point.street]
    for block, kerbs in by_block(project.points).items():
        blocks = blocks_in(project)
        points += passes_of(blocks, blocks.number_of[block], whole_block(kerbs), project.door_to_door)
    return revise(project, points=tuple(points))


def keep_sectors(project: Project, keep: bool) -> Project:
    return _choose(project, keep_sectors=keep)


def _block_at(blocks: Blocks, lat: float, lon: float) -> int | None:
    import shapely

    found = blocks.tree.query_nearest(shapely.Point(blocks.scale * (lon, lat)), max_distance=_CLICK_METRES)
    return int(found[0]) if len(found) else None


def _choose(project: Project, **changes: Any) -> Project:
    return revise(project, door_to_door=replace(project.door_to_door, **changes))


def _name(text: str) -> str:
    if not text.strip():
        raise InputError(tr("A sector needs a name."))
    return text.strip()


def _known(project: Project, name: str) -> Sector:
    if not (sector := project.door_to_door.sector(name)):
        raise InputError(tr("There is no sector “{name}”.", name=name))
    return sector


def _with_sector(project: Project, name: str) -> Project:
    choices = project.door_to_door
    if choices.sector(name):
        return project
    check_sector_count(len(choices.sectors) + 1)
    return _choose(project, sectors=(*choices.sectors, Sector(name)))


def _in_sector(point: Point, name: str, days: frozenset[int]) -> Point:
    return replace(point, days=days, street=replace(street_of(point), sector=name))


def _with_points(project: Project, points: Iterable[Point]) -> Project:
    """A sector that is left without streets goes."""
    project = revise(project, points=tuple(points))
    used = {point.street.sector for point in project.points if point.street}
    return _choose(project, sectors=tuple(s for s in project.door_to_door.sectors if s.name in used))
