"""Keeping a truck from serving a bin from the other side of a river, a lake or the sea."""

import numpy as np
import shapely

from engine.base.arrays import Bools, Floats
from engine.domain.road_data import FERRY, UNITS_PER_DEGREE, RoadData
from engine.roads.search.snapping import TOO_FAR_METRES, Finder, Spots
from engine.roads.truck.edges import Edges, pieces_of

_ROADSIDE_METRES = 30.0
"""So near its road, a bin is beside it: only an error in its position puts it beyond the water."""


def across_a_ferry(roads: RoadData, edges: Edges, finder: Finder, places: Floats, spots: Spots) -> Bools:
    """Which places lie on roads that only a ferry leads to."""
    landings = [node for node, tags in roads.barriers if FERRY.items() <= tags.items()]
    if not landings or not (spots.gap > _ROADSIDE_METRES).any():
        return np.zeros(len(places), bool)
    piece, own = pieces_of(roads), finder.nearest(places, edges.may_stop)
    ashore = piece[roads.way_nodes[edges.first]]
    is_island = np.isin(ashore[own.edge], piece[landings]) & (ashore[own.edge] != ashore[spots.edge])
    return np.asarray(is_island & (spots.gap > _ROADSIDE_METRES))


def move_to_own_bank(roads: RoadData, finder: Finder, allowed: Bools, places: Floats, spots: Spots) -> Bools:
    """Change the `spots` that lie across water to the nearest that do not. Returns which places have none."""
    stranded = np.zeros(len(places), bool)
    far = np.flatnonzero((spots.gap > _ROADSIDE_METRES) & (spots.gap <= TOO_FAR_METRES))
    if not roads.waters or not len(far):
        return stranded
    waters = _Waters(roads, finder.scale)
    walks = shapely.linestrings(np.stack([places[far], spots.position[far]], axis=1) * finder.scale)
    for place in far[waters.block(walks)].tolist():
        stretches, walks = finder.walks_from(places[place], allowed, TOO_FAR_METRES)
        lengths = np.where(waters.block(walks), np.inf, shapely.length(walks))
        stranded[place] = np.isinf(lengths).all()
        if not stranded[place]:
            for values, moved in zip(
                spots, finder.on(places[[place]], stretches[[lengths.argmin()]]), strict=True
            ):
                values[place] = moved[0]
    return stranded


class _Waters:
    def __init__(self, roads: RoadData, scale: Floats) -> None:
        lines = [np.reshape(water.line, (-1, 2)) * scale / UNITS_PER_DEGREE for water in roads.waters]
        self._tree = shapely.STRtree(
            shapely.linestrings(np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines]))
        )
        # One shore alone is crossed on the way to a pier, or to a bin that is placed a little out at sea.
        self._weight = np.repeat(
            [1 if water.is_shore else 2 for water in roads.waters], [len(line) - 1 for line in lines]
        )

    def block(self, walks: np.ndarray) -> Bools:
        walk, crossed = self._tree.query(walks, "intersects")
        return np.bincount(walk, self._weight[crossed], len(walks)) >= 2
