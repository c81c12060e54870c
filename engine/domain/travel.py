"""What the rest of the engine knows about getting from one place to another."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.domain.point import Point, Unserved

Turn = Literal["straight", "left", "right", "u-turn"]


@dataclass(frozen=True, slots=True)
class Step:
    """A stretch along one street, and the turn onto it. The street's name may be empty."""

    turn: Turn
    street: str
    length: float


@dataclass(frozen=True, eq=False)
class Leg:
    """The way between two places."""

    line: Floats
    """Rows of (lon, lat), from the spot where one place meets the road to the other's."""
    steps: tuple[Step, ...] = ()
    """Empty where distances do not come from roads."""
    u_turn: bool = False
    """The truck sets off the way it came: it turns round at the stop where this leg begins."""


class Travel(Protocol):
    """Distances and paths between ways of serving places.

    Way `i` is the first way of node `i`, as `Problem` numbers them. Second ways follow the last node. A yard
    has one way. A drive runs from where one way is left to where the next is entered, so that from a street
    to itself leads back to its start. All values are finite. Any thread may call any method.
    """

    @property
    def kind(self) -> Literal["roads", "straight", "matrix"]: ...

    @property
    def own_times(self) -> bool:
        """Whether the seconds are the planner's own, which the fleet's speed does not scale."""

    @property
    def own_roads(self) -> bool:
        """Whether the roads are the city's own lines, and not OpenStreetMap's."""

    @property
    def other_way(self) -> Ints:
        """By way: the other way of the same place, or itself where there is none."""

    @property
    def spots(self) -> Floats:
        """By node, as rows of (lon, lat): where each place meets the road."""

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        """Metres and seconds from each of `origins` to the way in the same position of `ends`."""

    def table(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        """Metres and seconds from each of `origins`, the rows, to all of `ends`."""

    def legs(self, ways: Sequence[int]) -> list[Leg]:
        """Trace the drives between `ways`, in order. A street that is collected lies between two legs."""

    def streets(self) -> Sequence[Floats]:
        """Each street as rows of (lon, lat), for the background of a map. Empty without roads."""

    def street_names(self) -> Sequence[str]:
        """The name of each of `streets`, which may be empty."""


@dataclass(frozen=True, slots=True)
class Connection:
    travel: Travel
    """Node 0 is the depot; then come the served points in order, and then the other yards."""
    served: tuple[Point, ...]
    unserved: tuple[Unserved, ...] = ()
    warnings: tuple[str, ...] = ()


def positions_of(places: Sequence[Point]) -> Floats:
    return np.array([(place.lon, place.lat) for place in places], float)
