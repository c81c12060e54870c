"""KML, as Google Earth, My Maps and GIS programs write it."""

import html
import io
import re
from collections.abc import Mapping
from xml.etree import ElementTree

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.decoding import unknown_format
from engine.tables.formats.delimited import html_rows
from engine.tables.formats.geojson import wkt_of, wkt_of_all
from engine.tables.grid import GEOMETRY, Grid, check_cells, check_depth, grid_from_records

OUTLINE = "outline"
"""The header for the lines and polygons of a placemark that has a pin as well."""

_MARKUP = re.compile(r"<(script|style)\b.*?(?:</\1>|$)|</?[a-z][^<>]*>", re.IGNORECASE | re.DOTALL)


def grid_from_kml(text: str) -> Grid:
    """A row for each placemark, with the name of its folder in a column of its own."""
    if "<!ENTITY" in text:
        raise unknown_format()
    check_cells(text.count("<"))
    records: list[Mapping[str, object]] = []
    parents: list[ElementTree.Element] = []
    folders = [""]
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                parents.append(element)
                check_depth(len(parents))
                folders += [""] if element.tag == "Folder" else []
                continue
            parents.pop()
            if element.tag == "name" and parents and parents[-1].tag == "Folder":
                folders[-1] = element.text or ""
            elif element.tag == "Folder":
                folders.pop()
            elif element.tag == "Placemark":
                records.append({**_record(element), "folder": folders[-1]})
                element.clear()
    except ElementTree.ParseError as error:
        cause = tr("The file breaks off or is not well formed.")
        raise InputError(cause, tr("Export or download it again."), row=error.position[0]) from None
    return grid_from_records(records)


def _record(placemark: ElementTree.Element) -> dict[str, object]:
    record: dict[str, object] = {tag: placemark.findtext(tag) for tag in ("name", "address")}
    description = placemark.findtext("description") or ""
    if "<td" in description.lower():
        record.update({row[0]: row[1] for row in html_rows(description) if len(row) == 2})
    else:
        record["description"] = html.unescape(_MARKUP.sub(" ", description))
    record.update({data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")})
    record.update({data.get("name", ""): data.text for data in placemark.iter("SimpleData")})
    points = wkt_of_all([wkt_of("POINT", _positions(point)) for point in placemark.iter("Point")])
    shapes = [wkt_of("LINESTRING", _positions(line)) for line in placemark.iter("LineString")]
    shapes += [
        wkt_of("POLYGON", list(map(_positions, polygon.findall(".//LinearRing") or [polygon])))
        for polygon in placemark.iter("Polygon")
    ]
    if points and shapes:
        return {**record, GEOMETRY: points, OUTLINE: wkt_of_all(shapes)}
    return {**record, GEOMETRY: points or wkt_of_all(shapes) or wkt_of("LINESTRING", _positions(placemark))}


def _positions(shape: ElementTree.Element) -> list[list[str]]:
    text = ",".join(part.strip() for part in (shape.findtext(".//coordinates") or "").split(","))
    return [vertex.split(",") for vertex in text.split()]
