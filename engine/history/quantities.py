"""Recorded weights, volumes and fill levels, as amounts in the project's unit."""

import re
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import MEASURES, Unit
from engine.history.choices import LEVELS, HistoryChoices, history_unit
from engine.history.header_words import names
from engine.tables.numbers import (
    Written,
    decimal_mark,
    in_base_unit,
    plain_signs,
    quantity,
    usual_unit,
    written,
)
from engine.tables.refusals import QuestionError, shortened
from engine.tables.stated_units import stated_in, unknown_unit
from engine.tables.words import fold

_LEVEL_WORDS = {
    **dict.fromkeys(("empty", "vazio", "vazia", "vacio", "vacia", "vide", "leer", "vuoto"), 0.0),
    **dict.fromkeys(("half", "half full", "meio", "metade", "meio cheio", "medio", "mitad", "halb"), 0.5),
    **dict.fromkeys(("full", "cheio", "cheia", "lleno", "llena", "plein", "voll", "pieno"), 1.0),
}
_FRACTION = re.compile(r"([0-9])[/⁄]([1-9])")
_PLAIN = re.compile(r"[0-9]{1,12}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,20}))?")
_LIGHTEST_LOAD = 60
"""A usual load of fewer kilograms than this was written in tonnes."""
_SAMPLE = 20_000


class Quantity(NamedTuple):
    value: float
    is_level: bool = False
    """The value is a share of what the point holds when full."""
    days: float = 0.0
    """For a rate, the days in which the value builds up."""


def level_in(cell: str) -> float | None:
    """A fill level in words, or as a fraction such as `3/4`."""
    if match := _FRACTION.fullmatch(plain_signs(cell)):
        return int(match[1]) / int(match[2])
    return _LEVEL_WORDS.get(fold(cell))


class AmountColumn:
    """Reads the cells under one header, all with the same unit, scale and decimal mark."""

    def __init__(
        self,
        cells: Sequence[str],
        header: str,
        unit: Unit,
        choices: HistoryChoices,
        *,
        loads: bool,
        beside: str = "",
    ) -> None:
        """`loads` says that the amounts are truckloads, and `beside` is the unit of a fellow column."""
        self._header, self._unit, stated = header, unit, stated_in(header)
        chosen = choices.unit and history_unit(choices.unit)
        if stated.unknown and (stated.unit or not chosen):
            raise unknown_unit(header, "--history-unit")
        cells = list(cells[:: len(cells) // _SAMPLE + 1])
        numbers = [number for number in map(written, cells) if number]
        self._stated, self._days = stated.unit or chosen or usual_unit(numbers) or beside, stated.days or 0.0
        self._full = None
        if self._stated in LEVELS or (names("level", header) and not self._stated):
            self._full = _full_reading(
                self._stated, max((n.value for n in numbers if not n.suffix), default=0)
            )
        self._decimal = choices.decimal or decimal_mark(cells, unit=self._stated, elsewhere="")
        if loads and numbers:
            self._decimal = self._decimal or _mark_of_loads(numbers, self._stated)
            usual = median([n.given(self._decimal) for n in numbers if n.value] or [_LIGHTEST_LOAD])
            if not self._stated and unit and usual < _LIGHTEST_LOAD:
                cause = tr(
                    "The loads under “{column}” state no unit, and are very small.", column=shortened(header)
                )
                raise QuestionError(cause, tr("Choose the unit (--history-unit t)."), "unit")
        self.guessed = bool(unit and numbers and not (self._stated or self._full or fold(header) == "amount"))
        """No unit is stated, so the project's is taken."""

    def read(self, cell: str) -> Quantity:
        if _PLAIN.fullmatch(cell):
            value, typed, days = float(cell.replace(",", ".")), "", self._days
        elif (level := level_in(cell)) is not None:
            return Quantity(level, is_level=True)
        else:
            value, typed = quantity(cell, self._header, self._decimal)
            number = written(cell)
            days = (stated_in(number.suffix).days if number and number.suffix else None) or self._days
        if typed == "%" or (self._full and not typed):
            return Quantity(value / (100 if typed else self._full or 1), is_level=True)
        if not (symbol := typed or self._stated):
            return Quantity(value, days=days)
        if MEASURES[symbol][1] != self._unit:
            cause = tr(
                "“{text}” is in {recorded}, but the points' amounts are in {unit}.",
                text=shortened(cell),
                recorded=symbol,
                unit=self._unit or "–",
            )
            raise InputError(cause, tr("Give all amounts as weights (kg, t), or all as volumes (L, m3)."))
        return Quantity(in_base_unit(value, symbol), days=days)


def _mark_of_loads(numbers: list[Written], unit: str) -> str:
    """No truck brings 8.420 kg, nor 8,420 t, so the unit tells what the mark is."""
    marks = {number.mark for number in numbers if number.doubtful}
    if len(marks) != 1 or unit not in ("", *MEASURES):
        return ""
    mark = marks.pop()
    return mark if unit and MEASURES[unit][0] > 100 else ".,".replace(mark, "")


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
