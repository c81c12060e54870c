"""Where a project's distances come from, and what its trucks may drive on."""

import datetime as dt
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.domain.fleet import Fleet

Kerb = Literal["any", "right", "left"]
UTurns = Literal["avoid", "anywhere"]


class Span(NamedTuple):
    """When trucks are out, in seconds from the date's midnight, for road rules that hold at certain times."""

    date: dt.date | None
    start: int
    end: int | None
    """None where there is no shift."""

    @staticmethod
    def of(fleet: Fleet, date: dt.date | None) -> "Span":
        """From the first truck's start until the last one's shift ends."""
        days = [
            (fleet.start_of(number), fleet.shift_of(number)) for number in range(1, len(fleet.trucks) + 1)
        ]
        ends = [start + shift for start, shift in days if shift]
        return Span(date, min(start for start, _ in days), max(ends) if len(ends) == len(days) else None)


@dataclass(frozen=True, slots=True)
class RoadRules:
    truck_weight: float = 16_000
    """In kg."""
    truck_height: float = 3.5
    """In metres."""
    kerb: Kerb = "any"
    closed: frozenset[int] = frozenset()
    """The OpenStreetMap ids of the ways that the planner has closed."""
    truck_width: float = 2.5
    truck_length: float = 9.0
    opened: frozenset[int] = frozenset()
    """The ways that the truck may use, whatever their access tags and barriers say."""
    u_turns: UTurns = "avoid"
    """With `avoid`, a truck leaves a stop heading the way it came in."""


@dataclass(frozen=True, slots=True)
class StraightLines:
    """Rough distances, as the crow flies."""


@dataclass(frozen=True, eq=False)
class GivenMatrix:
    """Distances that came in a file. The row is where the truck comes from."""

    ids: tuple[str, ...]
    distances: Floats
    name: str = ""
    durations: Floats | None = None
    """The planner's own driving times in seconds, in the order of `distances`."""

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, GivenMatrix)
            and (self.ids, self.name) == (other.ids, other.name)
            and _same(self.distances, other.distances)
            and _same(self.durations, other.durations)
        )


def _same(first: Floats | None, second: Floats | None) -> bool:
    return first is second or (first is not None and second is not None and np.array_equal(first, second))
