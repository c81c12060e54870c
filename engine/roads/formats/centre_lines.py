"""Reading a city's own street centre lines, from any GIS file or table of WKT."""

from collections import Counter
from pathlib import Path

import numpy as np
import shapely

from engine.base import limits
from engine.base.arrays import Ints
from engine.base.errors import InputError
from engine.base.geometry import flat_scale
from engine.base.i18n import format_number, tr
from engine.base.progress import Progress
from engine.domain.road_data import CENTRE_LINES, Tags
from engine.roads.formats.collector import Collector
from engine.roads.formats.line_columns import ROLES, tags_by_row
from engine.roads.formats.line_joining import joined
from engine.roads.truck.tag_rules import is_on_ground, is_road
from engine.tables.formats.detect import read_grids
from engine.tables.shapes import shape_columns, shapes_of
from engine.tables.table import table_in

_DEEPEST_COLLECTION = 3


def read_centre_lines(path: Path, crs: str, collector: Collector, progress: Progress) -> bool:
    """The lines of all layers are taken. False means that there are none."""
    lines, tags = [], []
    for grid in read_grids(path):
        table = table_in(
            grid, lambda cells: sum(bool(ROLES.scores(cell) or _names_shape(cell)) for cell in cells)
        )
        if not table.rows or not shape_columns(table):
            continue
        parts, rows = shapes_of(table, crs), np.arange(len(table.rows))
        for _ in range(_DEEPEST_COLLECTION):
            parts, within = shapely.get_parts(parts, return_index=True)
            rows = rows[within]
        is_line = shapely.get_dimensions(parts) == 1
        by_row = tags_by_row(table) if is_line.any() else []
        for part, row in zip(parts[is_line], rows[is_line].tolist(), strict=True):
            if is_road(by_row[row]):
                lines.append(part)
                tags.append({**by_row[row], **CENTRE_LINES})
    vertices, line = shapely.get_coordinates(lines, return_index=True)
    if len(vertices) > limits.CENTRE_LINE_VERTICES:
        most = format_number(limits.CENTRE_LINE_VERTICES)
        cause = tr("The roads are over the limit of {limit} nodes.", limit=most)
        raise InputError(cause, tr("Use an extract of your city alone."))
    if not len(vertices):
        return False
    scale = flat_scale(float(np.median(vertices[:, 1])))
    nodes, links = joined(vertices * scale, line, np.array([is_on_ground(one) for one in tags]), progress)
    collector.add_nodes(np.arange(len(nodes)), nodes / scale)
    for way, (passed, way_tags) in enumerate(_ways(links, tags), 1):
        collector.add_piece(way, passed, way_tags)
    return True


def _names_shape(header: str) -> bool:
    return header.strip().lower() in ("wkt", "geometry", "geom", "the_geom", "shape", "geometria")


def _ways(links: Ints, tags: list[Tags]) -> list[tuple[list[int], Tags]]:
    """Each link once, chained into ways from junction to junction."""
    single: dict[tuple[int, int], Tags] = {}
    for start, end, line in links.tolist():
        own = tags[line]
        if (end, start) in single:
            start, end = end, start
            own = {**own, "oneway": {"yes": "-1", "-1": "yes"}.get(own.get("oneway", ""), "no")}
        single[start, end] = _combined(single[start, end], own) if (start, end) in single else own
    streets = Counter(node for link in single for node in link)
    ways: list[tuple[list[int], Tags]] = []
    for (start, end), own in single.items():
        if ways and ways[-1][0][-1] == start and streets[start] == 2 and ways[-1][1] == own:
            ways[-1][0].append(end)
        else:
            ways.append(([start, end], own))
    return ways


def _combined(first: Tags, second: Tags) -> Tags:
    """A street that is drawn twice is one-way if either line says so, unless they run against each other."""
    stated = {tags.get("oneway", "") for tags in (first, second)} & {"yes", "-1"}
    return {**second, **first, "oneway": stated.pop() if len(stated) == 1 else "no"}
