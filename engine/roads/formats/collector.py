"""Gathering nodes, ways and relations, in any order, into `RoadData`."""

from array import array
from collections.abc import Iterable, Sequence

import numpy as np

from engine.base import limits
from engine.base.arrays import Bools, Floats, Ints
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.road_data import FERRY, UNITS_PER_DEGREE, Restriction, RoadData, Tags, Water
from engine.roads.truck.tag_rules import (
    BARRIER_KEYS,
    WANTED_WAYS,
    is_on_ground,
    is_restriction,
    is_road,
    kept_tags,
)

_POND_UNITS = 9_000
"""About 100 m. One walks round a smaller water."""

Member = tuple[str, int, str]
"""A relation's member: its kind (`n` for a node, `w` for a way), its id and its role."""


class Collector:
    """Every reader feeds one of these, so that all formats obey the same rules."""

    def __init__(self) -> None:
        self._node_ids, self._positions = array("q"), array("i")
        self._way_ids, self._way_tags, self._way_sizes = array("q"), array("q"), array("q")
        self._references = array("q")
        self._seen_ways: set[int] = set()
        self._tags: dict[tuple[tuple[str, str], ...], int] = {}
        self._barriers: dict[int, Tags] = {}
        self._restrictions: dict[int, tuple[Sequence[Member], Tags]] = {}
        self._waters: dict[int, tuple[bool, array[int]]] = {}
        self._landings: set[int] = set()

    def add_node(self, node: int, lon: float, lat: float) -> None:
        if not (abs(lon) <= 180 and abs(lat) <= 90):
            raise ValueError(f"{lat}, {lon}")
        self._node_ids.append(node)
        self._positions.extend((round(lon * UNITS_PER_DEGREE), round(lat * UNITS_PER_DEGREE)))

    def add_nodes(self, nodes: Ints, positions: Floats) -> None:
        self._node_ids.frombytes(nodes.astype(np.int64).tobytes())
        self._positions.frombytes(np.rint(positions * UNITS_PER_DEGREE).astype(np.intc).tobytes())

    def add_node_tags(self, node: int, tags: Tags) -> None:
        if any(key in tags for key in BARRIER_KEYS):
            self._barriers[node] = kept_tags(tags)

    def add_way(self, way: int, nodes: Iterable[int], tags: Tags) -> None:
        """Take a way, unless it came before: downloads of neighbouring areas overlap."""
        if way not in self._seen_ways and is_road(tags):
            self._seen_ways.add(way)
            self.add_piece(way, nodes, tags)
        elif FERRY.items() <= tags.items():
            self._landings.update(nodes)
        elif tags.get("natural") in WANTED_WAYS["natural"]:
            self._waters[way] = True, array("q", nodes)
        elif tags.get("waterway") in WANTED_WAYS["waterway"] and is_on_ground(tags):
            self._waters[way] = False, array("q", nodes)

    def add_piece(self, way: int, nodes: Iterable[int], tags: Tags) -> None:
        """Take one of several pieces of a road."""
        before = len(self._references)
        self._references.extend(nodes)
        check_size(len(self._references))
        self._way_ids.append(way)
        self._way_sizes.append(len(self._references) - before)
        self._way_tags.append(self._tags.setdefault(tuple(kept_tags(tags).items()), len(self._tags)))

    def add_relation(self, relation: int, members: Sequence[Member], tags: Tags) -> None:
        if is_restriction(tags):
            self._restrictions[relation] = members, kept_tags(tags)

    def roads(self, name: str) -> RoadData | None:
        """None when no road was found."""
        if not self._node_ids or not self._references:
            return None
        known, rows = np.unique(self._node_ids, return_index=True)
        references = np.asarray(self._references)
        nodes = np.minimum(np.searchsorted(known, references), len(known) - 1)
        ways = np.repeat(np.arange(len(self._way_ids)), self._way_sizes)
        kept, starts = _cut(ways, nodes, known[nodes] == references)
        if not len(kept):
            return None
        used, way_nodes = np.unique(nodes[kept], return_inverse=True)
        pieces, node_ids = ways[kept[starts]], known[used]
        marked = self._barriers | {node: self._barriers.get(node, {}) | FERRY for node in self._landings}
        barriers = [(_row(node_ids, node), tags) for node, tags in sorted(marked.items())]
        positions = np.asarray(self._positions).reshape(-1, 2)[rows].astype(np.int64)
        return RoadData(
            name,
            positions[used],
            np.asarray(self._way_ids)[pieces],
            np.asarray(self._way_tags)[pieces],
            np.append(starts, len(kept)),
            way_nodes,
            [dict(pairs) for pairs in self._tags],
            [(row, tags) for row, tags in barriers if row >= 0],
            [_restriction(*relation, node_ids) for _, relation in sorted(self._restrictions.items())],
            self._water_lines(known, positions),
        )

    def _water_lines(self, known: Ints, positions: Ints) -> list[Water]:
        waters = []
        for _, (is_shore, references) in sorted(self._waters.items()):
            if not references:
                continue
            nodes = np.minimum(np.searchsorted(known, references), len(known) - 1)
            kept, starts = _cut(np.zeros(len(nodes), int), nodes, known[nodes] == references)
            for line in np.split(positions[nodes[kept]], starts)[1:]:
                if (line[0] != line[-1]).any() or np.ptp(line, axis=0).max() > _POND_UNITS:
                    waters.append(Water(is_shore, line.ravel().tolist()))
        return waters


def check_size(nodes: int) -> None:
    if nodes > limits.ROAD_NODES:
        cause = tr("The roads are over the limit of {limit} nodes.", limit=format_number(limits.ROAD_NODES))
        raise InputError(cause, tr("Use an extract of your city alone."))


def _cut(ways: Ints, nodes: Ints, present: Bools) -> tuple[Ints, Ints]:
    """Cut ways where a node is missing. Returns the references to keep, and where each piece starts."""
    linked = np.append(False, (ways[1:] == ways[:-1]) & present[1:] & present[:-1])
    repeated = linked & (nodes == np.roll(nodes, 1))
    kept = np.flatnonzero(present & ~repeated)
    kept = kept[linked[kept] | np.append(linked[kept][1:], False)]
    return kept, np.flatnonzero(~linked[kept])


def _row(node_ids: Ints, node: int) -> int:
    row = int(np.searchsorted(node_ids, np.int64(node)))
    return row if row < len(node_ids) and node_ids[row] == node else -1


def _restriction(members: Sequence[Member], tags: Tags, node_ids: Ints) -> Restriction:
    def having(kind: str, role: str) -> list[int]:
        return [member[1] for member in members if member[::2] == (kind, role)]

    via = next((_row(node_ids, node) for node in having("n", "via")), -1)
    return Restriction(having("w", "from"), via, having("w", "via"), having("w", "to"), tags)
