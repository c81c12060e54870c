"""A project's sectors for a GIS, as polygons and as lines. Either file loads back as streets to collect."""

import json
from collections.abc import Sequence

from engine.base.units import Unit
from engine.export.geojson import feature
from engine.export.plain_text import printable
from engine.streets.sector_shapes import SectorShape

_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


def sectors_geojson(sectors: Sequence[SectorShape], unit: Unit, *, lines: bool) -> bytes:
    features = []
    for sector in sectors:
        properties = {
            "sector": printable(sector.name),
            "days": ",".join(_DAYS[day] for day in sorted(sector.days)),
            "length_m": round(sector.length),
            f"total_{unit.lower()}": None if sector.amount is None else round(sector.amount, 1),
        }
        shape = "MultiLineString" if lines else "MultiPolygon"
        features.append(feature(shape, sector.lines if lines else sector.polygons, properties))
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()
