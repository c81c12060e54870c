"""What the offline pages share: their templates, Leaflet, and the streets behind their maps."""

from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import shapely
from xstatic.pkg import leaflet

import resources
from engine.base.arrays import Floats
from engine.base.i18n import format_number, language
from engine.domain.plan_names import plan_title
from engine.export import wording
from engine.export.itinerary import Itinerary
from engine.export.plain_text import printable
from engine.export.trip import Move, Yard


def render(template: str, itinerary: Itinerary, **values: object) -> bytes:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(resources.FOLDER / "export"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(printable=printable, number=format_number, plan_title=plan_title)
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    page = templates.get_template(template).render(
        itinerary=itinerary,
        problem=itinerary.problem,
        wording=wording,
        language=language().replace("_", "-"),
        leaflet_script=Path(leaflet.BASE_DIR, "leaflet.js").read_text(encoding="utf-8"),
        leaflet_style=Path(leaflet.BASE_DIR, "leaflet.css").read_text(encoding="utf-8"),
        **values,
    )
    return page.encode(errors="replace")


def base_map(
    itinerary: Itinerary, around: Floats, yards: list[Yard], *, margin: float, most: int
) -> dict[str, Any]:
    """What `route_map.js` draws first: the yards, and the streets within `margin` degrees of `around`."""
    problem = itinerary.problem
    low, high = around.min(axis=0) - margin, around.max(axis=0) + margin
    vertices, owners = itinerary.backdrop.within(low, high, tolerance=2e-5, most=most)
    streets = np.split(vertices, np.flatnonzero(np.diff(owners)) + 1) if len(owners) else []
    return {
        "credit": wording.credit(problem),
        "streets": [_packed(street) for street in streets],
        "yards": [
            {"name": wording.yard_name(problem, yard), "at": [yard.point.lat, yard.point.lon]}
            for yard in yards
        ],
    }


def drawn_moves(moves: list[Move]) -> list[list[Any]]:
    """Each move's kind and line."""
    lines = (shapely.LineString(move.line).simplify(1e-5, preserve_topology=False) for move in moves)
    return [
        [move.kind, _packed(shapely.get_coordinates(line))] for move, line in zip(moves, lines, strict=True)
    ]


def lat_lon(position: Floats) -> list[float]:
    return list(position[::-1].round(6).tolist())


def _packed(line: Floats) -> list[int]:
    """Steps of latitude and longitude in 100,000ths of a degree: far shorter than positions."""
    return list(np.diff((line[:, ::-1] * 1e5).round().astype(int), axis=0, prepend=0).ravel().tolist())
