"""Recorded weights, volumes and fill levels, as amounts in the project's unit."""

import re
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import Unit
from engine.history.choices import HISTORY_UNITS, LEVELS, HistoryChoices
from engine.tables.numbers import (
    MEASURES,
    decimal_mark,
    in_base_unit,
    plain_signs,
    quantity,
    unit_in,
    usual_unit,
    written,
)
from engine.tables.refusals import QuestionError, shortened
from engine.tables.words import fold

_LEVEL_WORDS = {
    **dict.fromkeys(("empty", "vazio", "vazia", "vacio", "vacia"), 0.0),
    **dict.fromkeys(("half", "half full", "meio", "metade", "meio cheio", "medio", "mitad"), 0.5),
    **dict.fromkeys(("full", "cheio", "cheia", "lleno", "llena"), 1.0),
}
_FRACTION = re.compile(r"([0-9])[/⁄]([1-9])")


class Quantity(NamedTuple):
    value: float
    is_level: bool = False
    """The value is a share of what the point holds when full."""


def level_in(cell: str) -> float | None:
    """A fill level in words, or as a fraction such as `3/4`."""
    if match := _FRACTION.fullmatch(plain_signs(cell)):
        return int(match[1]) / int(match[2])
    return _LEVEL_WORDS.get(fold(cell))


def quantities(
    cells: dict[str, int], header: str, unit: Unit, choices: HistoryChoices, *, levels: bool
) -> tuple[dict[str, Quantity], list[str]]:
    """What each distinct cell means, and warnings. `cells` gives the first row that each stands in."""
    if choices.unit and choices.unit not in HISTORY_UNITS:
        cause = tr("“{text}” cannot be read.", text=choices.unit)
        raise InputError(cause, tr("Use one of these: {names}.", names=", ".join(HISTORY_UNITS)))
    numbers = [number for number in map(written, cells) if number]
    stated = unit_in(header) or choices.unit or usual_unit(numbers)
    highest = max((number.value for number in numbers if not number.suffix), default=0)
    full = _full_reading(stated, highest) if stated in LEVELS or (levels and not stated) else None
    decimal = choices.decimal or decimal_mark(list(cells), unit=stated, elsewhere="")
    read = {}
    for cell, row in cells.items():
        try:
            read[cell] = _quantity(cell, header, decimal, stated, full, unit)
        except InputError as error:
            error.row = row
            raise
    if stated or full or not unit or not numbers or fold(header) == "amount":
        return read, []
    return read, [
        tr("The records state no unit, and are read in {unit} (--history-unit changes that).", unit=unit)
    ]


def _full_reading(scale: str, highest: float) -> float:
    """A spreadsheet stores 80% as 0.8, and some sensors count from 0 to 10."""
    if scale == "tenths":
        return LEVELS[scale]
    if highest <= 1.5:
        return 1.0
    if scale or highest > 12:
        return LEVELS["%"]
    cause = tr("The fill levels could be percentages, or on a scale from 0 to 10.")
    remedy = tr("Choose the unit (--history-unit % or --history-unit tenths).")
    raise QuestionError(cause, remedy, "unit", list(LEVELS))


def _quantity(cell: str, header: str, decimal: str, stated: str, full: float | None, unit: Unit) -> Quantity:
    if (level := level_in(cell)) is not None:
        return Quantity(level, is_level=True)
    value, typed = quantity(cell, header, decimal)
    if typed == "%" or (full and not typed):
        return Quantity(value / (100 if typed else full or 1), is_level=True)
    if not (typed or stated):
        return Quantity(value)
    if MEASURES[typed or stated][1] != unit:
        cause = tr(
            "“{text}” is in {recorded}, but the points' amounts are in {unit}.",
            text=shortened(cell),
            recorded=typed or stated,
            unit=unit or "–",
        )
        raise InputError(cause, tr("Give all amounts as weights (kg, t), or all as volumes (L, m3)."))
    return Quantity(in_base_unit(value, typed or stated))
