"""The middle of the window: the sidebar and the maps above, the results below."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter

from app.state import edits
from app.state.labels import lacks_figures
from app.window.importing.actions import Inputs
from app.window.map.panel import MapsPanel
from app.window.map.place_actions import PlaceActions
from app.window.map.tools import MapTools
from app.window.project_files import ProjectFiles
from app.window.results.panel import ResultsPanel
from app.window.results.start_page import StartPage
from app.window.session import Session
from app.window.sidebar.steps import Sidebar
from app.window.widgets.fields import commit_typing
from app.window.widgets.messages import ask, tell
from engine.base.i18n import mark, tr, trn
from engine.domain.project import Project
from engine.project.to_problem import due_points


class Workspace(QSplitter):
    def __init__(self, session: Session, files: ProjectFiles, inputs: Inputs) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self._session, self._files, self._inputs = session, files, inputs
        self._sized_by_hand: set[int] = set()
        self.places = PlaceActions(self, session)
        self.tools = MapTools(self, session, self.places)
        self.sidebar = Sidebar(session, inputs, self.places, self.tools, self.plan)
        self.maps = MapsPanel(session, self.places, self.tools)
        start = StartPage(session, files, inputs, self.plan, self._begin_with_streets)
        self.results = ResultsPanel(session, start, self.plan)
        upper = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        upper.addWidget(self.sidebar)
        upper.addWidget(self.maps)
        upper.setStretchFactor(1, 1)
        upper.setSizes([self.sidebar.minimumWidth() + 16, 1000])
        self.addWidget(upper)
        self.addWidget(self.results)
        self.setStretchFactor(0, 1)
        self.results.setMinimumHeight(120)
        self.results.trip_highlighted.connect(self.maps.highlight)
        self.results.plan_chosen.connect(self.maps.show_on_both)
        self.results.height_wanted.connect(self._share_height)
        self.results.trucks_wanted.connect(lambda: self.sidebar.open(self.sidebar.trucks))
        self.splitterMoved.connect(lambda: self._sized_by_hand.add(self.results.tabs.currentIndex()))

    def plan(self) -> None:
        if self._is_ready():
            self._session.plan()

    def compare_fleets(self) -> None:
        from app.window.fleet.sizes_dialog import SizesDialog

        if not self._is_ready():
            return
        dialog = SizesDialog(self, self._session.project, self._session.wait_for_solver)
        if dialog.exec():
            self._session.edit(mark("Change the trucks"), edits.set_truck_count, dialog.chosen.trucks)
            if not self._session.is_current:
                self._session.plan()
        dialog.deleteLater()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_height()

    def _begin_with_streets(self) -> None:
        """A sample makes way for the planner's own town."""
        if self._session.project.note:
            if not self._files.may_leave():
                return
            self._files.take_up(Project())
        self.sidebar.street_actions.start()

    def _is_ready(self) -> bool:
        """Ask for whatever a plan would lack: a depot, amounts or roads."""
        commit_typing()
        project = self._session.project
        if project.points and not project.depot:
            tell(self, tr("First click the map where the trucks unload: the depot."))
            self.tools.choose("depot")
            return False
        if lacking := [point.id for point in due_points(project) if lacks_figures(point)]:
            self._ask_for_amounts(lacking)
            return False
        if project.roads is None:
            self._inputs.download_roads()
        if self._session.project.roads is None:
            return False
        self.tools.choose("select")
        return True

    def _ask_for_amounts(self, ids: list[str]) -> None:
        self._session.select(ids)
        question = trn(
            "{count} point lacks an amount or a spread.",
            "{count} points lack an amount or a spread.",
            len(ids),
        )
        if ask(self, question, tr("Fill them in…")) == 0:
            self.places.open_selection()

    def _share_height(self) -> None:
        """Give the open tab the room that it needs, unless the planner has chosen for it."""
        if self.results.tabs.currentIndex() not in self._sized_by_hand:
            below = self.results.wanted_height(self.height())
            self.setSizes([self.height() - below - 1, below])
