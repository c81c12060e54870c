"""Finds a table's header from the shape of all its rows: a header is text above columns of values."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from engine.tables.dates import readings
from engine.tables.grid import Row
from engine.tables.numbers import is_number
from engine.tables.stated_units import leading_unit
from engine.tables.words import fold, is_blank, word_set

HeaderScore = Callable[[Sequence[str]], int]
"""How many of a row's cells look like headers that the reader knows."""

_WITHIN_ROWS = 60
_SAMPLE_ROWS = 100
_COLUMNS = 100
_OTHER_UNITS = {"", "hh mm", *word_set("deg degrees graus grados m min h s unit units text o")}
_FIGURES = re.compile(r"\d\d?:\d\d|.{0,20}\d[.,]\d{4}")
_TEXT, _NUMBER, _OTHER_VALUE = "text", "number", "other value"


class _Shape(NamedTuple):
    filled: int
    contrast: int
    """The cells that hold text in a column of values, or another kind of value."""
    is_data: bool


def header_position(rows: Sequence[Row], score: HeaderScore) -> tuple[int, bool]:
    """The index of the header; or, with False, that of the first row of a table that has none."""
    top = list(rows[:_WITHIN_ROWS])
    sample = [*top, *rows[_WITHIN_ROWS :: len(rows) // _SAMPLE_ROWS + 1]]
    least = _usual_width(sample) / 2
    body = [row for row in sample if _filled(row) > least]
    kinds = _column_kinds(body)
    shapes = [_shape(row, kinds) for row in top]
    first = next((i for i, shape in enumerate(shapes) if shape.is_data and shape.filled > least), len(top))
    # Below a row of data, only text across all the columns of values can be the header.
    candidates = [
        index
        for index, shape in enumerate(shapes)
        if (index < first or shape.contrast == len(kinds))
        and not gives_units(top[index])
        and (kinds or index == 0 or not _shares_values(top[index], body))
    ]

    def rank(index: int) -> tuple[bool, int, int]:
        shape, known = shapes[index], score(top[index].cells)
        if known < 2 and index > first:
            return False, -1, 0
        return shape.filled > least, known if known > 1 else 0, shape.contrast

    best = max(candidates, key=rank, default=None)
    if best is not None and ((any(rank(best)[:2]) and rank(best)[1] >= 0) or first == len(top)):
        return best, True
    if first == len(top):
        return 0, True
    # Numbers head the columns of a table with a column for each point or each year.
    return first, score(top[first].cells) > 0 and not _shares_values(top[first], body)


def gives_units(row: Row) -> bool:
    """Whether a row holds nothing but the columns' units."""
    others = [cell for cell in row.cells if fold(cell) not in _OTHER_UNITS]
    return bool(others) and all(len(cell) < 20 and leading_unit(cell) for cell in others)


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _usual_width(rows: list[Row]) -> int:
    """That of the row in which the middle cell lies, so that many short lines of title count for little."""
    widths = sorted(map(_filled, rows), reverse=True)
    left = sum(widths) / 2
    for width in widths:
        if (left := left - width) <= 0:
            return width
    return 0


def _kind(cell: str) -> str:
    if is_number(cell):
        return _NUMBER
    return _OTHER_VALUE if _FIGURES.match(cell) or readings(cell) else _TEXT


def _column_kinds(rows: list[Row]) -> dict[int, str]:
    """The kind of value in each column that mostly holds values. In a tie, the lower rows decide."""
    counts: dict[int, Counter[str]] = {}
    for row in reversed(rows):
        for column, cell in enumerate(row.cells[:_COLUMNS]):
            if not is_blank(cell):
                counts.setdefault(column, Counter())[_kind(cell)] += 1
    kinds = {column: count.most_common(1)[0][0] for column, count in counts.items()}
    return {column: kind for column, kind in kinds.items() if kind != _TEXT}


def _shape(row: Row, kinds: dict[int, str]) -> _Shape:
    cells = [(cell, kind) for column, kind in kinds.items() if not is_blank(cell := row.at(column))]
    alike = [cell for cell, kind in cells if _kind(cell) == kind]
    contrast = len(cells) - len(alike)
    # Whole numbers beside text may be ids or years that head their columns.
    is_data = bool(alike) and (not contrast or not all(cell.isdecimal() for cell in alike))
    return _Shape(_filled(row), contrast, is_data)


def _shares_values(row: Row, body: list[Row]) -> bool:
    """Whether a text of this row stands in the same column of a different row, as no header's does."""
    texts = [(c, cell) for c, cell in enumerate(row.cells[:_COLUMNS]) if cell and _kind(cell) == _TEXT]
    others = [other for other in body if other.cells != row.cells]
    return any(other.at(column) == cell for other in others for column, cell in texts)
