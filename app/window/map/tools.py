"""What a click or a drag on a map does to the project."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QCursor
from PySide6.QtWidgets import QMenu, QWidget

from app.state import edits
from app.state.project_scene import barred_streets
from app.state.sectors import sector_of
from app.window.map.place_actions import PlaceActions
from app.window.session import Session
from app.window.widgets.builders import new_action
from app.window.widgets.icons import icon
from app.window.widgets.messages import ask
from app.window.widgets.progress_dialog import run_with_progress
from engine.base.i18n import mark, tr
from engine.domain.road_data import RoadData

# Each tool's icon, name and hint.
_TOOLS = {
    "select": ("select", mark("Select, or drag a stop onto another"), ""),
    "add": ("pin", mark("Add a point on the map"), mark("Click the map where the new point is.")),
    "move": ("move", mark("Move points on the map"), mark("Drag a point, a site or a garage.")),
    "depot": (
        "depot",
        mark("Set the depot, or add an unloading site"),
        mark("Click the map where the trucks unload."),
    ),
    "garage": (
        "garage",
        mark("Set or add a garage"),
        mark("Click the map where the trucks start and end the day."),
    ),
    "street": (
        "closed",
        mark("Close or open a street"),
        mark("Click a street to close it, or a dotted one to open it to trucks. Click again to undo."),
    ),
    "sector": (
        "sector",
        mark("Draw a sector"),
        mark("Click round the neighbourhood, and end on the first corner. Right-click to go back."),
    ),
    "collect": (
        "street",
        mark("Take streets in or out"),
        mark("Click a street to take it in or out. To move streets, first select their new sector."),
    ),
}
_STREET_TOOLS = ("sector", "collect")
_YARDS = {"depot": edits.DEPOT_KEY, "garage": edits.GARAGE_KEY}


class MapTools(QObject):
    changed = Signal()
    ring_drawn = Signal()
    """The ring is in `corners`, where it stays until another tool is chosen."""
    street_picked = Signal(float, float)
    yard_placed = Signal(float, float)
    place_sought = Signal(float, float)
    """The maps are to look at this place."""

    def __init__(self, owner: QWidget, session: Session, places: PlaceActions) -> None:
        super().__init__(owner)
        self._owner, self._session, self._places = owner, session, places
        self.tool = "select"
        self.corners: list[tuple[float, float]] = []
        """The (lon, lat) of a sector that is being drawn."""
        self._all: dict[str, QAction] = {}
        group = QActionGroup(self)
        for tool, (picture, name, _) in _TOOLS.items():
            keys = "Esc" if tool == "select" else ""
            self._all[tool] = new_action(group, tr(name), partial(self.choose, tool), icon(picture), keys)
            self._all[tool].setCheckable(True)
        self.actions = {tool: action for tool, action in self._all.items() if tool not in _STREET_TOOLS}
        self.for_streets = {tool: self._all[tool] for tool in _STREET_TOOLS}
        self.actions[self.tool].setChecked(True)
        session.started.connect(self._start)
        session.changed.connect(self._refresh)
        self._refresh()

    @property
    def hint(self) -> str:
        if self.tool == "collect" and (name := sector_of(self._session.project, self._session.selection)):
            return tr(
                "Click a street to put it in {name}. A click on one of its own takes it out.", name=name
            )
        return "" if self.tool == "select" else tr(_TOOLS[self.tool][2])

    @property
    def pointer(self) -> str:
        """How the map treats the mouse; see `MapView.set_tool`."""
        if self.tool == "select":
            return "reorder" if self._session.is_current else "select"
        return {"move": "move", "sector": "draw"}.get(self.tool, "pick")

    def choose(self, tool: str) -> None:
        self.tool, self.corners = tool, []
        self._all[tool].setChecked(True)
        self.changed.emit()

    def finish(self) -> None:
        """Close the ring that is being drawn, or else put the tool down."""
        if len(self.corners) > 2:
            self.ring_drawn.emit()
        else:
            self.choose("select")

    def click(self, lat: float, lon: float) -> None:
        tool = self.tool
        if tool in ("add", *_YARDS):
            self.choose("select")
        self._use(tool, lat, lon)

    def move(self, key: str, lat: float, lon: float) -> None:
        self._session.edit(mark("Move a point"), edits.change_places, [key], lat=lat, lon=lon)

    def show_menu(self, lat: float, lon: float, key: str) -> None:
        if self.tool == "sector":
            self.corners = self.corners[:-1]
            self.changed.emit()
            return
        if key and key not in self._session.selection:
            self._session.select([key])
        menu = self._places.menu(self._owner) if key else QMenu(self._owner)
        place = edits.places(self._session.project).get(key)
        if place is None or place.street:
            menu.addSeparator()
            self._add_spot_actions(menu, lat, lon)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(QCursor.pos())

    def _add_spot_actions(self, menu: QMenu, lat: float, lon: float) -> None:
        project = self._session.project
        texts = {
            "add": tr("Add a point here…"),
            "depot": tr("Unload here…") if project.depot else tr("Put the depot here"),
            "garage": tr("Put a garage here…") if project.fleet.garages else tr("Put the garage here"),
            "street": tr("Close or open this street"),
            "collect": tr("Take this street in or out"),
        }
        for tool, text in texts.items():
            if self._all[tool].isEnabled():
                menu.addAction(
                    new_action(menu, text, partial(self._use, tool, lat, lon), icon(_TOOLS[tool][0]))
                )
        selected = self._places.selected()
        if len(selected) == 1 and not any(place.street for place in selected.values()):
            move = partial(self.move, next(iter(selected)), lat, lon)
            menu.addAction(new_action(menu, tr("Move the selected point here"), move, icon("move")))

    def _use(self, tool: str, lat: float, lon: float) -> None:
        if tool == "add":
            self._places.add_at(lat, lon)
        elif tool in _YARDS:
            self._put_yard(_YARDS[tool], lat, lon)
        elif tool == "street":
            self._toggle_street(lat, lon)
        elif tool == "collect":
            self.street_picked.emit(lat, lon)
        elif tool == "sector":
            self.corners.append((lon, lat))
            self.changed.emit()
        else:
            self._session.select([])

    def _put_yard(self, kind: str, lat: float, lon: float) -> None:
        """Where there is one already, ask whether to move it (the selected one, if any) or to add."""
        known = edits.yards(self._session.project)
        key = next((key for key in self._session.selection if key in known and key.startswith(kind)), kind)
        answer: int | None = 0
        if key in known:
            another = tr("Add an unloading site…") if edits.is_site(kind) else tr("Add a garage…")
            question = tr("Move “{name}” here, or keep it and add another?", name=known[key].label)
            answer = ask(self._owner, question, tr("Move it here"), another)
        if answer == 0:
            self._session.edit(mark("Set a place"), edits.set_yard, key, lat, lon)
        elif answer == 1:
            self._places.add_yard_at(kind, lat, lon)
        if edits.yards(self._session.project) != known:
            self.yard_placed.emit(lat, lon)

    def _toggle_street(self, lat: float, lon: float) -> None:
        project = self._session.project
        roads, before = project.roads, project.road_rules
        way = roads.way_near(lat, lon) if isinstance(roads, RoadData) else None
        if way is None:
            self._session.noticed.emit(tr("There is no street there. Zoom in, and click on its line."))
            return
        barred = run_with_progress(self._owner, tr("Reading the roads…"), lambda _: barred_streets(project))
        if barred is None:
            return
        self._session.edit(
            mark("Close or open a street"), edits.toggle_street, way.id, barred=way.id in barred
        )
        rules = self._session.project.road_rules
        if way.id in rules.closed | before.opened:
            text = mark("Closed: {name}")
        else:
            text = mark("Opened to trucks: {name}") if way.id in rules.opened else mark("Reopened: {name}")
        self._session.noticed.emit(tr(text, name=way.name or tr("a street with no name")))

    def _start(self) -> None:
        project = self._session.project
        self.choose("depot" if project.points and not project.depot else "select")

    def _refresh(self) -> None:
        project = self._session.project
        on_roads = isinstance(project.roads, RoadData)
        usable = {
            "select": True,
            "street": on_roads,
            "collect": on_roads and any(point.street for point in project.points),
        }
        for tool, action in self._all.items():
            action.setEnabled(usable.get(tool, bool(project.unit)))
        if not self._all[self.tool].isEnabled():
            self.choose("select")
