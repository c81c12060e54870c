"""The two tables of the Routes tab: a plan's trips, and one trip's stops, which can be dragged."""

from itertools import accumulate

from PySide6.QtCore import QMimeData, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QDrag, QDragEnterEvent, QDragMoveEvent, QDropEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from app.state.labels import trip_names
from app.state.route_edits import locked_trips
from app.window.widgets.fields import check_state
from app.window.widgets.icons import icon, swatch
from app.window.widgets.tables import LEFT, cell, set_headings, set_rows, style_table
from app.window.widgets.theme import colour
from engine.base.i18n import format_number, tr
from engine.base.units import format_amount, format_clock, format_distance, format_share
from engine.domain.comparison import Result
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.export.palette import route_colour

STOP_FORMAT = "application/x-coleta-stop"


class _StopTarget(QTableWidget):
    """Takes a dragged stop: onto a row or, with `between`, between two."""

    dropped = Signal(str, int)
    ticked = Signal(int, bool)

    def __init__(self, name: str, *, between: bool) -> None:
        super().__init__()
        style_table(self, name)
        self.setAcceptDrops(True)
        self._between = between
        self._target: int | None = None
        self.itemChanged.connect(self._tell_tick)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(STOP_FORMAT))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)  # scrolls near the edges
        self._aim(self._row_under(event))
        event.setAccepted(self._target is not None)

    def dragLeaveEvent(self, event: object) -> None:
        self.stopAutoScroll()
        self._aim(None)

    def dropEvent(self, event: QDropEvent) -> None:
        self.dragLeaveEvent(event)
        if (target := self._row_under(event)) is not None:
            event.accept()
            self.dropped.emit(bytes(event.mimeData().data(STOP_FORMAT).data()).decode(), target)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._target is not None:
            height = self.verticalHeader().defaultSectionSize()
            top = self.rowViewportPosition(0) + self._target * height
            with QPainter(self.viewport()) as painter:
                painter.setPen(colour("accent"))
                painter.drawRect(
                    0, max(0, top - 1), self.viewport().width() - 1, 1 if self._between else height
                )

    def _row_under(self, event: QDropEvent) -> int | None:
        y = int(event.position().y())
        if not self._between:
            return self.rowAt(y) if self.rowAt(y) >= 0 else None
        below = self.rowAt(y + self.verticalHeader().defaultSectionSize() // 2)
        return below if below >= 0 else self.rowCount()

    def _aim(self, target: int | None) -> None:
        self._target = target
        self.viewport().update()

    def _tell_tick(self, item: QTableWidgetItem) -> None:
        self.ticked.emit(item.row(), item.checkState() == Qt.CheckState.Checked)

    def _show_ticks(self, ticks: list[bool]) -> None:
        with QSignalBlocker(self):
            for index, ticked in enumerate(ticks):
                if item := self.item(index, 0):
                    item.setCheckState(check_state(ticked))


class TripsTable(_StopTarget):
    """One row for each trip, then one for the points that the plan leaves out."""

    def __init__(self) -> None:
        super().__init__(tr("Trips"), between=False)
        lock = cell(tr("Lock"), LEFT, tr("A locked trip stays as it is when you plan again."))
        others = (tr("Stops"), tr("Load"), tr("Distance"), tr("Overflow"))
        set_headings(self, [lock, cell(tr("Trip"), LEFT), *map(cell, others)], 1)

    def fill(self, problem: Problem, result: Result) -> None:
        rows = []
        for index, (name, measures) in enumerate(
            zip(trip_names(problem.fleet, result.plan), result.routes, strict=True)
        ):
            times = result.times and result.times[index]
            title = cell(
                name, LEFT, f"{name}\n{format_clock(times.start)}–{format_clock(times.end)}" if times else ""
            )
            title.setIcon(swatch(route_colour(index)))
            figures = (
                format_number(len(result.plan.routes[index].stops)),
                format_amount(measures.load, problem.unit),
                format_distance(measures.distance, problem.unit),
                format_share(measures.overflow_probability),
            )
            rows.append([cell(""), title, *map(cell, figures)])
        if result.unserved:
            title = cell(tr("Not served"), LEFT)
            title.setIcon(icon("warning", "danger"))
            rows.append([cell(""), title, *map(cell, (format_number(len(result.unserved)), "", "", ""))])
        with QSignalBlocker(self):
            set_rows(self, rows)

    def show_locks(self, project: Project, result: Result) -> None:
        locked = locked_trips(project)
        self._show_ticks([route in locked for route in result.plan.routes])


class StopsTable(_StopTarget):
    def __init__(self) -> None:
        super().__init__(tr("Stops"), between=True)
        self.ids: tuple[str, ...] = ()
        self.setDragEnabled(True)
        fills = cell(tr("Fills up"), tip=tr("The share of days on which the truck fills up at this stop."))
        others = (tr("Arrival"), tr("Amount"), tr("Load"))
        set_headings(self, [cell(tr("Done"), LEFT), cell(tr("Name"), LEFT), *map(cell, others), fills], 1)

    def fill(self, problem: Problem, result: Result, trip: int) -> None:
        rows = self._trip(problem, result, trip) if trip < len(result.routes) else self._left_out(result)
        with QSignalBlocker(self):
            set_rows(self, rows)
        self.setColumnWidth(0, max(self.columnWidth(0), 64))

    def show_done(self, project: Project) -> None:
        self._show_ticks([stop in project.day.done for stop in self.ids])

    def startDrag(self, actions: Qt.DropAction) -> None:
        data = QMimeData()
        data.setData(STOP_FORMAT, self.ids[self.currentRow()].encode())
        drag = QDrag(self)
        drag.setMimeData(data)
        drag.setPixmap(self.viewport().grab(self.visualRect(self.model().index(self.currentRow(), 1))))
        drag.exec(Qt.DropAction.MoveAction)

    def _trip(self, problem: Problem, result: Result, trip: int) -> list[list[QTableWidgetItem]]:
        self.ids = result.plan.routes[trip].stops
        points = [problem.place(problem.node_of[stop]) for stop in self.ids]
        rows = []
        for index, load in enumerate(accumulate(point.mean or 0 for point in points)):
            point, fills = points[index], result.routes[trip].fills_at[index]
            figures = (
                format_clock(result.times[trip].arrivals[index]) if result.times else "",
                format_amount(point.mean or 0, problem.unit),
                format_amount(load, problem.unit),
                format_share(fills) if fills else "",
            )
            rows.append(
                [cell(str(index + 1), LEFT), cell(point.label, LEFT, point.address), *map(cell, figures)]
            )
        return rows

    def _left_out(self, result: Result) -> list[list[QTableWidgetItem]]:
        self.ids = tuple(each.point.id for each in result.unserved)
        names = (cell(f"{each.point.label}: {each.reason}", LEFT, each.reason) for each in result.unserved)
        return [[cell(""), name, *map(cell, [""] * 4)] for name in names]
