"""Finds the table in a grid: below any title, with its header, and with its units row folded in."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.grid import Grid, Row
from engine.tables.header_row import HeaderScore, gives_units, header_position
from engine.tables.numbers import is_number
from engine.tables.refusals import QuestionError, listed, shortened
from engine.tables.stated_units import measure_in, unit_in
from engine.tables.words import fold, is_blank

_SAMPLE_ROWS = 300


@dataclass(frozen=True, slots=True)
class Table:
    headers: tuple[str, ...]
    """Each is unique, and none is empty."""
    rows: Sequence[Row]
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
    start, found = (0, True) if grid.has_header else header_position(grid.rows, score)
    header: Sequence[str] = grid.rows[start].cells
    if not found:
        header = [""] * max(len(row.cells) for row in grid.rows[start : start + _SAMPLE_ROWS])
    elif not grid.has_header and _goes_on_below(grid.rows[start : start + 2], score):
        start += 1
        header = _with_upper_line(grid.rows[start - 1], grid.rows[start])
    elif start:
        header = _with_upper_line(grid.rows[start - 1], grid.rows[start])
    rows, points = grid.rows[start + found :], score(header) if found else 0
    if rows and gives_units(rows[0]):
        units, rows = rows[0], rows[1:]
        header = [f"{h} ({u})" if _is_unit(u := units.at(i)) else h for i, h in enumerate(header)]
    return Table(unique_headers(header), rows, grid, points)


def _goes_on_below(lines: Sequence[Row], score: HeaderScore) -> bool:
    """Whether a header with gaps, as merged cells leave them, is a better one with the line below it."""
    if len(lines) < 2 or all(lines[0].cells) or any(map(is_number, lines[1].cells)):
        return False
    return score(lines[1].cells) > 1 and score(_with_upper_line(*lines)) > score(lines[0].cells)


def _with_upper_line(upper: Row, lower: Row) -> Sequence[str]:
    """In a header of two lines, a cell that is merged across both holds its text in the upper one."""
    filled = [cell for cell in upper.cells if cell]
    if upper.number + 1 != lower.number or len(filled) < 2 or any(map(is_number, filled)):
        return lower.cells
    return [lower.at(column) or upper.at(column) for column in range(max(len(lower.cells), len(upper.cells)))]


def _is_unit(cell: str) -> bool:
    return bool(unit_in(cell) or measure_in(cell, "s"))


def unique_headers(headers: Sequence[str]) -> tuple[str, ...]:
    seen: Counter[str] = Counter()
    names = []
    for number, header in enumerate(headers, 1):
        name = str(header) or f"#{number}"
        while seen[name]:
            name = f"{name} #{number}"
        seen[name] += 1
        names.append(name)
    return tuple(names)
