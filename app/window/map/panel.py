"""The two linked maps, planned and final, and their tools. Scenes are made off the UI thread."""

import json
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from app.state import edits, route_edits
from app.state.drive_lines import LiveScene, live_scene
from app.state.map_scene import streets_json
from app.state.plan_scene import ShownDay, outdated_scene, plan_scene
from app.state.project_scene import barred_streets, project_scene, way_lines
from app.window.map.day_picker import DayPicker
from app.window.map.place_actions import PlaceActions
from app.window.map.tools import MapTools
from app.window.map.view import MapView
from app.window.session import Session
from app.window.widgets.banner import Banner
from app.window.widgets.builders import frame, label, new_action, row, tool_button
from app.window.widgets.fields import Choice
from app.window.widgets.icons import icon
from app.window.worker import Worker
from engine.base.i18n import mark, tr
from engine.base.units import format_distance
from engine.domain.comparison import Comparison
from engine.domain.plan import Plan, planned_distance
from engine.domain.plan_names import plan_title
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.domain.road_data import RoadData

_TOWN_ZOOM = 14
_RETRACE_MS = 300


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
        self.changes = new_action(self, tr("Changes"), self._refresh, icon("changed"))
        self.changes.setCheckable(True)
        self.changes.setToolTip(tr("Mark the stops that have changed truck, and those that are new"))
        self._changes_button = tool_button(self.changes, text=True)
        self._street_buttons = [tool_button(action) for action in tools.for_streets.values()]
        self.planned = MapPane(tr("Planned"), self._choose_planned, self._changes_button)
        self.final = MapPane(tr("Final"), self.choose_final, self.days)
        self._divider = frame("divider")
        self._panes = (self.planned, self.final)
        # No taller than the list beside it, so that both maps begin at the same height.
        self._changes_button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self._changes_button.setStyleSheet("padding-top: 0; padding-bottom: 0")
        self._drawn: dict[MapPane, tuple[object, ...]] = {}
        self._roads: RoadData | None = None
        self._barred_on: Project | None = None
        self._live: Plan | None = None
        self._retrace = QTimer(self, interval=_RETRACE_MS, singleShot=True)
        self._retrace.timeout.connect(partial(self._draw_live, again=True))
        self._shown = ""
        self._highlighted: int | None = None
        self._lay_out()
        self._link(self.planned, self.final)
        self._link(self.final, self.planned)
        self.days.changed.connect(self._refresh)
        tools.place_sought.connect(self._look_at)
        tools.changed.connect(self._show_tool)
        session.changed.connect(self._refresh)
        session.improved.connect(self._draw_live)
        session.selected.connect(self._show_selection)
        session.selected.connect(self._show_tool)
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
        for button in self._street_buttons:
            buttons.addWidget(button)
        buttons.addStretch()
        self._divider.setFixedWidth(2)
        maps = QHBoxLayout()
        maps.setSpacing(0)
        maps.addWidget(self.planned, 1)
        maps.addWidget(self._divider)
        maps.addWidget(self.final, 1)
        beside = QVBoxLayout()
        beside.addWidget(self.hint)
        beside.addLayout(maps, 1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(strip)
        layout.addLayout(beside, 1)

    def _link(self, pane: MapPane, other: MapPane) -> None:
        view = pane.view
        view.view_moved.connect(other.view.set_view)
        view.clicked.connect(self._tools.click)
        view.menu_asked.connect(self._tools.show_menu)
        view.place_moved.connect(self._tools.move)
        view.place_clicked.connect(lambda key: self._session.select([key]))
        view.place_toggled.connect(self._toggle)
        view.sketch_closed.connect(self._tools.finish)
        view.place_opened.connect(lambda _: self._places.open_selection())
        view.place_dropped.connect(partial(self._reorder, pane))

    def _toggle(self, key: str) -> None:
        before = self._session.selection
        self._session.select([other for other in before if other != key] if key in before else [key, *before])

    def _reorder(self, pane: MapPane, stop: str, other: str) -> None:
        if comparison := self._session.comparison:
            source = self._highlighted if pane.key == self._session.shown else None
            move = (route_edits.move_halt_after, pane.key, comparison.problem, stop, other, source)
            self._session.edit_plan(mark("Move a stop"), *move)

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

    def _look_at(self, lat: float, lon: float) -> None:
        for pane in self._panes:
            pane.view.set_view(lat, lon, _TOWN_ZOOM)

    def _fit(self) -> None:
        for pane in self._panes:
            pane.view.fit(list(edits.places(self._session.project).values()))

    def _show_selection(self) -> None:
        for pane in self._panes:
            pane.view.select(self._session.selection, reveal=pane is self.planned)

    def _show_tool(self) -> None:
        if self._tools.hint:
            self.hint.say("hint", self._tools.hint, tr("Finish"), self._tools.finish)
        else:
            self.hint.hide()
        for pane in self._panes:
            pane.view.set_tool(self._tools.pointer)
            pane.view.show_sketch(self._tools.corners)
        streets = self._tools.tool == "sector" or any(point.street for point in self._session.project.points)
        for button in self._street_buttons:
            button.setVisible(streets)
        self._draw_barred()

    def _refresh(self) -> None:
        session = self._session
        self.days.refresh(session.project)
        self._changes_button.setVisible(bool(session.project.previous or session.project.current))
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
        self._draw_live()
        self._show_tool()
        self.highlight(self._highlighted)

    def _draw(self, pane: MapPane, day: ShownDay | None) -> None:
        session = self._session
        project, comparison = session.project, session.comparison
        changes = self.changes.isChecked() and bool(project.previous or project.current) and day is None
        subject = (project, comparison, pane.key, day, session.is_outdated, changes)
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
            scene = partial(
                plan_scene, project, comparison, comparison.results[pane.key], day, changes=changes
            )
            self.worker.submit(lane, scene, show)

    def _draw_live(self, *, again: bool = False) -> None:
        """One live plan is drawn at a time, and those that come meanwhile are passed over for the latest."""
        live = self._session.live
        if live is None and self._live is not None:
            self._live = None
            self.worker.submit("live", lambda _: LiveScene(None), self._show_live)  # after the next scene
        elif live is not None and (again or live[1] is not self._live) and not self.worker.is_busy("live"):
            self._live = live[1]
            self.worker.submit("live", lambda _: _live_scene(*live), self._show_live)

    def _show_live(self, scene: LiveScene) -> None:
        self.planned.view.show_live(scene.json)
        if scene.is_rough:
            self._retrace.start()
        self._draw_live()

    def _draw_barred(self) -> None:
        """While streets are being closed or opened, show those that trucks may not use."""
        wanted = self._session.project if self._tools.tool == "street" else None
        if wanted is not self._barred_on:
            self._barred_on = wanted
            self.worker.submit("barred", lambda _: _barred_lines(wanted), self._show_barred)

    def _show_barred(self, lines: str) -> None:
        for pane in self._panes:
            pane.view.show_barred(lines)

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
            self._look_at(lat, lon)


def _live_scene(problem: Problem, plan: Plan) -> LiveScene:
    distance = format_distance(planned_distance(problem, plan.routes), problem.unit)
    return live_scene(problem, plan, tr("Best so far: {distance}", distance=distance))


def _barred_lines(project: Project | None) -> str:
    if project and isinstance(project.roads, RoadData):
        return json.dumps(way_lines(project.roads, barred_streets(project)))
    return "[]"
