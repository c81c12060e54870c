"""Reading a graph that osmnx saved. It has lost its turn restrictions, and most of its tags."""

import ast
import re
from collections.abc import Callable
from itertools import count

from engine.domain.road_data import Tags
from engine.roads.formats.collector import Collector
from engine.roads.truck.tag_rules import ROAD_SPEEDS, VEHICLE_KEYS, Access, access_of, is_road, kept_tags

Position = tuple[float, float]
_Edge = tuple[str, str, tuple[Position, ...]]
"""Two nodes, and the bends between them."""

_LONGEST_LIST = 20_000


class GraphmlReader:
    """Takes XML events, and hands the graph to the collector at its end."""

    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        self._names: Tags = {}
        self._open: list[tuple[Tags, Tags]] = []
        """The attributes and data of the graph, and of the node or edge being read."""
        self._key: str | None = None
        self._text: list[str] = []
        self._nodes: dict[str, tuple[int, Position]] = {}
        self._edges: dict[_Edge, tuple[int, Tags]] = {}

    def start(self, name: str, attributes: Tags) -> None:
        if name == "key":
            self._names[attributes["id"]] = attributes.get("attr.name", "")
        elif name in ("graph", "node", "edge"):
            self._open.append((attributes, {}))
        elif name == "data" and self._open:
            self._key, self._text = self._names.get(attributes["key"], ""), []

    def text(self, text: str) -> None:
        if self._key:
            self._text.append(text)

    def end(self, name: str) -> None:
        if name == "data" and self._key:
            self._open[-1][1][self._key], self._key = "".join(self._text), None
        elif name == "node":
            attributes, data = self._open.pop()
            number = self._nodes.get(attributes["id"], (len(self._nodes),))[0]
            self._nodes[attributes["id"]] = number, (float(data["x"]), float(data["y"]))
            self._collector.add_node_tags(number, data)
        elif name == "edge":
            self._take_edge(*self._open.pop())
        elif name == "graph":
            self._finish(self._open.pop()[1].get("crs", ""))

    def _take_edge(self, attributes: Tags, data: Tags) -> None:
        tags = kept_tags({key: _strictest(key, _values(value)) for key, value in data.items()})
        if not is_road(tags):
            return
        pairs = (pair.split() for pair in re.findall(r"[-\d][^,()]*", data.get("geometry", "")))
        bends = tuple((float(x), float(y)) for x, y, *_ in pairs)[1:-1]
        tail, head = data.get("from", attributes["source"]), data.get("to", attributes["target"])
        if (head, tail, bends[::-1]) in self._edges:  # the other direction of one street
            self._edges[head, tail, bends[::-1]][1]["oneway"] = "no"
            return
        # In a directed graph the edges themselves say which way a street runs.
        undirected = self._open[-1][0].get("edgedefault") == "undirected"
        tags["oneway"] = "no" if undirected and tags.get("oneway", "False") == "False" else "yes"
        way = re.search(r"\d{1,18}", data.get("osmid", ""))
        self._edges[tail, head, bends] = int(way[0]) if way else -1 - len(self._edges), tags

    def _finish(self, crs: str) -> None:
        to_degrees = _transformer(crs)
        for number, position in self._nodes.values():
            self._collector.add_node(number, *to_degrees(*position))
        fresh = count(len(self._nodes))
        for (tail, head, bends), (way, tags) in self._edges.items():
            between = [next(fresh) for _ in bends]
            for number, position in zip(between, bends, strict=True):
                self._collector.add_node(number, *to_degrees(*position))
            self._collector.add_piece(way, [self._nodes[tail][0], *between, self._nodes[head][0]], tags)
        self._edges.clear()


def _values(text: str) -> list[str]:
    """Where osmnx has merged several ways into one edge, a tag is a Python list."""
    if text.startswith(("['", '["')):
        try:
            return sorted(str(value) for value in ast.literal_eval(text[:_LONGEST_LIST]))
        except (ValueError, SyntaxError):
            pass
    return [text]


def _strictest(key: str, values: list[str]) -> str:
    """A truck that drives the edge drives every way in it."""
    if key == "highway":
        return min(values, key=lambda kind: ROAD_SPEEDS.get(kind, 0))
    if key in (*VEHICLE_KEYS, "access", "motorcar"):
        return min(values, key=lambda value: Access.OPEN if (known := access_of(value)) is None else known)
    return (" / " if key in ("name", "ref") else ";").join(values)


def _transformer(crs: str) -> Callable[[float, float], Position]:
    if not crs or "epsg:4326" in crs.lower():
        return lambda lon, lat: (lon, lat)
    import pyproj

    return pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform
