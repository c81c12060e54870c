"""Sectors as polygons and lines, for maps and exports."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from engine.base.geometry import flat_scale
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.street import Area, Line
from engine.streets.areas import parts_of, polygon_of, rings_of
from engine.streets.blocks import samples_along
from engine.streets.passes import by_block, street_of

_MARGIN_METRES = 40
_CLOSED_METRES = 150
"""Gaps between a sector's streets up to twice this are part of it."""


class SectorShape(NamedTuple):
    name: str
    days: frozenset[int]
    polygons: tuple[Area, ...]
    """As the coordinates of a GeoJSON MultiPolygon."""
    lines: tuple[Line, ...]
    length: float
    amount: float | None


def sector_shapes(project: Project) -> list[SectorShape]:
    """A sector that was not drawn gets the land around its streets, up to halfway to another sector's."""
    streets: dict[str, list[list[Point]]] = defaultdict(list)
    for kerbs in by_block(project.points).values():
        streets[street_of(kerbs[0]).sector].append(kerbs)
    sectors = [sector for sector in project.door_to_door.sectors if sector.name in streets]
    lines = [tuple(street_of(kerbs[0]).geometry for kerbs in streets[sector.name]) for sector in sectors]
    around = [] if all(sector.outline for sector in sectors) else _land_around(lines)
    shapes = []
    for number, sector in enumerate(sectors):
        land = polygon_of(sector.outline) if sector.outline else around[number]
        points = [point for kerbs in streets[sector.name] for point in kerbs]
        amount = None if any(p.mean is None for p in points) else sum(p.mean or 0 for p in points)
        length = sum(street_of(point).road_length for point in points)
        polygons = tuple(map(rings_of, parts_of(land, "Polygon")))
        shapes.append(SectorShape(sector.name, sector.days, polygons, lines[number], length, amount))
    return shapes


def _land_around(sectors: list[tuple[Line, ...]]) -> list[Any]:
    import shapely

    scale = flat_scale(sectors[0][0][0][1])
    lines = np.array([shapely.LineString(line * scale) for lines in sectors for line in lines])
    sector_of = np.repeat(np.arange(len(sectors)), list(map(len, sectors)))
    samples = samples_along(lines)
    # Spots on a regular grid share their circles, which the diagram's construction handles badly.
    nudged = samples.at + np.random.default_rng(0).uniform(-0.05, 0.05, samples.at.shape)
    frame = shapely.box(*(shapely.total_bounds(lines) + np.array([-2, -2, 2, 2]) * _CLOSED_METRES))
    cells = shapely.get_parts(
        shapely.voronoi_polygons(shapely.multipoints(nudged), extend_to=frame, ordered=True)
    )
    lands = []
    for number in range(len(sectors)):
        wide = shapely.union_all(shapely.buffer(lines[sector_of == number], _CLOSED_METRES, quad_segs=2))
        reach = wide.buffer(_MARGIN_METRES - _CLOSED_METRES, quad_segs=2)
        own = shapely.union_all(cells[sector_of[samples.owner] == number])
        land = reach.intersection(own).simplify(2)
        lands.append(shapely.transform(land, lambda at: np.round(at / scale, 7)))
    return lands
