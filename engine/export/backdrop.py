"""The streets behind a map or around a stop, found quickly for any part of the city."""

import numpy as np
import shapely

from engine.base.arrays import Floats, Ints
from engine.base.geometry import flat_scale
from engine.domain.travel import Travel
from engine.export.plain_text import plain

_TOUCHING = 1.5


class Backdrop:
    """An index of a problem's streets. Positions are (lon, lat)."""

    def __init__(self, travel: Travel) -> None:
        named = [
            pair for pair in zip(travel.streets(), travel.street_names(), strict=True) if len(pair[0]) > 1
        ]
        lines, self._names = [line for line, _ in named], [name for _, name in named]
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

    def cross_street(self, spot: Floats, own: str, metres: float) -> str:
        """The name of the nearest street within reach, other than `own`."""
        names = (plain(self._names[index], 120) for index in self._near(spot, metres))
        return next((name for name in names if name and name != own), "")

    def is_dead_end(self, spot: Floats) -> bool:
        """Whether one street ends here, and no other comes."""
        near = self._tree.geometries[self._near(spot, _TOUCHING)]
        if len(near) != 1:
            return False
        vertices = shapely.get_coordinates(near[0])
        touching = np.hypot(*((vertices - spot) * flat_scale(spot[1])).T) < _TOUCHING
        return bool(touching[0] != touching[-1] and touching.sum() == 1)

    def _near(self, spot: Floats, metres: float) -> Ints:
        """The streets within reach, the nearest first."""
        scale = flat_scale(spot[1])
        found = self._tree.query(shapely.box(*(spot - metres / scale), *(spot + metres / scale)))
        flat = shapely.transform(self._tree.geometries[found], lambda vertices: (vertices - spot) * scale)
        gaps = shapely.distance(flat, shapely.Point(0, 0))
        return np.asarray(found[np.argsort(gaps, kind="stable")][: np.sum(gaps <= metres)])
