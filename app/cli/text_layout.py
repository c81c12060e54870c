"""Tables and paragraphs as text that fits the terminal."""

import io
import textwrap
from collections.abc import Collection, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from app.cli.terminal import plain

Rows = Sequence[Sequence[str]]

_GAP = 3
_UNLIMITED = 10_000


def paragraph(text: str, width: int | None) -> str:
    return f"{textwrap.fill(plain(text), width) if width else plain(text)}\n"


def table(rows: Rows, width: int | None, *, left: Collection[int] = (0,)) -> str:
    """The first row is the header. The columns in `left` hold words, which wrap; the others hold figures."""
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(rows[0]):
        if index in left:
            grid.add_column(Text(plain(title)), overflow="fold")
        else:
            grid.add_column(Text(plain(title)), justify="right", width=_column_width(rows, index))
    for row in rows[1:]:
        grid.add_row(*(Text(plain(cell)) for cell in row))
    text = io.StringIO()
    Console(file=text, width=width or _UNLIMITED, color_system=None, legacy_windows=False).print(grid)
    return "".join(f"{line.rstrip()}\n" for line in text.getvalue().splitlines())


def table_width(rows: Rows) -> int:
    """What a table takes when only its titles wrap."""
    return sum(_column_width(rows, index) + _GAP for index in range(len(rows[0]))) - _GAP


def tables_within(rows: Rows, width: int) -> str:
    """A table cut into as many as it takes, each with the first column, so that no figure is cut."""
    groups: list[list[int]] = [[]]
    for index in range(1, len(rows[0])):
        if groups[-1] and table_width(_pick(rows, [*groups[-1], index])) > width:
            groups.append([])
        groups[-1].append(index)
    return "\n".join(table(_pick(rows, group), width) for group in groups)


def _pick(rows: Rows, columns: Sequence[int]) -> Rows:
    return [[row[0], *(row[index] for index in columns)] for row in rows]


def _column_width(rows: Rows, index: int) -> int:
    return max(map(cell_len, [*rows[0][index].split(), *(row[index] for row in rows[1:])]), default=0)
