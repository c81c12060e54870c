"""The boxes that a crew fills in by hand."""

from reportlab.pdfgen.canvas import Canvas

from engine.base.i18n import tr
from engine.domain.problem import Problem
from engine.export.pdf.document import BOLD, INK, MUTED, REGULAR, WIDTH, write
from engine.export.pdf.listing import Listing, Row
from engine.export.wording import weighbridge_title

_HEIGHT, _GAP = 29.0, 5.0


def crew_boxes(problem: Problem, *, crew: bool) -> Listing:
    """Who drove, which a day's first page asks; and the ticket, which each trip's does."""
    who = [(tr("Driver"), 1.6), (tr("Number plate"), 1.0), *([] if problem.date else [(tr("Date"), 0.8)])]
    boxes = who if crew else [(tr("Notes"), 3.4)]
    boxes += [(tr("Ticket no."), 0.9), (weighbridge_title(), 1.2)]
    unit = (WIDTH - _GAP * (len(boxes) - 1)) / sum(share for _, share in boxes)

    def paint(canvas: Canvas) -> None:
        left = 0.0
        for caption, share in boxes:
            strong = caption == weighbridge_title()
            canvas.setStrokeColor(INK)
            canvas.setLineWidth(1.4 if strong else 0.5)
            canvas.roundRect(left, -_HEIGHT, share * unit, _HEIGHT, 2)
            font, colour = (BOLD, INK) if strong else (REGULAR, MUTED)
            write(canvas, left + 3, -8.5, caption, 7, font=font, colour=colour)
            left += share * unit + _GAP

    return Listing([Row(_HEIGHT, paint)])
