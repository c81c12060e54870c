"""When a point is collected: its days, and the hours in which it is open."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from engine.base.i18n import tr
from engine.base.units import DAY
from engine.domain.point import Point
from engine.points.choices import Choices
from engine.tables.clock_times import clock_in, names_a_time, span_in
from engine.tables.grid import Row
from engine.tables.refusals import rows_listed, shortened, unreadable_cell
from engine.tables.table import Table
from engine.tables.weekdays import WEEKDAYS, read_days
from engine.tables.words import fold, is_blank

OWN_HEADERS = frozenset({"days", "opens", "closes", "hours"})
"""Under the manual's own headers, a cell that cannot be read is a fault. Under a city's, it is a remark."""

_T = TypeVar("_T")
_EXAMPLES = {"days": "mon,thu", "opens": "07:00", "closes": "18:00", "hours": "07:00-18:00"}
_TICKS = {
    **dict.fromkeys(("x", "1", "y", "yes", "true", "s", "sim", "si", "oui", "ja", "verdadeiro"), True),
    **dict.fromkeys(("", "0", "n", "no", "false", "nao", "non", "nein", "falso"), False),
}
_EVENING = 16 * 3600


class ScheduleReader:
    def __init__(self, table: Table, columns: Mapping[str, int], choices: Choices) -> None:
        self._table, self._columns = table, columns
        header = table.headers[columns["days"]] if "days" in columns else ""
        self.days = read_days(table.cells(columns.get("days")), header, choices.dashes)
        self.ticked = {} if "days" in columns or "days" in choices.columns else _column_for_each_day(table)
        """The weekday of each column, where a table has one to tick for each."""
        self._odd: dict[str, list[Row]] = defaultdict(list)
        self._unticked: list[int] = []
        self._through_the_night: list[int] = []

    def scheduled(self, point: Point, row: Row, *, is_yard: bool) -> Point:
        opens, closes = self._read(row, "hours", span_in) or (None, None)
        opens = opens if (own := self._read(row, "opens", clock_in)) is None else own
        closes = closes if (own := self._read(row, "closes", clock_in)) is None else own
        closes = DAY if closes == 0 else closes
        if opens is not None and closes is not None and closes < opens < _EVENING:
            self._through_the_night.append(row.number)
        days = self._read(row, "days", self.days.days.get) or self._ticked_days(row, is_yard)
        return replace(point, days=days, opens=opens, closes=closes)

    def warnings(self) -> list[str]:
        warnings = [*self.days.warnings, *(self._about_odd(role, rows) for role, rows in self._odd.items())]
        if self._unticked:
            text = tr("No day is ticked, so every day counts ({rows}).", rows=rows_listed(self._unticked))
            warnings.append(text)
        if self._through_the_night:
            text = tr(
                "The closing time comes before the opening time, and is taken as the next day's ({rows}).",
                rows=rows_listed(self._through_the_night),
            )
            warnings.append(text)
        column = self._columns.get("days")
        timed = self._columns.keys() & {"hours", "opens", "closes"}
        if column is not None and not timed and self._table.share(column, names_a_time) >= 0.5:
            text = tr(
                "The days in “{column}” are used, but not its hours (--column hours=HEADER uses them).",
                column=shortened(self._table.headers[column]),
            )
            warnings.append(text)
        return warnings

    def _read(self, row: Row, role: str, parse: Callable[[str], _T | None]) -> _T | None:
        if role not in self._columns or is_blank(cell := row.at(self._columns[role])):
            return None
        if (value := parse(cell)) is None:
            if fold(header := self._table.headers[self._columns[role]]) in OWN_HEADERS:
                raise unreadable_cell(cell, header, _EXAMPLES[role])
            self._odd[role].append(row)
        return value

    def _ticked_days(self, row: Row, is_yard: bool) -> frozenset[int]:
        days = frozenset(day for column, day in self.ticked.items() if _is_ticked(row.at(column)))
        if self.ticked and not days and not is_yard:
            self._unticked.append(row.number)
        return days

    def _about_odd(self, role: str, rows: list[Row]) -> str:
        values = {
            "text": shortened(rows[0].at(self._columns[role])),
            "column": shortened(self._table.headers[self._columns[role]]),
            "rows": rows_listed([row.number for row in rows]),
        }
        if role == "days":
            return tr(
                "“{text}” under “{column}” names no days, so the point is due every day ({rows}).", **values
            )
        return tr("“{text}” under “{column}” cannot be read, and is left out ({rows}).", **values)


def _is_ticked(cell: str) -> bool:
    return not is_blank(cell) and (_TICKS.get(fold(cell), True) or not fold(cell))


def _column_for_each_day(table: Table) -> dict[int, int]:
    names = [fold(header).removesuffix(" feira") for header in table.headers]
    days = {column: WEEKDAYS[name] for column, name in enumerate(names) if name in WEEKDAYS}
    cells = [cell for column in days for cell in table.sample(column)]
    ticks = sum(fold(cell) in _TICKS for cell in cells)
    return days if len(set(days.values())) >= 5 and ticks > 0.8 * len(cells) else {}
