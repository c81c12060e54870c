"""Where a project's distances come from, and what its trucks may drive on."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.arrays import Floats

Kerb = Literal["any", "right", "left"]


@dataclass(frozen=True, slots=True)
class RoadRules:
    truck_weight: float = 16_000
    """In kg."""
    truck_height: float = 3.5
    """In metres."""
    kerb: Kerb = "any"
    closed: frozenset[int] = frozenset()
    """The OpenStreetMap ids of the ways that the planner has closed."""


@dataclass(frozen=True, slots=True)
class StraightLines:
    """Rough distances, as the crow flies."""


@dataclass(frozen=True, eq=False)
class GivenMatrix:
    """Distances that came in a file. The row is where the truck comes from."""

    ids: tuple[str, ...]
    distances: Floats
    name: str = ""

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, GivenMatrix)
            and (self.ids, self.name) == (other.ids, other.name)
            and (self.distances is other.distances or np.array_equal(self.distances, other.distances))
        )
