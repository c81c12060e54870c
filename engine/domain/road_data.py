"""Roads as OpenStreetMap gives them, before any truck's rules are applied."""

import hashlib
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from engine.base import limits
from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.geometry import flat_scale
from engine.base.i18n import tr

Tags = dict[str, str]

UNITS_PER_DEGREE = 10_000_000
"""OpenStreetMap's own precision, about a centimetre."""

CENTRE_LINES = {"type": "centre line"}
"""The tag of a way that came from a city's own lines, and not from OpenStreetMap."""

FERRY = {"route": "ferry"}
"""Among the barriers, the tag of a node where a ferry lands."""

_SIGNATURE = b"coleta roads "
_VERSION = b"1\n"
_ARRAYS = ("positions", "way_ids", "way_tags", "way_starts", "way_nodes")
_CLICK_METRES = 40


class Restriction(NamedTuple):
    """A turn restriction. Ways go by their OpenStreetMap ids, the node by its row (or -1)."""

    from_ways: list[int]
    via_node: int
    via_ways: list[int]
    to_ways: list[int]
    tags: Tags


class Water(NamedTuple):
    """A line that a crew cannot cross on foot."""

    is_shore: bool
    """It is the edge of a lake or the sea, and not the middle of a river."""
    line: list[int]
    """Longitudes and latitudes in turn, in `UNITS_PER_DEGREE`."""


@dataclass(frozen=True, eq=False)
class Way:
    """A street or a part of one, which the planner can close."""

    id: int
    name: str
    lines: Sequence[Floats]


@dataclass(frozen=True, eq=False, repr=False)
class RoadData:
    """Ways with their raw tags. A way that an extract has clipped comes in pieces of one id."""

    name: str
    positions: Ints
    """Each node's (lon, lat), in `UNITS_PER_DEGREE`."""
    way_ids: Ints
    way_tags: Ints
    """Each way's index in `tags`."""
    way_starts: Ints
    """Way `w` passes the nodes `way_nodes[way_starts[w] : way_starts[w + 1]]`."""
    way_nodes: Ints
    tags: Sequence[Tags]
    barriers: Sequence[tuple[int, Tags]]
    restrictions: Sequence[Restriction]
    waters: Sequence[Water] = ()

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, RoadData) and (self.name, self.digest) == (other.name, other.digest)
        )

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"RoadData({self.name!r}, {len(self.way_ids)} ways)"

    @cached_property
    def digest(self) -> str:
        """Names the roads, whatever file they came in."""
        return hashlib.sha256(self._content()).hexdigest()

    @cached_property
    def vertices(self) -> Floats:
        """The (lon, lat) of each entry of `way_nodes`."""
        return self.positions[self.way_nodes] / UNITS_PER_DEGREE

    @property
    def from_centre_lines(self) -> bool:
        return CENTRE_LINES.items() <= self.tags[0].items()

    def streets(self) -> Sequence[Floats]:
        """Each way as rows of (lon, lat)."""
        return [self.vertices[start:end] for start, end in pairwise(self.way_starts.tolist())]

    def street_name(self, index: int) -> str:
        tags = self.tags[int(self.way_tags[index])]
        return tags.get("name") or tags.get("ref", "")

    def way(self, way_id: int) -> Way | None:
        pieces = np.flatnonzero(self.way_ids == way_id)
        lines = [self.vertices[self.way_starts[piece] : self.way_starts[piece + 1]] for piece in pieces]
        return Way(way_id, self.street_name(pieces[0]), lines) if lines else None

    def way_near(self, lat: float, lon: float) -> Way | None:
        """The way under a click, if one passes close by."""
        flat = (self.vertices - (lon, lat)) * flat_scale(lat)
        start, step = flat[:-1], np.diff(flat, axis=0)
        share = np.clip(-(start * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-12), 0, 1)
        gaps = np.hypot(*(start + share[:, None] * step).T)
        gaps[self.way_starts[1:-1] - 1] = np.inf  # from one way's end to the next one's start
        if gaps.min() > _CLICK_METRES:
            return None
        return self.way(int(self.way_ids[np.searchsorted(self.way_starts, gaps.argmin(), "right") - 1]))

    def to_bytes(self) -> bytes:
        """The form that `docs/roads.md` describes."""
        return self._stored

    @staticmethod
    def from_bytes(data: bytes) -> "RoadData":
        if data.startswith(_SIGNATURE) and not data.startswith(_SIGNATURE + _VERSION):
            raise InputError(
                tr("These roads were saved by a newer Coleta."), tr("Update Coleta to use them.")
            )
        try:
            roads = _unpack(data)
            if _has_sound_arrays(roads) and _has_sound_tags(roads):
                return roads
        except (ValueError, TypeError, OverflowError, RecursionError, MemoryError, zlib.error):
            pass
        raise InputError(tr("The stored roads are damaged."), tr("Load the roads again."))

    @cached_property
    def _stored(self) -> bytes:
        name = json.dumps(self.name).encode()
        return _SIGNATURE + _VERSION + zlib.compress(name + b"\n" + self._content(), 3)

    def _content(self) -> bytes:
        # Neighbours are close in number and in place, so their differences compress well.
        arrays = [np.diff(getattr(self, name), axis=0, prepend=0).astype("<i8") for name in _ARRAYS]
        header = [[array.size for array in arrays], self.tags, self.barriers, self.restrictions]
        header += [self.waters] if self.waters else []
        return b"".join([json.dumps(header).encode(), b"\n", *(array.tobytes() for array in arrays)])


def _unpack(data: bytes) -> RoadData:
    unpacker = zlib.decompressobj()
    content = unpacker.decompress(data[len(_SIGNATURE + _VERSION) :], limits.UNPACKED_ARCHIVE_BYTES)
    if not (data.startswith(_SIGNATURE) and unpacker.eof):
        raise ValueError
    name, header, body = content.split(b"\n", 2)
    sizes, tags, barriers, restrictions, *waters = json.loads(header)
    positions, *others, rest = np.split(np.frombuffer(body, "<i8"), np.cumsum(sizes))
    way_ids, way_tags, way_starts, way_nodes = (np.cumsum(steps) for steps in others)
    if rest.size:
        raise ValueError
    return RoadData(
        json.loads(name),
        np.cumsum(positions.reshape(-1, 2), axis=0),
        way_ids,
        way_tags,
        way_starts,
        way_nodes,
        tags,
        [(node, node_tags) for node, node_tags in barriers],
        [Restriction(*fields) for fields in restrictions],
        [Water(*fields) for group in waters for fields in group],
    )


def _has_sound_arrays(roads: RoadData) -> bool:
    """Compiled code checks no index, so every one is checked here."""
    most = np.array([180, 90]) * UNITS_PER_DEGREE
    return bool(
        0 < len(roads.way_ids) == len(roads.way_tags) == len(roads.way_starts) - 1
        and len(roads.positions) <= limits.ROAD_NODES
        and ((-most <= roads.positions) & (roads.positions <= most)).all()
        and roads.way_starts.min() == roads.way_starts[0] == 0
        and roads.way_starts[-1] == len(roads.way_nodes)
        and np.diff(roads.way_starts).min() >= 2
        and 0 <= roads.way_nodes.min() <= roads.way_nodes.max() < len(roads.positions)
        and 0 <= roads.way_tags.min() <= roads.way_tags.max() < len(roads.tags)
    )


def _has_sound_tags(roads: RoadData) -> bool:
    nodes = range(len(roads.positions))
    return (
        isinstance(roads.name, str)
        and all(map(_are_tags, roads.tags))
        and all(_is_line(water.line) for water in roads.waters)
        and all(type(node) is int and node in nodes and _are_tags(tags) for node, tags in roads.barriers)
        and all(
            all(type(number) is int for number in [via_node] + from_ways + via_ways + to_ways)  # noqa: RUF005
            and (via_node in nodes or via_node == -1)
            and _are_tags(tags)
            for from_ways, via_node, via_ways, to_ways, tags in roads.restrictions
        )
    )


def _is_line(line: Any) -> bool:
    most = 180 * UNITS_PER_DEGREE
    return len(line) >= 4 and len(line) % 2 == 0 and all(type(x) is int and abs(x) <= most for x in line)


def _are_tags(tags: Any) -> bool:
    return isinstance(tags, dict) and all(isinstance(value, str) for value in tags.values())
