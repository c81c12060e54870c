"""Numbers as people write them, with either decimal mark and with or without a unit."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import MEASURES as MEASURES
from engine.tables.grid import Number
from engine.tables.refusals import QuestionError, shortened
from engine.tables.stated_units import leading_unit
from engine.tables.stated_units import unit_in as unit_in

UNITS = ("kg", "t", "lb", "L", "m3", "yd3", "gal")
"""The usual keys of `MEASURES`, to offer to a planner."""

_MINUS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))
_PARTS = re.compile(
    r"'?([-+(]?) ?([.,]?\d(?:[\d.,' ]*\d)?[.,]?)(e[-+]?\d{1,3})? ?([-)]?) ?([^\d\s.,].*)?", re.A
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*")
_LARGEST = 1e15


class Written(NamedTuple):
    """A number in a cell. `1.250` has two readings, and `value` is then the one with decimals."""

    value: float
    mark: str = ""
    """The decimal mark that the cell shows or, by its thousands separators, implies."""
    doubtful: bool = False
    suffix: str = ""

    def given(self, decimal: str) -> float:
        return round(self.value * 1000) if self.doubtful and decimal != self.mark else self.value


def plain_signs(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).translate(_MINUS)


def written(cell: str) -> Written | None:
    """The number in a cell, or None."""
    if isinstance(cell, Number):
        return Written(float(cell)) if abs(float(cell)) < _LARGEST else None
    return _typed(cell) if len(cell) < 60 else None


def is_number(cell: str) -> bool:
    number = written(cell)
    return number is not None and (not number.suffix or bool(unit_in(number.suffix)))


@lru_cache(maxsize=50_000)
def _typed(cell: str) -> Written | None:
    match = _PARTS.fullmatch(plain_signs(cell).lower())
    if not match or (match[1] == "(") != (match[4] == ")"):
        return None
    sign, digits, exponent, last, suffix = match.groups("")
    whole, mark, decimals = digits, "", ""
    if (cut := max(digits.rfind("."), digits.rfind(","))) >= 0 and digits.count(digits[cut]) == 1:
        whole, mark, decimals = digits[:cut], digits[cut], digits[cut + 1 :]
    if grouped := _GROUPED.fullmatch(whole):
        whole, mark = whole.replace(grouped[1], ""), mark or {".": ",", ",": "."}.get(grouped[1], "")
    if not (whole + decimals).isdigit() or (value := float(f"{whole}.{decimals}{exponent}")) >= _LARGEST:
        return None
    doubtful = len(decimals) == 3 and not exponent and not grouped and bool(_GROUPED.fullmatch(digits))
    return Written(-value if sign in ("-", "(") or last else value, mark, doubtful, suffix)


def usual_unit(numbers: Sequence[Written]) -> str:
    """The unit that is typed beside most of a column's numbers. A few cells do not speak for the rest."""
    typed = Counter(unit for number in numbers if number.suffix and (unit := unit_in(number.suffix)))
    return typed.most_common(1)[0][0] if typed.total() > len(numbers) / 2 else ""


def mark_shown(cells: Iterable[str]) -> str:
    """The decimal mark on which all the cells that are not in doubt agree, if any."""
    marks = {number.mark for number in map(written, set(cells)) if number and not number.doubtful} - {""}
    return marks.pop() if len(marks) == 1 else ""


def decimal_mark(cells: list[str], *, unit: str, elsewhere: str) -> str:
    """The mark for a column's doubtful cells, or none when it cannot be decided.

    The mark seen `elsewhere` in the file counts only when it also gives amounts of a likely size,
    since coordinates are often pasted in with another mark than the one that people type.
    """
    if shown := mark_shown(cells):
        return shown
    doubtful = [number for number in map(written, set(cells)) if number and number.doubtful]
    marks = {number.mark for number in doubtful}
    if len(marks) != 1:
        return ""
    large = any(n.value >= 100 or (unit_in(n.suffix) or unit) in ("t", "m3") for n in doubtful)
    return elsewhere if large == (elsewhere in marks) else ""


def quantity(cell: str, header: str, decimal: str) -> tuple[float, str]:
    """A number that is not negative, and the unit that is typed beside it. A rate gives its unit alone."""
    number = written(cell)
    if number is None or (number.suffix and not leading_unit(number.suffix)):
        raise not_a_number(cell, header)
    if number.value < 0:
        cause = tr("“{text}” under “{column}” is negative.", text=cell, column=shortened(header))
        raise InputError(cause, tr("Correct the value, or leave the cell empty."))
    if number.doubtful and not decimal:
        raise QuestionError(
            tr(
                "In “{text}” under “{column}”, the mark could be a decimal or a thousands separator.",
                text=cell,
                column=shortened(header),
            ),
            tr("Choose the decimal mark (--decimal . or --decimal ,)."),
            "decimal",
            (".", ","),
        )
    return float(abs(number.given(decimal))), leading_unit(number.suffix)


def in_base_unit(value: float, unit: str) -> float:
    """In kg or litres, without the dust that turns 0.57 t into 569.9999999999999 kg."""
    factor = MEASURES[unit][0]
    return value if factor == 1 else float(f"{value * factor:.14g}")


def not_a_number(cell: str, header: str) -> InputError:
    cause = tr("“{text}” under “{column}” is not a number.", text=shortened(cell), column=shortened(header))
    return InputError(cause, tr("Correct the value, or leave the cell empty."))
