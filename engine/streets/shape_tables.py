"""What the files of sectors and of people share: a table whose rows have shapes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.formats.detect import read_grids
from engine.tables.headers import Vocabulary
from engine.tables.refusals import listed, shortened
from engine.tables.shapes import AXES, shape_columns, shapes_of
from engine.tables.table import Table, choose_table
from engine.tables.words import fold, is_total, plain_id

_KINDS = ("srid", "multi", "point", "line", "polygon", "geometry")


def read_shape_table(
    path: Path, words: Vocabulary, sheet: str, crs: str, encoding: str, where: Mapping[str, Sequence[str]]
) -> tuple[Table, Any, list[str]]:
    """The table, each row's shape, and warnings."""

    def score(cells: Sequence[str]) -> int:
        return sum(
            bool(words.scores(cell) or AXES.scores(cell)) or fold(cell) in ("wkt", "geometry")
            for cell in cells
        )

    grids = read_grids(path, encoding=encoding)
    table = choose_table(grids, sheet, score)
    rows = [
        row
        for row in table.rows
        if not table.repeats_header(row) and (table.grid.has_header or not _is_remark(table, row.cells))
    ]
    table = replace(table, rows=rows)
    for header, values in where.items():
        table = _filtered(table, header, values)
    for row in table.rows:
        table.check_width(row)
    if not table.rows or not shape_columns(table):
        remedy = tr("Give a GIS file (GeoJSON, shapefile, GeoPackage, KML), or a table with a column of WKT.")
        raise InputError(tr("The file holds no shapes."), remedy)
    warnings = []
    if not sheet and (others := [grid.name for grid in grids if grid is not table.grid]):
        text = tr(
            "Only the layer “{name}” is read, and not {others}.", name=table.grid.name, others=listed(others)
        )
        warnings.append(text)
    return table, shapes_of(table, crs), warnings


def _is_remark(table: Table, cells: Sequence[str]) -> bool:
    """A row of totals, or a note under the table."""
    filled = [cell for cell in cells if cell]
    if any(cell.endswith(")") and "(" in cell and fold(cell).startswith(_KINDS) for cell in filled):
        return False
    return not filled or is_total(filled[0]) or (len(filled) == 1 and len(table.headers) > 1)


def _filtered(table: Table, header: str, values: Sequence[str]) -> Table:
    column, wanted = table.column(header), {fold(plain_id(value)) for value in values}
    rows = [row for row in table.rows if fold(plain_id(row.at(column))) in wanted]
    if not rows:
        cause = tr(
            "No row has “{value}” under “{column}”.", value=listed(list(values)), column=shortened(header)
        )
        seen = list(dict.fromkeys(table.cells(column)))
        raise InputError(cause, tr("Use one of these: {names}.", names=listed(seen, 20)))
    return replace(table, rows=rows)
