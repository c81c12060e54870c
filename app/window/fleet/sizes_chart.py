"""Bars for each size of fleet, one panel for each measure."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.window.widgets.theme import colour
from engine.base.i18n import format_number, tr
from engine.fleet_sizes import SIZES, FleetSize

_GAP = 24
_CENTRE = Qt.AlignmentFlag.AlignCenter


class Measure(NamedTuple):
    title: str
    value: Callable[[FleetSize], float]
    text: Callable[[float], str]
    least_top: float = 0.0
    """The axis reaches at least this, so that a trifle does not fill the panel."""


class SizesChart(QWidget):
    """Each axis starts at zero. The table beside it holds the same figures, for the keyboard."""

    clicked = Signal(int)

    def __init__(self, measures: Sequence[Measure]) -> None:
        super().__init__()
        self._measures = measures
        self._sizes: Sequence[FleetSize] = ()
        self._chosen = -1
        self.setMinimumHeight(180)

    def show_sizes(self, sizes: Sequence[FleetSize], chosen: int) -> None:
        self._sizes, self._chosen = sizes, chosen
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(960, 240)

    def slot(self, panel: int, index: int) -> QRectF:
        """The room for one bar, without the lines of text above and below."""
        width = (self.width() + _GAP) / len(self._measures)
        pitch, line = (width - _GAP) / SIZES, self.fontMetrics().height() + 4
        return QRectF(panel * width + index * pitch, 2.5 * line, pitch, self.height() - 4.5 * line)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        for panel in range(len(self._measures)):
            for index in range(len(self._sizes)):
                if self.slot(panel, index).left() <= event.position().x() < self.slot(panel, index).right():
                    self.clicked.emit(index)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for panel, measure in enumerate(self._measures):
                self._paint_frame(painter, panel, measure.title)
                self._paint_bars(painter, panel, measure)

    def _paint_frame(self, painter: QPainter, panel: int, title: str) -> None:
        box, line = self.slot(panel, 0).united(self.slot(panel, SIZES - 1)), self.fontMetrics().height() + 4
        bold = self.font()
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(colour("text"))
        painter.drawText(QRectF(box.left(), 0, box.width(), line), _CENTRE, title)
        painter.setFont(self.font())
        painter.setPen(colour("muted"))
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        painter.drawText(QRectF(box.left(), box.bottom() + line, box.width(), line), _CENTRE, tr("Trucks"))

    def _paint_bars(self, painter: QPainter, panel: int, measure: Measure) -> None:
        values, line = [measure.value(size) for size in self._sizes], self.fontMetrics().height() + 4
        top = max([measure.least_top, *values]) or 1
        for index, (size, value) in enumerate(zip(self._sizes, values, strict=True)):
            slot, chosen = self.slot(panel, index), index == self._chosen
            bar = slot.adjusted(slot.width() / 5, slot.height() * (1 - value / top), -slot.width() / 5, 0)
            painter.fillRect(bar, colour("accent" if chosen else "faint"))
            painter.setPen(colour("text" if chosen else "muted"))
            above = QRectF(slot.left() - _GAP, bar.top() - line, slot.width() + 2 * _GAP, line)
            painter.drawText(above, _CENTRE, measure.text(value))
            below = QRectF(slot.left(), slot.bottom(), slot.width(), line)
            painter.drawText(below, _CENTRE, format_number(size.trucks))
