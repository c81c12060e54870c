"""Making a network of lines that were drawn to be looked at: they cross, nearly touch, and lie on each other.

All is in metres on a plane. A *link* is a row of (node, node, line): a straight piece of one of the lines.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from engine.base import limits
from engine.base.arrays import Bools, Floats, Ints
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress

SAME_METRES = 2.0
"""Vertices and lines this close are one. The two carriageways of an avenue lie further apart."""
GAP_METRES = 5.0
"""A loose end is led on to a line this near, and one that overshoots a line by less is cut back."""
LOOSE_GAP_METRES = 20.0
"""Or this near, the width of an avenue, if nothing else joins the two."""

_ROUNDS = 3
_AT_ONCE = 200
_MOST_MEETINGS = 50
"""For each link, on average. A street map has a few."""


def joined(vertices: Floats, line: Ints, on_ground: Bools, progress: Progress) -> tuple[Floats, Ints]:
    """Nodes, and links in the order of their lines. A street that was drawn twice has each link twice.

    `line` is by vertex. Lines that are not `on_ground` join others only at their own vertices.
    """
    nodes, number = np.unique(vertices, axis=0, return_inverse=True)
    number = number.ravel()
    links = np.column_stack([number[:-1], number[1:], line[1:]])[line[:-1] == line[1:]]
    for _ in range(_ROUNDS):
        progress.check()
        links = _merged(nodes, links)
        links = _through_near_nodes(nodes, links, on_ground)
        nodes, links = _cut_at_crossings(nodes, links, on_ground)
    return _with_mended_ends(nodes, _merged(nodes, links), on_ground)


def _merged(nodes: Floats, links: Ints) -> Ints:
    """Each node takes in those near it that are still free, so that no chain of near nodes shrinks to one."""
    used = np.unique(links[:, :2])
    leader, tree = np.arange(len(nodes)), KDTree(nodes[used])
    taken = np.zeros(len(nodes), bool)
    for node in used[tree.query(nodes[used], 2)[0][:, 1] <= SAME_METRES].tolist():
        if not taken[node]:
            near = used[tree.query_ball_point(nodes[node], SAME_METRES)]
            near = near[~taken[near]]
            leader[near], taken[near] = node, True
    links = np.column_stack([leader[links[:, :2]], links[:, 2]])
    return np.asarray(links[links[:, 0] != links[:, 1]])


def _through_near_nodes(nodes: Floats, links: Ints, on_ground: Bools) -> Ints:
    ground = np.flatnonzero(on_ground[links[:, 2]])
    used = np.unique(links[ground, :2])
    node, link = _meetings(shapely.points(nodes[used]), nodes, links[ground], SAME_METRES)
    node, link = used[node], ground[link]
    share = _share(nodes, links[link], nodes[node])
    inside = (share > 0) & (share < 1) & (links[link, 0] != node) & (links[link, 1] != node)
    return _cut(links, link[inside], share[inside], node[inside])


def _cut_at_crossings(nodes: Floats, links: Ints, on_ground: Bools) -> tuple[Floats, Ints]:
    ground = np.flatnonzero(on_ground[links[:, 2]])
    one, other = ground[_meetings(shapely.linestrings(nodes[links[ground, :2]]), nodes, links[ground], 0)]
    apart = (one < other) & (links[one, :2, None] != links[other, None, :2]).all(axis=(1, 2))
    one, other = one[apart], other[apart]
    start, step = nodes[links[:, 0]], nodes[links[:, 1]] - nodes[links[:, 0]]
    sine = _cross(step[one], step[other])
    crosses = np.abs(sine) > 1e-9
    one, other, sine = one[crosses], other[crosses], sine[crosses]
    shares = [_cross(start[other] - start[one], step[link]) / sine for link in (other, one)]
    fresh = len(nodes) + np.arange(len(one))
    nodes = np.concatenate([nodes, start[one] + shares[0][:, None] * step[one]])
    return nodes, _cut(links, np.append(one, other), np.concatenate(shares), np.tile(fresh, 2))


def _with_mended_ends(nodes: Floats, links: Ints, on_ground: Bools) -> tuple[Floats, Ints]:
    neighbours: dict[int, set[int]] = defaultdict(set)
    for one, other, _ in links.tolist():
        neighbours[one].add(other)
        neighbours[other].add(one)
    own_nodes, overshoots = {}, []
    for end in [node for node, near in neighbours.items() if len(near) == 1]:
        chain, metres = _chain_from(end, neighbours, nodes)
        if metres < GAP_METRES and len(neighbours[chain[-1]]) > 2:
            overshoots += chain[:-1]
        else:
            own_nodes[end] = set(chain)
    links = links[~np.isin(links[:, :2], overshoots).any(axis=1)]

    ends, ground = np.array(list(own_nodes), int), np.flatnonzero(on_ground[links[:, 2]])
    end, link = _meetings(shapely.points(nodes[ends]), nodes, links[ground], LOOSE_GAP_METRES)
    end, link = ends[end], ground[link]
    foreign = [own_nodes[node].isdisjoint(pair) for node, pair in zip(end, links[link, :2], strict=True)]
    end, link = end[np.array(foreign, bool)], link[np.array(foreign, bool)]
    share = np.clip(_share(nodes, links[link], nodes[end]), 0, 1)
    foot = nodes[links[link, 0]] * (1 - share[:, None]) + nodes[links[link, 1]] * share[:, None]
    gap = np.hypot(*(foot - nodes[end]).T)
    graph = sparse.coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(len(nodes),) * 2)
    piece = csgraph.connected_components(graph, directed=False)[1]
    order = np.lexsort((gap, end))
    order = order[((gap <= GAP_METRES) | (piece[end] != piece[links[link, 0]]))[order]]
    best = order[np.unique(end[order], return_index=True)[1]]

    fresh, line_at = len(nodes) + np.arange(len(best)), np.zeros(len(nodes), int)
    line_at[links[:, 0]] = line_at[links[:, 1]] = links[:, 2]
    bridging = np.column_stack([end[best], fresh, line_at[end[best]]])
    is_start = np.isin(end[best], links[:, 0])  # a one-way line keeps its direction across the gap
    bridging[is_start, :2] = bridging[is_start, 1::-1]
    nodes = np.concatenate([nodes, foot[best]])
    links = _merged(nodes, np.concatenate([_cut(links, link[best], share[best], fresh), bridging]))
    return nodes, _through_near_nodes(nodes, links, on_ground)


def _chain_from(end: int, neighbours: dict[int, set[int]], nodes: Floats) -> tuple[list[int], float]:
    """The nodes from a loose end up to the first junction, or until it is out of sight; and their length."""
    chain, metres = [end], 0.0
    while metres < 3 * GAP_METRES and len(onward := neighbours[chain[-1]] - set(chain[-2:])) == 1:
        chain.append(onward.pop())
        metres += float(np.hypot(*(nodes[chain[-1]] - nodes[chain[-2]])))
    return chain, metres


def _meetings(shapes: Any, nodes: Floats, links: Ints, metres: float) -> Ints:
    """Two rows: shapes, and the links that come within `metres` of them."""
    tree = shapely.STRtree(shapely.linestrings(nodes[links[:, :2]]))
    found, count = [np.empty((2, 0), int)], 0
    for start in range(0, len(shapes), _AT_ONCE):
        found.append(
            tree.query(shapes[start : start + _AT_ONCE], "dwithin", metres) + np.array([[start], [0]])
        )
        count += found[-1].shape[1]
        if count > min(_MOST_MEETINGS * (len(links) + _AT_ONCE), 10 * limits.CENTRE_LINE_VERTICES):
            cause = tr("The lines cross or cover each other too often to be a map of streets.")
            raise InputError(cause, tr("Use a file that has each street's centre line once."))
    return np.concatenate(found, axis=1)


def _cut(links: Ints, link: Ints, share: Floats, node: Ints) -> Ints:
    """Put each `node` into its `link`, that `share` of the way along it."""
    whole = np.arange(len(links))
    owner = np.concatenate([whole, link, whole])
    order = np.lexsort((np.concatenate([np.full(len(links), -1), share, np.full(len(links), 2)]), owner))
    owner, passed = owner[order], np.concatenate([links[:, 0], node, links[:, 1]])[order]
    pieces = np.column_stack([passed[:-1], passed[1:], links[owner[1:], 2]])
    return np.asarray(pieces[owner[:-1] == owner[1:]])


def _share(nodes: Floats, links: Ints, positions: Floats) -> Floats:
    start, step = nodes[links[:, 0]], nodes[links[:, 1]] - nodes[links[:, 0]]
    return np.asarray(((positions - start) * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-12))


def _cross(one: Floats, other: Floats) -> Floats:
    return one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]
