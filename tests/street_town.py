"""Small towns to collect door to door. Positions are in blocks, east and north of (0, 0)."""

import json
from dataclasses import replace

from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.street import DoorToDoor
from engine.roads.formats.detect import read_roads
from engine.streets.choosing import with_sectors
from engine.streets.sector_file import read_sectors

DEGREES, METRES = 0.001, 111.195


def grid(size):
    """Rows and avenues that cross at `size` by `size` junctions, as (corners, tags)."""
    rows = [([(x, y) for x in range(size)], {"name": f"Row {y}"}) for y in range(size)]
    return rows + [([(x, y) for y in range(size)], {"name": f"Avenue {x}"}) for x in range(size)]


def write_roads(path, ways):
    corners = {corner: n for n, corner in enumerate(dict.fromkeys(c for way, _ in ways for c in way), 1)}
    parts = [
        f'<node id="{n}" lon="{x * DEGREES:.7f}" lat="{y * DEGREES:.7f}"/>' for (x, y), n in corners.items()
    ]
    for number, (way, tags) in enumerate(ways, 1):
        parts += [f'<way id="{number}">', *(f'<nd ref="{corners[corner]}"/>' for corner in way)]
        parts += [
            *(f'<tag k="{k}" v="{v}"/>' for k, v in {"highway": "residential", **tags}.items()),
            "</way>",
        ]
    path.write_text(f'<osm version="0.6">{"".join(parts)}</osm>')
    return path


def degrees(corners):
    return [[x * DEGREES, y * DEGREES] for x, y in corners]


def polygon(corners, **properties):
    return {
        "properties": properties,
        "geometry": {"type": "Polygon", "coordinates": [degrees([*corners, corners[0]])]},
    }


def box(west, south, east, north, **properties):
    return polygon([(west, south), (east, south), (east, north), (west, north)], **properties)


def line(corners, **properties):
    return {"properties": properties, "geometry": {"type": "LineString", "coordinates": degrees(corners)}}


def write_features(path, features):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}, indent=1))
    return path


def town(folder, ways, features=None, **choices):
    """A project and its warnings. Without `features`, one sector holds everything."""
    project = Project(
        depot=Point("0"),
        roads=read_roads(write_roads(folder / "town.osm", ways)),
        door_to_door=replace(DoorToDoor(per_km=400), **choices),
    )
    features = features or [box(-5, -5, 50, 50, sector="All")]
    return with_sectors(project, read_sectors(write_features(folder / "sectors.geojson", features)))


def blocks_long(project, sector=None):
    streets = [point.street for point in project.points if point.street]
    return round(sum(street.road_length for street in streets if sector in (None, street.sector)) / METRES, 2)
