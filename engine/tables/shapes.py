"""The lines, polygons and points of a table's rows, as Shapely shapes in degrees."""

import re
import warnings
from typing import Any

import numpy as np

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables import projections
from engine.tables.coordinates import coordinate_in, has_no_position
from engine.tables.formats.kml import OUTLINE
from engine.tables.grid import GEOMETRY, check_depth
from engine.tables.headers import Vocabulary
from engine.tables.numbers import mark_shown, not_a_number, plain_signs
from engine.tables.refusals import shortened
from engine.tables.regions import in_portuguese_or_spanish
from engine.tables.table import Table

AXES = Vocabulary(
    {
        "y": "lat, *lat, y, northing, norte, utm n, coord n, *y, *northing",
        "x": "lon, *lon, x, easting, este, leste, utm e, coord e, *x, *easting",
    }
)

_WKT = re.compile(
    r"(?:SRID=(\d{1,6});)? ?((?:MULTI)?(?:POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION).*)", re.I
)


def shape_columns(table: Table) -> list[int]:
    """The columns that hold WKT, the best first; else those of x and y; else none."""
    found = [column for column in range(len(table.headers)) if table.share(column, _WKT.match) > 0.5]
    if found:
        return sorted(
            found, key=lambda column: (table.headers[column] != OUTLINE, table.headers[column] != GEOMETRY)
        )
    ranked = AXES.ranked(table.headers)
    return [ranked["x"][0], ranked["y"][0]] if ranked["x"] and ranked["y"] else []


def shapes_of(table: Table, crs: str = "") -> Any:
    """An array with each row's shape, or None where it has none. `crs` is the planner's choice."""
    import shapely

    columns = shape_columns(table)
    stated = table.grid.crs
    if columns and table.share(columns[0], _WKT.match):
        shapes, named = _from_wkt(table, columns)
        stated = named or stated
    else:
        shapes = _from_axes(table, columns)
    shapes[shapely.is_empty(shapes)] = None
    vertices, owners = shapely.get_coordinates(shapes, return_index=True)
    _check_range(table, vertices, owners, 1e12)
    if len(vertices) and np.abs(middle := np.median(vertices, axis=0)).max() > 360:
        crs = crs or stated
        if not crs or not projections.is_projected(crs):
            iberian = in_portuguese_or_spanish([*table.headers, *table.rows[0].cells[:1]])
            raise projections.MissingCrsError(projections.candidates(middle[1], middle[0], iberian=iberian))
        vertices = np.array(projections.to_degrees(crs, *vertices.T[::-1].tolist()))[:, ::-1]
    _check_range(table, vertices, owners, np.array([180, 90]))
    return shapely.set_coordinates(shapely.force_2d(shapes), vertices)


def _from_wkt(table: Table, columns: list[int]) -> tuple[Any, str]:
    import shapely

    shapes, crs = np.full(len(table.rows), None), ""
    for index, row in enumerate(table.rows):
        if cell := next((row.at(column) for column in columns if not has_no_position(row.at(column))), ""):
            if match := _WKT.match(plain_signs(cell)):
                check_depth(match[2].upper().count("GEOMETRYCOLLECTION"))
                with warnings.catch_warnings(action="ignore"):
                    shapes[index] = shapely.from_wkt(match[2], on_invalid="fix")
                crs = f"EPSG:{match[1]}" if match[1] else crs
            if shapes[index] is None:
                cause = tr("“{text}” is not a point, a line or a polygon.", text=shortened(cell))
                raise InputError(cause, tr("Draw it again in your GIS, or delete it."), row=row.number)
    return shapes, crs


def _from_axes(table: Table, columns: list[int]) -> Any:
    import shapely

    shapes = np.full(len(table.rows), None)
    mark = mark_shown(cell for column in columns for cell in table.cells(column))
    for index, row in enumerate(table.rows if columns else []):
        if not any(has_no_position(row.at(column)) for column in columns):
            position = []
            for column in columns:
                if not (coordinate := coordinate_in(row.at(column), mark)):
                    error = not_a_number(row.at(column), table.headers[column])
                    raise InputError(error.cause, error.remedy, row=row.number)
                position.append(coordinate.value)
            shapes[index] = shapely.Point(position) if any(position) else None
    return shapes


def _check_range(table: Table, vertices: Any, owners: Any, most: Any) -> None:
    for index in np.flatnonzero(~(np.abs(vertices) <= most).all(axis=1))[:1]:
        lon, lat = vertices[index]
        cause = tr("The position {lat}, {lon} is not on the globe.", lat=f"{lat:.10g}", lon=f"{lon:.10g}")
        remedy = tr("Latitude runs from -90 to 90, and longitude from -180 to 180.")
        raise InputError(cause, remedy, row=table.rows[owners[index]].number)
