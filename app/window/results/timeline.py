"""Each truck's day as stretches of time, drawn on one axis."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QEvent, QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QHelpEvent, QPainter, QPaintEvent, QPalette, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip, QWidget

from app.window.widgets.builders import tooltip
from engine.base.i18n import mark, tr
from engine.base.units import format_clock, format_distance, format_duration, format_share
from engine.domain.comparison import Comparison, Result, TripTimes
from engine.domain.plan import trip_ways
from engine.domain.problem import Problem
from engine.export.palette import route_colour
from engine.rules.hours import SLACK, leave_time, opening_hours, road_seconds, shift_end

Kind = Literal["drive", "stop", "late", "wait", "unload", "break"]


@dataclass(frozen=True, slots=True)
class Stretch:
    kind: Kind
    start: float
    end: float
    route: int
    text: str


@dataclass(frozen=True, slots=True)
class Row:
    title: str
    stretches: tuple[Stretch, ...]
    note: str


def rows_of(problem: Problem, result: Result) -> list[Row]:
    """A row for each truck of the fleet, and for any other that the plan names."""
    routes = result.plan.routes
    days: dict[int, list[Stretch]] = {number: [] for number in range(1, len(problem.fleet.trucks) + 1)}
    for index, (nodes, times) in enumerate(zip(trip_ways(problem, routes), result.times or (), strict=False)):
        days.setdefault(routes[index].truck, []).extend(_stretches(problem, index, nodes, times))
    rows = []
    for number, day in days.items():
        idle = tr("off today") if number in problem.absent else tr("not needed")
        rows.append(Row(problem.fleet.label(number), tuple(day), _end_and_length(day) if day else idle))
    return rows


def summary_of(problem: Problem, result: Result) -> str:
    parts = []
    if risk := result.time_risk:
        parts.append(tr("Worked, with detours: {time}", time=format_duration(risk.hours_worked * 3600)))
        if problem.fleet.shift is not None:
            parts.append(tr("overtime on {share} of days", share=format_share(risk.overtime_probability)))
        if any(point.closes is not None for point in problem.points):
            parts.append(tr("a point closed on {share} of days", share=format_share(risk.closed_probability)))
    if (before := result.plan.unbalanced_distance) is not None:
        cost = format_distance(max(0.0, result.measures.planned_distance - before))
        parts.append(tr("even days cost {distance}", distance=cost))
    return " · ".join(parts)


def _end_and_length(day: list[Stretch]) -> str:
    """Both in whole minutes, as a clock drops the seconds, so that the two agree."""
    start, end = (int(time + 1e-6) // 60 * 60 for time in (day[0].start, day[-1].end))
    return f"{format_clock(end)} · {format_duration(end - start)}"


def _stretches(problem: Problem, route: int, nodes: list[int], times: TripTimes) -> Iterator[Stretch]:
    """In order of time. A break is drawn over the wait that it lies in."""
    legs = road_seconds(problem)[nodes[:-1], nodes[1:]] / problem.fleet.speed_factor
    begins, ends = (*times.arrivals, times.unload), (*times.departures, times.unload + problem.fleet.unload)
    now = times.start
    for place, (begin, end) in enumerate(zip(begins, ends, strict=True)):
        point, arrival = problem.place(nodes[place + 1]), now + float(legs[place])
        yield Stretch("drive", now, arrival, route, tr("Driving to {place}", place=point.label))
        if begin > arrival + 1:
            yield Stretch("wait", arrival, begin, route, tr("Waiting for {place} to open", place=point.label))
        if times.pause and now <= times.pause[0] < begin:
            yield Stretch("break", *times.pause, route, tr("Break"))
        if place == len(times.arrivals):
            yield Stretch("unload", begin, end, route, tr("Unloading"))
        elif begin > opening_hours(problem, point)[1] + SLACK:
            yield Stretch("late", begin, end, route, tr("{place}, already closed", place=point.label))
        else:
            yield Stretch("stop", begin, end, route, f"{place + 1}. {point.label}")
        now = end
    if times.end > now + SLACK:
        yield Stretch(
            "drive", now, times.end, route, tr("Driving to {place}", place=problem.place(nodes[-1]).label)
        )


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
        self.clear()

    def show_result(self, comparison: Comparison, result: Result) -> None:
        if result.times is None:
            self._show([], tr("A benchmark instance has no clock."))
            return
        problem = comparison.problem
        self._start, self._shift_end = leave_time(problem, 1), shift_end(problem, 1)
        ends = [self._start + 1800, self._shift_end, *(trip.end for trip in result.times)]
        self._end = max(filter(math.isfinite, ends))
        self._show(rows_of(problem, result), summary_of(problem, result))

    def clear(self) -> None:
        self._start, self._end, self._shift_end = 0.0, 1.0, math.inf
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

    def _paint_header(self, painter: QPainter) -> None:
        metrics, right = self.fontMetrics(), self.viewport().width()
        legend = sum(metrics.horizontalAdvance(tr(name)) + _MARGIN + 24 for name in _LEGEND.values())
        has_room = metrics.horizontalAdvance(self.summary) + 2 * _MARGIN + legend <= right
        for kind, name in reversed(_LEGEND.items()) if has_room else ():
            width = metrics.horizontalAdvance(tr(name)) + _MARGIN + 2
            right -= width + 22
            self._paint_stretch(painter, kind, QRectF(right, 6, 16, self._line - 12), QColor(route_colour(0)))
            painter.setPen(self._ink(170))
            painter.drawText(QRectF(right + 21, 0, width, self._line), _LEFT, tr(name))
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
        if self._start <= self._shift_end < math.inf:
            x = round(self.x_of(self._shift_end))
            painter.setPen(QPen(_ALARM, 2, Qt.PenStyle.DashLine))
            painter.drawLine(x, self._top, x, bottom)
            if self._shift_end == self._end:
                box = QRectF(x + 3 * _MARGIN, self._line, self._notes, self._line)
                painter.drawText(box, _LEFT, tr("shift ends"))

    def _paint_row(self, painter: QPainter, row: Row, top: int) -> None:
        title = self.fontMetrics().elidedText(
            row.title, Qt.TextElideMode.ElideRight, self._titles - 2 * _MARGIN
        )
        painter.setPen(self._ink())
        painter.drawText(QRectF(_MARGIN, top, self._titles, self._pitch), _LEFT, title)
        overtime = row.stretches and row.stretches[-1].end > self._shift_end + 1
        painter.setPen(_ALARM if overtime else self._ink(170))
        painter.drawText(
            QRectF(self.x_of(self._end) + 3 * _MARGIN, top, self._notes, self._pitch), _LEFT, row.note
        )
        for stretch in row.stretches:
            self._paint_stretch(
                painter, stretch.kind, self._box(stretch, top), QColor(route_colour(stretch.route))
            )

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
            painter.fillRect(box, colour if kind == "stop" else self._ink(150))
