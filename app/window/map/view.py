"""One map. It draws the scenes of `app.state.map_scene` and reports what the planner does on it."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QUrl, Signal, Slot
from PySide6.QtGui import QDesktopServices, QPalette
from PySide6.QtWebChannel import QWebChannel
from PySide6.QtWebEngineCore import QWebEnginePage, QWebEngineSettings
from PySide6.QtWebEngineWidgets import QWebEngineView
from PySide6.QtWidgets import QWidget

from app.state.map_scene import bounds_of, preview_scene
from app.window.map.page import map_page
from app.window.map.tile_requests import map_profile, tile_template
from app.window.widgets.builders import is_dark
from app.window.worker import Worker
from engine.base.i18n import tr
from engine.domain.point import Point

_STEADY = ("scene", "live", "highlight", "tool")
"""Parts of the state that the page never changes by itself, and so need not be sent twice."""


class _Page(QWebEnginePage):
    def acceptNavigationRequest(
        self, url: QUrl | str, kind: QWebEnginePage.NavigationType, is_main_frame: bool
    ) -> bool:
        if kind == QWebEnginePage.NavigationType.NavigationTypeLinkClicked:
            QDesktopServices.openUrl(url)
            return False
        return True


class _Bridge(QObject):
    """The page's way to Python: each event is a name and its arguments."""

    heard = Signal(str)

    @Slot(str)
    def send(self, message: str) -> None:
        self.heard.emit(message)


class MapView(QWebEngineView):
    """Positions are latitude, then longitude. A place is named by its id in the scene."""

    clicked = Signal(float, float)
    place_clicked = Signal(str)
    place_toggled = Signal(str)
    """A click with Shift or Ctrl."""
    place_opened = Signal(str)
    place_moved = Signal(str, float, float)
    place_dropped = Signal(str, str)
    """A stop, and the stop that it was dropped on."""
    menu_asked = Signal(float, float, str)
    """A spot, and the place under the pointer, if any."""
    view_moved = Signal(float, float, float)
    """The new centre and zoom."""
    sketch_closed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.is_ready = False
        self._state: dict[str, str] = {}
        self._tiles = True
        page = _Page(map_profile(), self)
        page.settings().setAttribute(QWebEngineSettings.WebAttribute.LocalContentCanAccessFileUrls, True)
        page.settings().setAttribute(QWebEngineSettings.WebAttribute.LocalContentCanAccessRemoteUrls, True)
        page.settings().setAttribute(QWebEngineSettings.WebAttribute.FocusOnNavigationEnabled, False)
        page.setBackgroundColor(self.palette().color(QPalette.ColorRole.Window))
        bridge, channel = _Bridge(self), QWebChannel(self)
        # An event may open a dialog, and inside the page's own call that would freeze every map.
        bridge.heard.connect(self._hear, Qt.ConnectionType.QueuedConnection)
        channel.registerObject("bridge", bridge)
        page.setWebChannel(channel)
        page.renderProcessTerminated.connect(self._recover, Qt.ConnectionType.QueuedConnection)
        self.setPage(page)
        # Qt remakes a window that gets its first web page after it is shown, which looks like a restart.
        self.load(QUrl("about:blank"))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAcceptDrops(False)
        self.setMinimumSize(200, 140)
        self._configure()
        self._worker = Worker(self)
        self._worker.submit("page", lambda _: map_page(), self._load)

    def show_points(self, points: Sequence[Point]) -> None:
        """Preview points, all in view."""
        self.show_scene(preview_scene(points))
        self.fit(points)

    def show_scene(self, scene: str) -> None:
        self._set("scene", scene)
        self._set("waiting", "false")

    def await_scene(self) -> None:
        """Fade what is shown until the next scene comes."""
        self._set("waiting", "true")

    def show_live(self, plan: str | None) -> None:
        """Lay a search's best plan so far over the scene, or take it away."""
        self._set("live", plan or "null")

    def show_barred(self, lines: str) -> None:
        self._set("barred", lines)

    def show_sketch(self, corners: Sequence[tuple[float, float]]) -> None:
        """The (lon, lat) of the corners of a ring that is being drawn."""
        self._set("sketch", json.dumps(corners))

    def show_streets(self, streets: str) -> None:
        self._set("streets", streets)

    def fit(self, points: Sequence[Point]) -> None:
        self._set("view", json.dumps({"bounds": bounds_of(points)}))

    def set_view(self, lat: float, lon: float, zoom: float) -> None:
        self._set("view", json.dumps({"centre": [lat, lon], "zoom": zoom}))

    def select(self, ids: Iterable[str], *, reveal: bool = True) -> None:
        """Ring some places and, if the first is out of view, bring it in."""
        self._set("selection", json.dumps({"ids": list(ids), "reveal": reveal}))

    def highlight(self, route: int | None) -> None:
        """Fade every route but one."""
        self._set("highlight", json.dumps(route))

    def set_tool(self, tool: str) -> None:
        """`select`, `reorder` (stops are dropped on stops), `move` (places are dragged), `pick`, `draw`."""
        self._set("tool", json.dumps(tool))

    def allow_tiles(self, allowed: bool) -> None:
        if allowed != self._tiles:
            self._tiles = allowed
            self._configure()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_worker"):
            self._configure()
        super().changeEvent(event)

    def _configure(self) -> None:
        texts = {
            "zoomIn": tr("Zoom in"),
            "zoomOut": tr("Zoom out"),
            "fit": tr("Show everything"),
            "credit": tr("© OpenStreetMap contributors"),
        }
        tiles = tile_template() if self._tiles else None
        options = {"dark": is_dark(), "tiles": tiles, "font": self.font().family(), "texts": texts}
        self._set("options", json.dumps(options))

    def _load(self, page: Path) -> None:
        self.load(QUrl.fromLocalFile(page))

    def _recover(self, status: QWebEnginePage.RenderProcessTerminationStatus) -> None:
        # A page that never came up would only fail again.
        if self.is_ready and status != status.NormalTerminationStatus:
            self.is_ready = False
            self.reload()

    def _set(self, part: str, value: str) -> None:
        """Send a part of the state, as JSON. It is kept, for a page that is not up yet or starts again."""
        if self._state.get(part) == value and part in _STEADY:
            return
        self._state[part] = value
        if self.is_ready:
            self.page().runJavaScript(f"coleta.{part}({value})")

    def _hear(self, message: str) -> None:
        name, *arguments = json.loads(message)
        if name == "ready":
            self.is_ready = True
            kept, self._state = self._state, {}
            for part, value in kept.items():
                self._set(part, value)
        else:
            getattr(self, name).emit(*arguments)
