"""Reading `.osm.pbf`."""

from array import array
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import KeyFilter, TagFilter

from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.road_data import UNITS_PER_DEGREE, Tags
from engine.roads.formats.collector import Collector
from engine.roads.truck.tag_rules import BARRIER_KEYS, VEHICLE_KEYS, WANTED_WAYS


def read_pbf(path: Path, collector: Collector, progress: Progress) -> None:
    progress.report(tr("Reading the roads"))
    # osmium is never given a path: on Windows it cannot open one with an accent.
    content = path.read_bytes()
    locator = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locator.ignore_errors()
    # Nodes have a pass of their own because they may come after the ways that use them.
    for node in _elements(content, osmium.osm.NODE, [locator, KeyFilter(*BARRIER_KEYS)], progress):
        collector.add_node_tags(node.id, _tags(node))
    wanted = TagFilter(
        *((key, value) for key, values in WANTED_WAYS.items() for value in values),
        *(("type", f"restriction:{vehicle}") for vehicle in VEHICLE_KEYS),
        ("type", "restriction"),
    )
    numbers = array("q")
    for element in _elements(content, osmium.osm.WAY | osmium.osm.RELATION, [wanted, locator], progress):
        if element.is_way():
            start = len(numbers)
            for node in element.nodes:
                place = node.location
                numbers.extend((node.ref, place.x, place.y))
            collector.add_way(element.id, numbers[start::3], _tags(element))
        else:
            members = [(member.type, member.ref, member.role) for member in element.members]
            collector.add_relation(element.id, members, _tags(element))
    nodes = np.asarray(numbers).reshape(-1, 3)
    positions = nodes[:, 1:] / UNITS_PER_DEGREE
    present = (np.abs(positions) <= (180, 90)).all(axis=1)
    collector.add_nodes(nodes[present, 0], positions[present])


def _tags(element: Any) -> Tags:
    # osmium ends an iteration with a C++ exception, which takes longer than reading all the tags.
    return dict(islice(element.tags, len(element.tags)))


def _elements(content: bytes, kinds: Any, filters: list[Any], progress: Progress) -> Iterator[Any]:
    with osmium.io.Reader(osmium.io.FileBuffer(content, "pbf"), kinds) as reader:
        for element in osmium.OsmFileIterator(reader, *filters):
            progress.check()
            yield element
