"""Which part of the earth a printed map shows."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.base.arrays import Bools, Floats

_METRES_IN_A_DEGREE = 111_195
_LEAST_METRES = 250
_MARGIN = 32


@dataclass(frozen=True, eq=False)
class View:
    """Turns (lon, lat) into points on paper, from the map's lower left corner. North is up."""

    centre: Floats
    scale: Floats
    """Points in a degree of longitude and of latitude."""
    size: Floats

    @classmethod
    def around(cls, positions: Floats, width: float, height: float) -> Self:
        low, high = positions.min(axis=0), positions.max(axis=0)
        centre, size = (low + high) / 2, np.array([width, height])
        shape = np.array([max(math.cos(math.radians(centre[1])), 0.01), 1])
        span = np.maximum((high - low) * shape, _LEAST_METRES / _METRES_IN_A_DEGREE)
        return cls(centre, shape * ((size - 2 * _MARGIN) / span).min(), size)

    @property
    def metres_in_a_point(self) -> float:
        return float(_METRES_IN_A_DEGREE / self.scale[1])

    @property
    def corners(self) -> tuple[Floats, Floats]:
        reach = self.size / 2 / self.scale
        return self.centre - reach, self.centre + reach

    def project(self, positions: Floats) -> Floats:
        return (positions - self.centre) * self.scale + self.size / 2

    def holds(self, points: Floats, inset: float = 0) -> Bools:
        """Which projected points lie on the map, at least `inset` from its edge."""
        return np.asarray(((points >= inset) & (points <= self.size - inset)).all(axis=-1))
