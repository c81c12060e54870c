"""Tables in text: CSV, TSV, a paste from a spreadsheet, and HTML saved under a spreadsheet's name."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from html.parser import HTMLParser
from itertools import islice

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.decoding import unknown_format
from engine.tables.grid import Grid, Row, rows_from, text_cells
from engine.tables.packed_rows import packed_lines

_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t ]*[\r\n]', re.IGNORECASE)
_SAMPLE_ROWS = 200
_SAMPLE_SIGNS = 1_000_000
_LINES_TO_PACK = 100_000

# A shape in one cell can be far longer than the module's default allows.
csv.field_size_limit(limits.POINTS_FILE_BYTES)


def grid_from_text(text: str, *, encoding: str = "utf-8") -> Grid:
    declared = declared_separator(text)
    separator = declared or separator_of(text[:_SAMPLE_SIGNS])

    def rows_of(lines: Iterable[list[str]]) -> Sequence[Row]:
        return packed_lines(lines) if text.count("\n") > _LINES_TO_PACK else rows_from(map(text_cells, lines))

    try:
        rows = rows_of(_records(text, separator, strict=True))
    except csv.Error:
        rows = rows_of(_without_runaway_quotes(_records(text, separator), separator))
    return Grid(rows[bool(declared) :], encoding=encoding)


def declared_separator(text: str) -> str:
    """The sign that a first line such as `sep=;` names."""
    return match[1] if (match := _DECLARED.match(text)) else ""


def separator_of(sample: str) -> str:
    """The sign that splits the most lines, and splits them alike."""

    def evenness(separator: str) -> int:
        records = islice(_records(sample, separator), _SAMPLE_ROWS)
        widths = Counter(len(record) for record in records if len(record) > 1)
        return widths.total() + max(widths.values(), default=0)

    return max(_SEPARATORS, key=evenness)


def _records(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _without_runaway_quotes(records: Iterable[list[str]], separator: str) -> Iterator[list[str]]:
    """Loose quotes are let pass, unless one swallows the rows below it."""
    width = 2
    for number, record in enumerate(records, 1):
        for cell in record:
            lines = cell.splitlines()
            if len(lines) > 1 and max(line.count(separator) for line in lines[1:]) >= width - 1:
                cause = tr("A quotation mark is opened and never closed.")
                raise InputError(cause, tr("Close it or remove it."), row=number)
        width = max(width, len(record))
        yield record


def html_rows(text: str) -> list[list[str]]:
    """The rows of all tables in a page."""
    parser = _Tables()
    try:
        parser.feed(text)
    except (AssertionError, ValueError):
        raise unknown_format() from None
    return [[" ".join(parts) for parts in row] for row in parser.rows]


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[list[str]]] = []
        self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
            self._in_cell = False
        elif tag in ("td", "th") and self.rows:
            self.rows[-1].append([])
            self._in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in ("td", "th", "table")

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.rows[-1][-1].append(data)
