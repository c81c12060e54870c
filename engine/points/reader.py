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
from engine.points.labels import LabelReader
from engine.points.optional_columns import fee_in, search_text, with_details
from engine.points.points_file import PointsFile, Skipped
from engine.points.positions import Positions, read_positions
from engine.points.remembered_choices import with_remembered
from engine.points.row_selection import depot_rows, filtered, give_ids, without_clutter
from engine.points.schedule import ScheduleReader
from engine.points.warnings import about_guesses, about_other_sheets, about_rows, about_unused, about_yards
from engine.tables.formats.detect import read_grids, read_start
from engine.tables.grid import Grid, Row
from engine.tables.markup import with_attributes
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
    return with_attributes(choose_table(grids, sheet, header_score))


def points_from(table: Table, choices: Choices) -> PointsFile:
    if not table.rows:
        raise InputError(tr("There are no rows below the header."), tr("Check that it is the right file."))
    columns = assign_roles(table, choices.columns)
    if not ("position" in columns or {"lat", "lon"} <= columns.keys() or choices.found):
        raise _no_positions(table, columns)
    yards = depot_rows(table, columns)
    table = filtered(table, choices.where, always=yards)
    _refuse_if_huge(table, columns)
    table, skipped = without_clutter(table, columns)
    rows = _RowReader(table, _without_idle_fee(table, columns, yards), choices, yards)
    read = rows.read_all(skipped)
    _check_counts(table, columns, read, yards)
    ids_given = all(point.id for number, point in read.items() if number not in yards)
    warnings = [*about_guesses(table, columns, choices), *rows.warnings(read), *give_ids(read, yards)]
    points = {number: point for number, point in read.items() if number not in yards}
    sites, garages = ([p for n, p in read.items() if yards.get(n) == kind] for kind in ("depot", "garage"))
    unused = rows.unused_columns()
    ids = {number: point.id for number, point in points.items()}
    return PointsFile(
        points=_with_one_spelling_of_types(list(points.values())),
        depot=sites[0] if sites else None,
        other_sites=tuple(sites[1:]),
        garages=tuple(garages),
        unit=rows.amounts.unit,
        warnings=(
            *warnings,
            *about_yards(read, yards),
            *about_unused(table, unused, list(points.values())),
            *about_rows(list(points.values()), skipped),
        ),
        skipped=tuple(sorted(skipped)),
        routes=routes_in(table, columns, ids) if "route" in columns else (),
        choices=_resolved(choices, table, rows.columns, rows.positions),
        ids_given=ids_given,
        headers=table.headers,
        swapped=rows.positions.swap,
        unused=tuple(table.headers[column] for column in unused),
        idle=rows.idle_choices(),
    )


class _RowReader:
    """Joins the readers of each kind of column, which have looked at the whole table first."""

    def __init__(
        self, table: Table, columns: Mapping[str, int], choices: Choices, yards: Mapping[int, str]
    ) -> None:
        self._table, self.columns, self._choices, self._yards = table, columns, choices, yards
        self.positions = read_positions(table, columns, choices)
        self.amounts = AmountReader(table, columns, choices, self.positions.mark)
        self._labels = LabelReader(table, columns, choices.columns)
        self._schedule = ScheduleReader(table, columns, choices)

    def read_all(self, skipped: list[Skipped]) -> dict[int, Point]:
        """The place in each row, by its number. Rows that give none are added to `skipped`."""
        read = {}
        for row in self._table.rows:
            try:
                if point := self._place(row):
                    read[row.number] = point
                else:
                    skipped.append(Skipped(row.number, tr("It has no position.")))
            except InputError as error:
                error.row = row.number
                if not self._choices.skip_faulty or isinstance(error, QuestionError):
                    raise
                skipped.append(Skipped(row.number, error.cause))
        return read

    def warnings(self, read: Mapping[int, Point]) -> list[str]:
        warnings = [*self.positions.warnings, *self.amounts.warnings(), *self._schedule.warnings()]
        if looked_up := [number for number in read if number not in self.positions.places]:
            text = tr(
                "Positions were looked up by address in {rows}. Check them on the map.",
                rows=rows_listed(looked_up),
            )
            warnings.append(text)
        return warnings

    def unused_columns(self) -> list[int]:
        table = self._table
        used = {*self.columns.values(), *self._labels.stand_ins, *self._schedule.ticked}
        used |= set(map(table.column, self._choices.where))
        return [column for column in range(len(table.headers)) if column not in used and table.sample(column)]

    def idle_choices(self) -> frozenset[str]:
        heeded = {
            **{name: name in self.amounts.heeded for name in ("amount", "each", "spread", "unit")},
            "crs": bool(self.positions.crs),
            "dashes": self._schedule.days.in_doubt,
        }
        return frozenset(name for name, has_effect in heeded.items() if not has_effect)

    def _place(self, row: Row) -> Point | None:
        table, columns, positions = self._table, self.columns, self.positions
        table.check_width(row)
        if row.number in positions.faults:
            raise positions.faults[row.number]
        place = positions.places.get(row.number) or self._choices.found.get(search_text(row, columns))
        if not place:
            return None
        yard = self._yards.get(row.number)
        key, kind = (str(row.at(columns.get(role))) for role in ("id", "type"))
        point = self._labels.labelled(Point(plain_id(key), "", place[0], place[1], type=yard or kind), row)
        point = with_details(self._schedule.scheduled(point, row, is_yard=bool(yard)), table, row, columns)
        if yard == "depot":
            return replace(point, fee_per_t=fee_in(table, row, columns.get("fee"), self._choices.decimal))
        return point if yard else self.amounts.with_amounts(point, row)


def _without_idle_fee(table: Table, columns: Mapping[str, int], yards: Mapping[int, str]) -> dict[str, int]:
    """Only sites charge a fee. What the points pay the city is another matter."""
    charged = any(row.at(columns.get("fee")) for row in table.rows if yards.get(row.number) == "depot")
    return {role: column for role, column in columns.items() if role != "fee" or charged}


def _check_counts(
    table: Table, columns: Mapping[str, int], read: Mapping[int, Point], yards: Mapping[int, str]
) -> None:
    if not (count := len(read.keys() - yards.keys())):
        raise _only_depot() if read else _no_positions(table, columns)
    check_count(count)
    if len(read) - count > limits.YARDS:
        cause = tr("There are more sites and garages than the limit of {limit}.", limit=limits.YARDS)
        raise InputError(cause, tr("Give the types “depot” and “garage” only to places that trucks use."))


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
