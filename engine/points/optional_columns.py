"""The optional columns of a place: its distribution, its time at the stop, its trucks, and a site's fee."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from engine.base import limits
from engine.base.errors import InputError
from engine.base.units import DAY, MEASURES, factor_of, parse_duration
from engine.domain.point import Distribution, Point
from engine.points.labels import address_in
from engine.tables.clock_times import clock_in
from engine.tables.grid import Number, Row
from engine.tables.numbers import decimal_mark, quantity, written
from engine.tables.refusals import unreadable_cell
from engine.tables.stated_units import measure_in, unit_in
from engine.tables.table import Table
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
_CURRENCY = re.compile(r"[A-Z]{0,2}[$€£]|\b(?:BRL|EUR|USD|GBP)\b")


def search_text(row: Row, columns: Mapping[str, int]) -> str:
    """What to ask a geocoder for; empty for a row without an address."""
    parts = [address_in(row, columns), row.at(columns.get("district")), row.at(columns.get("city"))]
    return "" if is_blank(parts[0]) else ", ".join(part for part in parts if not is_blank(part))


def with_details(point: Point, table: Table, row: Row, columns: Mapping[str, int]) -> Point:
    def read(role: str, parse: Callable[[str], _T | None], example: str) -> _T | None:
        if role not in columns or is_blank(cell := row.at(columns[role])):
            return None
        if (value := parse(cell)) is None:
            raise unreadable_cell(cell, table.headers[columns[role]], example)
        return value

    distribution = read(
        "distribution", lambda cell: _DISTRIBUTIONS.get(fold(cell)), "normal, poisson, lognormal"
    )
    return replace(
        point,
        distribution=distribution or "normal",
        service=read(
            "service", lambda cell: duration_in(cell, table.headers[columns["service"]], "min"), "5"
        ),
        trucks=read("trucks", _trucks_in, "1,3") or frozenset(),
    )


def fee_in(table: Table, row: Row, column: int | None, decimal: str) -> float:
    """For 1,000 kg or litres, whichever unit the header or the cell charges by."""
    if column is None or is_blank(cell := row.at(column)):
        return 0.0
    header, unit = table.headers[column], unit_in(cell)
    if not isinstance(cell, Number):
        cell = _CURRENCY.sub("", cell).partition("/")[0].strip()
    value, _ = quantity(cell, header, decimal or decimal_mark(table.cells(column), unit="", elsewhere=""))
    return value * (1000 / MEASURES.get(unit or unit_in(header), MEASURES["t"])[0])


def duration_in(cell: str, header: str, usual: str) -> int | None:
    """Seconds, up to a day. A bare number is in the header's unit, else in the `usual` one."""
    number = written(cell)
    try:
        if number and not number.suffix:
            seconds = round(number.value * factor_of(measure_in(header, "s") or usual))
            return seconds if 0 <= seconds <= DAY else None
        typed = clock_in(cell) if cell.count(":") == 2 else parse_duration(cell)
    except InputError:
        return None
    return typed if typed is not None and typed <= DAY else None


def _trucks_in(cell: str) -> frozenset[int] | None:
    if fold(cell) in ("all", "any", "todos", "qualquer", "cualquiera", "tous", "alle", "tutti"):
        return frozenset()
    numbers: set[int] = set()
    for part in re.split(r"(?:[,;/|+. ]|\b(?:and|e|y|et|und)\b)+", plain_id(cell).replace(" - ", "-")):
        if not (match := re.fullmatch(r"([0-9]{1,4})(?:-([0-9]{1,4}))?", part)):
            return None
        first, last = int(match[1]), int(match[2] or match[1])
        if not 1 <= first <= last <= limits.TRUCKS:
            return None
        numbers.update(range(first, last + 1))
    return frozenset(numbers)
