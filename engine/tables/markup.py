"""Descriptions that map programs write as HTML: their plain text, and the attribute tables inside them."""

import html
import re
from dataclasses import replace

from engine.tables.decoding import tidy
from engine.tables.formats.delimited import html_rows
from engine.tables.grid import Row, check_cells
from engine.tables.table import Table, unique_headers

_LAYOUT = "br|p|div|table|tr|td|th|img|a|ul|ol|li|center|span|font|html|body|h[1-6]|hr"
_PAGE = re.compile(
    rf"</?(?:{_LAYOUT})(?:\s[^<>]*)?/?>|&(?:nbsp|amp|quot|#\d+|[a-z]+(?:acute|tilde|cedil));", re.I
)
_STYLE = re.compile(r"</?(?:b|i|u|em|strong)>", re.IGNORECASE)
_UNSEEN = re.compile(r"<(script|style|head)\b.*?(?:</\1>|$)|<!--.*?(?:-->|$)", re.IGNORECASE)
_TAG = re.compile(r"<!\[CDATA\[|\]\]>|<[/!?]?[a-zA-Z][^<>]*>")
_TABLE = re.compile(r"<table\b.*", re.IGNORECASE)


def plain_text(cell: str, *, from_map: bool = False) -> str:
    """The text that a browser would show. Outside a map's file, a lone `<b>` is taken as typed."""
    if not (_PAGE.search(cell) or (from_map and _STYLE.search(cell))):
        return str(cell)
    return tidy(html.unescape(_TAG.sub(" ", _STYLE.sub("", _UNSEEN.sub(" ", cell)))))


def with_attributes(table: Table) -> Table:
    """The table with a column for each attribute that its descriptions list as a name and a value."""
    columns = [c for c in range(len(table.headers[:200])) if any(map(_TABLE.search, table.sample(c)))]
    if not columns:
        return table
    width = len(table.headers)
    split = [_split(row, columns, width) for row in table.rows]
    keys = list(dict.fromkeys(key for _, attributes in split for key in attributes))
    check_cells(len(split) * (width + len(keys)), width + len(keys))
    rows = [
        Row(row.number, (*cells, *(attributes.get(key, "") for key in keys), *row.cells[width:]))
        for row, (cells, attributes) in zip(table.rows, split, strict=True)
    ]
    return replace(table, headers=unique_headers([*table.headers, *keys]), rows=rows)


def _split(row: Row, columns: list[int], width: int) -> tuple[list[str], dict[str, str]]:
    cells, attributes = [row.at(column) for column in range(width)], {}
    for column in columns:
        if found := _TABLE.search(cells[column]):
            pairs = {tidy(p[0]).rstrip(": "): tidy(p[1]) for p in html_rows(found[0]) if len(p) == 2}
            if pairs:
                after = re.split("(?i)</table>", found[0])[1:]
                cells[column] = " ".join([cells[column][: found.start()], *after[-1:]]).strip()
                attributes.update(pairs)
    return cells, attributes
