"""GeoJSON, and the plain lists of records that open-data portals serve."""

import json
import re
from collections.abc import Mapping
from typing import Any

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.decoding import unknown_format
from engine.tables.grid import GEOMETRY, Grid, check_cells, check_depth, grid_from_records

_LISTS = ("features", "result", "records", "results", "data")
_KINDS = ("LINESTRING", "MULTILINESTRING", "POLYGON", "MULTIPOLYGON")


def grid_from_json(text: str) -> Grid:
    check_cells(text.count(",") + 2 * text.count("{") + text.count("["))
    try:
        document = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        cause = tr("The file breaks off or is not well formed.")
        raise InputError(cause, tr("Export or download it again."), row=error.lineno) from None
    except RecursionError:
        check_depth(text.count("[") + text.count("{"))
        raise
    except ValueError:
        raise unknown_format() from None
    _check_nesting(document)
    records = [_record(item) if isinstance(item, dict) else {} for item in _items(document)]
    return grid_from_records(records, crs=_crs(document))


def _check_nesting(document: Any) -> None:
    level, depth = [document], 0
    while level := [item for item in level if isinstance(item, dict | list)]:
        check_depth(depth := depth + 1)
        level = [child for item in level for child in (item.values() if isinstance(item, dict) else item)]


def _items(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    if not isinstance(document, dict):
        return []
    inner = next((document[key] for key in _LISTS if isinstance(document.get(key), dict | list)), None)
    return [document] if inner is None else _items(inner)


def _record(item: dict[str, Any]) -> Mapping[str, object]:
    if "geometry" not in item and "properties" not in item:
        return item
    fields = item.get("properties") or item.get("attributes")
    record = {**(fields if isinstance(fields, dict) else {}), GEOMETRY: _wkt(item.get("geometry"))}
    # A feature's own id is often made up by the server, so it yields to any id among the properties.
    return {**record, "feature_id": item["id"]} if "id" in item else record


def _wkt(geometry: Any) -> str:
    if not isinstance(geometry, dict):
        return geometry if isinstance(geometry, str) else ""
    if "x" in geometry:
        return f"POINT ({geometry['x']} {geometry.get('y')})"
    if isinstance(members := geometry.get("geometries"), list):
        return wkt_of_all([_wkt(member) for member in members])
    if "rings" in geometry:  # Esri lists holes and islands alike, which is for the reader to sort out.
        return wkt_of("POLYGON", geometry["rings"])
    if "paths" in geometry:
        return wkt_of("MULTILINESTRING", geometry["paths"])
    kind = str(geometry.get("type")).upper()
    return wkt_of(kind if kind in _KINDS else "MULTIPOINT", geometry.get("coordinates"))


def wkt_of(kind: str, coordinates: Any) -> str:
    """From nested lists of positions. Heights are left out."""
    if not (text := _nested(coordinates)):
        return ""
    return f"{kind} {text}" if text.startswith("(") else f"POINT ({text})"


def wkt_of_all(shapes: list[str]) -> str:
    shapes = list(filter(None, shapes))
    return f"GEOMETRYCOLLECTION ({', '.join(shapes)})" if len(shapes) > 1 else "".join(shapes)


def _nested(part: Any) -> str:
    if not isinstance(part, list):
        return ""
    if len(part) >= 2 and any(isinstance(value, int | float | str) for value in part[:2]):
        return f"{part[0]} {part[1]}"
    inner = ", ".join(filter(None, map(_nested, part)))
    return inner and f"({inner})"


def _crs(document: Any) -> str:
    stated = (document.get("crs") or document.get("spatialReference")) if isinstance(document, dict) else ""
    code = re.search(r"(?:EPSG|wkid|'code')\D*(?:[\d.]+:)?(\d{4,6})\b", str(stated), re.IGNORECASE)
    return f"EPSG:{code[1]}" if code else ""
