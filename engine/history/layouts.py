"""The three shapes of a table of records: a row for each record, for each day, or for each point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import filterfalse
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import Unit
from engine.history.choices import HISTORY_ROLES, HistoryChoices
from engine.history.quantities import level_in
from engine.tables.dates import date_from_parts, readings
from engine.tables.grid import Row
from engine.tables.headers import WHOLE, Vocabulary
from engine.tables.numbers import MEASURES, is_number, unit_in
from engine.tables.point_lookup import ID_PHRASES, NAME_PHRASES, KeyColumns, Matcher, key_columns
from engine.tables.refusals import QuestionError, listed
from engine.tables.table import Table
from engine.tables.words import is_blank, is_total

_WORDS = Vocabulary(
    {
        "date": "date, data, fecha, timestamp, datetime, *date, *data, *fecha, *timestamp, when, time",
        "year": "year, ano, anio",
        "month": "month, mes",
        "day": "day, dia",
        "week": "week, semana",
        "id": f"{ID_PHRASES}, num, bin, sensor, serial, *code",
        "name": NAME_PHRASES,
        "found": "*found, *encontrado, *encontrada",
        "amount": "amount, weight, peso, qty, volume, volumen, mass, massa, masa, pesagem, pesaje, value, "
        "valor, collected, coletado, load, carga, *amount, *weight, *peso, *volume, *volumen, *qty",
        "level": "*fill level before, *fullness, *fill, *level, *nivel, *enchimento, *llenado, *ocupacao",
    }
)


class Entry(NamedTuple):
    """The cells that say what was found at a point on a day. Several amounts are to be added."""

    row: int
    date: str
    key: tuple[str, str]
    amounts: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Layout:
    table: Table
    dates: tuple[int | None, ...]
    """The date's column, or those of year, month, day and week. Empty when the headers are dates."""
    keys: KeyColumns | None
    """None when the headers are points."""
    amounts: tuple[int, ...]

    @property
    def is_long(self) -> bool:
        return bool(self.dates and self.keys)

    def headers(self) -> dict[str, str]:
        """The header for each role that one single column has."""
        columns = {"date": self.dates, "id": (self.keys.id,) if self.keys else (), "amount": self.amounts}
        single = {role: found[0] for role, found in columns.items() if len(found) == 1}
        return {role: self.table.headers[column] for role, column in single.items() if column is not None}

    def entries(self) -> Iterator[Entry]:
        """Every entry that has an amount. A row without a date has that of the row above."""
        headers, date = self.table.headers, ""
        for row in self.table.rows:
            if self.table.repeats_header(row) or is_total(next(filter(None, row.cells), "")):
                continue
            self.table.check_width(row)
            date = self._date(row) or date
            if self.keys and self.dates:
                if cells := tuple(filterfalse(is_blank, map(row.at, self.amounts))):
                    yield Entry(row.number, date, self.keys.of(row), cells)
                continue
            for column in self.amounts:
                if not is_blank(cell := row.at(column)):
                    when, key = (
                        (headers[column], self.keys.of(row)) if self.keys else (date, (headers[column], ""))
                    )
                    yield Entry(row.number, when, key, (cell,))

    def _date(self, row: Row) -> str:
        if len(self.dates) > 1:
            return date_from_parts(*map(row.at, self.dates))
        return row.at(self.dates[0]) if self.dates else ""


def header_score(cells: Sequence[str]) -> int:
    """How like a header of records a row is. Dates along it count only beside a known header."""
    ranked = _WORDS.ranked(cells[:500])
    sure = sum(any(score > WHOLE for score in _WORDS.scores(cell).values()) for cell in cells[:500])
    dated = bool(ranked["date"] or ranked["day"] or ranked["month"])
    dated |= sum(bool(readings(cell)) and not is_number(cell) for cell in cells[:20]) > 1 - bool(sure)
    titled = sum(map(bool, cells)) > 2 or bool(ranked["id"] or ranked["name"] or ranked["date"])
    return min(sure, 4) + 5 * bool(ranked["found"] and dated) + 3 * (dated and titled and bool(sure))


def layout_of(table: Table, matcher: Matcher, unit: Unit, choices: HistoryChoices) -> Layout:
    chosen = table.chosen({r: h for r, h in choices.columns.items() if r != "amount"}, HISTORY_ROLES)
    ranked = _WORDS.ranked(table.headers)
    if (column := chosen.get("id")) is not None:
        ranked |= {"id": [column], "name": []}
    dates = (chosen["date"],) if chosen.get("date") is not None else _date_columns(table, ranked)
    others = [column for column in range(len(table.headers)) if column not in dates]
    others = [c for c in others if not is_total(table.headers[c]) and not table.headers[c].startswith("#")]
    dated = [column for column in others if readings(table.headers[column])]
    if dated and not dates:
        keys = key_columns(table, ranked, matcher) if ranked["id"] or ranked["name"] else KeyColumns(0, None)
        return Layout(table, (), keys, tuple(dated))
    if not dates:
        raise _missing(tr("No column holds dates."), "date", table)
    has_keys = any(table.share(column, matcher.find) for column in ranked["id"] + ranked["name"])
    if not has_keys and chosen.get("id") is None and any(matcher.find(table.headers[c]) for c in others):
        return Layout(table, dates, None, tuple(c for c in others if table.share(c, _is_amount) > 0.5))
    if not (ranked["id"] or ranked["name"]):
        ranked["id"] = [c for c in others if not table.share(c, is_number) and table.share(c, matcher.find)]
        if not ranked["id"]:
            raise _missing(tr("No column says which point a record is for."), "id", table)
    keys = key_columns(table, ranked, matcher)
    free = [column for column in others if column not in (keys.id, keys.name)]
    return Layout(table, dates, keys, _amount_columns(table, ranked, free, unit, choices))


def _is_amount(cell: str) -> bool:
    return level_in(cell) is not None or is_number(cell)


def _date_columns(table: Table, ranked: dict[str, list[int]]) -> tuple[int | None, ...]:
    def is_spelt_date(cell: str) -> bool:
        return bool(readings(cell)) and not is_number(cell)

    for column in ranked["date"] + ranked["day"]:
        if table.share(column, readings) > 0.5:
            return (column,)
    if ranked["year"] and ranked["month"] and (ranked["day"] or ranked["week"]):
        return tuple(next(iter(ranked[part]), None) for part in ("year", "month", "day", "week"))
    unnamed = [
        column for column in range(len(table.headers[:20])) if table.share(column, is_spelt_date) > 0.5
    ]
    return tuple((unnamed or ranked["date"])[:1])


def _amount_columns(
    table: Table, ranked: dict[str, list[int]], free: list[int], unit: Unit, choices: HistoryChoices
) -> tuple[int, ...]:
    if chosen := choices.columns.get("amount"):
        headers = [chosen] if chosen in table.headers else chosen.split("+")
        return tuple(table.column(header.strip()) for header in headers)
    stated = [column for column in free if unit_in(table.headers[column])]
    named = [c for c in ranked["found"] or ranked["amount"] + ranked["level"] + stated if c in free]
    if named:
        return (min(named, key=lambda c: MEASURES.get(unit_in(table.headers[c]), (0, unit))[1] != unit),)
    numeric = [column for column in free if table.share(column, is_number) > 0.8]
    if len(numeric) == 1:
        return (numeric[0],)
    names = [table.headers[column] for column in numeric]
    cause = tr(
        "It is not clear which column holds the amounts: {names}.",
        names=listed(names or list(table.headers), 20),
    )
    remedy = tr("Choose one, or several to add up (--history-column amount=HEADER+HEADER).")
    raise QuestionError(cause, remedy, "amount", names)


def _missing(cause: str, role: str, table: Table) -> InputError:
    remedy = tr("Choose it (--history-column {role}=HEADER).", role=role)
    remedy += " " + tr("The columns are: {names}.", names=listed(list(table.headers), 20))
    return QuestionError(cause, remedy, role, table.headers)


def names_a_level(header: str) -> bool:
    return "level" in _WORDS.scores(header)
