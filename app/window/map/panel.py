"""The two linked maps, planned and final, and their tools. Scenes are made off the UI thread."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from app.state import edits, route_edits
from app.state.map_scene import streets_json
from app.state.plan_scene import ShownDay, outdated_scene, plan_scene, project_scene
from app.window.map.day_picker import DayPicker
from app.window.map.place_actions import PlaceActions
from app.window.map.tools import MapTools
from app.window.map.view import MapView
from app.window.session import Session
from app.window.widgets.banner import Banner
from app.window.widgets.builders import frame, label, row, tool_button
from app.window.widgets.fields import Choice
from app.window.worker import Worker
from engine.base.i18n import mark, tr
from engine.domain.comparison import Comparison
from engine.domain.plan_names import plan_title
from engine.domain.road_data import RoadData


class MapPane(QWidget):
    def __init__(self, title: str, chosen: Callable[[str], object], *controls: QWidget) -> None:
        super().__init__()
        self.key = ""
        self.view = MapView()
        self.view.setAccessibleName(title)
        self.plans = Choice(chosen, letters=20)
        self.plans.setAccessibleName(title)
        self._heading = QWidget()
        line = row(label(title, role="strong"), self.plans, *controls, None)
        line.setContentsMargins(10, 4, 6, 4)
        self._heading.setLayout(line)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._heading)
        layout.addWidget(self.view, 1)

    def offer(self, comparison: Comparison | None) -> None:
        self._heading.setVisible(comparison is not None)
        self.plans.show_options(
            [(key, plan_title(key)) for key in comparison.results] if comparison else [], self.key
        )


class MapsPanel(QWidget):
    def __init__(self, session: Session, places: PlaceActions, tools: MapTools) -> None:
        super().__init__()
        self._session, self._places, self._tools = session, places, tools
        self.worker = Worker(self)
        self.hint = Banner()
        self.days = DayPicker()
        self.planned = MapPane(tr("Planned"), self._choose_planned)
        self.final = MapPane(tr("Final"), self.choose_final, self.days)
        self._divider = frame("divider")
        self._panes = (self.planned, self.final)
        self._drawn: dict[MapPane, tuple[object, ...]] = {}
        self._roads: RoadData | None = None
        self._shown = ""
        self._highlighted: int | None = None
        self._lay_out()
        self._link(self.planned, self.final)
        self._link(self.final, self.planned)
        self.days.changed.connect(self._refresh)
        tools.changed.connect(self._show_tool)
        session.changed.connect(self._refresh)
        session.selected.connect(self._show_selection)
        session.started.connect(self._fit)
        self._fit()
        self._refresh()

    def highlight(self, trip: int | None) -> None:
        """Bring out one trip of the session's plan."""
        self._highlighted = trip
        for pane in self._panes:
            pane.view.highlight(trip if pane.key == self._session.shown else None)

    def _lay_out(self) -> None:
        strip = frame("sheet")
        buttons = QVBoxLayout(strip)
        buttons.setContentsMargins(3, 4, 3, 4)
        buttons.setSpacing(2)
        for action in self._tools.actions.values():
            buttons.addWidget(tool_button(action))
        buttons.addStretch()
        self._divider.setFixedWidth(2)
        maps = QHBoxLayout()
        maps.setSpacing(0)
        maps.addWidget(strip)
        maps.addWidget(self.planned, 1)
        maps.addWidget(self._divider)
        maps.addWidget(self.final, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.hint)
        layout.addLayout(maps, 1)

    def _link(self, pane: MapPane, other: MapPane) -> None:
        view = pane.view
        view.view_moved.connect(other.view.set_view)
        view.clicked.connect(self._tools.click)
        view.menu_asked.connect(self._tools.show_menu)
        view.place_moved.connect(self._tools.move)
        view.place_clicked.connect(lambda key: self._session.select([key]))
        view.place_opened.connect(lambda _: self._places.open_selection())
        view.place_dropped.connect(partial(self._reorder, pane))

    def _reorder(self, pane: MapPane, stop: str, other: str) -> None:
        self._session.edit_plan(mark("Move a stop"), route_edits.move_after, pane.key, stop, other)

    def _choose_planned(self, key: str) -> None:
        """The first map's plan is the session's; the second map may go on showing another."""
        self._shown = self.planned.key = key
        self._session.choose(key)

    def choose_final(self, key: str) -> None:
        self.final.key = key
        self._refresh()

    def show_on_both(self, key: str) -> None:
        self._shown = ""
        self._session.choose(key)

    def _fit(self) -> None:
        for pane in self._panes:
            pane.view.fit(list(edits.places(self._session.project).values()))

    def _show_selection(self) -> None:
        for pane in self._panes:
            pane.view.select(self._session.selection, reveal=pane is self.planned)

    def _show_tool(self) -> None:
        if self._tools.hint:
            self.hint.say("hint", self._tools.hint, tr("Finish"), partial(self._tools.choose, "select"))
        else:
            self.hint.hide()
        for pane in self._panes:
            pane.view.set_tool(self._tools.pointer)

    def _refresh(self) -> None:
        session = self._session
        self.days.refresh(session.project)
        for widget in (self.final, self._divider):
            widget.setVisible(session.comparison is not None)
        for pane in self._panes:
            known = session.comparison is not None and pane.key in session.comparison.results
            if session.shown != self._shown or not known:
                pane.key = session.shown
            pane.offer(session.comparison)
            pane.view.allow_tiles(bool(session.project.unit))
            self._draw(pane, self.days.day if pane is self.final else None)
        self._shown = session.shown
        self._draw_streets()
        self._show_tool()
        self.highlight(self._highlighted)

    def _draw(self, pane: MapPane, day: ShownDay | None) -> None:
        session = self._session
        project, comparison = session.project, session.comparison
        subject = (project, comparison, pane.key, day, session.is_outdated)
        if subject == self._drawn.get(pane):
            return
        self._drawn[pane], lane, show = subject, f"scene {id(pane)}", pane.view.show_scene
        pane.view.await_scene()
        if comparison is None:
            self.worker.submit(lane, lambda _: project_scene(project), show)
        elif session.is_outdated:
            result = comparison.results[pane.key]
            self.worker.submit(lane, partial(outdated_scene, project, comparison.problem, result), show)
        else:
            self.worker.submit(
                lane, partial(plan_scene, project, comparison, comparison.results[pane.key], day), show
            )

    def _draw_streets(self) -> None:
        source = self._session.project.roads
        roads = source if isinstance(source, RoadData) else None
        if roads is not self._roads:
            self._roads = roads
            self.worker.submit(
                "streets", lambda _: streets_json(roads.streets() if roads else []), self._show_streets
            )

    def _show_streets(self, streets: str) -> None:
        for pane in self._panes:
            pane.view.show_streets(streets)
        if self._roads and not edits.places(self._session.project):
            lon, lat = self._roads.vertices.mean(axis=0)
            self.planned.view.set_view(lat, lon, 13)
