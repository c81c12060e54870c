"""A trip's stops in order, with a box to tick and a box for the amount found."""

from dataclasses import replace

from reportlab.pdfgen.canvas import Canvas

from engine.base.i18n import format_number, tr
from engine.domain.problem import Problem
from engine.export import wording
from engine.export.itinerary import Itinerary
from engine.export.pdf.document import BOLD, INK, MUTED, TINT, WIDTH, text, write
from engine.export.pdf.listing import Listing, Row, Stack, stacked, underline
from engine.export.plain_text import joined, plain
from engine.export.trip import Stop, Task, Trip

_NAME, _NAME_WIDTH = 58.0, 215.0
# The right edges of the columns of figures.
_NUMBER, _ARRIVAL, _AMOUNT, _LOAD, _FOUND = 50.0, 322.0, 378.0, 442.0, WIDTH - 4
_BOX_WIDTH = 66.0


def stop_list(itinerary: Itinerary, trip: Trip) -> Listing:
    problem = itinerary.problem
    blocks = [_task(itinerary, trip, task) for task in trip.tasks]
    blocks += [[_event(*ending)] for ending in wording.endings(problem, trip)]
    if trip.break_after is not None:
        blocks.insert(trip.break_after, [_event(*wording.pause(trip))])
    start = _event(*wording.leaving(problem, trip))
    return Listing([start, *(row for block in blocks for row in block)], header=_header(problem))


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


def _task(itinerary: Itinerary, trip: Trip, task: Task) -> list[Row]:
    if task.work:
        flags = wording.task_flags(itinerary, trip, task)
        words = (wording.street_order(task), "", wording.notes_of(task), flags)
        whole = replace(task.stops[0], amount=task.amount, load=task.stops[-1].load)
        return [_stop(task.first, whole, words)]
    rows = []
    for number, stop in zip(task.numbers, task.stops, strict=True):
        name, where = wording.stop_label(itinerary, task, stop)
        known_as = tr("id {id}", id=plain(stop.point.id, 40))
        where = where if known_as in where or name == stop.point.id else joined(known_as, where)
        words = (name, where, stop.point.notes, wording.task_flags(itinerary, trip, task, stop))
        rows.append(_stop(number, stop, words, ruled=stop is task.stops[-1]))
    if len(rows) > 1:
        title = wording.halt_title(task)
        rows[0] = stacked([Row(13, lambda canvas: write(canvas, 4, -10, title, 8.5, font=BOLD)), rows[0]])
    return rows


def _stop(number: int, stop: Stop, words: tuple[str, str, str, str], *, ruled: bool = True) -> Row:
    """`words` are its name, where it is, its notes and its flags."""
    name, where, notes, flags = words
    lines = [text(name, 10.5, bold=True)]
    lines += [text(where, 8.5, colour=MUTED)] if where else []
    lines += [text(notes, 9)] if notes else []
    lines += [text(flags, 8.5, bold=True)] if flags else []
    about = Stack(lines, _NAME_WIDTH)
    height = max(about.height + 5, 27)

    def paint(canvas: Canvas) -> None:
        middle = -height / 2
        about.paint(canvas, _NAME, middle + about.height / 2 + 0.5)
        write(
            canvas,
            _NUMBER,
            middle - 4,
            str(number),
            12 if number < 1000 else 8.5,
            font=BOLD,
            anchor=1,
        )
        write(canvas, _ARRIVAL, middle - 3.5, wording.clock(stop.arrival), 10, anchor=1)
        for right, amount in ((_AMOUNT, stop.amount), (_LOAD, stop.load)):
            figure = format_number(amount, 1 if 0 < amount < 10 else 0)
            write(canvas, right, middle - 3.5, figure, min(10, 80 / len(figure)), anchor=1)
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(0.9)
        canvas.roundRect(4, middle - 7, 14, 14, 2)
        canvas.setLineWidth(0.5)
        canvas.roundRect(_FOUND - _BOX_WIDTH, middle - 10, _BOX_WIDTH, 20, 2)
        if ruled:
            underline(canvas, height)

    return Row(height, paint)


def _event(words: str, time: str) -> Row:
    """Something that is no stop: leaving, the break, unloading, going home."""
    about = Stack([text(words, 9.5, bold=True)], _NAME_WIDTH + _NAME - 4)
    height = about.height + 9

    def paint(canvas: Canvas) -> None:
        canvas.setFillColor(TINT)
        canvas.rect(0, -height, WIDTH, height - 0.25, stroke=0, fill=1)
        about.paint(canvas, 4, -4)
        write(canvas, _ARRIVAL, -height / 2 - 3.5, time, 10, font=BOLD, anchor=1)
        underline(canvas, height)

    return Row(height, paint)
