"""Turns the position columns of a table into latitudes and longitudes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from operator import add
from statistics import median

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.points.choices import Choices
from engine.points.header_words import POINT_WORDS
from engine.tables import projections
from engine.tables.coordinates import Coordinate, Pair, coordinate_in, has_no_position, pair_from, pair_in
from engine.tables.grid import GEOMETRY, Number, Row
from engine.tables.numbers import mark_shown, not_a_number
from engine.tables.refusals import rows_listed, shortened
from engine.tables.regions import in_portuguese_or_spanish, kilometres, likelihood, on_globe
from engine.tables.table import Table
from engine.tables.words import words_in

_FAR_KM = 150
_PROJECTED = (-2.1e7, 6.2e7)
"""No map's coordinates lie outside: from the edge of a world map to an easting behind its zone's number."""
_GROUPED = re.compile(r"-?\d{1,3}([.,])\d{3}(?:\1\d{3}){1,6}", re.ASCII)
_ONE_GROUP = re.compile(r"-?\d{1,3}[.,]\d{3}", re.ASCII)
_EASTING = re.compile(r"[1-8]\d\d[.,]?\d{3}(?:[.,]\d\d?)?", re.ASCII)
_NEGATIVE_SIDE = re.compile(r"[ _(\[°º](S|W|O|sul|sur|south|oeste|west)[)\]]?$", re.IGNORECASE)


@dataclass(slots=True)
class Positions:
    """Latitude and longitude by row number, with what was decided on the way."""

    places: dict[int, tuple[float, float]] = field(default_factory=dict)
    faults: dict[int, InputError] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    crs: str = ""
    swap: bool = False
    mark: str = ""
    """The decimal mark that the coordinates are written with."""


def read_positions(table: Table, columns: Mapping[str, int], choices: Choices) -> Positions:
    table, regrouped = (table, []) if choices.crs or table.grid.crs else _without_grouping(table, columns)
    cells = [cell for role in ("lat", "lon") for cell in table.cells(columns.get(role))]
    result = Positions(mark=mark_shown(cells))
    if regrouped:
        text = tr(
            "A spreadsheet has put thousands separators in the degrees. The digit grouping is undone in "
            "{rows}. Check them on the map.",
            rows=rows_listed(regrouped),
        )
        result.warnings.append(text)
    # Degrees never have thousands, so `-5.085` is in doubt only among projected coordinates.
    sizes = [abs(found.value) for cell in cells[:: len(cells) // 200 + 1] if (found := coordinate_in(cell))]
    decimal = result.mark if sizes and median(sizes) > 180 else ""
    pairs = {}
    for row in table.rows:
        try:
            if (pair := _pair(table, row, columns, decimal)) and (pair.y or pair.x):
                pairs[row.number] = pair
        except InputError as error:
            result.faults[row.number] = error
    if pairs:
        _place(pairs, table, columns, choices, result)
        _check_strays(result, turn=choices.swap is None and not result.crs)
    if shapes := [number for number, pair in pairs.items() if pair.is_shape]:
        text = tr(
            "Lines, areas and groups of points are taken at their middle ({rows}).", rows=rows_listed(shapes)
        )
        result.warnings.append(text)
    return result


def _without_grouping(table: Table, columns: Mapping[str, int]) -> tuple[Table, list[int]]:
    """Mend degrees such as `-34.601.234`, and give the numbers of their rows. A UTM easting has one mark."""
    both = [
        columns[role]
        for role in ("lat", "lon")
        if role in columns and role in _roles_of(table, columns[role])
    ]
    if len(both) < 2 or not any(_GROUPED.fullmatch(row.at(column)) for row in table.rows for column in both):
        return table, []
    plain = [
        [c.value for c in map(coordinate_in, table.sample(column)) if c and abs(c.value) <= 180]
        for column in both
    ]
    firsts = [[_at_first_mark(cell) for cell in table.sample(c) if _GROUPED.fullmatch(cell)] for c in both]
    if any(table.share(column, _EASTING.fullmatch) > 0.5 for column in both) or not all(
        map(add, plain, firsts)
    ):
        return table, []
    usual = dict(
        zip(both, (median(sound or first) for sound, first in zip(plain, firsts, strict=True)), strict=True)
    )
    lat, lon = usual.values()
    if not all(plain) and max(likelihood(*place, iberian=False) for place in ((lat, lon), (lon, lat))) < 2:
        raise _lost_mark(table, both[0])
    rows, mended = [], []
    for row in table.rows:
        cells = list(row.cells)
        for column in both:
            if (is_sure := _GROUPED.fullmatch(cell := row.at(column))) or _ONE_GROUP.fullmatch(cell):
                readings = [_at_first_mark(cell) * scale for scale in (1, 0.1, 0.01, 10, 100)]
                value = min(readings, key=lambda reading: abs(reading - usual[column]))
                is_near = abs(value - usual[column]) <= 1
                if is_sure and not is_near:
                    raise _lost_mark(table, column, row)
                if is_sure or (is_near and abs(readings[0] - usual[column]) > 1):
                    cells[column] = Number(f"{value:.12g}")
        rows.append(Row(row.number, tuple(cells)))
        mended += [row.number] * (rows[-1] != row)
    return replace(table, rows=rows), mended


def _roles_of(table: Table, column: int) -> dict[str, int]:
    return POINT_WORDS.scores(table.headers[column])


def _at_first_mark(cell: str) -> float:
    whole, *decimals = re.split("[.,]", cell)
    return float(f"{whole}.{''.join(decimals)}")


def _lost_mark(table: Table, column: int, row: Row | None = None) -> InputError:
    row = row or next((row for row in table.rows if _GROUPED.fullmatch(row.at(column))), table.rows[0])
    cause = tr(
        "“{text}” under “{column}” has digit grouping (thousands separators), and has lost its decimal mark.",
        text=shortened(row.at(column)),
        column=shortened(table.headers[column]),
    )
    return InputError(cause, _export_again(), row=row.number)


def _export_again() -> str:
    return tr("Export the file again from its source, or name the system if these are metres (--crs).")


def _pair(table: Table, row: Row, columns: Mapping[str, int], decimal: str) -> Pair | None:
    if "position" in columns:
        cell, header = row.at(columns["position"]), table.headers[columns["position"]]
        if has_no_position(cell):
            return None
        axes = [word[:2] for word in words_in(header) if word[:2] in ("lo", "ln", "la", "x", "y", "xy")]
        if pair := pair_in(cell, x_first=axes[:2] in (["lo", "la"], ["ln", "la"], ["x", "y"], ["xy"])):
            return pair
        cause = tr("“{text}” under “{column}” is not a position.", text=shortened(cell), column=header)
        raise InputError(cause, tr("Write it like this: {example}.", example="-5.0892, -42.8019"))
    both = []
    for role in ("lat", "lon"):
        if not has_no_position(cell := row.at(columns.get(role))):
            if not (coordinate := coordinate_in(cell, decimal)):
                raise not_a_number(cell, table.headers[columns[role]])
            # A header such as "Latitude (S)" gives the sign that its cells leave out.
            if not coordinate.axis and _NEGATIVE_SIDE.search(table.headers[columns[role]]):
                coordinate = Coordinate(-abs(coordinate.value))
            both.append(coordinate)
    return pair_from(*both) if len(both) == 2 else None


def _place(
    pairs: dict[int, Pair], table: Table, columns: Mapping[str, int], choices: Choices, result: Positions
) -> None:
    y, x = median(pair.y for pair in pairs.values()), median(pair.x for pair in pairs.values())
    texts = [*table.headers, *(cell for row in table.rows[:20] for cell in row.cells)]
    iberian = in_portuguese_or_spanish(texts)
    if max(abs(y), abs(x)) > 360:
        is_geometry = "position" in columns and table.headers[columns["position"]] == GEOMETRY
        stated = next(iter(pairs.values())).crs or table.grid.crs
        result.crs = choices.crs or (stated if stated and projections.is_projected(stated) else "")
        if not result.crs or not projections.is_projected(result.crs):
            if min(y, x) < _PROJECTED[0] or max(y, x) > _PROJECTED[1]:
                cause = tr("The positions look like degrees that have lost their decimal mark.")
                raise InputError(cause, _export_again())
            raise projections.MissingCrsError(projections.candidates(y, x, iberian=iberian))
        as_given, turned = projections.fits(result.crs, y, x), projections.fits(result.crs, x, y)
        swap = turned and not as_given and not is_geometry
        if not (as_given or turned):
            text = tr(
                "The points fall outside the area of {crs}. Check them on the map.", crs=shortened(result.crs)
            )
            result.warnings.append(text)
    else:
        swap = likelihood(x, y, iberian=iberian) > max(likelihood(y, x, iberian=iberian), abs(y) <= 90)
    result.swap = swap if choices.swap is None else choices.swap
    if result.swap and choices.swap is None:
        result.warnings.append(
            tr("Latitude and longitude seem swapped, and are turned round (--no-swap keeps them).")
        )
    ys, xs = [pair.y for pair in pairs.values()], [pair.x for pair in pairs.values()]
    ys, xs = (xs, ys) if result.swap else (ys, xs)
    places = projections.to_degrees(result.crs, ys, xs) if result.crs else zip(ys, xs, strict=True)
    result.places = dict(zip(pairs, places, strict=True))


def _check_strays(result: Positions, *, turn: bool) -> None:
    """Mend single rows that are swapped, refuse those off the globe, and name those far from the rest."""
    places = result.places
    middle = (median(lat for lat, _ in places.values()), median(lon for _, lon in places.values()))

    def is_near(lat: float, lon: float) -> bool:
        return on_globe(lat, lon) and on_globe(*middle) and kilometres((lat, lon), middle) < _FAR_KM

    turned, far = [], []
    for number, (lat, lon) in list(places.items()):
        if is_near(lat, lon):
            continue
        if turn and is_near(lon, lat):
            places[number] = (lon, lat)
            turned.append(number)
        elif on_globe(lat, lon):
            far.append(number)
        else:
            _refuse(result, number)
    if turned:
        text = tr(
            "Latitude and longitude were swapped, and are turned round, in {rows}.", rows=rows_listed(turned)
        )
        result.warnings.append(text)
    if far:
        text = tr("Far from the other points: {rows}. Check signs and digits.", rows=rows_listed(far))
        result.warnings.append(text)


def _refuse(result: Positions, number: int) -> None:
    lat, lon = result.places.pop(number)
    cause = tr("The position {lat}, {lon} is not on the globe.", lat=f"{lat:.10g}", lon=f"{lon:.10g}")
    result.faults[number] = InputError(
        cause, tr("Latitude runs from -90 to 90, and longitude from -180 to 180.")
    )
