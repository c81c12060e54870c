"""What the rest of the engine knows about getting from one place to another."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from engine.base.arrays import Floats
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
    """Distances and paths between places, numbered as `Problem` numbers its nodes."""

    @property
    def kind(self) -> Literal["roads", "straight", "matrix"]: ...

    @property
    def distances(self) -> Floats:
        """Metres; the row is where the truck comes from. Finite, with a zero diagonal."""

    @property
    def durations(self) -> Floats:
        """Seconds at the roads' own speeds, along the same paths."""

    @property
    def spots(self) -> Floats:
        """Rows of (lon, lat): where each place meets the road."""

    def legs(self, nodes: Sequence[int]) -> list[Leg]:
        """Trace a drive through `nodes`, in order. Safe to call from any thread."""

    def streets(self) -> Sequence[Floats]:
        """Each street as rows of (lon, lat), for the background of a map. Empty without roads."""


@dataclass(frozen=True, slots=True)
class Connection:
    travel: Travel
    """Node 0 is the depot; then come the served points in order, and then the garage if there is one."""
    served: tuple[Point, ...]
    unserved: tuple[Unserved, ...] = ()
    warnings: tuple[str, ...] = ()


def positions_of(places: Sequence[Point]) -> Floats:
    return np.array([(place.lon, place.lat) for place in places], float)
