"""Finding where each place meets a road that a truck can drive to and from."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from engine.base.arrays import Bools, Floats, Ints
from engine.base.geometry import flat_scale, great_circle, ranges
from engine.roads.search.network import Network

FAR_METRES = 100.0
TOO_FAR_METRES = 1_000.0

_SCRAP = 20
"""Roads this many times shorter than a network beside them, and not joined to it, are a mapping gap."""
_CENTRE_LINE_METRES = 0.05


class Spots(NamedTuple):
    """One entry for each place."""

    edge: Ints
    """The edge that runs along the way; `edge + 1` runs against it."""
    offset: Floats
    """Metres along that edge."""
    position: Floats
    gap: Floats
    """Metres from the place to its spot."""
    side: Ints
    """1 where the place lies to the right of the edge, -1 to the left, 0 on it."""
    direction: Floats
    """A step along the edge there, to be multiplied by a step in degrees: positive means the same way."""


def snap(network: Network, finder: "Finder", places: Floats) -> tuple[Spots, Bools] | None:
    """Spots for `places` on the edges that the first, the depot, can reach and return from.

    Also returns which edges those are. None means that no truck can stop anywhere.
    """
    edges, part = network.edges, network.moves.part
    candidates = (part >= 0) & edges.may_stop
    if not candidates.any():
        return None
    lengths = np.bincount(part[part >= 0], edges.length[part >= 0])
    depot, chosen = finder.nearest(places[:1], candidates), candidates
    while True:
        pair = depot.edge[0] + np.arange(2)
        home = max(part[pair[chosen[pair]]], key=lambda one: lengths[one])
        chosen = candidates & (lengths[part] > _SCRAP * lengths[home])
        if not chosen.any() or (depot := finder.nearest(places[:1], chosen)).gap[0] > TOO_FAR_METRES:
            return finder.nearest(places, candidates & (part == home)), part == home


class Finder:
    def __init__(self, network: Network, vertices: Floats) -> None:
        self._edges, self._vertices = network.edges, vertices
        self._flat = vertices * (scale := flat_scale(float(np.median(vertices[:, 1]))))
        self.scale = scale
        self._first = self._edges.first[::2]
        self._sizes = self._edges.last[::2] - self._first + 1
        owners = np.arange(len(self._first)).repeat(self._sizes)
        self._lines = shapely.linestrings(self._flat[ranges(self._first, self._sizes)], indices=owners)

    def nearest(self, places: Floats, allowed: Bools) -> Spots:
        stretches = np.flatnonzero(allowed.reshape(-1, 2).any(axis=1))
        tree = shapely.STRtree(self._lines[stretches])
        return self.on(
            places, stretches[tree.query_nearest(shapely.points(places * self.scale), all_matches=False)[1]]
        )

    def walks_from(self, place: Floats, allowed: Bools, metres: float) -> tuple[Ints, np.ndarray]:
        """The stretches within reach of a place, and the shortest line to each, on the plane of `scale`."""
        point = shapely.points(place * self.scale)
        near = self._tree.query(point, "dwithin", metres)
        near = np.sort(near[allowed[2 * near] | allowed[2 * near + 1]])
        return near, shapely.shortest_line(point, self._lines[near])

    def on(self, places: Floats, stretch: Ints) -> Spots:
        """Each place's nearest spot on a stretch of its own."""
        vertex, share, side = self._feet(places * self.scale, stretch)
        along, start = self._edges.along, self._vertices[vertex]
        offset = along[vertex] - along[self._first[stretch]] + share * (along[vertex + 1] - along[vertex])
        position = start + share[:, None] * (self._vertices[vertex + 1] - start)
        offset = np.clip(offset, 0, self._edges.length[2 * stretch])
        direction = (self._flat[vertex + 1] - self._flat[vertex]) * self.scale
        return Spots(2 * stretch, offset, position, great_circle(places, position), side, direction)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self._lines)

    def _feet(self, flat: Floats, stretch: Ints) -> tuple[Ints, Floats, Ints]:
        """On each place's stretch: the vertex before its foot, the share of the way to the next, the side."""
        counts = self._sizes[stretch] - 1
        vertex, owner = ranges(self._first[stretch], counts), np.arange(len(flat)).repeat(counts)
        step, away = self._flat[vertex + 1] - self._flat[vertex], flat[owner] - self._flat[vertex]
        length = np.maximum(np.hypot(*step.T), 1e-9)
        share = np.clip((away * step).sum(axis=1) / length**2, 0, 1)
        gap = np.hypot(*(away - share[:, None] * step).T)
        right = (away[:, 0] * step[:, 1] - away[:, 1] * step[:, 0]) / length
        # Outside a sharp bend both arms are as near; the one more abreast of the place tells its side.
        best = np.lexsort((-np.abs(right), gap.round(6), owner))[np.cumsum(counts) - counts]
        side = np.where(np.abs(right[best]) < _CENTRE_LINE_METRES, 0, np.sign(right[best])).astype(np.int64)
        return vertex[best], share[best], side
