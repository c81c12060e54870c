"""Roads that the truck cannot reach: which they are, and what keeps it from them."""

import numpy as np

from engine.base.arrays import Bools, Ints
from engine.base.i18n import trn
from engine.base.units import format_distance
from engine.domain.road_data import RoadData
from engine.roads.truck.edges import Edges

_MOST_PIECES_NAMED = 5


def loose_line_warnings(roads: RoadData, edges: Edges, usable: Bools) -> list[str]:
    """The pieces of a city's own centre lines that join the depot's nowhere, the longest first."""
    if not roads.from_centre_lines or usable.reshape(-1, 2).any(axis=1).all():
        return []
    piece = _pieces(roads, edges)
    lengths = np.bincount(piece, edges.length) / 2
    loose = sorted(set(piece.tolist()) - set(piece[usable].tolist()), key=lambda one: -lengths[one])
    named = []
    for one in loose[:_MOST_PIECES_NAMED]:
        lon, lat = roads.vertices[edges.first[np.argmax(piece == one)]]
        named.append(f"{format_distance(lengths[one])} ({lat:.5f}, {lon:.5f})")
    warning = trn(
        "{count} piece of the street lines is not joined to the depot's, so no truck drives it: {pieces}",
        "{count} pieces of the street lines are not joined to the depot's, so no truck drives them: {pieces}",
        len(loose),
        pieces="; ".join(named) + ("…" if len(loose) > len(named) else ""),
    )
    return [warning] if loose else []


def _pieces(roads: RoadData, edges: Edges) -> Ints:
    """By edge: a number that all edges share which are joined, whether open or not."""
    from scipy import sparse
    from scipy.sparse import csgraph

    tail, head = roads.way_nodes[edges.first], roads.way_nodes[edges.last]
    graph = sparse.coo_array((np.ones(len(tail)), (tail, head)), shape=(len(roads.positions),) * 2)
    return np.asarray(csgraph.connected_components(graph, directed=False)[1][tail])
