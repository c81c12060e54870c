"""What a planner can say about how a file of records is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.tables.numbers import UNITS

HISTORY_ROLES = ("date", "id", "amount")
LEVELS = {"%": 100.0, "tenths": 10.0}
"""The scales of fill levels, and what a full container reads on each."""
HISTORY_UNITS = (*UNITS, *LEVELS)


@dataclass(frozen=True, slots=True, kw_only=True)
class HistoryChoices:
    """Whatever is left empty is found from the file."""

    sheet: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header for a role in `HISTORY_ROLES`. Amounts in several columns are added: `GLASS+PAPER`."""
    date_order: str = ""
    """`dmy` or `mdy`, for dates such as 01/02/2027."""
    decimal: str = ""
    unit: str = ""
    """One of `HISTORY_UNITS`, for amounts that state none."""
    size: float | None = None
    """What a point holds when full, for fill levels at points that have no size of their own."""


NO_HISTORY_CHOICES = HistoryChoices()
