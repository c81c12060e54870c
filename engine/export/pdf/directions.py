"""A trip street by street, one turn to a line."""

from dataclasses import replace

from reportlab.pdfgen.canvas import Canvas

from engine.base.i18n import mark, tr
from engine.base.units import format_distance
from engine.domain.problem import Problem
from engine.domain.travel import Step
from engine.export.itinerary import Trip
from engine.export.pdf.document import BOLD, INK, MUTED, text, width_of, write
from engine.export.pdf.listing import HALF_WIDTH, Listing, Row, Stack, underline
from engine.export.plain_text import plain
from engine.export.wording import yard_name

_TURNS = {
    "straight": ("↑", mark("Ahead")),
    "left": ("←", mark("Left")),
    "right": ("→", mark("Right")),
    "u-turn": ("↶", mark("Turn round")),
}
_TEXT, _DISTANCE = 15.0, HALF_WIDTH - 28


def directions(problem: Problem, trip: Trip) -> Listing:
    """The last line of each leg carries the number of the stop that it reaches."""
    rows: list[Row] = []
    for index, leg in enumerate(trip.legs):
        steps = list(leg.steps)
        if steps and leg.u_turn:
            steps[0] = replace(steps[0], turn="u-turn")
        if index < len(trip.stops):
            rows += map(_step, steps[:-1])
            rows.append(_step(steps[-1] if steps else None, str(index + 1)))
        else:
            rows += [*map(_step, steps), _base(yard_name(problem, trip.ends[index - len(trip.stops)]))]
    return Listing(rows, columns=2)


def _base(name: str) -> Row:
    def paint(canvas: Canvas) -> None:
        write(canvas, 0, -11, "■", 9)
        write(canvas, _TEXT, -11, name, 8.5, font=BOLD)
        underline(canvas, 16, HALF_WIDTH)

    return Row(16, paint)


def _step(step: Step | None, goal: str = "") -> Row:
    if step:
        arrow, turn = _TURNS[step.turn]
        words = text(plain(step.street, 120) or tr("unnamed road"), 8.5, lead=f"{tr(turn)}:")
    else:
        arrow, words = "", text(tr("At the same spot"), 8.5)
    about = Stack([words], _DISTANCE - _TEXT - 35)
    height = about.height + (5.5 if goal else 2.5)

    def paint(canvas: Canvas) -> None:
        write(canvas, 0, -10.5, arrow, 11, font=BOLD)
        about.paint(canvas, _TEXT, -1.5)
        if step:
            write(canvas, _DISTANCE, -10, format_distance(step.length), 8, colour=MUTED, anchor=1)
        if goal:
            width = max(width_of(goal, 8, BOLD) + 4, 22)
            canvas.setStrokeColor(INK)
            canvas.setLineWidth(0.8)
            canvas.roundRect(HALF_WIDTH - width, -13.3, width, 12, 5)
            write(canvas, HALF_WIDTH - width / 2, -10.2, goal, 8, font=BOLD, anchor=0.5)
            underline(canvas, height, HALF_WIDTH)

    return Row(height, paint)
