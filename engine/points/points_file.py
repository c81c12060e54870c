"""The result of reading a file of points."""

from dataclasses import dataclass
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
