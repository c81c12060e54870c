"""Sectors as a city's file, or a drawing on the map, gives them: polygons, or the lines of their streets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr, weekday_name
from engine.base.units import Unit
from engine.streets.areas import mended, parts_of
from engine.streets.sector_checks import check_sector_count
from engine.streets.sector_columns import SECTOR_WORDS, Amount, SectorColumns
from engine.streets.shape_tables import read_shape_table
from engine.tables.refusals import naming, rows_listed
from engine.tables.words import fold

_SLIVER = 0.01
"""A polygon whose outline crosses itself round less than this share of its area is mended, not refused."""


class Claim(NamedTuple):
    """One feature: a Shapely polygon or line in degrees, which claims streets for a sector."""

    sector: str
    shape: Any
    days: frozenset[int] = frozenset()
    amount: Amount | None = None
    row: int | None = None


@dataclass(frozen=True, slots=True)
class SectorFile:
    claims: tuple[Claim, ...]
    unit: Unit = ""
    """Of its amounts, if it has any."""
    warnings: tuple[str, ...] = ()
    path: Path | None = None


def drawn_sector(
    name: str, ring: Sequence[tuple[float, float]], days: frozenset[int] = frozenset()
) -> SectorFile:
    """`ring` has the corners as (lon, lat)."""
    import shapely

    if len(set(map(tuple, ring))) < 3:
        raise InputError(tr("Sector “{name}” has no area.", name=name), tr("Give it at least three corners."))
    return SectorFile((Claim(name, _checked(shapely.Polygon(ring), name), days),))


def read_sectors(
    path: Path,
    *,
    sheet: str = "",
    crs: str = "",
    encoding: str = "",
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, Sequence[str]] | None = None,
    unit: str = "",
    decimal: str = "",
    dashes: str = "",
    skip_faulty: bool = False,
) -> SectorFile:
    import shapely

    with naming(path):
        table, shapes, warnings = read_shape_table(path, SECTOR_WORDS, sheet, crs, encoding, where or {})
        polygons = [parts_of(shape, "Polygon") for shape in shapes]
        lines = [parts_of(shape, "LineString") for shape in shapes]
        if not any(polygons) and not any(lines):
            remedy = tr("Give the sectors as polygons, or their streets as lines.")
            raise InputError(tr("The file holds no polygons and no lines."), remedy)
        read = SectorColumns(table, columns or {})
        names, days = read.names(of_areas=not any(lines)), read.days(dashes)
        amounts, base_unit = read.amounts(days, unit, decimal)
        read.note_hours()
        claims, shapeless, faults = [], [], []
        spelling: dict[str, str] = {}
        for index, row in enumerate(table.rows):
            name = names[index] or _made_up_name(path, row.number if polygons[index] else None, days[index])
            name = spelling.setdefault(fold(name) or name, name)
            try:
                area = shapely.union_all([_checked(polygon, name) for polygon in polygons[index]])
            except InputError as error:
                error.row = row.number
                if not skip_faulty:
                    raise
                faults.append(error)
                continue
            if polygons[index] or lines[index]:
                shape = area if polygons[index] else shapely.MultiLineString(lines[index])
                claims.append(Claim(name, shape, days[index], amounts[index], row.number))
            else:
                shapeless.append(row.number)
        if not claims:
            raise faults[0]
        warnings += [tr("Skipped: {reason}", reason=fault) for fault in faults]
        if shapeless:
            warnings.append(tr("Left out, having no polygon or line: {rows}.", rows=rows_listed(shapeless)))
        check_sector_count(len(spelling))
    return SectorFile(tuple(claims), base_unit, (*warnings, *read.warnings), path)


def _made_up_name(path: Path, number: int | None, days: frozenset[int]) -> str:
    """Each polygon is a sector of its own; lines make one for each set of days."""
    if number is not None:
        return tr("Sector {number}", number=number)
    return " ".join([path.stem, *map(weekday_name, sorted(days))])


def _checked(polygon: Any, name: str) -> Any:
    import shapely

    valid = mended(polygon)
    areas = sorted(part.area for part in parts_of(valid, "Polygon"))
    if not areas:
        raise InputError(tr("Sector “{name}” has no area.", name=name), tr("Give it at least three corners."))
    # Rings that are each sound may still be islands and holes in any order.
    rings = [mended(shapely.Polygon(ring)) for ring in (polygon.exterior, *polygon.interiors)]
    for ring, sound in zip((polygon.exterior, *polygon.interiors), rings, strict=True):
        loops = sorted(part.area for part in parts_of(sound, "Polygon"))
        twisted = abs(shapely.Polygon(ring).area - sum(loops))
        if not ring.is_simple and twisted > 2 * _SLIVER * sum(areas):
            lon, lat = (
                shapely.is_valid_reason(shapely.Polygon(ring)).rstrip("]").partition("[")[2].split()[:2]
            )
            cause = tr(
                "The outline of sector “{name}” crosses itself near {lat}, {lon}.",
                name=name,
                lat=f"{float(lat):.5f}",
                lon=f"{float(lon):.5f}",
            )
            raise InputError(cause, tr("Draw it again, going once round the sector."))
    return valid
