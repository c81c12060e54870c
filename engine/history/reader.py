"""From a table of what the trucks found to a history."""

import datetime as dt
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.domain.history import History, Record
from engine.domain.point import list_points
from engine.domain.project import Project
from engine.history.choices import NO_HISTORY_CHOICES, HistoryChoices
from engine.history.layouts import Entry, Layout, header_score, layout_of, names_a_level
from engine.history.quantities import Quantity, quantities
from engine.history.typing_slips import without_slips
from engine.tables.dates import ORDERS, readings
from engine.tables.formats.detect import read_grids
from engine.tables.grid import Grid
from engine.tables.point_lookup import Matcher, unmatched_warning
from engine.tables.refusals import QuestionError, naming, rows_listed, shortened
from engine.tables.table import Table, choose_table

_Find = Callable[[str, str], str | None]


def read_history(
    path: Path, project: Project, choices: HistoryChoices = NO_HISTORY_CHOICES
) -> tuple[History, list[str]]:
    """The records that belong to the project's points, and warnings about the rest."""
    with naming(path):
        return history_from(history_table(history_grids(path), choices.sheet), project, choices)


def history_grids(path: Path) -> list[Grid]:
    return read_grids(path, most=limits.HISTORY_FILE_BYTES)


def history_table(grids: list[Grid], sheet: str = "") -> Table:
    return choose_table(grids, sheet, header_score)


def history_from(table: Table, project: Project, choices: HistoryChoices) -> tuple[History, list[str]]:
    matcher = Matcher(project)
    layout = layout_of(table, matcher, project.unit, choices)
    find = cache(matcher.find)
    # The table is gone through twice, so that millions of entries need not be held at once.
    dates: dict[str, int] = {}
    cells: dict[str, int] = {}
    unmatched: dict[str, None] = {}
    for entry in layout.entries():
        if (point := find(*entry.key)) is None:
            unmatched[" ".join(entry.key).strip()] = None
        elif point != matcher.depot:
            dates.setdefault(entry.date, entry.row)
            for cell in entry.amounts:
                cells.setdefault(cell, entry.row)
    if not cells:
        empty = InputError(tr("No amount is filled in."), tr("Fill in what was found, and save the file."))
        raise matcher.nothing_matches() if unmatched else empty
    header = table.headers[layout.amounts[0]] if layout.is_long else tr("Amount")
    amounts, warnings = quantities(cells, header, project.unit, choices, levels=names_a_level(header))
    records, notes = _records(layout, find, _dates(dates, choices.date_order), amounts, project, choices.size)
    records, slips = without_slips(records)
    return History(records), [*unmatched_warning(unmatched), *warnings, *notes, *slips]


def _dates(cells: dict[str, int], order: str) -> dict[str, dt.date]:
    """One order of day and month holds for the whole file."""
    if order not in ("", *ORDERS):
        raise InputError(
            tr("“{text}” cannot be read.", text=order), tr("Use one of these: {names}.", names="dmy, mdy")
        )
    meanings = {cell: readings(cell) for cell in cells}
    order = order or next((next(iter(found)) for found in meanings.values() if len(found) == 1), "")
    for cell, found in meanings.items():
        if not found:
            cause = tr("“{text}” is not a date.", text=shortened(cell))
            raise InputError(
                cause, tr("Write it like this: {example}.", example="2027-01-31"), row=cells[cell]
            )
        if order and order not in found:
            cause = tr("“{text}” has day and month in another order than the other dates.", text=cell)
            raise InputError(
                cause, tr("Write all dates alike, or choose the order (--date-order)."), row=cells[cell]
            )
        if not order and found["dmy"] != found["mdy"]:
            cause = tr("In “{text}”, either the day or the month could come first.", text=cell)
            remedy = tr("Choose the order (--date-order dmy or --date-order mdy).")
            raise QuestionError(cause, remedy, "date_order", ORDERS, cells[cell])
    return {cell: found[order or "dmy"] for cell, found in meanings.items()}


def _records(
    layout: Layout,
    find: _Find,
    dates: dict[str, dt.date],
    amounts: dict[str, Quantity],
    project: Project,
    size: float | None,
) -> tuple[tuple[Record, ...], list[str]]:
    sizes = {point.id: point.size or size for point in project.points}
    days = _Days()
    unsized = set()
    for entry in layout.entries():
        if (point := find(*entry.key)) is None or point not in sizes:
            continue
        found = [amounts[cell] for cell in entry.amounts]
        is_level = any(each.is_level for each in found)
        if is_level and not sizes[point]:
            unsized.add(point)
            continue
        amount = sum(each.value * (sizes[point] or 0) if each.is_level else each.value for each in found)
        days.add(entry, Record(dates[entry.date], point, amount), is_level=is_level)
    if not (records := days.records()):
        cause = tr("Fill levels need to know what a point holds when full.")
        raise QuestionError(cause, tr("Give that amount (--history-size 500kg)."), "size")
    warnings = days.warnings()
    if unsized:
        points = list_points([point for point in project.points if point.id in unsized])
        warnings.append(
            tr("Fill levels are left out for these points, which have no size: {points}.", points=points)
        )
    return records, warnings


class _Days:
    """One amount for each point and day: copies count once, weights add up, the highest level stands."""

    def __init__(self) -> None:
        self._amounts: dict[dt.date, dict[str, float]] = {}
        self._first: dict[dt.date, dict[str, str]] = {}
        self._seen: dict[tuple[dt.date, str], set[tuple[str, float]]] = {}
        self._copies: list[int] = []
        self._repeats: list[int] = []

    def add(self, entry: Entry, record: Record, *, is_level: bool) -> None:
        date, point, amount = record
        amounts, first = self._amounts.setdefault(date, {}), self._first.setdefault(date, {})
        if point not in amounts:
            amounts[point], first[point] = amount, entry.date
            return
        # The date's cell may hold a time, which tells a second emptying from a copy of the first.
        seen = self._seen.setdefault((date, point), {(first[point], amounts[point])})
        if (entry.date, amount) in seen:
            self._copies.append(entry.row)
            return
        seen.add((entry.date, amount))
        self._repeats.append(entry.row)
        amounts[point] = max(amounts[point], amount) if is_level else amounts[point] + amount

    def records(self) -> tuple[Record, ...]:
        days: Iterable[tuple[dt.date, dict[str, float]]] = sorted(self._amounts.items())
        return tuple(Record(date, *found) for date, amounts in days for found in sorted(amounts.items()))

    def warnings(self) -> list[str]:
        copies = trn(
            "{count} record repeats another exactly, and is counted once ({rows}).",
            "{count} records repeat others exactly, and are counted once ({rows}).",
            len(self._copies),
            rows=rows_listed(self._copies),
        )
        repeats = tr(
            "Some points have several records on one day ({rows}). "
            "Amounts are added up; of fill levels, the highest counts.",
            rows=rows_listed(self._repeats),
        )
        return [copies] * bool(self._copies) + [repeats] * bool(self._repeats)
