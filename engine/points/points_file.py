"""The result of reading a file of points."""

from collections.abc import Container
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from engine.base.units import Unit
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.points.choices import NO_CHOICES, Choices


class Skipped(NamedTuple):
    row: int
    reason: str


@dataclass(frozen=True, slots=True, kw_only=True)
class PointsFile:
    """What a file holds, and how it was read."""

    points: tuple[Point, ...]
    depot: Point | None = None
    other_sites: tuple[Point, ...] = ()
    garages: tuple[Point, ...] = ()
    unit: Unit = "kg"
    warnings: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    routes: tuple[Route, ...] = ()
    """Today's routes, from a route and an order column. Each has a truck of its own."""
    choices: Choices = NO_CHOICES
    """The planner's choices, with the guesses filled in."""
    ids_given: bool = True
    """False when points were numbered afresh."""
    headers: tuple[str, ...] = ()
    swapped: bool = False
    """Latitude and longitude were turned round."""
    unused: tuple[str, ...] = ()
    """The headers of the columns that hold something, and were not read."""
    idle: frozenset[str] = frozenset()
    """The choices that have nothing to act on in this file, by the names of their options."""

    @property
    def yards(self) -> tuple[Point, ...]:
        return (*filter(None, [self.depot]), *self.other_sites, *self.garages)


def unused_id(wanted: str, taken: Container[str]) -> str:
    """`wanted`, with a suffix if it is taken."""
    return (
        wanted
        if wanted not in taken
        else next(key for n in count(2) if (key := f"{wanted}-{n}") not in taken)
    )
