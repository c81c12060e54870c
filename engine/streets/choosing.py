"""Putting the streets that sectors claim into a project, and finding them again on other roads."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.units import format_distance
from engine.domain.point import Point, list_points
from engine.domain.project import Project, revise
from engine.domain.road_data import RoadData
from engine.domain.street import DoorToDoor, Sector, Street
from engine.streets.amounts import street_means, with_amount
from engine.streets.areas import area_of, parts_of
from engine.streets.blocks import Blocks, blocks_of
from engine.streets.matching import Match, match_shapes, stray_lengths
from engine.streets.passes import by_block, passes_of, scaled, street_of
from engine.streets.sector_checks import check_sector_count, check_street_count, list_sectors
from engine.streets.sector_file import Claim, SectorFile
from engine.tables.refusals import listed, naming

_STRAY_METRES = 150
"""A line that is mostly matched is still listed when this much of it is not."""
_LISTED_LINES = 20


def blocks_in(project: Project) -> Blocks:
    if not isinstance(project.roads, RoadData):
        remedy = tr("Download the roads or open a road file (--roads FILE). The streets' own lines will do.")
        raise InputError(
            tr("Streets can be collected only on roads, not by straight lines or a table."), remedy
        )
    return blocks_of(project.roads)


def with_sectors(
    project: Project, file: SectorFile, *, skip_faulty: bool = False
) -> tuple[Project, list[str]]:
    """The project with the file's sectors, and warnings. One that it has by the same name is replaced."""
    import shapely

    if file.unit and file.unit != project.unit and any(point.mean is not None for point in project.points):
        remedy = tr("Give all amounts as weights (kg, t), or all as volumes (L, m3).")
        raise InputError(tr("Weights and volumes are mixed."), remedy, file.path)
    project, warnings = on_its_roads(project)
    blocks = blocks_in(project)
    days: dict[str, frozenset[int]] = defaultdict(frozenset)
    for claim in file.claims:
        days[claim.sector] |= claim.days or frozenset(range(7))
    # A street that two sectors claim alike goes to the one that comes more often.
    number_of = {name: n for n, name in enumerate(sorted(days, key=lambda name: -len(days[name])))}
    shapes = shapely.transform([claim.shape for claim in file.claims], lambda at: at * blocks.scale)
    match = match_shapes(
        blocks, shapes, [number_of[claim.sector] for claim in file.claims], project.road_rules.opened
    )
    kept = [point for point in project.points if not point.street or point.street.sector not in days]
    taken = {blocks.number_of.get(block) for block in by_block(kept)}
    with naming(file.path):
        check_street_count(len(taken) + len(match.sector_of))
        warnings += _off_the_roads(file.claims, match, blocks.roads, skip_faulty)
        streets = _streets(blocks, file.claims, match, number_of, taken, project.door_to_door)
        used = {street_of(point).sector for point in streets}
        if empty := [name for name in days if name not in used and any(_matched(file.claims, match, name))]:
            cause = tr(
                "Every street of {sectors} belongs to another sector already.", sectors=list_sectors(empty)
            )
            if not streets:
                raise InputError(cause, tr("Move streets between sectors, or draw it elsewhere."))
            warnings.append(cause)
        sectors = [sector for sector in project.door_to_door.sectors if sector.name not in days]
        sectors += [_sector(name, days[name], file.claims) for name in days if name in used]
        check_sector_count(len(sectors))
    warnings += _stray_lines(blocks, file.claims, shapes, match) + _shut_streets(
        blocks, shapes, {*taken, *match.sector_of}
    )
    if match.contested:
        warnings.append(
            trn(
                "{count} street is in several sectors. It goes to the one with the most days.",
                "{count} streets are in several sectors. Each goes to the one with the most days.",
                len(match.contested),
            )
        )
    choices = replace(project.door_to_door, sectors=tuple(sectors), roads_digest=blocks.roads.digest)
    unit = file.unit or project.unit
    points = with_missing_amounts(
        replace(project, points=(*kept, *streets), door_to_door=choices, unit=unit)
    ).points
    return revise(project, points=points, door_to_door=choices, unit=unit), [*file.warnings, *warnings]


def with_missing_amounts(project: Project) -> Project:
    """Give the streets that have no amount yet the one that the project's choices come to."""
    if not any(point.street and point.mean is None for point in project.points):
        return project
    choices = project.door_to_door
    means = street_means(project.points, choices, blocks_in(project))
    points = (
        with_amount(point, means[point.id], choices.spread)
        if point.mean is None and point.id in means
        else point
        for point in project.points
    )
    return revise(project, points=tuple(points))


def on_its_roads(project: Project) -> tuple[Project, list[str]]:
    """Find the streets again, with their amounts, if the roads are not those that they were cut from."""
    import shapely

    if not (chosen := by_block(project.points)):
        return project, []
    blocks, old = blocks_in(project), list(chosen.values())
    if project.door_to_door.roads_digest == blocks.roads.digest and chosen.keys() <= blocks.number_of.keys():
        return project, []
    lines = np.array([shapely.LineString(street_of(kerbs[0]).geometry * blocks.scale) for kerbs in old])
    match = match_shapes(blocks, lines, [0] * len(old))
    shares: dict[int, list[tuple[float, Point]]] = defaultdict(list)
    for kerbs, lengths in zip(old, match.lengths, strict=True):
        for number, length in lengths.items():
            shares[number].append((length, scaled(whole_block(kerbs), length / sum(lengths.values()))))
    if not shares:
        raise InputError(
            tr("None of the streets is on these roads."), tr("Load roads that cover the sectors.")
        )
    streets = []
    for number, parts in sorted(shares.items()):
        like = whole_block([point for _, point in sorted(parts, key=lambda part: -part[0])])
        streets += passes_of(blocks, number, like, project.door_to_door)
    lost = [kerbs[0] for kerbs, lengths in zip(old, match.lengths, strict=True) if not lengths]
    text = tr("These streets are not on the new roads, and are left out: {points}.", points=list_points(lost))
    project = revise(
        project,
        points=(*(point for point in project.points if not point.street), *streets),
        door_to_door=replace(project.door_to_door, roads_digest=blocks.roads.digest),
    )
    return project, [text] if lost else []


def whole_block(parts: Sequence[Point]) -> Point:
    """The first part, with the amounts of them all."""
    first, total = parts[0], sum(part.mean or 0 for part in parts)
    return scaled(first, total / first.mean) if first.mean else replace(first, mean=total or first.mean)


def _streets(
    blocks: Blocks,
    claims: Sequence[Claim],
    match: Match,
    number_of: dict[str, int],
    taken: set[int | None],
    choices: DoorToDoor,
) -> list[Point]:
    amounts: dict[int, float] = defaultdict(float)
    best: dict[int, tuple[float, Claim]] = {}
    for claim, lengths in zip(claims, match.lengths, strict=True):
        total = sum(length for number, length in lengths.items() if number not in taken)
        for number, length in lengths.items():
            if number in taken:
                continue
            if claim.amount:
                share = length / (1000 if claim.amount.per_km else total)
                amounts[number] += claim.amount.value * share
            if match.sector_of[number] == number_of[claim.sector] and length > best.get(number, (-1,))[0]:
                best[number] = length, claim
    streets = []
    for number, (_, claim) in sorted(best.items(), key=lambda item: (item[1][1].row or 0, item[0])):
        like = Point("", days=claim.days, street=Street(0, sector=claim.sector, own_amount=number in amounts))
        streets += passes_of(blocks, number, with_amount(like, amounts.get(number), choices.spread), choices)
    return streets


def _sector(name: str, days: frozenset[int], claims: Sequence[Claim]) -> Sector:
    import shapely

    polygons = [part for claim in claims if claim.sector == name for part in parts_of(claim.shape, "Polygon")]
    return Sector(name, days if len(days) < 7 else frozenset(), area_of(shapely.union_all(polygons)))


def _matched(claims: Sequence[Claim], match: Match, name: str) -> list[bool]:
    return [
        bool(lengths) for claim, lengths in zip(claims, match.lengths, strict=True) if claim.sector == name
    ]


def _off_the_roads(claims: Sequence[Claim], match: Match, roads: RoadData, skip: bool) -> list[str]:
    """A polygon without streets is refused. Lines without any are listed with the other stray lines."""
    found = Counter(claim.sector for claim, lengths in zip(claims, match.lengths, strict=True) if lengths)
    off = list(dict.fromkeys(c.sector for c in claims if not found[c.sector] and (c.shape.area or not found)))
    if not off:
        return []
    cause = tr(
        "No street of the roads ({roads}) lies in {sectors}.", roads=roads.name, sectors=list_sectors(off)
    )
    if skip and found:
        return [cause]
    remedy = tr("Check the position, or load roads that cover it.")
    if found:
        remedy += " " + tr("To plan the others without it, give --skip-faulty.")
    raise InputError(cause, remedy)


def _shut_streets(blocks: Blocks, shapes: Any, taken: set[int | None]) -> list[str]:
    import shapely

    areas = shapes[shapely.get_dimensions(shapes) == 2]
    near = blocks.having("shut", np.unique(blocks.tree.query(areas)[1]))
    middles = shapely.line_interpolate_point(blocks.lines[near], 0.5, normalized=True)
    inside = near[np.unique(shapely.STRtree(middles).query(areas, "contains")[1])]
    shut = sorted((blocks.all[n] for n in inside.tolist() if n not in taken), key=lambda block: -block.length)
    if not shut:
        return []
    text = tr(
        "Left out, being private or closed to trucks: {length} of streets ({names}).",
        length=format_distance(sum(block.length for block in shut)),
        names=listed(list(dict.fromkeys(block.name for block in shut if block.name)), 5)
        or tr("without names"),
    )
    return [text]


def _stray_lines(blocks: Blocks, claims: Sequence[Claim], shapes: Any, match: Match) -> list[str]:
    import shapely

    lines, owners = shapely.get_parts(shapes, return_index=True)
    is_line = (shapely.get_dimensions(lines) == 1) & (shapely.length(lines) > 0)
    lines, owners = lines[is_line], owners[is_line]
    if not len(lines):
        return []
    strays = stray_lengths(blocks, lines, np.array(list(match.sector_of)))
    found = np.flatnonzero(strays > np.minimum(shapely.length(lines) / 2, _STRAY_METRES))
    if not len(found):
        return []
    entries = []
    for index in found[np.argsort(-strays[found], kind="stable")][:_LISTED_LINES]:
        claim = claims[owners[index]]
        lon, lat = lines[index].interpolate(0.5, normalized=True).coords[0] / blocks.scale
        entries.append(
            tr(
                "{length} of “{sector}”, row {row}, near {position}",
                length=format_distance(strays[index]),
                sector=claim.sector,
                row=claim.row,
                position=f"{lat:.5f}, {lon:.5f}",
            )
        )
    text = trn(
        "{count} line matches no road, and is not collected: {lines}.",
        "{count} lines match no road, and are not collected: {lines}.",
        len(found),
        lines="; ".join(entries) + ("…" if len(found) > _LISTED_LINES else ""),
    )
    return [text]
