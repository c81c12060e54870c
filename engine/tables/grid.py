"""The cells of a sheet, a layer or a text, before anything is known of their meaning."""

import datetime as dt
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.tables.decoding import tidy

GEOMETRY = "geometry"
"""The header under which a GIS file's shapes stand, as WKT."""

# Repeated texts share one string, which keeps a large table small.
_tidy = lru_cache(maxsize=50_000)(tidy)


class Number(str):
    """A cell that its file stores as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: tuple[str, ...]

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Grid:
    """Rows that are not empty, numbered as in the file."""

    rows: Sequence[Row]
    name: str = ""
    encoding: str = ""
    """Set when the cells were split from text."""
    crs: str = ""
    has_header: bool = False
    """The first row is known to be the header."""


def cell_from(value: object) -> str:
    """The text for a value of any type that a file can hold."""
    match value:
        case str():
            return _tidy(value)
        case None | bytes():
            return ""
        case float() if math.isnan(value):
            return ""
        case bool():
            return str(value)
        case int() | float():
            return Number(repr(value).removesuffix(".0"))
        case dt.timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return "{:02}:{:02}".format(*divmod(minutes, 60)) + (f":{seconds:02}" if seconds else "")
        case dt.time():
            return value.isoformat("seconds")
        case list():
            return ", ".join(map(cell_from, value))
    return tidy(str(value))


def typed_cells(values: Sequence[Any]) -> tuple[str, ...]:
    return tuple(map(cell_from, values))


def text_cells(texts: Sequence[str]) -> tuple[str, ...]:
    """As `typed_cells`, but several times faster on plain lines."""
    line = "".join(texts)
    if line.isascii() and line.isprintable() and "  " not in line:
        return tuple(map(sys.intern, map(str.strip, texts)))
    return tuple(map(_tidy, texts))


def rows_from(lines: Iterable[tuple[str, ...]], *, first: int = 1) -> list[Row]:
    rows, count = [], 0
    for number, cells in enumerate(lines, first):
        count += max(len(cells), 3)
        check_cells(count, len(cells))
        if any(cells):
            rows.append(Row(number, cells))
    return rows


def grid_from_records(records: list[Mapping[str, object]], *, name: str = "", crs: str = "") -> Grid:
    """A grid with a column for each key. Its rows are numbered from 1, as a GIS numbers features."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    check_cells(len(keys) * len(records), len(keys))

    def rows() -> Iterator[Row]:
        yield Row(0, tuple(map(tidy, keys)))
        for number, record in enumerate(records, 1):
            yield Row(number, typed_cells([record.get(key) for key in keys]))

    return Grid(list(rows()), name, crs=crs, has_header=True)


def check_cells(count: int, columns: int = 0) -> None:
    if count > limits.TABLE_CELLS or columns > limits.TABLE_COLUMNS:
        cause = tr(
            "The table is over the limit of {cells} cells or {columns} columns.",
            cells=format_number(limits.TABLE_CELLS),
            columns=format_number(limits.TABLE_COLUMNS),
        )
        raise InputError(cause, tr("Keep only the part that you need."))


def check_depth(depth: int) -> None:
    if depth > limits.NESTING_DEPTH:
        cause = tr("The file nests deeper than the limit of {limit} levels.", limit=limits.NESTING_DEPTH)
        raise InputError(cause, tr("Save it again as CSV or XLSX."))
