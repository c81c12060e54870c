"""Reading `.osm.pbf`.

Asking osmium for each node and tag of each way takes seconds for a city. So osmium writes the roads
as lines of text (its OPL format), and their numbers are parsed in bulk.
"""

import re
import tempfile
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import KeyFilter, TagFilter

from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.road_data import Tags
from engine.roads.formats.collector import Collector, check_size
from engine.roads.truck.tag_rules import BARRIER_KEYS, ROAD_SPEEDS, SPEEDS_BY_LEAVE, VEHICLE_KEYS

_ESCAPE = re.compile("%([0-9a-f]+)%")
_SEPARATORS = str.maketrans("nxy,", "    ")
_MISSING = "x999y999"
_BATCH_BYTES = 1 << 21


def read_pbf(path: Path, collector: Collector, progress: Progress) -> None:
    with tempfile.TemporaryDirectory() as folder:
        lines = Path(folder) / "roads.opl"
        output = osmium.io.File(str(lines), "opl,add_metadata=false,locations_on_ways=true")
        with osmium.SimpleWriter(output) as writer:
            nodes = 0
            for way in _ways(path, collector, progress):
                nodes += len(way.nodes)
                check_size(nodes)
                writer.add_way(way)
        with lines.open(encoding="utf-8", newline="\n") as file:
            while batch := file.readlines(_BATCH_BYTES):
                progress.check()
                _take_ways(batch, collector)


def _ways(path: Path, collector: Collector, progress: Progress) -> Iterator[Any]:
    """The roads, with their nodes' positions. Barriers and restrictions go straight to the collector."""
    progress.report(tr("Reading the roads"))
    locator = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locator.ignore_errors()
    # Nodes have a pass of their own because they may come after the ways that use them.
    for node in _elements(path, osmium.osm.NODE, [locator, KeyFilter(*BARRIER_KEYS)], progress):
        collector.add_node_tags(node.id, dict(iter(node.tags)))
    wanted = TagFilter(
        *(("highway", kind) for kind in ROAD_SPEEDS | SPEEDS_BY_LEAVE),
        *(("type", f"restriction:{vehicle}") for vehicle in VEHICLE_KEYS),
        ("type", "restriction"),
    )
    for element in _elements(path, osmium.osm.WAY | osmium.osm.RELATION, [wanted, locator], progress):
        if element.is_way():
            yield element
        else:
            members = [(member.type, member.ref, member.role) for member in element.members]
            collector.add_relation(element.id, members, dict(iter(element.tags)))


def _elements(path: Path, kinds: Any, filters: list[Any], progress: Progress) -> Iterator[Any]:
    # Given an absolute path, osmium never takes a file's name for a web address.
    with osmium.io.Reader(osmium.io.File(str(path.absolute()), "pbf"), kinds) as reader:
        for element in osmium.OsmFileIterator(reader, *filters):
            progress.check()
            yield element


def _take_ways(lines: list[str], collector: Collector) -> None:
    """A line is like `w7 Thighway=service,name=Rua%20%A Nn1x-8.6y41.1,n2xy`."""
    ways = [line.split(" ") for line in lines]
    text = " ".join(nodes[1:] for _, _, nodes in ways).replace("xy", _MISSING).translate(_SEPARATORS)
    numbers = np.array(text.split(), float).reshape(-1, 3)
    ids, positions = numbers[:, 0].astype(np.int64), numbers[:, 1:]
    present = (np.abs(positions) <= (180, 90)).all(axis=1)
    collector.add_nodes(ids[present], positions[present])
    references, start = ids.tolist(), 0
    for way, tags, nodes in ways:
        end = start + nodes.count("n")
        collector.add_way(int(way[1:]), references[start:end], _tags(tags[1:]))
        start = end


@lru_cache(maxsize=1_000)
def _tags(text: str) -> Tags:
    pairs = (pair.partition("=") for pair in text.split(","))
    return {key: _ESCAPE.sub(lambda code: chr(int(code[1], 16)), value) for key, _, value in pairs}
