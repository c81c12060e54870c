"""Reading XML as a stream: `.osm`, or GraphML."""

from collections.abc import Iterable
from xml.parsers import expat

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.road_data import Tags
from engine.roads.formats.collector import Collector, Member
from engine.roads.formats.graphml_file import GraphmlReader


def read_xml(chunks: Iterable[bytes], collector: Collector) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    reader: _OsmReader | GraphmlReader = _OsmReader(collector)
    depth = 0

    def start(name: str, attributes: Tags) -> None:
        nonlocal depth, reader
        depth += 1
        if depth > limits.NESTING_DEPTH:
            raise RecursionError
        if depth == 1 and name == "graphml":
            reader = GraphmlReader(collector)
        reader.start(name, attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        reader.end(name)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: reader.text(text)
    parser.EntityDeclHandler = _refuse_entities
    fed = 0
    for chunk in chunks:
        parser.Parse(chunk)
        fed += len(chunk)
        # expat scans an unfinished tag anew with every chunk, which an endless one would make last.
        if fed - parser.CurrentByteIndex > limits.XML_TAG_BYTES:
            raise ValueError("endless tag")
    parser.Parse(b"", True)


def check_remark(remark: str) -> None:
    """Overpass admits in a remark that it ran out of time or memory and sent only a part."""
    if "error" in remark.lower():
        cause = tr(
            "The server that made this file did not finish it: “{remark}”.", remark=remark.strip()[:200]
        )
        raise InputError(cause, tr("Download the roads again."))


def _refuse_entities(*_: object) -> None:
    raise ValueError("XML entities")


class _OsmReader:
    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        self._element: Tags = {}
        self._tags: Tags = {}
        self._nodes: list[int] = []
        self._members: list[Member] = []
        self._in_remark = False

    def start(self, name: str, attributes: Tags) -> None:
        if name == "nd" and "ref" in attributes:
            self._nodes.append(int(attributes["ref"]))
            self._place(self._nodes[-1], attributes)
        elif name == "tag":
            self._tags[attributes["k"]] = attributes["v"]
        elif name in ("node", "way", "relation"):
            self._element, self._tags, self._nodes, self._members = attributes, {}, [], []
        elif name == "member":
            self._members.append((attributes["type"][:1], int(attributes["ref"]), attributes.get("role", "")))
        self._in_remark = name == "remark"

    def text(self, text: str) -> None:
        if self._in_remark:
            check_remark(text)

    def end(self, name: str) -> None:
        element = self._element
        if element.get("action") == "delete" or element.get("visible") == "false":  # as editors save them
            return
        if name == "node":
            self._place(int(element["id"]), element)
            if self._tags:
                self._collector.add_node_tags(int(element["id"]), self._tags)
        elif name == "way":
            self._collector.add_way(int(element["id"]), self._nodes, self._tags)
        elif name == "relation":
            self._collector.add_relation(int(element["id"]), self._members, self._tags)

    def _place(self, node: int, attributes: Tags) -> None:
        if "lat" in attributes:
            self._collector.add_node(node, float(attributes["lon"]), float(attributes["lat"]))
