"""Warnings about how a file of points was read."""

from collections.abc import Mapping

from engine.base.i18n import tr, trn
from engine.domain.point import Point
from engine.points.choices import Choices
from engine.points.column_roles import POSITION_ROLES, header_score
from engine.points.header_words import POINT_WORDS
from engine.points.points_file import Skipped
from engine.tables.grid import Grid
from engine.tables.refusals import listed, rows_listed
from engine.tables.table import Table, table_in


def about_rows(points: list[Point], skipped: list[Skipped]) -> list[str]:
    warnings = []
    if skipped:
        rows = rows_listed(sorted(each.row for each in skipped))
        warnings.append(
            trn(
                "{count} row is skipped ({rows}).",
                "{count} rows are skipped ({rows}).",
                len(skipped),
                rows=rows,
            )
        )
    if shared := len(points) - len({(point.lat, point.lon) for point in points}):
        warnings.append(
            trn(
                "{count} point has the position of an earlier one. It is kept as a stop of its own.",
                "{count} points have the position of an earlier one. Each is kept as a stop of its own.",
                shared,
            )
        )
    return warnings


def about_guesses(table: Table, columns: Mapping[str, int], choices: Choices) -> list[str]:
    warnings = []
    guessed = [
        table.headers[columns[role]] for role in POSITION_ROLES if role in columns.keys() - choices.columns
    ]
    if guessed and not POINT_WORDS.scores(guessed[0]):
        text = tr("The positions are taken from {columns}. Check them on the map.", columns=listed(guessed))
        warnings.append(text)
    for header in (table.headers[column] for column in set(columns.values())):
        if any(other.startswith(f"{header} #") for other in table.headers):
            warnings.append(tr("Several columns are called “{column}”. The first is read.", column=header))
    if garbled := [row.number for row in table.rows if "\ufffd" in "".join(row.cells)]:
        text = tr(
            "Some letters cannot be read ({rows}). Try another encoding (--encoding).",
            rows=rows_listed(garbled),
        )
        warnings.append(text)
    elif (
        not choices.encoding and not table.grid.encoding.startswith(("utf", "cp1252")) and table.grid.encoding
    ):
        text = tr(
            "The text is read as {encoding}. If names look wrong, choose another encoding (--encoding).",
            encoding=table.grid.encoding,
        )
        warnings.append(text)
    return warnings


def about_other_sheets(grids: list[Grid], table: Table) -> list[str]:
    others = [g.name for g in grids if g is not table.grid and table_in(g, header_score).score >= 10]
    if not others:
        return []
    text = tr(
        "Only “{name}” is read. There are points in {others} too (--sheet).",
        name=table.grid.name,
        others=listed(others),
    )
    return [text]
