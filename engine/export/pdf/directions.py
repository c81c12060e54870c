"""A trip street by street, one turn to a line."""

from reportlab.pdfgen.canvas import Canvas

from engine.base.i18n import tr
from engine.base.units import format_distance
from engine.domain.problem import Problem
from engine.export import wording
from engine.export.pdf.document import BOLD, INK, MUTED, text, width_of, write
from engine.export.pdf.listing import HALF_WIDTH, Listing, Row, Stack, underline
from engine.export.trip import Move, Task, Trip

_TEXT, _DISTANCE = 15.0, HALF_WIDTH - 38


def directions(problem: Problem, trip: Trip) -> Listing:
    """The last line of each task carries its number."""
    rows: list[Row] = []
    for task in trip.tasks:
        moves = task.moves
        rows += [*map(_move, moves[:-1]), _move(moves[-1] if moves else None, task)]
    for ending in trip.endings:
        rows += [*map(_move, ending.approach), _yard(wording.yard_name(problem, ending.yard))]
    return Listing(rows, columns=2)


def _yard(name: str) -> Row:
    def paint(canvas: Canvas) -> None:
        write(canvas, 0, -11, "■", 9)
        write(canvas, _TEXT, -11, name, 8.5, font=BOLD)
        underline(canvas, 16, HALF_WIDTH)

    return Row(16, paint)


def _move(move: Move | None, goal: Task | None = None) -> Row:
    lead = f"{wording.turn_name(move)}:" if move and move.turn else ""
    if goal and goal.work:
        words = text(wording.street_order(goal), 8.5, lead=lead, bold=True)
    else:
        words = text(wording.road_name(move.street) if move else tr("At the same spot"), 8.5, lead=lead)
    driving = move if move and move.kind == "drive" else None
    about = Stack([words], _DISTANCE - _TEXT - (35 if driving else 0))
    height = about.height + (5.5 if goal else 2.5)

    def paint(canvas: Canvas) -> None:
        write(canvas, 0, -10.5, wording.turn_arrow(move) if move else "", 11, font=BOLD)
        about.paint(canvas, _TEXT, -1.5)
        if driving:
            write(canvas, _DISTANCE, -10, format_distance(driving.length), 8, colour=MUTED, anchor=1)
        if goal:
            size = min(8, 8 * 31 / width_of(goal.label, 8, BOLD))
            width = max(width_of(goal.label, size, BOLD) + 4, 22)
            canvas.setStrokeColor(INK)
            canvas.setLineWidth(0.8)
            canvas.roundRect(HALF_WIDTH - width, -13.3, width, 12, 5)
            write(canvas, HALF_WIDTH - width / 2, -10.2, goal.label, size, font=BOLD, anchor=0.5)
            underline(canvas, height, HALF_WIDTH)

    return Row(height, paint)
