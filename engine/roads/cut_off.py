"""Roads that the truck cannot reach: which they are, and what keeps it from them."""

from functools import cached_property

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.i18n import tr, trn
from engine.base.units import format_distance
from engine.domain.road_data import RoadData
from engine.roads.search.snapping import FAR_METRES, Finder
from engine.roads.truck.conditions import Visit
from engine.roads.truck.edges import Edges, barred_ways, pieces_of

_MOST_PIECES_NAMED = 5
_BARRED_COST = 1_000.0
"""Metres of open road that are worth driving to have one stretch fewer opened."""


class ClosedStreets:
    """Tells the planner which streets to open, so that the truck gets near a place."""

    def __init__(self, roads: RoadData, edges: Edges, finder: Finder, usable: Bools, visit: Visit) -> None:
        self._roads, self._edges, self._finder = roads, edges, finder
        self._usable, self._visit = usable, visit

    def advice(self, places: Floats) -> list[str]:
        """For each place a sentence, or nothing where no closed street is to blame."""
        if not len(places) or not self._is_barred.any():
            return [""] * len(places)
        own = self._finder.nearest(places, self._edges.may_stop)
        return [
            self._sentence(self._ways_to_open(edge)) if gap <= FAR_METRES else ""
            for edge, gap in zip(own.edge.tolist(), own.gap.tolist(), strict=True)
        ]

    def _sentence(self, ways: dict[int, str]) -> str:
        if not ways:
            return ""
        names = [
            tr("{name} (way {id})", name=name, id=way) if name else tr("way {id}", id=way)
            for way, name in ways.items()
        ]
        return trn(
            "The street that leads there is closed to trucks: {names}. "
            "If they may use it, open it on the map or with --open {ids}.",
            "The streets that lead there are closed to trucks: {names}. "
            "If they may use them, open them on the map or with --open {ids}.",
            len(ways),
            names=", ".join(names),
            ids=",".join(map(str, ways)),
        )

    def _ways_to_open(self, edge: int) -> dict[int, str]:
        """The ids and names of the barred ways between an edge and the roads that the truck can use."""
        if self._usable[[edge, edge ^ 1]].any() or not self._is_passable[edge]:
            return {}
        (cost, before, edge_between), passed = self._paths, [edge]
        node = min(self._ends[:, edge].tolist(), key=lambda end: cost[end])
        if np.isinf(cost[node]):
            return {}
        while before[node] >= 0:
            passed.append(edge_between[before[node], node])
            node = int(before[node])
        barred = self._edges.way[[one for one in passed if self._is_barred[one]]].tolist()
        return {int(self._roads.way_ids[way]): self._roads.street_name(way) for way in barred}

    @cached_property
    def _ends(self) -> Ints:
        return np.asarray(self._roads.way_nodes[np.array([self._edges.first, self._edges.last])])

    @cached_property
    def _is_barred(self) -> Bools:
        rules = self._visit.rules
        barred = barred_ways(self._roads, rules, self._visit.span) - rules.opened - rules.closed
        return np.isin(self._roads.way_ids[self._edges.way], list(barred))

    @cached_property
    def _is_passable(self) -> Bools:
        return np.asarray(self._is_barred | self._edges.is_open.reshape(-1, 2).any(axis=1).repeat(2))

    @cached_property
    def _paths(self) -> tuple[Floats, Ints, dict[tuple[int, int], int]]:
        """By node: the cost of getting there, and the node before; and the best edge between two."""
        from scipy import sparse
        from scipy.sparse import csgraph

        is_reached = self._usable.reshape(-1, 2).any(axis=1).repeat(2)
        cost = 1 + self._edges.length + _BARRED_COST * self._is_barred
        others = np.flatnonzero(self._is_passable & ~is_reached)
        others = others[np.argsort(-cost[others], kind="stable")]
        between = dict(zip(map(tuple, self._ends[:, others].T.tolist()), others.tolist(), strict=True))
        kept = list(between.values())
        graph = sparse.csr_array(
            (cost[kept], tuple(self._ends[:, kept])), shape=(len(self._roads.positions),) * 2
        )
        reached = np.unique(self._ends[:, self._usable])
        costs, before, _ = csgraph.dijkstra(graph, indices=reached, min_only=True, return_predecessors=True)
        return costs, before, between


def loose_line_warnings(roads: RoadData, edges: Edges, usable: Bools) -> list[str]:
    """The pieces of a city's own centre lines that join the depot's nowhere, the longest first."""
    if not roads.from_centre_lines or usable.reshape(-1, 2).any(axis=1).all():
        return []
    piece = pieces_of(roads)[roads.way_nodes[edges.first]]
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
