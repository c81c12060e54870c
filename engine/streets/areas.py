"""Areas as a project stores them, and as Shapely polygons."""

from functools import reduce
from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.domain.street import Area, Line


def line_of(shape: Any) -> Line:
    return tuple((x, y) for x, y, *_ in shape.coords)


def parts_of(shape: Any, kind: str) -> list[Any]:
    """Every `Polygon`, `LineString` or `Point` in a shape of any kind."""
    if hasattr(shape, "geoms"):
        return [part for member in shape.geoms for part in parts_of(member, kind)]
    found = shape is not None and not shape.is_empty and shape.geom_type.replace("LinearRing", "LineString")
    return [shape] if found == kind else []


def rings_of(polygon: Any) -> Area:
    return tuple(map(line_of, (polygon.exterior, *polygon.interiors)))


def area_of(shape: Any) -> Area:
    return tuple(ring for polygon in parts_of(shape, "Polygon") for ring in rings_of(polygon))


def mended(polygon: Any) -> Any:
    """The valid shape that a polygon's rings enclose."""
    import shapely

    return (
        polygon
        if polygon.is_valid
        else shapely.MultiPolygon(parts_of(shapely.make_valid(polygon), "Polygon"))
    )


def polygon_of(area: Area, scale: Floats | float = 1.0) -> Any:
    import shapely

    return reduce(
        shapely.symmetric_difference, (mended(shapely.Polygon(np.array(ring) * scale)) for ring in area)
    )
