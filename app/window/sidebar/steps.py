"""The numbered steps down the left. One is open at a time, and each shut one says where it stands."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QScrollArea, QVBoxLayout, QWidget

from app.window.importing.actions import Inputs
from app.window.map.place_actions import PlaceActions
from app.window.map.tools import MapTools
from app.window.session import Session
from app.window.sidebar.advanced_panel import AdvancedPanel
from app.window.sidebar.day_panel import DayPanel
from app.window.sidebar.points_panel import PointsPanel
from app.window.sidebar.roads_panel import RoadsPanel
from app.window.sidebar.streets_panel import StreetsPanel
from app.window.sidebar.trucks_panel import TrucksPanel
from app.window.streets.actions import StreetActions
from app.window.widgets.builders import tooltip
from app.window.widgets.icons import icon
from app.window.widgets.tables import LEFT, RIGHT
from app.window.widgets.theme import colour
from engine.base.i18n import tr

Panel = StreetsPanel | PointsPanel | RoadsPanel | TrucksPanel | DayPanel | AdvancedPanel


class Heading(QAbstractButton):
    """A step's number, its title and a summary, which is amber when it needs the planner's eye."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setText(title)
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFixedHeight(self.fontMetrics().height() + 14)
        self.summary, self._number, self._urgent = "", "", False

    def set_number(self, number: int, *, shown: bool) -> None:
        self._number = str(number) if shown else ""
        self.setShortcut(f"Ctrl+{number}")

    def summarise(self, summary: str, urgent: bool) -> None:
        self.summary, self._urgent = summary, urgent
        self.setToolTip(tooltip(summary))
        self.setAccessibleDescription(summary)
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(
                self.rect(), colour("hover" if self.underMouse() or self.hasFocus() else "window")
            )
            painter.fillRect(0, self.height() - 1, self.width(), 1, colour("edge"))
            middle = self.height() // 2
            icon("down" if self.isChecked() else "right", "muted").paint(
                painter, QRect(self.width() - 22, middle - 8, 16, 16)
            )
            self._paint_summary(painter, self._paint_title(painter, QRect(10, middle - 9, 18, 18)))

    def _paint_title(self, painter: QPainter, badge: QRect) -> int:
        font = self.font()
        font.setBold(True)
        painter.setFont(font)
        if self._number:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour("accent" if self.isChecked() else "tint"))
            painter.drawEllipse(badge)
            painter.setPen(colour("on_accent" if self.isChecked() else "accent"))
            painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, self._number)
        painter.setPen(colour("text"))
        painter.drawText(self.rect().adjusted(36, 0, 0, 0), LEFT, self.text())
        return 48 + painter.fontMetrics().horizontalAdvance(self.text())

    def _paint_summary(self, painter: QPainter, left: int) -> None:
        room = self.rect().adjusted(left, 0, -28, 0)
        painter.setFont(self.font())
        painter.setPen(colour("warning" if self._urgent else "muted"))
        text = self.fontMetrics().elidedText(self.summary, Qt.TextElideMode.ElideRight, room.width())
        painter.drawText(room, RIGHT, text)


class Sidebar(QFrame):
    """Each panel's `refresh` shows the project, and returns its summary and whether that is urgent."""

    def __init__(
        self,
        session: Session,
        inputs: Inputs,
        places: PlaceActions,
        tools: MapTools,
        plan: Callable[[], object],
    ) -> None:
        super().__init__()
        self.setProperty("role", "sheet")
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 42)
        self._session = session
        self.street_actions = StreetActions(self, session, inputs, places, tools)
        self.streets = StreetsPanel(session, self.street_actions, places)
        self.points = PointsPanel(session, places)
        self.roads = RoadsPanel(session, inputs, tools)
        self.trucks = TrucksPanel(session, tools)
        self.day = DayPanel(session, plan)
        self.advanced = AdvancedPanel(session)
        self.headings: dict[Panel, Heading] = {
            self.streets: Heading(tr("Streets")),
            self.points: Heading(tr("Points")),
            self.roads: Heading(tr("Roads")),
            self.trucks: Heading(tr("Trucks")),
            self.day: Heading(tr("Day")),
            self.advanced: Heading(tr("Advanced")),
        }
        self._bodies: dict[Panel, QWidget] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for panel, heading in self.headings.items():
            body = self._bodies[panel] = panel if panel in (self.streets, self.points) else _scrolled(panel)
            heading.clicked.connect(lambda _=False, panel=panel: self._toggle(panel))
            layout.addWidget(heading)
            layout.addWidget(body, 1)
        self.open(self._first)
        self.street_actions.wanted.connect(lambda: self.open(self.streets))
        session.started.connect(self._open_first)  # a lambda would outlive the sidebar
        session.changed.connect(self._refresh)
        self._refresh()

    @property
    def _first(self) -> Panel:
        """Streets are a step only in a project that has some."""
        project = self._session.project
        return self.streets if project.unit and any(point.street for point in project.points) else self.points

    def open(self, chosen: Panel) -> None:
        for panel, heading in self.headings.items():
            heading.setChecked(panel is chosen)
            self._bodies[panel].setVisible(panel is chosen)

    def search(self) -> None:
        self.open(self.points)
        self.points.search.setFocus()
        self.points.search.selectAll()

    def _open_first(self) -> None:
        self.open(self._first)

    def _toggle(self, panel: Panel) -> None:
        self.open(panel if self.headings[panel].isChecked() else self._first)

    def _refresh(self) -> None:
        steps = list(self.headings)[self._first is not self.streets :]
        self.headings[self.streets].setVisible(self.streets in steps)
        if not any(self.headings[panel].isChecked() for panel in steps):
            self.open(self.points)
        for number, panel in enumerate(steps, 1):
            self.headings[panel].set_number(number, shown=panel is not self.advanced)
            self.headings[panel].summarise(*panel.refresh())


def _scrolled(panel: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(panel)
    panel.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area
