"""The streets behind a map, found quickly for any part of the city."""

import numpy as np
import shapely

from engine.base.arrays import Floats, Ints
from engine.domain.travel import Travel


class Backdrop:
    """An index of a problem's streets. Positions are (lon, lat)."""

    def __init__(self, travel: Travel) -> None:
        lines = [line for line in travel.streets() if len(line) > 1]
        owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        self._tree = shapely.STRtree(shapely.linestrings(np.vstack(lines), indices=owners) if lines else [])

    def within(self, low: Floats, high: Floats, *, tolerance: float, most: int) -> tuple[Floats, Ints]:
        """The vertices of the streets in a box, and the street of each. Of too many, the longest stay."""
        found = self._tree.geometries[self._tree.query(shapely.box(*low, *high))]
        if len(found) > most:
            found = found[np.argsort(-shapely.length(found))[:most]]
        simple = shapely.simplify(found, tolerance, preserve_topology=False)
        vertices, owners = shapely.get_coordinates(simple, return_index=True)
        return vertices, owners
