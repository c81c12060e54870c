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
from engine.domain.plan import shares, site_of, stop_nodes
from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.export.palette import route_colour

STOP_FORMAT = "application/x-coleta-stop"
_SITE = _LENGTH = 2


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
        names = (cell(tr("Trip"), LEFT), cell(tr("Unloads at"), LEFT))
        set_headings(self, [lock, *names, *map(cell, others)], 1)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # a trip's number comes last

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
            site = problem.place(site_of(problem, result.plan.routes[index])).label
            rows.append([cell(""), title, cell(site, LEFT, site), *map(cell, figures)])
        if result.unserved:
            title = cell(tr("Not served"), LEFT)
            title.setIcon(icon("warning", "danger"))
            rows.append([cell(""), title, *map(cell, ("", format_number(len(result.unserved)), "", "", ""))])
        self.setColumnHidden(_SITE, not problem.other_sites)
        with QSignalBlocker(self):
            set_rows(self, rows)
        self.setColumnWidth(_SITE, min(self.columnWidth(_SITE), 130))

    def show_locks(self, project: Project, result: Result) -> None:
        locked = locked_trips(project)
        self._show_ticks([route in locked for route in result.plan.routes])


class StopsTable(_StopTarget):
    def __init__(self) -> None:
        super().__init__(tr("Stops"), between=True)
        self.ids: tuple[str, ...] = ()
        self.setDragEnabled(True)
        fills = cell(tr("Fills up"), tip=tr("The share of days on which the truck fills up at this stop."))
        others = (tr("Length"), tr("Arrival"), tr("Amount"), tr("Load"))
        set_headings(self, [cell(tr("Done"), LEFT), cell(tr("Name"), LEFT), *map(cell, others), fills], 1)

    def fill(self, problem: Problem, result: Result, trip: int) -> None:
        rows = self._trip(problem, result, trip) if trip < len(result.routes) else self._left_out(result)
        self.setColumnHidden(
            _LENGTH, not any(problem.place(problem.node_of[stop]).street for stop in self.ids)
        )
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
        nodes, parts = stop_nodes(problem, result.plan.routes[trip]), shares(problem, result.plan.routes)
        amounts = (problem.means * parts)[nodes].tolist()
        aboard = problem.aboard(result.plan.routes[trip].truck) if _is_first(result, trip) else 0.0
        rows = []
        for index, load in enumerate(accumulate(amounts)):
            point, fills = problem.place(nodes[index]), result.routes[trip].fills_at[index]
            arrival = format_clock(result.times[trip].arrivals[index]) if result.times else ""
            same_halt = index > 0 and problem.halts[nodes[index]] == problem.halts[nodes[index - 1]]
            figures = (
                format_distance(point.street.length, problem.unit) if point.street else "",
                tr("same halt") if same_halt else arrival,
                format_amount(amounts[index], problem.unit),
                format_amount(aboard + load, problem.unit),
                format_share(fills) if fills else "",
            )
            tip = point.street.sector if point.street else point.address
            name = cell(_stop_name(point, round(1 / parts[nodes[index]])), LEFT, tip)
            rows.append([cell(str(index + 1), LEFT), name, *map(cell, figures)])
        return rows

    def _left_out(self, result: Result) -> list[list[QTableWidgetItem]]:
        self.ids = tuple(each.point.id for each in result.unserved)
        names = (cell(f"{each.point.label}: {each.reason}", LEFT, each.reason) for each in result.unserved)
        return [[cell(""), name, *map(cell, [""] * 5)] for name in names]


def _is_first(result: Result, trip: int) -> bool:
    """Whether a trip is its truck's first."""
    routes = result.plan.routes
    return all(route.truck != routes[trip].truck for route in routes[:trip])


def _stop_name(point: Point, visits: int) -> str:
    if visits > 1:
        return tr("{name} (shared among {count} loads)", name=point.label, count=visits)
    return tr("{name} (on foot)", name=point.label) if point.street and point.street.walked else point.label
