"""A trip's stops by street, with the turns between them, in rows for two narrow columns."""

from xml.sax.saxutils import escape

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph

from engine.export import wording
from engine.export.itinerary import Itinerary
from engine.export.pdf.document import BOLD, INK, TINT, style, width_of, write
from engine.export.pdf.listing import HALF_WIDTH, Row, Stack, stacked, underline
from engine.export.plain_text import joined, plain
from engine.export.trip import Move, Stop, Task, Trip

_NARROW = 0.88
"""DejaVu is a wide face, and reads as well when it is condensed."""
_MOVES_IN_A_ROW = 8
_BINS_KEPT_TOGETHER = 6


def short_rows(itinerary: Itinerary, trip: Trip, size: float) -> list[Row]:
    """`size` is that of the type, in points."""
    return _Rows(itinerary, trip, size).all()


class _Rows:
    def __init__(self, itinerary: Itinerary, trip: Trip, size: float) -> None:
        self._itinerary, self._trip, self._size = itinerary, trip, size
        self._indent = size + 7 + width_of(str(trip.tasks[-1].numbers[-1]), size, BOLD)
        self._clock = width_of("00:00", size - 0.5) + 4

    def all(self) -> list[Row]:
        problem, trip = self._itinerary.problem, self._trip
        blocks, road = [], None
        for task in trip.tasks:
            # Between two streets, even a short drive straight on matters: the crew collects nothing there.
            moves = wording.told_moves(task.approach, None if task.work else road)
            drive, own = self._drive(moves), self._task(task)
            blocks.append([*drive[:-1], stacked([*drive[-1:], own[0]]), *own[1:]])
            driven = [move for move in task.moves if move.kind != "walk"]
            road = driven[-1].street if driven else road
        for ending, (words, time) in zip(trip.endings, wording.endings(problem, trip), strict=True):
            blocks.append([*self._drive(wording.told_moves(ending.approach, road)), self._event(words, time)])
            road = None
        if trip.break_after is not None:
            blocks.insert(trip.break_after, [self._event(*wording.pause(trip))])
        start = self._event(*wording.leaving(problem, trip))
        return [start, *(row for block in blocks for row in block)]

    def _drive(self, moves: list[Move]) -> list[Row]:
        """Turns run on in a line. A long drive takes several rows, between which a column may end."""
        steps = [self._step(move) for move in moves]
        parts = (steps[first : first + _MOVES_IN_A_ROW] for first in range(0, len(steps), _MOVES_IN_A_ROW))
        return [self._line(self._words("&nbsp; ".join(part), HALF_WIDTH, self._size - 0.5)) for part in parts]

    def _step(self, move: Move) -> str:
        """A turn stays on one line if it fits one, so that no name is read with the next turn's arrow."""
        arrow, street, length = wording.move_words(move)
        fits = width_of(f"{arrow}  {street} {length}   ", self._size) * _NARROW < HALF_WIDTH
        name = escape(street).replace(" ", "&nbsp;" if fits else " ")
        return f"<b>{arrow}</b>&nbsp;{name}&nbsp;{length.replace(' ', '&nbsp;')}"

    def _line(self, words: Stack) -> Row:
        return Row(words.height + 0.5, lambda canvas: words.paint(canvas, 0, -0.5))

    def _task(self, task: Task) -> list[Row]:
        itinerary, trip = self._itinerary, self._trip
        if task.work:
            flags = wording.task_flags(itinerary, trip, task)
            words = joined(_street_markup(task), _marked("", "", wording.notes_of(task), flags))
            return [self._stop(task.first, words, task.stops[0], task)]
        rows = []
        for number, stop in zip(task.numbers, task.stops, strict=True):
            label = wording.stop_label(itinerary, task, stop)
            words = _marked(
                *label, plain(stop.point.notes, 600), wording.task_flags(itinerary, trip, task, stop)
            )
            rows.append(self._stop(number, words, stop, task))
        if len(rows) == 1:
            return rows
        rows.insert(0, self._line(self._words(f"<b>{escape(wording.halt_title(task))}</b>", HALF_WIDTH)))
        return [stacked(rows[:_BINS_KEPT_TOGETHER]), *rows[_BINS_KEPT_TOGETHER:]]

    def _stop(self, number: int, markup: str, stop: Stop, task: Task) -> Row:
        size, indent = self._size, self._indent
        words = self._words(markup, HALF_WIDTH - indent - self._clock)
        height, baseline = words.height + 0.3 * size, -1 - size

        def paint(canvas: Canvas) -> None:
            canvas.setStrokeColor(INK)
            canvas.setLineWidth(0.7)
            canvas.rect(0.5, baseline - 0.12 * size, size, size)
            write(canvas, indent - 4, baseline, str(number), size, font=BOLD, anchor=1)
            words.paint(canvas, indent, -1)
            if stop is task.stops[0]:
                write(canvas, HALF_WIDTH, baseline, wording.clock(stop.arrival), size - 0.5, anchor=1)
            if len(task.stops) > 1 and not task.work:
                canvas.setLineWidth(1.5)
                canvas.line(-3, 0, -3, -height)
            if task.work or stop is task.stops[-1]:
                underline(canvas, height, HALF_WIDTH)

        return Row(height, paint)

    def _event(self, title: str, time: str) -> Row:
        """Something that is no stop: leaving, the break, unloading, going home."""
        size = self._size
        words = self._words(f"<b>{escape(title)}</b>", HALF_WIDTH - self._clock - 10)
        height = words.height + 6

        def paint(canvas: Canvas) -> None:
            canvas.setFillColor(TINT)
            canvas.setStrokeColor(INK)
            canvas.setLineWidth(0.5)
            canvas.rect(0, 1 - height, HALF_WIDTH, height - 2, fill=1)
            words.paint(canvas, 3, -2.5)
            write(canvas, HALF_WIDTH - 2, -2.5 - size, time, size - 0.5, font=BOLD, anchor=1)

        return Row(height, paint)

    def _words(self, markup: str, width: float, size: float | None = None) -> Stack:
        return Stack([Paragraph(markup, style(size or self._size, spacing=1.18))], width, _NARROW)


def _street_markup(task: Task) -> str:
    """The arrow and the street's name stand out, and the length stays on one line."""
    assert task.work
    before, name, after = wording.street_order(task).partition(wording.road_name(task.road))
    arrow = f"<b>{wording.turn_arrow(task.work)}</b> " if task.work.kind == "collect" else ""
    return f"{arrow}{escape(before)}<b>{escape(name)}</b>{'&nbsp;'.join(escape(after).rsplit(' ', 1))}"


def _marked(title: str, where: str, notes: str, flags: str) -> str:
    bold = [f"<b>{escape(words)}</b>" if words else "" for words in (title, flags)]
    return joined(bold[0], escape(where), escape(notes), bold[1])
