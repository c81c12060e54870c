"""A place where a truck stops."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from engine.base.i18n import tr
from engine.domain.street import Street

Distribution = Literal["normal", "poisson", "lognormal", "history"]


@dataclass(frozen=True, slots=True)
class Point:
    """A collection point, a site or a garage. Amounts are in kg or litres, times in seconds."""

    id: str
    name: str = ""
    lat: float = 0.0
    lon: float = 0.0
    mean: float | None = None
    sd: float | None = None
    common_sd: float = 0.0
    """The part of `sd` that rises and falls with the whole city: `sd**2 == own**2 + common_sd**2`."""
    distribution: Distribution = "normal"
    records: tuple[float, ...] = ()
    """The amounts that the `history` distribution draws from."""
    size: float | None = None
    """What the point's containers hold when full, which turns a fill level into an amount."""
    type: str = ""
    address: str = ""
    notes: str = ""
    days: frozenset[int] = frozenset()
    """The weekdays of collection, Monday being 0. None means every day."""
    opens: int | None = None
    closes: int | None = None
    """Service must begin between `opens` and `closes`, counted from midnight."""
    service: int | None = None
    """Time at this stop, or to unload at this site, where it differs from the fleet's."""
    trucks: frozenset[int] = frozenset()
    """The numbers of the trucks that may come. None means any."""
    skipped: bool = False
    fee_per_t: float = 0.0
    """What a site charges for 1,000 kg, or 1,000 litres."""
    accrues: bool = False
    """Its amount was given as a rate, so that a collection holds the days since the last one."""
    street: Street | None = None
    """Where the point stands for a street that is collected door to door."""

    @property
    def label(self) -> str:
        if not self.name and self.street and self.street.geometry:
            return f"{tr('unnamed road')} ({self.id})"
        return self.name or self.id


@dataclass(frozen=True, slots=True)
class Unserved:
    """A point that is due but on no route."""

    point: Point
    reason: str


def list_points(points: Sequence[Point], most: int = 8) -> str:
    """The first few names and ids, for a message."""
    names = ", ".join(f"{point.name} ({point.id})" if point.name else point.id for point in points[:most])
    return (
        names
        if len(points) <= most
        else tr("{names} and {count} more", names=names, count=len(points) - most)
    )
