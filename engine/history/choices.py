"""What a planner can say about how a file of records is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import amount_unit
from engine.tables.numbers import UNITS

HISTORY_ROLES = ("date", "id", "amount", "route", "truck", "trip", "gross", "tare")
LEVELS = {"%": 100.0, "tenths": 10.0}
"""The scales of fill levels, and what a full container reads on each."""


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
    """For amounts that state none: a key of `MEASURES` or of `LEVELS`."""
    size: float | None = None
    """What a point holds when full, for fill levels at points that have no size of their own."""
    routes: Path | None = None
    """A table that says which points each route of the tickets collected."""
    skip_faulty: bool = False


NO_HISTORY_CHOICES = HistoryChoices()


def history_unit(text: str) -> str:
    """The unit or the scale of fill levels that a planner names."""
    if unit := amount_unit(text) or text.strip().lower() * (text.strip().lower() in LEVELS):
        return unit
    cause = tr("“{text}” cannot be read.", text=text)
    raise InputError(cause, tr("Use one of these: {names}.", names=", ".join([*UNITS, *LEVELS])))
