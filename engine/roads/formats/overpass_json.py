"""Reading Overpass JSON, from a file or a download."""

import json
from typing import Any

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.roads.formats.collector import Collector
from engine.roads.formats.xml_file import check_remark

_KINDS = ("node", "way", "relation")


def read_overpass_json(text: bytes, collector: Collector) -> None:
    def take_as_parsed(value: dict[str, Any]) -> dict[str, Any] | None:
        # Elements are dropped one by one: all together would take ten times the file's size.
        if value.get("type") in _KINDS and "id" in value:
            take_element(value, collector)
            return None
        return value

    reply = json.loads(text, object_hook=take_as_parsed)
    if not isinstance(reply, dict) or not isinstance(reply.get("elements"), list):
        cause = tr("This JSON file is not a reply from Overpass, so it holds no roads that Coleta can read.")
        raise InputError(
            cause, tr("Choose an OpenStreetMap file: .osm.pbf, .osm, Overpass .json or .graphml.")
        )
    check_remark(str(reply.get("remark", "")))


def take_element(element: dict[str, Any], collector: Collector) -> None:
    number = int(element["id"])
    tags = {key: str(value) for key, value in element.get("tags", {}).items()}
    if element["type"] == "node":
        if "lat" in element:
            collector.add_node(number, float(element["lon"]), float(element["lat"]))
        if tags:
            collector.add_node_tags(number, tags)
    elif element["type"] == "way":
        nodes = element.get("nodes", ())
        collector.add_way(number, nodes, tags)
        for node, place in zip(nodes, element.get("geometry", ()), strict=False):  # from `out geom`
            if place:
                collector.add_node(node, float(place["lon"]), float(place["lat"]))
    elif element["type"] == "relation":
        members = [
            (one["type"][:1], int(one["ref"]), one.get("role", "")) for one in element.get("members", ())
        ]
        collector.add_relation(number, members, tags)
