"""Door-to-door collection: a street as a thing to collect, and how a project's streets are planned."""

from dataclasses import dataclass
from typing import Literal

Line = tuple[tuple[float, float], ...]
"""Positions as (lon, lat)."""

Area = tuple[Line, ...]
"""Closed rings. A place lies inside when an odd number of them surround it."""

Sides = Literal["both", "each"]


@dataclass(frozen=True, slots=True)
class Street:
    """A stretch between two junctions. The `Point` that holds it lies at its middle, and has its amount."""

    length: float
    geometry: Line = ()
    """From one end to the other. Its first way of being served runs along this."""
    sector: str = ""
    one_way: bool = False
    """It is collected only along its geometry."""
    walked: bool = False
    """The truck waits at the start of the geometry, while the crew walks in."""
    ends: tuple[str, str] | None = None
    """Where distances come from a table: the ids of the rows of its start and its end."""
    one_kerb: bool = False
    """The other kerb is a street of its own, with this geometry reversed."""
    own_amount: bool = False
    """Its amount came with the sector's file, so no amount for each kilometre or person replaces it."""

    @property
    def driven(self) -> float:
        return 0.0 if self.walked else self.length

    @property
    def road_length(self) -> float:
        """Its part of the road's length, which two kerbs share."""
        return self.length / 2 if self.one_kerb else self.length


@dataclass(frozen=True, slots=True)
class Sector:
    """Its streets are those that bear its name."""

    name: str
    days: frozenset[int] = frozenset()
    outline: Area = ()
    """As it was drawn. Empty where the streets came as lines, or were dealt out afresh."""


@dataclass(frozen=True, slots=True)
class Residents:
    """A row of a census. Where it is a point, `area` is one ring of one position."""

    count: float
    area: Area


@dataclass(frozen=True, slots=True)
class DoorToDoor:
    """Amounts are for one collection, in the project's unit."""

    keep_sectors: bool = False
    """Each sector is planned apart, with trucks of its own."""
    sectors: tuple[Sector, ...] = ()
    per_km: float | None = None
    per_person: float | None = None
    people: tuple[Residents, ...] = ()
    spread: float = 0.2
    """The standard deviation of a sector's total, as a share of its mean."""
    sides: Sides = "both"
    """With `each`, a two-way street is driven once each way."""
    walk: float = 50.0
    """Dead ends up to this many metres are walked."""
    roads_digest: str = ""
    """Of the roads that the streets were cut from. On other roads they must be found again."""

    def sector(self, name: str) -> Sector | None:
        return next((sector for sector in self.sectors if sector.name == name), None)
