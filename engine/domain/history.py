"""What the trucks really found."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple


class Record(NamedTuple):
    """The amount, in the project's unit, found at one point on one day."""

    date: dt.date
    id: str
    amount: float


@dataclass(frozen=True, slots=True)
class History:
    """Records in order of date, at most one for a point and a day."""

    records: tuple[Record, ...] = ()

    @property
    def dates(self) -> list[dt.date]:
        return sorted({record.date for record in self.records})

    def on(self, date: dt.date) -> dict[str, float]:
        return {record.id: record.amount for record in self.records if record.date == date}
