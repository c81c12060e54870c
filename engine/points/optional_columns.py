"""The optional columns of a point: its address, distribution, days, hours and trucks."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import DAY, parse_duration
from engine.domain.point import Distribution, Point
from engine.tables.grid import Row
from engine.tables.numbers import written
from engine.tables.refusals import shortened
from engine.tables.table import Table
from engine.tables.weekdays_and_hours import clock_in, weekdays_in
from engine.tables.words import fold, is_blank, plain_id

_T = TypeVar("_T")
_DISTRIBUTIONS: dict[str, Distribution] = {
    "normal": "normal",
    "gaussian": "normal",
    "poisson": "poisson",
    "lognormal": "lognormal",
    "log normal": "lognormal",
    "history": "history",
    "historico": "history",
    "historial": "history",
}


def address_in(row: Row, columns: Mapping[str, int]) -> str:
    street, number = str(row.at(columns.get("address"))), plain_id(row.at(columns.get("number")))
    if not street or is_blank(number) or number == "0" or number in street.split():
        return street
    return f"{street}, {number}"


def search_text(row: Row, columns: Mapping[str, int]) -> str:
    """What to ask a geocoder for; empty for a row without an address."""
    parts = [address_in(row, columns), row.at(columns.get("district")), row.at(columns.get("city"))]
    return "" if is_blank(parts[0]) else ", ".join(part for part in parts if not is_blank(part))


def with_details(point: Point, table: Table, row: Row, columns: Mapping[str, int]) -> Point:
    def read(role: str, parse: Callable[[str], _T | None], example: str) -> _T | None:
        if role not in columns or is_blank(cell := row.at(columns[role])):
            return None
        if (value := parse(cell)) is None:
            header = shortened(table.headers[columns[role]])
            cause = tr("“{text}” under “{column}” cannot be read.", text=shortened(cell), column=header)
            raise InputError(cause, tr("Write it like this: {example}.", example=example))
        return value

    opens, closes = read("opens", clock_in, "07:00"), read("closes", clock_in, "18:00")
    closes = DAY if closes == 0 else closes
    if opens is not None and closes is not None and closes < opens:
        raise InputError(tr("The point closes before it opens."), tr("Give both times on a 24-hour clock."))
    distribution = read(
        "distribution", lambda cell: _DISTRIBUTIONS.get(fold(cell)), "normal, poisson, lognormal"
    )
    return replace(
        point,
        address=address_in(row, columns),
        notes=str(row.at(columns.get("notes"))),
        distribution=distribution or "normal",
        days=read("days", weekdays_in, "mon,thu") or frozenset(),
        opens=opens,
        closes=closes,
        service=read("service", _service_in, "5"),
        trucks=read("trucks", _trucks_in, "1,3") or frozenset(),
    )


def _service_in(cell: str) -> int | None:
    number = written(cell)
    if number and number.suffix in ("", "min", "mins", "minutes", "minutos"):
        return round(number.value * 60) if 0 <= number.value * 60 <= DAY else None
    try:
        seconds = clock_in(cell) if cell.count(":") == 2 else parse_duration(cell)
    except InputError:
        return None
    return seconds if seconds is not None and seconds <= DAY else None


def _trucks_in(cell: str) -> frozenset[int] | None:
    if fold(cell) in ("all", "any", "todos", "qualquer", "cualquiera"):
        return frozenset()
    numbers: set[int] = set()
    for part in re.split(r"(?:[,;/|+. ]|\b(?:and|e|y)\b)+", plain_id(cell).replace(" - ", "-")):
        if not (match := re.fullmatch(r"([0-9]{1,4})(?:-([0-9]{1,4}))?", part)):
            return None
        first, last = int(match[1]), int(match[2] or match[1])
        if not 1 <= first <= last <= limits.TRUCKS:
            return None
        numbers.update(range(first, last + 1))
    return frozenset(numbers)
