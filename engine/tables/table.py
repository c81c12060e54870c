"""Finds the table in a grid: below any title, with its header, and with its units row folded in."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.grid import Grid, Row
from engine.tables.numbers import UNIT_WORDS, is_number
from engine.tables.refusals import QuestionError, listed, shortened
from engine.tables.words import fold, is_blank

HeaderScore = Callable[[Sequence[str]], int]
"""How many of a row's cells look like headers that the reader knows."""

_HEADER_WITHIN_ROWS = 40
_SAMPLE_ROWS = 300
_OTHER_UNITS = {"", "deg", "degrees", "graus", "grados", "m", "min", "unit", "units", "text", "o"}


@dataclass(frozen=True, slots=True)
class Table:
    headers: tuple[str, ...]
    """Each is unique, and none is empty."""
    rows: list[Row]
    grid: Grid
    score: int = 0

    def column(self, header: str) -> int:
        """Where a header that the planner named stands."""
        if header in self.headers:
            return self.headers.index(header)
        if fold(header) in (folded := list(map(fold, self.headers))):
            return folded.index(fold(header))
        cause = tr("There is no column “{column}”.", column=shortened(header))
        raise InputError(cause, tr("Use one of these: {names}.", names=listed(list(self.headers), 40)))

    def chosen(self, columns: Mapping[str, str], roles: Sequence[str]) -> dict[str, int | None]:
        """The columns that the planner gave roles to; None for a role that no column is to have."""
        for role in columns.keys() - set(roles):
            cause = tr("“{role}” is no role that a column can have.", role=shortened(role))
            raise InputError(cause, tr("Use one of these: {names}.", names=", ".join(roles)))
        return {role: self.column(header) if header else None for role, header in columns.items()}

    def cells(self, column: int | None) -> list[str]:
        return [row.at(column) for row in self.rows]

    def sample(self, column: int) -> list[str]:
        """Some of a column's cells that hold something, from all over the table."""
        for step in (len(self.rows) // _SAMPLE_ROWS + 1, len(self.rows) // (50 * _SAMPLE_ROWS) + 1):
            if cells := [cell for row in self.rows[::step] if not is_blank(cell := row.at(column))]:
                return cells[:_SAMPLE_ROWS]
        return []

    def share(self, column: int, test: Callable[[str], object]) -> float:
        """The share of a column's filled cells that pass a test."""
        cells = self.sample(column)
        return sum(bool(test(cell)) for cell in cells) / len(cells) if cells else 0.0

    def check_width(self, row: Row) -> None:
        """Refuse a line of text whose cells have slipped to the right."""
        if self.grid.encoding and any(row.cells[len(self.headers) :]):
            cause = tr("The row has more cells than the header.")
            raise InputError(
                cause, tr("Put quotation marks around any value that contains the separator."), row=row.number
            )

    def repeats_header(self, row: Row) -> bool:
        return row.cells[:3] == self.headers[:3]


def choose_table(grids: list[Grid], sheet: str, score: HeaderScore) -> Table:
    """The table on the sheet that the planner named, else the first of those with the best header."""
    if sheet:
        names = [grid.name for grid in grids]
        grids = [g for g in grids if g.name == sheet] or [g for g in grids if fold(g.name) == fold(sheet)]
        if not grids:
            cause = tr("There is no sheet or layer “{name}”.", name=shortened(sheet))
            remedy = tr("Use one of these: {names}.", names=listed(names, 40)) if any(names) else ""
            raise QuestionError(cause, remedy, "sheet", names)
    return max((table_in(grid, score) for grid in grids), key=lambda table: (bool(table.rows), table.score))


def table_in(grid: Grid, score: HeaderScore) -> Table:
    top = grid.rows[: 1 if grid.has_header else _HEADER_WITHIN_ROWS]
    scores = [score(row.cells) for row in top]
    start = scores.index(max(scores))
    header: Sequence[str] = top[start].cells
    if max(scores) < 2 and not grid.has_header:
        filled = [sum(map(bool, row.cells)) for row in top]
        start = next(index for index, count in enumerate(filled) if count > max(filled) / 2)
        header = top[start].cells
        if any(map(is_number, header)) and not scores[start]:
            header, start = [""] * max(len(row.cells) for row in top), start - 1
    rows = grid.rows[start + 1 :]
    if rows and _gives_units(rows[0]):
        units, rows = rows[0], rows[1:]
        header = [f"{h} ({u})" if fold(u := units.at(i)) in UNIT_WORDS else h for i, h in enumerate(header)]
    return Table(_unique(header), rows, grid, max(scores))


def _gives_units(row: Row) -> bool:
    words = set(map(fold, row.cells))
    return bool(words & UNIT_WORDS.keys()) and words <= UNIT_WORDS.keys() | _OTHER_UNITS


def _unique(headers: Sequence[str]) -> tuple[str, ...]:
    seen: Counter[str] = Counter()
    names = []
    for number, header in enumerate(headers, 1):
        name = str(header) or f"#{number}"
        while seen[name]:
            name = f"{name} #{number}"
        seen[name] += 1
        names.append(name)
    return tuple(names)
