"""Long lists that run over pages, in time linear in their length, which reportlab's tables do not."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph

from engine.export.pdf.document import RULE, WIDTH

_GUTTER = 19.0
HALF_WIDTH = (WIDTH - _GUTTER) / 2


class Row(NamedTuple):
    height: float
    paint: Callable[[Canvas], None]
    """Draws the row with the origin at its top left corner, so at negative heights."""


def stacked(rows: Sequence[Row]) -> Row:
    """Rows that no column's end may part."""

    def paint(canvas: Canvas) -> None:
        canvas.saveState()
        for row in rows:
            row.paint(canvas)
            canvas.translate(0, -row.height)
        canvas.restoreState()

    return Row(sum(row.height for row in rows), paint)


class Listing(Flowable):  # type: ignore[misc]
    """Rows in one column under a header that repeats, or in two even columns."""

    def __init__(self, rows: Sequence[Row], *, header: Row | None = None, columns: int = 1) -> None:
        super().__init__()
        self._rows, self._header, self._columns = rows, header, columns
        self._top = header.height if header else 0.0
        self._total = sum(row.height for row in rows)

    def wrap(self, _: float, room: float) -> tuple[float, float]:
        self.height = self._top + self._total / self._columns
        # The shortest columns that take every row. There is no need to look past the room left.
        while self.height <= room and sum(map(len, self._fill(self.height))) < len(self._rows):
            self.height += 1
        return WIDTH, self.height

    def fits(self, first: float, second: float) -> bool:
        """Whether the rows go into the rest of one page and the whole of the next, of these heights."""
        taken = sum(map(len, self._fill(first)))
        return taken + sum(map(len, self._fill(second, taken))) == len(self._rows)

    def split(self, _: float, room: float) -> list[Flowable]:
        count = min(sum(map(len, self._fill(room - 1))), len(self._rows) - 1)
        parts = (self._rows[:count], self._rows[count:]) if count > 0 else ()
        return [Listing(rows, header=self._header, columns=self._columns) for rows in parts]

    def draw(self) -> None:
        for index, rows in enumerate(self._fill(self.height)):
            self.canv.saveState()
            self.canv.translate(index * (HALF_WIDTH + _GUTTER), self.height)
            stacked([self._header, *rows] if self._header else rows).paint(self.canv)
            self.canv.restoreState()

    def _fill(self, height: float, first: int = 0) -> list[list[Row]]:
        """The rows that go into each column of that height."""
        columns: list[list[Row]] = [[]]
        used = self._top
        for row in self._rows[first:]:
            if used + row.height > height + 1e-6:
                if len(columns) == self._columns or not columns[-1]:
                    break
                columns.append([])
                used = self._top
                if used + row.height > height + 1e-6:
                    break
            columns[-1].append(row)
            used += row.height
        return columns


class Stack:
    """Paragraphs one under another, in a cell of a row. Their letters are `narrow` times as wide as usual."""

    def __init__(self, paragraphs: Sequence[Paragraph], width: float, narrow: float = 1) -> None:
        self._paragraphs, self._narrow = paragraphs, narrow
        self.height: float = sum(paragraph.wrap(width / narrow, 0)[1] for paragraph in paragraphs)

    def paint(self, canvas: Canvas, x: float, top: float) -> None:
        canvas.saveState()
        canvas.transform(self._narrow, 0, 0, 1, x, 0)
        for paragraph in self._paragraphs:
            top -= paragraph.height
            paragraph.drawOn(canvas, 0, top)
        canvas.restoreState()


def underline(canvas: Canvas, depth: float, width: float = WIDTH) -> None:
    """The rule that ends a row."""
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.5)
    canvas.line(0, -depth, width, -depth)
