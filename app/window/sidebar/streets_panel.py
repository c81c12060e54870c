"""The sidebar's streets: a row for each sector."""

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import QMenu, QTableWidget, QVBoxLayout, QWidget

from app.state.labels import lacks_figures
from app.state.sectors import sector_of, streets_by_sector
from app.window.map.place_actions import PlaceActions
from app.window.session import Session
from app.window.sidebar.note import Note
from app.window.streets.actions import StreetActions
from app.window.streets.dialogs import days_text
from app.window.widgets.builders import new_action, row, tool_button
from app.window.widgets.icons import icon, swatch
from app.window.widgets.tables import LEFT, cell, set_headings, set_rows, style_table
from engine.base.i18n import tr, trn
from engine.base.units import format_amount, format_distance
from engine.domain.point import Point
from engine.domain.project import Project
from engine.export.palette import route_colour
from engine.project.to_problem import due_points


class StreetsPanel(QWidget):
    def __init__(self, session: Session, actions: StreetActions, places: PlaceActions) -> None:
        super().__init__()
        self._session = session
        self._sectors: dict[str, list[Point]] = {}
        self._coloured = True
        self.note = Note()
        self.table = table = QTableWidget()
        style_table(table, tr("Sectors"))
        table.setMinimumHeight(40)
        titles = [cell(tr("Sector"), LEFT), cell(tr("Days"), LEFT), cell(tr("Length")), cell(tr("Amount"))]
        set_headings(table, titles, 0)
        table.itemSelectionChanged.connect(self._tell_selection)
        table.itemActivated.connect(lambda _: actions.edit.trigger())
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(self._show_menu)
        self._menu = QMenu(self)
        rules = new_action(self, tr("Trucks, hours and notes…"), places.open_selection)
        self._menu.addActions([actions.edit, rules, places.skip, places.done, actions.move, actions.remove])
        more = tool_button(new_action(self, tr("More"), lambda: None, icon("more")))
        more.setMenu(QMenu(more))
        more.menu().addActions([actions.load, actions.make, actions.keep])
        more.setPopupMode(more.ToolButtonPopupMode.InstantPopup)
        others = map(tool_button, (actions.draw, actions.edit, actions.remove))
        amounts = tool_button(actions.amounts, text=True)
        amounts.setProperty("role", "framed")  # above a table, bare words pass for its title
        tools = row(amounts, None, *others, more)
        tools.setContentsMargins(4, 4, 6, 0)
        tools.setSpacing(1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.note)
        layout.addLayout(tools)
        layout.addWidget(table)
        session.selected.connect(self._show_selection)

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        sectors = streets_by_sector(project)
        self.note.show_note(project.note)
        # Under a plan, the map's colours are those of the trips.
        coloured = self._session.comparison is None or self._session.is_outdated
        if (list(sectors.items()), coloured) != (list(self._sectors.items()), self._coloured):
            self._sectors, self._coloured = sectors, coloured
            self._fill(project)
        due = [point for point in due_points(project) if point.street]
        count = trn("{count} sector", "{count} sectors", len(sectors))
        if any(map(lacks_figures, due)):
            return f"{count} · {tr('amounts missing')}", True
        return " · ".join([count, *_totals(project, due)]), False

    def _fill(self, project: Project) -> None:
        rows = []
        for index, (name, streets) in enumerate(self._sectors.items()):
            days = days_text(frozenset().union(*(street.days for street in streets)))
            title = cell(name, LEFT, f"{name}\n{trn('{count} street', '{count} streets', len(streets))}")
            if self._coloured:
                title.setIcon(swatch(route_colour(index)))
            rows.append([title, cell(days, LEFT), *map(cell, _totals(project, streets))])
        with QSignalBlocker(self.table):
            set_rows(self.table, rows)
        self.table.setColumnHidden(1, not any(cells[1].text() for cells in rows))
        self._show_selection()

    def _show_menu(self, position: QPoint) -> None:
        if self.table.selectedItems():
            self._tell_selection()
            self._menu.popup(self.table.viewport().mapToGlobal(position))

    def _tell_selection(self) -> None:
        items = self.table.selectedItems()
        streets = list(self._sectors.values())[items[0].row()] if items else []
        self._session.select(street.id for street in streets)

    def _show_selection(self) -> None:
        name = sector_of(self._session.project, self._session.selection)
        with QSignalBlocker(self.table):
            if name in self._sectors:
                self.table.selectRow(list(self._sectors).index(name))
            else:
                self.table.clearSelection()


def _totals(project: Project, streets: list[Point]) -> tuple[str, str]:
    length = format_distance(sum(point.street.road_length for point in streets if point.street), project.unit)
    if any(map(lacks_figures, streets)):
        return length, "?"
    return length, format_amount(sum(point.mean or 0 for point in streets), project.unit)
