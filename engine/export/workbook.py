"""The spreadsheet. With the stops' amounts or the trips' weights filled in, it loads back as history."""

import datetime as dt
import io
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import xlsxwriter

from engine.base.i18n import tr
from engine.base.units import DAY
from engine.domain.plan_names import plan_title
from engine.evaluation.columns import columns
from engine.export import wording
from engine.export.itinerary import Itinerary
from engine.export.plain_text import printable

Cell = str | float | dt.date | None
Rows = Iterable[Sequence[Cell]]

_LONGEST_TEXT = 32_767
_CLOCK, _SHARE, _WHOLE = "[hh]:mm", "0.0%", "0"
_HEADER = {"bold": True, "font_color": "white", "bg_color": "#1f3a4d", "text_wrap": True, "valign": "vcenter"}
_TO_FILL_IN = {"bg_color": "#fff8dc", "border": 1, "border_color": "#c8c8c8"}


class Field(NamedTuple):
    title: str
    width: int = 13
    number_format: str = "General"
    to_fill_in: bool = False


def plan_workbook(itinerary: Itinerary) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        _add_stops(book, itinerary)
        _add_trips(book, itinerary)
        _add_comparison(book, itinerary)
        if itinerary.unserved:
            fields = [Field(tr("id")), Field(tr("name"), 36), Field(tr("Reason"), 90)]
            rows = [(entry.point.id, entry.point.name, entry.reason) for entry in itinerary.unserved]
            _add_sheet(book, tr("Not served"), fields, rows)
        _add_notes(book, itinerary)
    return file.getvalue()


def _add_stops(book: Any, itinerary: Itinerary) -> None:
    problem = itinerary.problem
    date = problem.date or dt.date.today()
    fields = [
        Field(tr("date"), 12, "yyyy-mm-dd"),
        Field(tr("id"), 9, "@"),
        Field(tr("name"), 34, "@"),
        *(Field(title, 11, _WHOLE) for title in (tr("Truck"), tr("Trip"), tr("Stop no."))),
        Field(tr("Address"), 30, "@"),
        Field(tr("Notes"), 24, "@"),
        Field(tr("Arrival"), 11, _CLOCK),
        Field(wording.with_unit(tr("Expected"), problem.unit), 13, "#,##0"),
        Field(wording.with_unit(tr("Running load"), problem.unit), 16, "#,##0"),
        Field(wording.found_title(problem), 17, to_fill_in=True),
    ]
    rows: Rows = (
        (
            *(date, stop.point.id, stop.point.name, trip.truck, trip.number, number),
            *(
                stop.point.address or (task.road if not task.work else ""),
                stop.point.notes,
                None if stop.arrival is None else _time(stop.arrival),
            ),
            *(stop.amount, stop.load, None),
        )
        for trip in itinerary.trips
        for task in trip.tasks
        for number, stop in zip(task.numbers, task.stops, strict=True)
    )
    _add_sheet(book, tr("Stops"), fields, rows)


def _add_trips(book: Any, itinerary: Itinerary) -> None:
    problem, unit = itinerary.problem, itinerary.problem.unit
    charged = any(trip.fee for trip in itinerary.trips)
    fields = [
        Field(tr("Truck"), 24),
        *(Field(title, 11, _WHOLE) for title in (tr("Trip"), tr("Stops"))),
        Field(wording.with_unit(tr("Distance"), "km" if unit else ""), 13, "#,##0.00"),
        Field(wording.with_unit(tr("Expected"), unit), 13, "#,##0"),
        Field(wording.with_unit(tr("Capacity"), unit), 14, "#,##0"),
        Field(tr("Chance of overflow"), 14, _SHARE),
        Field(tr("Start"), 11, _CLOCK),
        Field(tr("End"), 11, _CLOCK),
        Field(tr("Break"), 11, _CLOCK),
        Field(tr("Starts at"), 22, "@"),
        Field(tr("Unloads at"), 22, "@"),
        *[Field(tr("Finishes at"), 22, "@")] * bool(problem.garages),
        *[Field(f"{tr('Fees')} {problem.rates.currency}".strip(), 13, "#,##0.00")] * charged,
        Field(tr("date"), 12, "yyyy-mm-dd"),
        Field(wording.weighbridge_title(), 17, to_fill_in=True),
    ]
    fields = fields[:-5] if problem.is_benchmark else fields
    rows: Rows = (
        (
            truck.label,
            trip.number,
            len(trip.stops),
            trip.measures.distance / (1000 if unit else 1),
            trip.measures.load,
            truck.capacity,
            trip.measures.overflow_probability,
            _time(trip.times.start) if trip.times else None,
            _time(trip.times.end) if trip.times else None,
            _time(trip.times.pause[0]) if trip.times and trip.times.pause else None,
            wording.yard_name(problem, trip.start),
            wording.yard_name(problem, trip.site),
            *[wording.yard_name(problem, trip.endings[-1].yard)] * bool(problem.garages),
            *[trip.fee] * charged,
            problem.date or dt.date.today(),
            None,
        )[: len(fields)]
        for truck in itinerary.trucks
        for trip in truck.trips
    )
    _add_sheet(book, tr("Trips"), fields, rows)


def _add_comparison(book: Any, itinerary: Itinerary) -> None:
    measures = columns(itinerary.comparison)
    fields = [Field(tr("Model"), 36)]
    for column in measures:
        digits = "#,##0." + "0" * column.decimals if column.decimals else "#,##0"
        fields.append(Field(column.title, 15, _SHARE if column.is_share else digits))
    rows = (
        (plan_title(key), *(column.value(result) for column in measures))
        for key, result in itinerary.comparison.results.items()
    )
    _add_sheet(book, tr("Comparison"), fields, rows)


def _add_notes(book: Any, itinerary: Itinerary) -> None:
    comparison, problem = itinerary.comparison, itinerary.problem
    notes = [
        wording.heading(itinerary),
        wording.distance_notice(problem),
        comparison.verdict,
        tr("Fill in the yellow column of the stops or the trips, check the dates, and load this as history."),
        *comparison.warnings,
        *(f"{column.title}: {column.explanation}" for column in columns(comparison)),
        wording.credit(problem),
    ]
    sheet = _add_sheet(
        book, tr("Notes"), [Field(tr("Notes"))], [(note,) for note in notes if note], wrap=True
    )
    sheet.set_column(0, 0, 120)


def _add_sheet(book: Any, name: str, fields: Sequence[Field], rows: Rows, *, wrap: bool = False) -> Any:
    sheet = book.add_worksheet(name)
    header = book.add_format(_HEADER)
    formats = []
    for index, field in enumerate(fields):
        look = _TO_FILL_IN if field.to_fill_in else {"text_wrap": wrap}
        formats.append(book.add_format({"num_format": field.number_format, **look}))
        sheet.set_column(index, index, field.width)
        sheet.write_string(0, index, field.title, header)
    row = 0
    for row, cells in enumerate(rows, 1):
        for index, cell in enumerate(cells):
            _write(sheet, row, index, cell, formats[index])
    sheet.set_row(0, 34)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, row, len(fields) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    return sheet


def _write(sheet: Any, row: int, column: int, cell: Cell, look: Any) -> None:
    if cell is None or cell == "":
        sheet.write_blank(row, column, None, look)
    elif isinstance(cell, dt.date):
        sheet.write_datetime(row, column, cell, look)
    elif not isinstance(cell, str):
        sheet.write_number(row, column, cell, look)
    elif (text := printable(cell)[:_LONGEST_TEXT]).startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup and copies it unescaped, unless it is in pieces.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], look)
    else:
        sheet.write_string(row, column, text, look)


def _time(seconds: float) -> float:
    """A time as a spreadsheet counts it, cut to the minute like those on the sheets."""
    return int(seconds + 1e-6) // 60 * 60 / DAY
