"""The Timeline tab: every truck's day on one axis."""

import math

from PySide6.QtCore import QEvent, QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QHelpEvent, QPainter, QPaintEvent, QPalette, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip, QWidget

from app.window.results.truck_days import Kind, Row, Stretch, rows_of, summary_of
from app.window.widgets.builders import tooltip
from engine.base.i18n import mark, tr
from engine.base.units import format_clock
from engine.domain.comparison import Comparison, Result
from engine.export.palette import route_colour

_MARGIN = 10
_ALARM = QColor("#d7263d")
_LEGEND: dict[Kind, str] = {
    "drive": mark("Driving"),
    "stop": mark("At a stop"),
    "wait": mark("Waiting"),
    "unload": mark("Unloading"),
    "break": mark("Break"),
}
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Timeline(QAbstractScrollArea):
    """The summary, legend and hours stay in place while the trucks scroll."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(tr("Timeline"))
        self._sites: list[str] = []
        self.clear()

    def show_result(self, comparison: Comparison, result: Result) -> None:
        if result.times is None:
            self._show([], tr("A benchmark instance has no clock."))
            return
        problem = comparison.problem
        rows = rows_of(problem, result)
        self._start = min(row.start for row in rows)
        ends = [self._start + 1800, *(row.shift_end for row in rows), *(trip.end for trip in result.times)]
        self._end = max(filter(math.isfinite, ends))
        self._streets = any(point.street for point in problem.points)
        self._sites = [problem.place(site).label for site in problem.sites]
        self._show(rows, summary_of(problem, result))

    def clear(self) -> None:
        self._start, self._end, self._streets = 0.0, 1.0, False
        self._sites = []
        self._show([], tr("Press Plan to see each truck's day."))

    def text_at(self, spot: QPoint) -> str:
        """What a truck is doing at a spot of the viewport."""
        index = (spot.y() - self._top + self.verticalScrollBar().value()) // self._pitch
        if spot.y() < self._top or index >= len(self.rows):
            return ""
        row = self.rows[index]
        for stretch in reversed(row.stretches):
            if self.x_of(stretch.start) <= spot.x() <= self.x_of(stretch.end):
                return f"{format_clock(stretch.start)}–{format_clock(stretch.end)}  {stretch.text}"
        if abs(spot.x() - self.x_of(row.shift_end)) <= _MARGIN:
            return f"{format_clock(row.shift_end)}  {tr('Shift ends')}"
        return row.title if spot.x() < self._titles else ""

    def x_of(self, time: float) -> float:
        width = self.viewport().width() - self._titles - self._notes
        return self._titles + width * (time - self._start) / (self._end - self._start)

    def sizeHint(self) -> QSize:
        return QSize(1340, 230)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self.text_at(event.pos())), self)
            return True
        return super().viewportEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if not self.rows:
                painter.setPen(self._ink(160))
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.summary)
                return
            self._paint_header(painter)
            self._paint_hours(painter)
            painter.setClipRect(0, self._top, self.viewport().width(), self.viewport().height())
            scrolled = self.verticalScrollBar().value()
            first = scrolled // self._pitch
            for index, row in enumerate(self.rows[first : first + self.height() // self._pitch + 2], first):
                self._paint_row(painter, row, self._top + index * self._pitch - scrolled)

    def _show(self, rows: list[Row], summary: str) -> None:
        self.rows, self.summary = rows, summary
        self.setAccessibleDescription(" ".join([summary, *(f"{row.title}: {row.note}." for row in rows)]))
        self._lay_out()

    def _lay_out(self) -> None:
        metrics = self.fontMetrics()
        self._line = metrics.height() + 8
        self._top = 2 * self._line
        room = self.viewport().height() - self._top
        self._pitch = max(self._line + 2, min(self._line + 16, room // max(len(self.rows), 1)))
        widest = max((metrics.horizontalAdvance(row.title) for row in self.rows), default=0)
        self._titles = min(widest, 220) + 3 * _MARGIN
        self._notes = max((metrics.horizontalAdvance(row.note) for row in self.rows), default=0) + 4 * _MARGIN
        bar = self.verticalScrollBar()
        bar.setRange(0, max(0, len(self.rows) * self._pitch - room))
        bar.setPageStep(room)
        bar.setSingleStep(self._pitch)
        self.viewport().update()

    def _ink(self, alpha: int = 255) -> QColor:
        colour = self.palette().color(QPalette.ColorRole.Text)
        colour.setAlpha(alpha)
        return colour

    def _legend(self) -> dict[Kind | None, str]:
        """Only what is drawn. None stands for the end of the shift."""
        drawn = {stretch.kind for row in self.rows for stretch in row.stretches}
        names: dict[Kind | None, str] = {kind: tr(name) for kind, name in _LEGEND.items() if kind in drawn}
        if self._streets and "stop" in names:
            names["stop"] = tr("Collecting")
        if len(self._sites) > 1 and "unload" in names:
            sites = ", ".join(f"{number} {name}" for number, name in enumerate(self._sites, 1))
            room = self.viewport().width() // 4
            names["unload"] += ": " + self.fontMetrics().elidedText(sites, Qt.TextElideMode.ElideRight, room)
        if any(row.shift_end < math.inf for row in self.rows):
            names[None] = tr("Shift ends")
        return names

    def _paint_header(self, painter: QPainter) -> None:
        metrics, right = self.fontMetrics(), self.viewport().width()
        names = self._legend()
        legend = sum(metrics.horizontalAdvance(name) + _MARGIN + 24 for name in names.values())
        has_room = metrics.horizontalAdvance(self.summary) + 2 * _MARGIN + legend <= right
        for kind, name in reversed(names.items()) if has_room else ():
            width = metrics.horizontalAdvance(name) + _MARGIN + 2
            right -= width + 22
            if kind:
                box = QRectF(right, 6, 16, self._line - 12)
                self._paint_stretch(painter, kind, box, QColor(route_colour(0)))
            else:
                _paint_shift_end(painter, right + 12, 4, self._line - 4)
            painter.setPen(self._ink(170))
            painter.drawText(QRectF(right + 21, 0, width, self._line), _LEFT, name)
        painter.setPen(self._ink())
        summary = metrics.elidedText(self.summary, Qt.TextElideMode.ElideRight, right - 2 * _MARGIN)
        painter.drawText(QRectF(_MARGIN, 0, right, self._line), _LEFT, summary)

    def _paint_hours(self, painter: QPainter) -> None:
        step, bottom = 900, min(self.viewport().height(), self._top + len(self.rows) * self._pitch)
        while 0 < self.x_of(step) - self.x_of(0) < 2 * self.fontMetrics().horizontalAdvance("00:00"):
            step *= 2
        for time in range(math.ceil(self._start / step) * step, int(self._end) + 1, step):
            x = round(self.x_of(time))
            painter.setPen(self._ink(35))
            painter.drawLine(x, self._top, x, bottom)
            painter.setPen(self._ink(170))
            box = QRectF(x - 40, self._line, 80, self._line)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, format_clock(time))

    def _paint_row(self, painter: QPainter, row: Row, top: int) -> None:
        title = self.fontMetrics().elidedText(
            row.title, Qt.TextElideMode.ElideRight, self._titles - 2 * _MARGIN
        )
        painter.setPen(self._ink())
        painter.drawText(QRectF(_MARGIN, top, self._titles, self._pitch), _LEFT, title)
        painter.setPen(_ALARM if row.overtime else self._ink(170))
        painter.drawText(
            QRectF(self.x_of(self._end) + 3 * _MARGIN, top, self._notes, self._pitch), _LEFT, row.note
        )
        for stretch in row.stretches:
            self._paint_stretch(
                painter, stretch.kind, self._box(stretch, top), QColor(route_colour(stretch.route))
            )
        for stretch in row.stretches:
            if stretch.site:
                self._paint_site(painter, stretch.site, self._box(stretch, top))
        if self._start <= row.shift_end < math.inf:
            _paint_shift_end(painter, round(self.x_of(row.shift_end)), top + 1, top + self._pitch - 1)

    def _paint_site(self, painter: QPainter, name: str, box: QRectF) -> None:
        """The site's number, as in the legend, and its name where that fits."""
        number = str(self._sites.index(name) + 1)
        name = f"{number} {name}"
        fits = self.fontMetrics().horizontalAdvance(name) + 4 <= box.width()
        painter.setPen(self.palette().color(QPalette.ColorRole.Base))
        painter.drawText(box.adjusted(-4, -4, 4, 4), Qt.AlignmentFlag.AlignCenter, name if fits else number)

    def _box(self, stretch: Stretch, top: int) -> QRectF:
        left, right = round(self.x_of(stretch.start)), round(self.x_of(stretch.end))
        return QRectF(left, top + 5, max(right - left, stretch.kind != "drive"), self._pitch - 10)

    def _paint_stretch(self, painter: QPainter, kind: Kind, box: QRectF, colour: QColor) -> None:
        """Kinds differ in shape or pattern, so that colour is free to tell trips apart, as on the map."""
        middle = round(box.center().y())
        if kind == "drive":
            painter.fillRect(QRectF(box.left(), middle - 2, box.width(), 4), colour)
        elif kind == "wait":
            painter.setPen(QPen(self._ink(150), 2, Qt.PenStyle.DotLine, Qt.PenCapStyle.FlatCap))
            painter.drawLine(round(box.left()), middle, round(box.right()), middle)
        elif kind == "break":
            painter.fillRect(box, self.palette().color(QPalette.ColorRole.Base))
            painter.fillRect(box, self._ink(25))
            painter.fillRect(box, QBrush(self._ink(130), Qt.BrushStyle.BDiagPattern))
        elif kind == "late":
            painter.fillRect(box.adjusted(0, -4, 0, 4), _ALARM)
        else:
            painter.fillRect(box, colour if kind == "stop" else self._ink(170))


def _paint_shift_end(painter: QPainter, x: int, top: int, bottom: int) -> None:
    painter.setPen(QPen(_ALARM, 2, Qt.PenStyle.DashLine))
    painter.drawLine(x, top, x, bottom)
