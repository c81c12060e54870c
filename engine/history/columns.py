"""A table's columns as each distinct cell once, and a code for each row: millions of rows read quickly."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import compress, count
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Bools, Ints
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.packed_rows import packed
from engine.tables.refusals import QuestionError, rows_listed
from engine.tables.table import Table
from engine.tables.words import fold, is_total

_CANCELLED = {"cancelled", "canceled", "void", "voided", "cancelado", "cancelada", "anulado", "anulada"}
_CANCELLED |= {"estornado", "annule", "storniert", "annullato"}
_STATUS = {"status", "estado", "situacao", "situacion", "state", "statut"}
_TOTAL_WORDS = 4


class Coded(NamedTuple):
    values: list[Any]
    codes: Ints

    def take(self, places: Ints | Bools) -> "Coded":
        """Some entries, with only the values that they use."""
        return _in_use(self.values, self.codes[places])

    def where(self, test: Callable[[Any], object]) -> Bools:
        return np.array([bool(test(value)) for value in self.values], bool)[self.codes]

    def mapped(self, change: Callable[[Any], Hashable]) -> "Coded":
        changed = coded(map(change, self.values))
        return Coded(changed.values, changed.codes[self.codes])

    def filled_down(self) -> "Coded":
        """An empty cell is that of the row above."""
        filled = np.maximum.accumulate(np.arange(len(self.codes)) * self.where(bool))
        return Coded(self.values, self.codes[filled])

    def at(self, place: int) -> Any:
        return self.values[self.codes[place]]


def _in_use(values: Sequence[Any], codes: Ints) -> Coded:
    used = np.zeros(len(values), bool)
    used[codes] = True
    return Coded(list(compress(values, used.tolist())), (np.cumsum(used, dtype=np.int32) - 1)[codes])


def coded(cells: Iterable[Hashable]) -> Coded:
    places: dict[Hashable, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(places.__getitem__, cells), np.int32)
    return Coded(list(places), codes)


def together(columns: Sequence[Coded]) -> Coded:
    """The tuples that some columns form."""
    both = Coded([(value,) for value in columns[0].values], columns[0].codes)
    for column in columns[1:]:
        width = len(column.values)
        if width == 1:
            both = Coded([(*values, *column.values) for values in both.values], both.codes)
            continue
        pairs, codes = np.unique(both.codes.astype(np.int64) * width + column.codes, return_inverse=True)
        both = Coded([(*both.values[p // width], column.values[p % width]) for p in pairs.tolist()], codes)
    return both


class Faults:
    """Entries that cannot be read: the first stops the reading, unless the planner has them skipped."""

    def __init__(self, *, skip: bool) -> None:
        self._skip = skip
        self._rows: dict[str, list[int]] = {}

    def read(self, cells: Coded, rows: Ints, read: Callable[[Any], Any]) -> Coded:
        """What each cell means, with None for a faulty one. `rows` are the cells' numbers in the file."""
        values, errors = [], {}
        for code, cell in enumerate(cells.values):
            try:
                values.append(read(cell))
            except InputError as error:
                values.append(None)
                errors[code] = error
        faulty = np.flatnonzero(np.isin(cells.codes, list(errors))) if errors else ()
        for place in faulty:
            self.add(errors[cells.codes[place]], int(rows[place]))
        return Coded(values, cells.codes)

    def add(self, error: InputError, row: int) -> None:
        error.row = row
        if isinstance(error, QuestionError):
            raise error
        if not self._skip:
            error.remedy += " " + tr("Or skip such rows (--skip-faulty).")
            raise error
        self._rows.setdefault(error.cause, []).append(row)

    def warnings(self) -> list[str]:
        causes = list(self._rows.items())
        lines = [
            tr("Skipped ({rows}): {cause}", rows=rows_listed(rows), cause=why) for why, rows in causes[:8]
        ]
        if rest := sorted(row for _, rows in causes[8:] for row in rows):
            lines.append(tr("Skipped for other such faults: {rows}.", rows=rows_listed(rest)))
        return lines


class Body:
    """A table's rows, less totals, repeated headers and cancelled tickets."""

    def __init__(self, table: Table, faults: Faults) -> None:
        self.lines = packed(table.rows)
        kept = np.ones(len(self.lines), bool)
        first = self.column(0).where(lambda cell: not cell or cell == table.headers[0] or _sums_up(cell))
        for place in np.flatnonzero(first).tolist():
            row = table.rows[place]
            start = next(filter(None, row.cells), "")
            is_sum = is_total(start) or (
                _sums_up(start) and len(list(filter(None, row.cells))) < len(table.headers)
            )
            kept[place] = not (is_sum or table.repeats_header(row))
        for place in np.flatnonzero(kept & (self.lines.widths > len(table.headers))).tolist():
            try:
                table.check_width(table.rows[place])
            except InputError as error:
                faults.add(error, table.rows[place].number)
                kept[place] = False
        cancelled = np.zeros(len(kept), bool)
        for column, header in enumerate(table.headers[:50]):
            if fold(header).partition(" ")[0] in _STATUS:
                cancelled |= self.column(column).where(lambda cell: fold(cell) in _CANCELLED)
        self.cancelled: list[int] = self.rows[cancelled].tolist()
        self.lines = self.lines.take(kept & ~cancelled)

    @property
    def rows(self) -> Ints:
        return self.lines.numbers

    def column(self, column: int | None) -> Coded:
        if column is None:
            return Coded([""], np.zeros(len(self.lines), np.int32))
        return self.across([column])

    def across(self, columns: Sequence[int]) -> Coded:
        """The cells of some columns, row after row."""
        return _in_use(self.lines.values, self.lines.at(columns))


def _sums_up(cell: str) -> bool:
    """`Total`, or such as `Total for the day`."""
    words = fold(cell[:60]).split()
    return bool(words) and (is_total(cell) or (is_total(words[0]) and len(words) <= _TOTAL_WORDS))
