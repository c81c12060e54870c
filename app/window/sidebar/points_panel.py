"""The sidebar's points: a table with search, edited in place."""

from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableView, QVBoxLayout, QWidget

from app.state.labels import lacks_figures
from app.window.map.place_actions import PlaceActions
from app.window.session import Session
from app.window.sidebar.note import Note
from app.window.sidebar.points_model import PointsModel
from app.window.widgets.builders import row, tool_button
from app.window.widgets.tables import style_table
from engine.base.i18n import format_number, tr
from engine.base.units import format_amount
from engine.project.to_problem import due_points


class PointsPanel(QWidget):
    def __init__(self, session: Session, actions: PlaceActions) -> None:
        super().__init__()
        self._session, self._following = session, False
        self.model = PointsModel(session, self)
        self.search = QLineEdit(placeholderText=tr("Search"), clearButtonEnabled=True)
        self.search.textChanged.connect(self.model.search)
        self.table = self._build_table()
        self._actions = actions
        self._note = Note()
        tools = row(self.search, *map(tool_button, (actions.add, actions.edit, actions.skip, actions.delete)))
        tools.setContentsMargins(10, 4, 6, 0)
        tools.setSpacing(1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._note)
        layout.addLayout(tools)
        layout.addWidget(self.table)
        session.selected.connect(self._show_selection)
        session.started.connect(self.search.clear)
        self.model.modelReset.connect(self._show_selection)

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        self._note.show_note(project.note)
        self.model.refresh()
        points = [point for point in project.points if not point.street]
        due, count = [point for point in due_points(project) if not point.street], format_number(len(points))
        if not project.points:
            return tr("none yet"), True
        if not points:
            return (project.depot.label, False) if project.depot else (tr("no depot"), True)
        if len(due) < len(points):
            count = tr("{some} of {all}", some=format_number(len(due)), all=count)
        if any(map(lacks_figures, due)):
            return f"{count} · {tr('amounts missing')}", True
        total = f"{count} · {format_amount(sum(point.mean or 0 for point in due), project.unit)}"
        return (total, False) if project.depot else (f"{total} · {tr('no depot')}", True)

    def _build_table(self) -> QTableView:
        table = QTableView()
        table.setModel(self.model)
        style_table(table, tr("Points"), editable=True)
        table.setMinimumHeight(40)
        table.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # a name often ends in its house number
        header = table.horizontalHeader()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, title in ((1, f"{tr('Amount')} kg"), (2, format_number(1000))):
            header.resizeSection(column, header.fontMetrics().horizontalAdvance(title) + 22)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        table.setSortingEnabled(True)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(self._show_menu)
        table.selectionModel().selectionChanged.connect(self._tell_selection)
        return table

    def _show_menu(self, position: QPoint) -> None:
        menu = self._actions.menu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.table.viewport().mapToGlobal(position))

    def _selected_keys(self) -> list[str]:
        spans = self.table.selectionModel().selection().toList()
        rows = {index for span in spans for index in range(span.top(), span.bottom() + 1)}
        return [self.model.keys[index] for index in sorted(rows)]

    def _tell_selection(self) -> None:
        if not self._following:
            self._session.select(self._selected_keys())

    def _show_selection(self) -> None:
        wanted = set(self._session.selection)
        if wanted == set(self._selected_keys()):
            return
        rows = [index for index, key in enumerate(self.model.keys) if key in wanted]
        selection = QItemSelection()
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            span = [index for _, index in run]
            selection.select(self.model.index(span[0], 0), self.model.index(span[-1], 2))
        self._following = True
        chosen = self.table.selectionModel()
        chosen.select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if rows:
            chosen.setCurrentIndex(self.model.index(rows[0], 0), QItemSelectionModel.SelectionFlag.NoUpdate)
            self.table.scrollTo(chosen.currentIndex())
        self._following = False
