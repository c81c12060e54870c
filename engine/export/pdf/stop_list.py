"""A trip's stops in order, with a box to tick and a box for the amount found."""

from reportlab.pdfgen.canvas import Canvas

from engine.base.i18n import format_number, tr
from engine.base.units import format_clock, format_duration
from engine.domain.problem import Problem
from engine.export import wording
from engine.export.itinerary import Stop, Trip
from engine.export.pdf.document import BOLD, INK, MUTED, TINT, WIDTH, text, write
from engine.export.pdf.listing import Listing, Row, Stack, underline
from engine.export.plain_text import joined, plain

_NAME, _NAME_WIDTH = 58.0, 215.0
# The right edges of the columns of figures.
_NUMBER, _ARRIVAL, _AMOUNT, _LOAD, _FOUND = 50.0, 322.0, 378.0, 442.0, WIDTH - 4
_BOX_WIDTH = 66.0


def stop_list(problem: Problem, trip: Trip) -> Listing:
    times = trip.times
    assert times, "only a benchmark has no clock, and it has no drivers either"
    start, site = (wording.yard_title(problem, yard) for yard in (trip.start, trip.site))
    rows = [
        _event(tr("Leave: {place}", place=start), times.start),
        *(_stop(trip, stop) for stop in trip.stops),
        _event(tr("Unload: {place}", place=site), times.unload),
    ]
    if trip.home:
        rows.append(_event(tr("Finish: {place}", place=wording.yard_title(problem, trip.home)), times.end))
    if times.pause and trip.break_after is not None:
        begin, end = times.pause
        length, until = format_duration(end - begin), format_clock(end)
        words = tr("Break: {length}, until {time}", length=length, time=until)
        rows.insert(trip.break_after + 1, _event(words, begin))
    return Listing(rows, header=_header(problem))


def _header(problem: Problem) -> Row:
    columns = [
        (tr("Arrival"), _ARRIVAL, 48.0),
        (wording.with_unit(tr("Expected"), problem.unit), _AMOUNT, 48.0),
        (wording.with_unit(tr("Running load"), problem.unit), _LOAD, 60.0),
        (wording.found_title(problem), _FOUND, _BOX_WIDTH),
    ]
    cells = [
        (right - width, Stack([text(words, 7.5, bold=True, alignment=2)], width))
        for words, right, width in columns
    ]
    cells.append((_NAME, Stack([text(tr("Stop and notes"), 7.5, bold=True)], _NAME_WIDTH)))
    height = max(stack.height for _, stack in cells) + 6

    def paint(canvas: Canvas) -> None:
        for x, stack in cells:
            stack.paint(canvas, x, stack.height + 4 - height)
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(1.2)
        canvas.line(0, 0.6 - height, WIDTH, 0.6 - height)

    return Row(height, paint)


def _stop(trip: Trip, stop: Stop) -> Row:
    point = stop.point
    lines = [text(point.label, 10.5, bold=True, most=200)]
    known_as = tr("id {id}", id=plain(point.id, 40)) if point.name else ""
    address = "" if point.address == point.label else plain(point.address, 200)
    if where := joined(known_as, address):
        lines.append(text(where, 8.5, colour=MUTED))
    if point.notes:
        lines.append(text(point.notes, 9))
    if flags := wording.stop_flags(trip, stop):
        lines.append(text(flags, 8.5, bold=True))
    about = Stack(lines, _NAME_WIDTH)
    height = max(about.height + 5, 27)

    def paint(canvas: Canvas) -> None:
        middle = -height / 2
        about.paint(canvas, _NAME, middle + about.height / 2 + 0.5)
        write(
            canvas,
            _NUMBER,
            middle - 4,
            str(stop.number),
            12 if stop.number < 1000 else 8.5,
            font=BOLD,
            anchor=1,
        )
        write(canvas, _ARRIVAL, middle - 3.5, wording.arrival(stop), 10, anchor=1)
        for right, amount in ((_AMOUNT, stop.amount), (_LOAD, stop.load)):
            figure = format_number(amount, 1 if 0 < amount < 10 else 0)
            write(canvas, right, middle - 3.5, figure, min(10, 80 / len(figure)), anchor=1)
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.9)
        canvas.roundRect(4, middle - 7, 14, 14, 2)
        canvas.setLineWidth(0.5)
        canvas.roundRect(_FOUND - _BOX_WIDTH, middle - 10, _BOX_WIDTH, 20, 2)
        underline(canvas, height)

    return Row(height, paint)


def _event(words: str, time: float) -> Row:
    """Something that is no stop: leaving, the break, unloading, going home."""
    about = Stack([text(words, 9.5, bold=True)], _NAME_WIDTH + _NAME - 4)
    height = about.height + 9

    def paint(canvas: Canvas) -> None:
        canvas.setFillColor(TINT)
        canvas.rect(0, -height, WIDTH, height - 0.25, stroke=0, fill=1)
        about.paint(canvas, 4, -4)
        write(canvas, _ARRIVAL, -height / 2 - 3.5, format_clock(time), 10, font=BOLD, anchor=1)
        underline(canvas, height)

    return Row(height, paint)
