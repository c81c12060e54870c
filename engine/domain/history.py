"""What the trucks really found, and all else that a forecast is made from."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.domain.point import Distribution


class Record(NamedTuple):
    """The amount, in the project's unit, found at one point on one day."""

    date: dt.date
    id: str
    amount: float


class Rate(NamedTuple):
    """What a point gathered in a day, on average over the `days` that end with `date`."""

    date: dt.date
    id: str
    amount: float
    days: int = 1


class Ticket(NamedTuple):
    """What the weighbridge said of some stops together: a route's day, a truck's day, or one trip."""

    date: dt.date
    stops: tuple[str, ...]
    amount: float | None
    """None where they were collected but not weighed."""
    route: str = ""
    truck: int = 0
    trip: int | None = None
    days: float = 0.0
    """For a rate, or the total of a week or a month: the days in which the amount built up."""


class SentTrip(NamedTuple):
    """A trip that went out. Number 0 holds what the truck had collected before the day was planned anew."""

    date: dt.date
    truck: int
    number: int
    stops: tuple[str, ...]
    capacity: float


class Figures(NamedTuple):
    mean: float | None
    sd: float | None
    common_sd: float
    distribution: Distribution


@dataclass(frozen=True, slots=True)
class History:
    """Each list is in order of date. A point has at most one record for a day."""

    records: tuple[Record, ...] = ()
    rates: tuple[Rate, ...] = ()
    tickets: tuple[Ticket, ...] = ()
    sent: tuple[SentTrip, ...] = ()
    unusual: Mapping[dt.date, float] = field(default_factory=dict)
    """How much heavier a day is than it would have been: 0.3 for a feast that brings 30% more."""
    ignored: frozenset[dt.date] = frozenset()
    """Days whose amounts teach nothing."""
    idle: frozenset[dt.date] = frozenset()
    """Days on which nothing was collected, such as holidays."""
    sizes: Mapping[str, float] = field(default_factory=dict)
    """What a full point was taken to hold, where fill levels were read for one without a size."""
    stated: Mapping[str, Figures] = field(default_factory=dict)
    """What each point had before a forecast was written into it."""
    written: Mapping[str, Figures] = field(default_factory=dict)
    """The last forecast. A point whose figures differ from these has been overruled by the planner."""

    @property
    def has_amounts(self) -> bool:
        return bool(self.records or self.rates or self.tickets)

    @property
    def dates(self) -> list[dt.date]:
        """The days that have records of single points."""
        return sorted({record.date for record in self.records})

    @property
    def ids(self) -> set[str]:
        """Every point that is named."""
        lists = {entry.stops for entry in self.tickets} | {entry.stops for entry in self.sent}
        named = {record.id for record in self.records} | {rate.id for rate in self.rates}
        return named.union(self.written, *lists)

    def on(self, date: dt.date) -> dict[str, float]:
        return {record.id: record.amount for record in self.records if record.date == date}
