"""A census: how many people live at each point, or in each polygon."""

from collections.abc import Mapping
from pathlib import Path

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.street import Residents
from engine.streets.areas import area_of, mended, parts_of
from engine.streets.shape_tables import read_shape_table
from engine.tables.headers import Vocabulary
from engine.tables.numbers import decimal_mark, not_a_number, quantity, written
from engine.tables.refusals import QuestionError, listed, naming, rows_listed
from engine.tables.shapes import shape_columns
from engine.tables.table import Table
from engine.tables.words import fold, is_blank

ROLE = "people"

_WORDS = Vocabulary(
    {
        ROLE: "population, populacao, poblacion, people, pessoas, personas, habitantes, inhabitants, "
        "residents, moradores, residentes, pop, hab, persons, einwohner, habitants, abitanti, popolazione, "
        "totpop, pobtot, "
        "*total population, *population total, *pop total, *total pop, *total pessoas, *total personas, "
        "*population, *populacao, *poblacion, *people, *pessoas, *personas, *habitantes, *moradores, "
        "*residents, *einwohner, *pop, v0001"
    }
)
_RATIOS = ("dens", "km2", "percent", "%", "media", "mean")


def read_population(
    path: Path,
    *,
    sheet: str = "",
    crs: str = "",
    encoding: str = "",
    columns: Mapping[str, str] | None = None,
    decimal: str = "",
) -> tuple[tuple[Residents, ...], tuple[str, ...]]:
    """The rows, and warnings."""
    import shapely

    with naming(path):
        table, shapes, warnings = read_shape_table(path, _WORDS, sheet, crs, encoding, {})
        if len(table.rows) > limits.CENSUS_ROWS:
            cause = tr(
                "The file has more rows than the limit of {limit}.", limit=format_number(limits.CENSUS_ROWS)
            )
            raise InputError(cause, tr("Keep only the part that you need."))
        column = _column(table, columns or {}, warnings)
        header, cells = table.headers[column], table.cells(column)
        decimal = decimal or decimal_mark(cells, unit="", elsewhere="")
        people, lacking = [], []
        for row, cell, shape in zip(table.rows, cells, shapes, strict=True):
            if shape is None or is_blank(cell) or cell.lower() == "x":  # censuses hide small counts with an X
                lacking.append(row.number)
                continue
            try:
                count, unit = quantity(cell, header, decimal)
                if unit:
                    raise not_a_number(cell, header)
            except InputError as error:
                error.row = row.number
                raise
            polygons = [mended(polygon) for polygon in parts_of(shape, "Polygon")]
            area = area_of(shapely.union_all(polygons)) if polygons else ()
            people.append(Residents(count, area or (((shape.centroid.x, shape.centroid.y),),)))
        if not any(row.count for row in people):
            raise InputError(tr("Nobody is counted under “{column}”.", column=header), _choose_column())
        if lacking:
            warnings.append(
                tr("Left out, having no position or no count: {rows}.", rows=rows_listed(lacking))
            )
    return tuple(people), tuple(warnings)


def _column(table: Table, columns: Mapping[str, str], warnings: list[str]) -> int:
    if (chosen := table.chosen(columns, [ROLE]).get(ROLE)) is not None:
        return chosen
    shapes = shape_columns(table)
    numeric = [c for c in range(len(table.headers)) if c not in shapes and table.share(c, written) > 0.5]
    likely = [
        column
        for column in dict.fromkeys([*_WORDS.ranked(table.headers)[ROLE], *_with_a_year(table)])
        if column in numeric and not any(word in fold(table.headers[column]) for word in _RATIOS)
    ]
    if not likely:
        headers = [table.headers[column] for column in numeric]
        remedy = " ".join([_choose_column(), tr("Use one of these: {names}.", names=listed(headers, 20))])
        raise QuestionError(tr("No column seems to count people."), remedy, ROLE, headers)
    if likely[1:]:
        others = listed([table.headers[column] for column in likely[1:]])
        warnings.append(
            tr(
                "People are counted by “{column}”, and not by {others}.",
                column=table.headers[likely[0]],
                others=others,
            )
        )
    return likely[0]


def _with_a_year(table: Table) -> list[int]:
    """Such as `POP2022`."""
    return [
        column for column, header in enumerate(table.headers) if _WORDS.scores(header.rstrip("0123456789"))
    ]


def _choose_column() -> str:
    return tr("Choose the column (--street-column people=HEADER).")
