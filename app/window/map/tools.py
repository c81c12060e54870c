"""What a click or a drag on a map does to the project."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QCursor
from PySide6.QtWidgets import QMenu, QWidget

from app.state import edits
from app.window.map.place_actions import PlaceActions
from app.window.session import Session
from app.window.widgets.builders import new_action
from app.window.widgets.icons import icon
from engine.base.i18n import mark, tr
from engine.domain.road_data import RoadData

# Each tool's icon, name and hint.
_TOOLS = {
    "select": ("select", mark("Select, or drag a stop onto another"), ""),
    "add": ("pin", mark("Add a point on the map"), mark("Click the map where the new point is.")),
    "move": ("move", mark("Move points on the map"), mark("Drag a point, the depot or the garage.")),
    "depot": ("depot", mark("Set the depot"), mark("Click the map where the trucks unload: the depot.")),
    "garage": (
        "garage",
        mark("Set the garage"),
        mark("Click the map where the trucks start and end the day."),
    ),
    "street": (
        "closed",
        mark("Close or reopen a street"),
        mark("Click a street to close it or to reopen it."),
    ),
}
_SITES = {"depot": edits.DEPOT_KEY, "garage": edits.GARAGE_KEY}


class MapTools(QObject):
    changed = Signal()

    def __init__(self, owner: QWidget, session: Session, places: PlaceActions) -> None:
        super().__init__(owner)
        self._owner, self._session, self._places = owner, session, places
        self.tool = "select"
        self.actions: dict[str, QAction] = {}
        group = QActionGroup(self)
        for tool, (picture, name, _) in _TOOLS.items():
            keys = "Esc" if tool == "select" else ""
            self.actions[tool] = new_action(group, tr(name), partial(self.choose, tool), icon(picture), keys)
            self.actions[tool].setCheckable(True)
        self.actions[self.tool].setChecked(True)
        session.started.connect(self._start)
        session.changed.connect(self._refresh)
        self._refresh()

    @property
    def hint(self) -> str:
        return "" if self.tool == "select" else tr(_TOOLS[self.tool][2])

    @property
    def pointer(self) -> str:
        """How the map treats the mouse; see `MapView.set_tool`."""
        if self.tool == "select":
            return "reorder" if self._session.is_current else "select"
        return "move" if self.tool == "move" else "pick"

    def choose(self, tool: str) -> None:
        self.tool = tool
        self.actions[tool].setChecked(True)
        self.changed.emit()

    def click(self, lat: float, lon: float) -> None:
        tool = self.tool
        if tool in ("add", *_SITES):
            self.choose("select")
        self._use(tool, lat, lon)

    def move(self, key: str, lat: float, lon: float) -> None:
        self._session.edit(mark("Move a point"), edits.change_places, [key], lat=lat, lon=lon)

    def show_menu(self, lat: float, lon: float, key: str) -> None:
        if key and key not in self._session.selection:
            self._session.select([key])
        menu = self._places.menu(self._owner) if key else self._menu_for_spot(lat, lon)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(QCursor.pos())

    def _menu_for_spot(self, lat: float, lon: float) -> QMenu:
        menu = QMenu(self._owner)
        texts = {
            "add": tr("Add a point here…"),
            "depot": tr("Put the depot here"),
            "garage": tr("Put the garage here"),
            "street": tr("Close or reopen this street"),
        }
        for tool, text in texts.items():
            if self.actions[tool].isEnabled():
                menu.addAction(
                    new_action(menu, text, partial(self._use, tool, lat, lon), icon(_TOOLS[tool][0]))
                )
        if len(self._session.selection) == 1:
            move = partial(self.move, self._session.selection[0], lat, lon)
            menu.addAction(new_action(menu, tr("Move the selected point here"), move, icon("move")))
        return menu

    def _use(self, tool: str, lat: float, lon: float) -> None:
        if tool == "add":
            self._places.add_at(lat, lon)
        elif tool in _SITES:
            self._session.edit(mark("Set a place"), edits.set_yard, _SITES[tool], lat, lon)
        elif tool == "street":
            self._toggle_street(lat, lon)
        else:
            self._session.select([])

    def _toggle_street(self, lat: float, lon: float) -> None:
        roads = self._session.project.roads
        way = roads.way_near(lat, lon) if isinstance(roads, RoadData) else None
        if way is None:
            self._session.noticed.emit(tr("There is no street there. Zoom in, and click on its line."))
            return
        self._session.edit(mark("Close or reopen a street"), edits.toggle_street, way.id)
        name, closed = (
            way.name or tr("a street with no name"),
            way.id in self._session.project.road_rules.closed,
        )
        self._session.noticed.emit(
            tr("Closed: {name}", name=name) if closed else tr("Reopened: {name}", name=name)
        )

    def _start(self) -> None:
        project = self._session.project
        self.choose("depot" if project.points and not project.depot else "select")

    def _refresh(self) -> None:
        project = self._session.project
        for tool, action in self.actions.items():
            usable = isinstance(project.roads, RoadData) if tool == "street" else bool(project.unit)
            action.setEnabled(usable or tool == "select")
        if not self.actions[self.tool].isEnabled():
            self.choose("select")
