"""The edges that a street to be collected runs along, and the directions in which a truck may drive it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.geometry import great_circle
from engine.roads.search.approaches import Approach
from engine.roads.search.network import Network
from engine.roads.search.snapping import Finder

Drive = tuple[Approach, Approach]
"""Where a truck begins to collect a street, and where it ends."""

_SAME_METRES = 0.05
_MOST_DRIFT_METRES = 20.0
"""A street that was cut from an older map may lie this far from its road."""


def drives_along(
    network: Network, finder: Finder, usable: Bools, lines: Sequence[Floats]
) -> list[tuple[Drive | None, Drive | None]]:
    """For each line, the drive along it and the drive against it. None where a truck cannot make it."""
    if not lines:
        return []
    edges, vertices = network.edges, np.concatenate(lines)
    owner = np.arange(len(lines)).repeat([len(line) for line in lines])
    has_length = (owner[:-1] == owner[1:]) & (vertices[:-1] != vertices[1:]).any(axis=1)
    start, end, owner = vertices[:-1][has_length], vertices[1:][has_length], owner[1:][has_length]
    if not len(owner):
        return [(None, None)] * len(lines)

    middles = (start + end) / 2
    spots = finder.nearest(middles, usable)
    is_on_road = spots.gap <= _SAME_METRES
    if len(off := np.flatnonzero(~is_on_road)):  # it may lie on a road that the truck cannot use
        nearest = finder.nearest(middles[off], np.ones_like(usable)).gap
        is_on_road[off] = spots.gap[off] <= np.minimum(nearest + _SAME_METRES, _MOST_DRIFT_METRES)

    against = (spots.direction * (end - start)).sum(axis=1) < 0
    edge, length = spots.edge + against, edges.length[spots.edge]
    middle, half = np.where(against, length - spots.offset, spots.offset), great_circle(start, end) / 2
    begins = np.where(middle - half < _SAME_METRES, 0.0, middle - half)
    ends = np.where(middle + half > length - _SAME_METRES, length, middle + half)

    found: list[tuple[Drive | None, Drive | None]] = []
    for first, stop in pairwise(np.searchsorted(owner, np.arange(len(lines) + 1)).tolist()):
        if first == stop or not is_on_road[first:stop].all():
            found.append((None, None))
            continue
        path, last = edge[first:stop], stop - 1
        along = (int(path[0]), float(begins[first])), (int(path[-1]), float(ends[last]))
        back = (
            (int(path[-1] ^ 1), float(length[last] - ends[last])),
            (int(path[0] ^ 1), float(length[first] - begins[first])),
        )
        found.append(
            (
                along if _is_drivable(network, usable, path) else None,
                back if _is_drivable(network, usable, path[::-1] ^ 1) else None,
            )
        )
    return found


def _is_drivable(network: Network, usable: Bools, path: Ints) -> bool:
    """Whether all its edges are open, and no turn between two of them is banned."""
    edges, moves = network.edges, network.moves
    for edge, following in pairwise(path.tolist()):
        if edge != following and moves.leads_into_ban[edge] and edges.head[edge] == edges.tail[following]:
            onto = slice(moves.starts[following], moves.starts[following + 1])
            if moves.after[edge] not in moves.tail[onto]:
                return False
    return bool(usable[path].all())
