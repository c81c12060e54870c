"""A city's own distances and times: a square table, a list of from, to and value, or a NumPy array."""

import csv
import math
import re
import tokenize
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path

import numpy as np

from engine.base import limits
from engine.base.arrays import Floats, matrix_type
from engine.base.errors import InputError
from engine.base.files import check_readable
from engine.base.i18n import tr
from engine.base.units import factor_of
from engine.domain.distance_sources import GivenMatrix
from engine.tables.decoding import decode, tidy, unknown_format
from engine.tables.formats.delimited import declared_separator, separator_of
from engine.tables.formats.detect import read_grids
from engine.tables.grid import Row
from engine.tables.numbers import is_number, mark_shown, plain_signs, written
from engine.tables.refusals import check_count, listed, naming, shortened
from engine.tables.stated_units import measure_in, stated_in
from engine.tables.words import is_blank, is_total, plain_id, word_set, words_in

_HEAD_BYTES = 1_000_000
_HEAD_ROWS = 12
_FROM_WORDS = word_set("from origin origem origen de desde source inputid von da origine")
_TO_WORDS = {"to", "destination", "destino", "para", "hasta", "target", "targetid", "nach", "destinazione"}
_VALUE_WORDS = {
    "m": {"distance", "distancia", "dist", "length", "entfernung", "distanza"},
    "s": {"time", "duration", "tempo", "tiempo", "duracao", "duracion", "duree", "temps", "fahrzeit"},
}
_CLOCK = re.compile(r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,9})?))?")
_MINUTES_FIRST = re.compile(r"(?<![:\w])(mm?:ss?|min)", re.IGNORECASE)
_FARTHEST = 1e12
_TOO_SHORT_FOR_METRES = 100


def read_matrix(path: Path) -> GivenMatrix:
    """Distances in metres, or in the unit that the header states."""
    ids, distances = _read(path, "m")
    return GivenMatrix(tuple(ids), distances, path.name)


def with_times(matrix: GivenMatrix, path: Path) -> GivenMatrix:
    """Add driving times, in seconds or in the unit that the header states. Their rows may be in any order."""
    ids, times = _read(path, "s")
    if ids and matrix.ids and tuple(ids) != matrix.ids:
        place = {name: index for index, name in enumerate(ids)}
        if missing := [name for name in matrix.ids if name not in place]:
            cause = tr("The table of times lacks these ids of the distances: {ids}.", ids=listed(missing))
            raise InputError(cause, _same_ids(), path)
        order = [place[name] for name in matrix.ids]
        times = times[np.ix_(order, order)]
    if times.shape != matrix.distances.shape:
        raise InputError(tr("The tables of times and of distances differ in size."), _same_ids(), path)
    if ids and not matrix.ids:
        cause = tr("The times have ids, but the distances have none, so their rows cannot be matched.")
        raise InputError(cause, _same_ids(), path)
    return replace(matrix, durations=times)


def _read(path: Path, base: str) -> tuple[list[str], Floats]:
    check_readable(path, limits.MATRIX_FILE_BYTES)
    with naming(path):
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
        if head.startswith(b"\x93NUMPY"):
            return [], _from_array(path)
        is_text = not head.startswith((b"PK", b"\xd0\xcf", b"\x1f\x8b"))
        rows = _text_rows(path, head) if is_text else iter(read_grids(path)[0].rows)
        return _from_rows(rows, base, is_text=is_text)


def _from_array(path: Path) -> Floats:
    try:
        stored = np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, OSError, TypeError, OverflowError, SyntaxError, tokenize.TokenError):
        raise unknown_format() from None
    if stored.ndim != 2 or len(stored) != stored.shape[1] or stored.dtype.kind not in "fiu":
        raise _not_square()
    distances = _empty(len(stored))
    for index, values in enumerate(stored):
        _store(distances, index, np.array(values, float), index + 1)
    return distances


def _text_rows(path: Path, head: bytes) -> Iterator[Row]:
    """One line at a time: a large matrix does not fit in memory as text."""
    sample, encoding = decode(head)
    declared = declared_separator(sample)
    separator = declared or separator_of(sample)
    if separator not in sample:
        separator = " "
    with path.open(encoding="utf-8-sig" if encoding == "utf-8" else encoding, errors="replace") as file:
        lines = (line.strip(" \n") for line in iter(lambda: file.readline(_HEAD_BYTES), ""))
        try:
            for number, cells in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True), 1):
                while cells and not cells[-1].strip():
                    cells.pop()
                if cells and not (declared and number == 1) and not cells[0].startswith("```"):
                    yield Row(number, tuple(cells))
        except (csv.Error, UnicodeError):
            raise unknown_format() from None


def _from_rows(rows: Iterator[Row], base: str, *, is_text: bool) -> tuple[list[str], Floats]:
    head = list(islice(rows, _HEAD_ROWS))
    filled = [sum(map(bool, row.cells)) for row in head]
    start = next((index for index, count in enumerate(filled) if count >= max(filled) - 1), 0)
    titles, head = head[:start], head[start:]
    if len(head) < 2:
        raise _not_square()
    first = [tidy(cell) for cell in head[0].cells]
    if len(head) > 2 and _gives_units(head[1]):
        first = [f"{name} {head[1].at(column)}".strip(" -") for column, name in enumerate(first)]
        del head[1]
    listing = _pair_columns(first, head[1], base)
    column = listing[2] if listing else None
    clocked = base == "s" and any(_clock_columns(row, column) for row in head)
    if clocked:
        stated = " ".join([first[column or 0], *(row.cells[0] for row in titles)])
        in_minutes = is_text and bool(_MINUTES_FIRST.search(stated))  # a workbook's cells are typed
        convert = partial(_in_seconds, column=column, in_minutes=in_minutes)
        if not listing and _clock_columns(head[0], None):
            first = list(convert(head[0]).cells)
            head[0] = Row(head[0].number, tuple(first))
        head[1:], rows = map(convert, head[1:]), map(convert, rows)
    part = slice(listing[2], listing[2] + 1) if listing else slice(1, 500)
    mark = mark_shown(cell for row in head[1:] for cell in row.cells[part])
    if listing:
        ids, distances = _from_pairs(chain(head[1:], rows), mark, listing, len(first))
    elif all(map(is_number, first)):
        ids, distances = [], _square(chain(head, rows), range(len(first)), mark)
    else:
        ids, distances = _labelled(first, head[1], chain(head[1:], rows), mark)
    if clocked:
        return ids, distances
    corner = first[listing[2]] if listing else "" if first[0] in ids else first[0]
    distances *= _factor([corner, *(row.cells[0] for row in titles)], distances, base)
    return ids, distances


def _clock_columns(row: Row, column: int | None) -> list[int]:
    """Those that hold a time such as `0:05:30`: of a list's one `column`, or of all."""
    columns = range(len(row.cells)) if column is None else [column]
    return [index for index in columns if _CLOCK.fullmatch(row.at(index).strip())]


def _in_seconds(row: Row, column: int | None, in_minutes: bool) -> Row:
    """Two parts are hours and minutes, as in a spreadsheet, unless `in_minutes`."""
    cells = list(row.cells)
    for index, cell in enumerate(cells):
        if column not in (None, index):
            continue
        if match := _CLOCK.fullmatch(cell.strip()):
            minutes = int(match[1]) * 60 + int(match[2])
            seconds = minutes if in_minutes and not match[3] else minutes * 60
            cells[index] = str(round(seconds + float((match[3] or "0").replace(",", "."))))
        elif (index or column == 0) and is_number(cell) and cell.strip(" 0.,"):
            cause = tr("“{text}” is a bare number among times such as 0:05:30.", text=shortened(tidy(cell)))
            raise InputError(cause, tr("Write all the times in one way."), row=row.number)
    return Row(row.number, tuple(cells))


def _gives_units(row: Row) -> bool:
    cells = [cell for cell in row.cells if not is_blank(cell)]
    return 0 < len(cells) < 5 and all(
        len(cell) < 12
        and (measure_in(cell, "m") or measure_in(cell, "s"))
        and not any(map(str.isdigit, cell))
        for cell in cells
    )


def _pair_columns(header: list[str], row: Row, base: str) -> tuple[int, int, int] | None:
    """The columns of from, to and the value, where the table is a list. It may hold lengths and times."""

    def having(words: Set[str]) -> list[int]:
        return [column for column, cell in enumerate(header[:20]) if words & set(words_in(cell))]

    if not (starts := having(_FROM_WORDS)) or _id(row.cells[0]) in map(_id, header[1:]):
        return None
    wanted = [c for c, cell in enumerate(header[:20]) if measure_in(cell, base)] + having(_VALUE_WORDS[base])
    start = next((column for column in starts if column not in wanted), starts[0])
    ends = [column for column in having(_TO_WORDS) if column != start and column not in wanted]
    if not ends:
        return (0, 1, 2) if len(header) == 3 and start == 0 else None
    others = [column for column in range(len(header)) if column not in (start, ends[0])]
    values = [column for column in wanted if column in others] or others * (len(others) == 1)
    if not values:
        cause = tr("It is not clear which column holds the amounts: {names}.", names=listed(header, 20))
        raise InputError(cause, tr("Give distances in m, km or mi, and times in s, min or h."))
    return start, ends[0], values[0]


def _labelled(header: list[str], second: Row, rows: Iterable[Row], mark: str) -> tuple[list[str], Floats]:
    names = [_id(cell) for cell in header]
    if len(second.cells) > len(names):
        names.insert(0, "")
    has_labels = not names[0] or _id(second.cells[0]) in names[1:]
    ids = names[has_labels:]
    place = {name: index for index, name in enumerate(ids)}
    if len(place) < len(ids):
        raise _not_square()
    return ids, _square(rows, place if has_labels else range(len(ids)), mark)


def _square(rows: Iterable[Row], places: dict[str, int] | range, mark: str) -> Floats:
    """`places` has the index for each row's label; a range when rows have no labels."""
    distances = _empty(len(places))
    seen: set[int] = set()
    for row in rows:
        cells: Sequence[str] = row.cells
        index = len(seen)
        if isinstance(places, dict):
            if (label := _id(cells[0])) not in places:
                if is_total(label) or not any(cells[1:]):
                    continue
                cause = tr("No column has the id “{id}” of this row.", id=shortened(label))
                raise InputError(cause, _same_ids(), row=row.number)
            index, cells = places[label], cells[1:]
        if index in seen or index >= len(places) or any(cells[len(places) :]):
            raise _not_square(row.number)
        cells = [*cells[: len(places)], *[""] * (len(places) - len(cells))]
        cells[index] = "0"
        _store(distances, index, _values(cells, mark, row.number), row.number)
        seen.add(index)
    if len(seen) < len(places):
        raise _not_square()
    return distances


def _from_pairs(
    rows: Iterable[Row], mark: str, columns: tuple[int, int, int], width: int
) -> tuple[list[str], Floats]:
    """A distance that is given in one direction only counts for both."""
    place: dict[str, int] = {}
    distances = np.full((16, 16), np.nan)
    for row in rows:
        if is_total(row.cells[0]) and not all(row.at(column) for column in columns[:2]):
            continue
        start, end = (place.setdefault(_id(row.at(column)), len(place)) for column in columns[:2])
        if len(place) > len(distances):
            check_count(len(place) - limits.YARDS)
            grown = _empty(min(2 * len(distances), limits.POINTS + limits.YARDS))
            grown[:] = np.nan
            grown[: len(distances), : len(distances)] = distances
            distances = grown
        if len(row.cells) > width:
            raise _not_square(row.number)
        distances[start, end] = 0 if start == end else _distance(row.at(columns[2]), mark, row.number)
    ids, square = list(place), _empty(len(place))
    for index, name in enumerate(ids):
        values = np.array(distances[index, : len(ids)], float)
        values = np.where(np.isnan(values), distances[: len(ids), index], values)
        values[index] = 0
        if np.isnan(values).any():
            other = ids[int(np.argmax(np.isnan(values)))]
            cause = tr(
                "The distance from {start} to {end} is missing.", start=shortened(name), end=shortened(other)
            )
            raise InputError(cause, tr("Give a distance from every point to every other."))
        _store(square, index, values, None)
    return ids, square


def _values(cells: Sequence[str], mark: str, number: int) -> Floats:
    joined = "\t".join(cells)
    if not any(sign in joined for sign in ".,_" if sign != mark):
        try:
            return np.array(joined.replace(",", ".").split("\t"), float).reshape(len(cells))
        except ValueError:
            pass
    return np.array([_distance(cell, mark, number) for cell in cells])


def _distance(cell: str, mark: str, number: int) -> float:
    value = written(cell) or written(tidy(cell))
    if value is None or value.suffix not in ("", "m"):
        shown = "–" if is_blank(cell) else shortened(tidy(cell))
        cause = tr("“{text}” is not a number.", text=shown)
        raise InputError(cause, tr("Give a distance from every point to every other."), row=number)
    if value.doubtful and not mark:
        cause = tr("In “{text}”, the mark could be a decimal or a thousands separator.", text=tidy(cell))
        raise InputError(
            cause, tr("Leave out thousands separators, and give fewer or more decimals."), row=number
        )
    return value.given(mark)


def _store(distances: Floats, index: int, values: Floats, number: int | None) -> None:
    values[index] = 0
    if not ((values >= 0) & (values < _FARTHEST)).all():
        cause = tr("A distance is negative, endless or no number.")
        raise InputError(cause, tr("Give a distance from every point to every other."), row=number)
    distances[index] = values


def _factor(texts: list[str], distances: Floats, base: str) -> float:
    if unit := next(filter(None, (measure_in(text, base) for text in texts)), ""):
        return factor_of(unit)
    other = measure_in(texts[0], "s" if base == "m" else "m")
    if other or stated_in(texts[0]).unknown:
        cause = tr(
            "“{column}” states a unit that Coleta cannot convert: {unit}.",
            column=shortened(texts[0]),
            unit=other or stated_in(texts[0]).unknown,
        )
        raise InputError(cause, tr("Give distances in m, km or mi, and times in s, min or h."))
    if base == "m" and distances.max() < _TOO_SHORT_FOR_METRES and math.fsum(distances[0] % 1):
        cause = tr("The distances are too short to be metres.")
        raise InputError(cause, tr("Write km or m in the table's top left cell, or in a line above it."))
    return 1.0


def _empty(size: int) -> Floats:
    check_count(size - limits.YARDS)  # Sites and garages are no collection points.
    if size < 2:
        raise _not_square()
    return np.empty((size, size), matrix_type(size))


def _id(cell: str) -> str:
    """Coleta writes an apostrophe before an id that a spreadsheet would take for a formula."""
    text = plain_id(plain_signs(tidy(cell)) if tidy(cell).isdigit() else tidy(cell))
    if re.fullmatch(r"[0-9](\.[0-9]{1,15})?[eE]\+[0-9]{1,2}", text):
        return plain_id(repr(float(text)))
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text


def _not_square(row: int | None = None) -> InputError:
    return InputError(tr("The distances do not form a square table."), _same_ids(), row=row)


def _same_ids() -> str:
    return tr("Give a row and a column for each point, with the same ids on both.")
