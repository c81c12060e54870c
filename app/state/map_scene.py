"""What a map shows, as the JSON that `resources/map/scene.js` draws. Lines are flat lists of lon, lat."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from engine.base.arrays import Floats
from engine.domain.point import Point

Item = dict[str, Any]


def preview_scene(points: Sequence[Point]) -> str:
    """Bare points."""
    return scene_json(places=[place_item(point, point.label) for point in points])


def streets_json(streets: Iterable[Floats]) -> str:
    # One call for each street lets the UI thread run in between.
    return f"[{','.join(json.dumps(flat_line(street), separators=(',', ':')) for street in streets)}]"


def scene_json(**parts: object) -> str:
    return json.dumps(parts, separators=(",", ":"))


def place_item(point: Point, tip: str, **marks: object) -> Item:
    return {"id": point.id, "lat": point.lat, "lon": point.lon, "kind": "point", "tip": tip, **marks}


def flat_line(line: Floats) -> list[float]:
    return list(np.round(np.asarray(line, float), 6).ravel().tolist())


def bounds_of(points: Sequence[Point]) -> list[list[float]] | None:
    """The south-west and north-east corners."""
    if not points:
        return None
    lats, lons = [point.lat for point in points], [point.lon for point in points]
    return [[min(lats), min(lons)], [max(lats), max(lons)]]
