"""From a city's file to points."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.point import Point
from engine.points.amounts import AmountReader
from engine.points.choices import NO_CHOICES, Choices
from engine.points.column_roles import assign_roles, header_score
from engine.points.current_routes import routes_in
from engine.points.optional_columns import search_text, with_details
from engine.points.points_file import PointsFile, Skipped
from engine.points.positions import Positions, read_positions
from engine.points.remembered_choices import with_remembered
from engine.points.row_selection import depot_rows, filtered, give_ids, without_clutter
from engine.points.warnings import about_guesses, about_other_sheets, about_rows
from engine.tables.formats.detect import read_grids, read_start
from engine.tables.grid import Grid, Row
from engine.tables.refusals import QuestionError, check_count, listed, naming, rows_listed
from engine.tables.table import Table, choose_table
from engine.tables.words import fold, plain_id


def read_points(path: Path | str, choices: Choices = NO_CHOICES, *, remembered: bool = False) -> PointsFile:
    """Read a file of points. With `remembered`, the last choices for the same header fill the gaps."""
    with naming(path := Path(path)):
        if not (choices.where or remembered):
            _refuse_by_its_start(path, choices)
        grids = read_grids(path, encoding=choices.encoding)
        table = points_table(grids, choices.sheet)
        notes = [] if choices.sheet else about_other_sheets(grids, table)
        if remembered and (merged := with_remembered(choices, table)) != choices:
            choices = merged
            notes.append(tr("The choices made for the last file with this header are used again."))
        result = points_from(table, choices)
    return replace(result, warnings=(*notes, *result.warnings))


def points_table(grids: list[Grid], sheet: str = "") -> Table:
    return choose_table(grids, sheet, header_score)


def points_from(table: Table, choices: Choices) -> PointsFile:
    if not table.rows:
        raise InputError(tr("There are no rows below the header."), tr("Check that it is the right file."))
    columns = assign_roles(table, choices.columns)
    if not ("position" in columns or {"lat", "lon"} <= columns.keys() or choices.found):
        raise _no_positions(table, columns)
    depots = depot_rows(table, columns)
    table = filtered(table, choices.where, always=depots)
    _refuse_if_huge(table, columns)
    table, skipped = without_clutter(table, columns)
    positions = read_positions(table, columns, choices)
    amounts = AmountReader(table, columns, choices, positions.mark)
    read: dict[int, Point] = {}
    for row in table.rows:
        try:
            if point := _point(table, row, columns, positions, choices):
                read[row.number] = _as_depot(point, row, depots) or _with_amounts(point, row, amounts)
            else:
                skipped.append(Skipped(row.number, tr("It has no position.")))
        except InputError as error:
            error.row = row.number
            if not choices.skip_faulty or isinstance(error, QuestionError):
                raise
            skipped.append(Skipped(row.number, error.cause))
    depot_row = depots[0] if depots and depots[0] in read else None
    if len(read) == (depot_row is not None):
        raise _no_positions(table, columns) if not read else _only_depot()
    check_count(len(read) - (depot_row is not None))
    ids_given = all(point.id for number, point in read.items() if number != depot_row)
    warnings = [*about_guesses(table, columns, choices), *positions.warnings, *amounts.warnings]
    if looked_up := [number for number in read if number not in positions.places]:
        text = tr(
            "Positions were looked up by address in {rows}. Check them on the map.",
            rows=rows_listed(looked_up),
        )
        warnings.append(text)
    warnings += give_ids(read, depot_row)
    depot = read.pop(depot_row) if depot_row is not None else None
    ids = {number: point.id for number, point in read.items()}
    return PointsFile(
        points=_with_one_spelling_of_types(list(read.values())),
        depot=depot,
        unit=amounts.unit,
        warnings=(*warnings, *about_rows(list(read.values()), skipped)),
        skipped=tuple(sorted(skipped)),
        routes=routes_in(table, columns, ids) if "route" in columns else (),
        choices=_resolved(choices, table, columns, positions),
        ids_given=ids_given,
        headers=table.headers,
        swapped=positions.swap,
    )


def _point(
    table: Table, row: Row, columns: Mapping[str, int], positions: Positions, choices: Choices
) -> Point | None:
    table.check_width(row)
    if row.number in positions.faults:
        raise positions.faults[row.number]
    if not (place := positions.places.get(row.number) or choices.found.get(search_text(row, columns))):
        return None
    key, name, kind = (str(row.at(columns.get(role))) for role in ("id", "name", "type"))
    point = with_details(Point(plain_id(key), name, place[0], place[1], type=kind), table, row, columns)
    return point if "name" in columns else replace(point, name=point.address)


def _as_depot(point: Point, row: Row, depots: list[int]) -> Point | None:
    if row.number in depots[1:]:
        cause = tr("There is already a depot, in row {row}.", row=depots[0])
        raise InputError(cause, tr("Give the type “depot” to one row only."))
    return replace(point, type="depot") if row.number in depots[:1] else None


def _with_amounts(point: Point, row: Row, amounts: AmountReader) -> Point:
    mean, sd, size = amounts.read(row, point.type)
    return replace(point, mean=mean, sd=sd, size=size)


def _refuse_by_its_start(path: Path, choices: Choices) -> None:
    """Spare reading the whole of a text whose first lines are far past the limit already."""
    if grids := read_start(path, 3 * limits.POINTS, encoding=choices.encoding):
        table = points_table(grids, choices.sheet)
        if table.rows:
            _refuse_if_huge(table, assign_roles(table, choices.columns), partial=True)


def _refuse_if_huge(table: Table, columns: Mapping[str, int], *, partial: bool = False) -> None:
    """Spare parsing a table far past the limit. Cells such as `0` and `NULL` are too short to count."""
    count = sum(len(cell) > 4 for cell in table.cells(columns.get("position", columns.get("lat"))))
    if count > 2 * limits.POINTS:
        check_count(count, partial=partial)


def _with_one_spelling_of_types(points: list[Point]) -> tuple[Point, ...]:
    counts = Counter(point.type for point in points)
    usual = {fold(kind): kind for kind, _ in reversed(counts.most_common())}
    return tuple(p if usual[fold(p.type)] == p.type else replace(p, type=usual[fold(p.type)]) for p in points)


def _resolved(choices: Choices, table: Table, columns: Mapping[str, int], positions: Positions) -> Choices:
    return replace(
        choices,
        sheet=table.grid.name,
        columns={**choices.columns, **{role: table.headers[column] for role, column in columns.items()}},
        crs=positions.crs,
    )


def _no_positions(table: Table, columns: Mapping[str, int]) -> QuestionError:
    remedy = tr("Choose the columns of latitude and longitude (--column lat=HEADER --column lon=HEADER).")
    if "address" in columns:
        remedy += " " + tr("Or look up the addresses (--geocode).")
    else:
        remedy += " " + tr(
            "Or choose a column of addresses and look them up (--column address=HEADER --geocode)."
        )
    cause = tr(
        "No row has a position (coordinates). The columns are: {names}.",
        names=listed(list(table.headers), 20),
    )
    return QuestionError(cause, remedy, "columns", table.headers)


def _only_depot() -> InputError:
    return InputError(
        tr("There is a depot, but no point to collect from."), tr("Check that it is the right file.")
    )
