"""Which rows of a table stand for points, and the id of each."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.point import Point
from engine.points.points_file import Skipped
from engine.tables.coordinates import coordinate_in, pair_in
from engine.tables.grid import Row
from engine.tables.numbers import is_number, written
from engine.tables.refusals import listed, rows_listed, shortened
from engine.tables.table import Table
from engine.tables.words import fold, is_total, plain_id

_YARD_WORDS = {
    "depot": {"deposito", "descarga", "local de descarga", "lugar de descarga", "sitio de descarga"},
    "garage": {"garagem", "garaje", "cochera", "betriebshof", "autorimessa"},
}


def without_clutter(table: Table, columns: Mapping[str, int]) -> tuple[Table, list[Skipped]]:
    """Leave out totals, footnotes and repeats of the header."""
    rows, skipped = [], []
    for row in table.rows:
        if table.repeats_header(row):
            skipped.append(Skipped(row.number, tr("It repeats the header.")))
        elif _is_totals_row(row, columns, last=row is table.rows[-1]):
            skipped.append(Skipped(row.number, tr("It is a row of totals.")))
        elif _is_remark(row, table, columns):
            skipped.append(Skipped(row.number, tr("It has no position.")))
        else:
            rows.append(row)
    return replace(table, rows=rows), skipped


def depot_rows(table: Table, columns: Mapping[str, int]) -> dict[int, str]:
    """The rows of sites and garages, each with `depot` or `garage`.

    A city may also collect from garages and from "depósitos". So a garage with an amount is a point, and
    translations count where just one row has them, or where those rows alone lack an amount.
    """
    if "type" not in columns:
        return {}
    kinds = {row.number: fold(row.at(columns["type"])) for row in table.rows}
    amounts = {row.number: written(row.at(columns.get("mean"))) for row in table.rows}
    loaded = {number for number, amount in amounts.items() if amount and amount.value}
    yards: dict[int, str] = {}
    for word, translations in _YARD_WORDS.items():
        rows = [number for number, kind in kinds.items() if kind == word]
        translated = [number for number, kind in kinds.items() if kind in translations]
        if not rows and (len(translated) == 1 or (loaded and loaded.isdisjoint(translated))):
            rows = translated
        yards |= {number: word for number in rows if word == "depot" or number not in loaded}
    return dict(sorted(yards.items()))


def is_yard_word(kind: str) -> bool:
    return any(fold(kind) in (word, *translations) for word, translations in _YARD_WORDS.items())


def filtered(table: Table, where: Mapping[str, Sequence[str]], *, always: Iterable[int] = ()) -> Table:
    """The rows that pass every filter, and those numbered in `always`."""
    rows, kept = table.rows, set(always)
    for header, values in where.items():
        column, wanted = table.column(header), {fold(plain_id(value)) for value in values}
        passed = {row.number for row in rows if fold(plain_id(row.at(column))) in wanted}
        if not passed:
            cause = tr(
                "No row has “{value}” under “{column}”.", value=listed(list(values)), column=shortened(header)
            )
            seen = list(dict.fromkeys(row.at(column) for row in rows))
            raise InputError(cause, tr("Use one of these: {names}.", names=listed(seen, 20)))
        rows = [row for row in rows if row.number in passed or row.number in kept]
    return replace(table, rows=rows)


def _is_totals_row(row: Row, columns: Mapping[str, int], *, last: bool) -> bool:
    """A filling station may be called Total too, but it has a position."""
    if not is_total(next(filter(None, row.cells), "")):
        return False
    degrees = [coordinate_in(row.at(columns.get(role))) for role in ("lat", "lon")]
    if not all(degrees) and not pair_in(row.at(columns.get("position"))):
        return True
    only_sums = sum(not is_number(cell) for cell in row.cells if cell) == 1
    return last and only_sums and (len(columns) > 3 or any(abs(d.value) > 180 for d in degrees if d))


def _is_remark(row: Row, table: Table, columns: Mapping[str, int]) -> bool:
    alone = len(table.headers) > 1 and len(row.cells) - row.cells.count("") == 1
    return alone and not row.at(columns.get("address")) and not pair_in(row.at(columns.get("position")))


def give_ids(read: dict[int, Point], yards: Mapping[int, str]) -> list[str]:
    """Number the points that have no id, and give a suffix to each repeat."""
    taken = {point.id for point in read.values()}
    unnamed = [number for number, point in read.items() if not point.id and number not in yards]
    seen: Counter[str] = Counter()
    fresh = (str(number) for number in range(1, 2 * len(read) + 2) if str(number) not in taken)
    for number, point in read.items():
        if point.id:
            name = point.id
            seen[name] += 1
        else:
            name = yards.get(number) or next(fresh)
            name = "0" if name == "depot" and "0" not in taken else name
        unique, suffix = name, max(seen[name], 2)
        while (seen[name] > 1 or not point.id) and unique in taken:
            unique, suffix = f"{name}-{suffix}", suffix + 1
        taken.add(unique)
        read[number] = point if unique == point.id else replace(point, id=unique)
    warnings = []
    if repeats := [name for name, count in seen.items() if count > 1]:
        warnings.append(tr("Repeated ids got a suffix, such as -2: {ids}.", ids=listed(repeats)))
    if 0 < len(unnamed) < len(read.keys() - yards.keys()):
        warnings.append(tr("Points without an id were given a number ({rows}).", rows=rows_listed(unnamed)))
    return warnings
