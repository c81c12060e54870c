"""Door-to-door collection: a street as a thing to collect, and how a project's streets are planned."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Street:
    """A stretch between two junctions. The `Point` that holds it lies at its middle, and has its amount."""

    length: float
    geometry: tuple[tuple[float, float], ...] = ()
    """(lon, lat) from one end to the other. Its first way of being served runs along this."""
    sector: str = ""
    one_way: bool = False
    """It is collected only along its geometry."""
    walked: bool = False
    """The truck waits at the start of the geometry, while the crew walks in."""
    ends: tuple[str, str] | None = None
    """Where distances come from a table: the ids of the rows of its start and its end."""

    @property
    def driven(self) -> float:
        return 0.0 if self.walked else self.length


@dataclass(frozen=True, slots=True)
class DoorToDoor:
    keep_sectors: bool = False
    """Each sector is planned apart, with trucks of its own."""
