"""The Routes tab, where a planner reorders stops, locks trips and ticks off what is done."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter, QVBoxLayout, QWidget

from app.state import edits, route_edits
from app.state.labels import trip_names
from app.window.results.route_tables import StopsTable, TripsTable
from app.window.session import Session
from app.window.widgets.builders import button, label, new_action, row, tool_button, unmnemonic
from app.window.widgets.icons import icon
from engine.base.i18n import mark, tr
from engine.domain.comparison import Comparison, Result
from engine.domain.plan_names import plan_title
from engine.domain.problem import Problem
from engine.domain.project import Project, revise


class RoutesTab(QWidget):
    trip_chosen = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._subject: tuple[Problem, Result] | None = None
        self.trip = 0
        self.trips, self.stops = TripsTable(), StopsTable()
        self._title = label(role="strong")
        self._unlock = button("", lambda: session.edit(mark("Unlock"), revise, locked=()))
        self.earlier = new_action(self, tr("Visit earlier"), partial(self._shift, -1), icon("up"), "Alt+Up")
        self.later = new_action(self, tr("Visit later"), partial(self._shift, 2), icon("down"), "Alt+Down")
        self.move_to = self._menu_button(tr("Move the stop to"), self._list_trips)
        self.give_to = self._menu_button(tr("Give the trip to"), self._list_trucks)
        self.unload_at = self._menu_button(tr("Unload at"), self._list_sites)
        self.tick = button(tr("Done up to here"), self._tick_up_to)
        self._lay_out()
        self.trips.itemSelectionChanged.connect(self._choose_trip)
        self.trips.ticked.connect(self._lock)
        self.trips.dropped.connect(self._drop_on_trip)
        self.stops.itemSelectionChanged.connect(self._choose_stop)
        self.stops.ticked.connect(lambda index, done: self._set_done([self.stops.ids[index]], done))
        self.stops.dropped.connect(lambda stop, position: self._move(stop, self.trip, position))
        session.selected.connect(self._follow_selection)

    def refresh(self, comparison: Comparison) -> None:
        project, result = self._session.project, comparison.results[self._session.shown]
        if self._subject != (comparison.problem, result):
            self._subject = (comparison.problem, result)
            self._title.setText(plan_title(result.plan.key))
            self.unload_at.setVisible(bool(comparison.problem.other_sites))
            self.trips.fill(*self._subject)
            self._show_trip(max(0, min(self.trip, self.trips.rowCount() - 1)))
            self._follow_selection()
        self.trips.show_locks(project, result)
        self.stops.show_done(project)
        self._unlock.setText(tr("Unlock all ({count})", count=len(project.locked)))
        self._unlock.setVisible(bool(project.locked))
        self._enable()

    def clear(self) -> None:
        self._subject = None

    def showEvent(self, event: QShowEvent) -> None:
        # A row that was selected out of sight was scrolled to for another height than the tab now gets.
        super().showEvent(event)
        QTimer.singleShot(0, self, self._scroll_to_selection)

    def _scroll_to_selection(self) -> None:
        for table in (self.trips, self.stops):
            if items := table.selectedItems():
                table.scrollToItem(items[0])

    @property
    def _source(self) -> int | None:
        """The trip whose stops are listed, which tells apart the shares of a large point."""
        return self.trip if self._subject and self.trip < len(self._subject[1].routes) else None

    def _lay_out(self) -> None:
        hint = label(tr("Drag a stop to another place or trip."), role="muted")
        hint.setMinimumWidth(1)
        arrows = map(tool_button, (self.earlier, self.later))
        halves = [
            (row(self._title, None, self._unlock, self.unload_at, self.give_to), self.trips),
            (row(hint, None, *arrows, self.move_to, self.tick), self.stops),
        ]
        splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        for tools, table in halves:
            half = QWidget()
            column = QVBoxLayout(half)
            column.setContentsMargins(12, 4, 12, 0)
            column.setSpacing(2)
            tools.addStrut(self.fontMetrics().height() + 18)
            column.addLayout(tools)
            column.addWidget(table)
            splitter.addWidget(half)
        splitter.setSizes([5000, 5000])
        self.setLayout(row(splitter))

    def _menu_button(self, text: str, fill: Callable[[QMenu, Problem, Result], None]) -> QPushButton:
        def show() -> None:
            menu.clear()
            if self._subject:
                fill(menu, *self._subject)

        widget = QPushButton(text)
        menu = QMenu(widget)
        menu.aboutToShow.connect(show)
        widget.setMenu(menu)
        return widget

    def _list_trips(self, menu: QMenu, problem: Problem, result: Result) -> None:
        stop = self.stops.ids[self.stops.currentRow()]
        for trip, name in enumerate(trip_names(problem.fleet, result.plan)):
            if trip != self.trip:
                menu.addAction(new_action(menu, unmnemonic(name), partial(self._drop_on_trip, stop, trip)))
        menu.addSeparator()
        for truck in problem.working:
            text = unmnemonic(tr("{truck}, a new trip", truck=problem.fleet.label(truck)))
            move = partial(
                self._edit, mark("Move a stop"), route_edits.move_to_new_trip, stop, truck, self._source
            )
            menu.addAction(new_action(menu, text, move))

    def _list_trucks(self, menu: QMenu, problem: Problem, result: Result) -> None:
        for truck in problem.working:
            give = partial(self._edit, mark("Give a trip away"), route_edits.give_trip, self.trip, truck)
            menu.addAction(new_action(menu, unmnemonic(problem.fleet.label(truck)), give))

    def _list_sites(self, menu: QMenu, problem: Problem, result: Result) -> None:
        for site in map(problem.place, problem.sites):
            choose = partial(
                self._edit, mark("Choose where to unload"), route_edits.set_site, self.trip, site.id
            )
            menu.addAction(new_action(menu, unmnemonic(site.label), choose))

    def _show_trip(self, trip: int) -> None:
        if self._subject:
            self.trip = trip
            with QSignalBlocker(self.trips), QSignalBlocker(self.stops):
                self.trips.selectRow(trip)
                self.stops.clearSelection()
            self.stops.fill(*self._subject, trip)
            self.stops.show_done(self._session.project)
            self._enable()
            self.trip_chosen.emit()

    def _choose_trip(self) -> None:
        if items := self.trips.selectedItems():
            self._show_trip(items[0].row())

    def _choose_stop(self) -> None:
        if items := self.stops.selectedItems():
            self._session.select([self.stops.ids[items[0].row()]])
        self._enable()

    def _follow_selection(self) -> None:
        if not self._subject or len(self._session.selection) != 1:
            return
        stop = self._session.selection[0]
        trips = [trip for trip, route in enumerate(self._subject[1].plan.routes) if stop in route.stops]
        if trips and self.trip not in trips:
            self._show_trip(trips[0])
        if stop in self.stops.ids:
            self.stops.selectRow(self.stops.ids.index(stop))

    def _enable(self) -> None:
        on_trip = self._subject is not None and self.trip < len(self._subject[1].routes)
        editable, chosen = not self._session.is_outdated, bool(self.stops.selectedItems())
        self.earlier.setEnabled(editable and chosen and on_trip and self.stops.currentRow() > 0)
        self.later.setEnabled(
            editable and chosen and on_trip and self.stops.currentRow() < len(self.stops.ids) - 1
        )
        self.move_to.setEnabled(editable and chosen)
        self.give_to.setEnabled(editable and on_trip)
        self.unload_at.setEnabled(editable and on_trip)
        self.tick.setEnabled(chosen and on_trip)

    def _edit(self, name: str, change: Callable[..., Project], *arguments: object) -> None:
        self._session.edit_plan(name, change, self._session.shown, *arguments)

    def _move(self, stop: str, trip: int, position: int) -> None:
        if self._subject and trip < len(self._subject[1].routes):
            self._edit(mark("Move a stop"), route_edits.move_stop, stop, trip, position, self._source)

    def _shift(self, places: int) -> None:
        index = self.stops.currentRow()
        self._move(self.stops.ids[index], self.trip, index + places)

    def _drop_on_trip(self, stop: str, trip: int) -> None:
        if self._subject and trip < len(self._subject[1].routes):
            problem, result = self._subject
            self._move(stop, trip, route_edits.cheapest_position(problem, result.plan.routes[trip], stop))

    def _lock(self, trip: int, locked: bool) -> None:
        if self._subject:
            name = mark("Lock") if locked else mark("Unlock")
            self._session.edit(name, route_edits.set_locked, self._subject[1].plan.routes[trip], locked)

    def _tick_up_to(self) -> None:
        self._set_done(list(self.stops.ids[: self.stops.currentRow() + 1]), True)

    def _set_done(self, stops: list[str], done: bool) -> None:
        self._session.edit(mark("Tick off"), edits.set_done, stops, done)
