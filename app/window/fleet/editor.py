"""The dialog for the trucks and the rules of their day."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QGroupBox, QVBoxLayout, QWidget

from app.state import edits
from app.window.fleet.day_form import DayForm
from app.window.fleet.truck_table import NAME, TruckTable
from app.window.session import Session
from app.window.widgets import file_dialogs
from app.window.widgets.builders import button, label, ok_or_cancel, row, tooltip
from app.window.widgets.fields import commit_typing
from app.window.widgets.messages import ask, without_options
from app.window.widgets.progress_dialog import run_with_progress
from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import mark, tr
from engine.domain.point import list_points
from engine.domain.project import Project


def edit_fleet(parent: QWidget, session: Session) -> None:
    editor = FleetEditor(parent, session.project)
    if editor.exec():
        session.edit(mark("Change the trucks"), edits.set_fleet, editor.fleet, editor.table.numbers())
    editor.deleteLater()


def may_keep_only(parent: QWidget, project: Project, numbers: list[int]) -> bool:
    """Ask first, where some points allow none but the trucks that would go."""
    if not (points := edits.points_left_without_truck(project, numbers)):
        return True
    question = tr(
        "Only trucks that you are removing may serve these points: {points}. Let any truck serve them?",
        points=list_points(points),
    )
    return ask(parent, question, tr("Let any truck serve them")) == 0


class FleetEditor(QDialog):
    def __init__(self, parent: QWidget | None, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Trucks and working day"))
        self._project, self.fleet = project, project.fleet
        self.table = TruckTable(project.fleet, project.unit)
        self.add_button = button(tr("Add a truck"), self._add)
        self.remove_button = button(tr("Remove"), self._remove)
        self.load_button = button(tr("Load a spreadsheet…"), self._load)
        tip = tr(
            "A row for each truck: name and capacity, and if you wish garage, start, shift and days off."
        )
        self.load_button.setToolTip(tooltip(tip))
        self.day = DayForm(project)
        self.day.hours_changed.connect(self._show_usual_hours)
        self.message = label(role="warning", wrap=True)
        self.message.hide()

        trucks = QGroupBox(tr("Trucks"))
        inside = QVBoxLayout(trucks)
        inside.addWidget(self.table)
        hint = label(tr("Type a truck's own hours, and untick its days off."), role="muted")
        inside.addLayout(row(self.add_button, self.remove_button, self.load_button, None, hint))
        layout = QVBoxLayout(self)
        layout.addWidget(trucks, 1)
        for widget in (self.day, self.message, ok_or_cancel(self)):
            layout.addWidget(widget)
        self.resize(920, 580)
        self._widen()
        self._show_usual_hours()
        self._show_row(0)

    def accept(self) -> None:
        self.table.setCurrentIndex(self.table.rootIndex())  # takes in a cell that is still being typed
        commit_typing()
        try:
            # The trucks' own shifts are checked against the new break, not the old.
            fleet = self.day.applied_to(replace(self.fleet, trucks=self.table.trucks(), break_length=0))
        except InputError as error:
            self._say(str(error))
            return
        if may_keep_only(self, self._project, list(self.table.numbers())):
            self.fleet = fleet
            super().accept()

    def _add(self) -> None:
        try:
            self.table.add(replace(self.table.truck(self._row()), name=""))
        except InputError as error:
            self._say(str(error))
        else:
            self._show_row(self.table.rowCount() - 1)

    def _remove(self) -> None:
        index = self._row()
        self.table.removeRow(index)
        self._show_row(min(index, self.table.rowCount() - 1))

    def _load(self) -> None:
        from engine.points.fleet_file import read_fleet

        path = file_dialogs.file_to_open(self, tr("Open a list of trucks"), file_dialogs.TABLES)
        if path and (
            read := run_with_progress(self, tr("Opening…"), lambda _: read_fleet(path, self._project))
        ):
            self.fleet, warnings = read  # a truck that is kept at a site brings a garage with it
            self.table.replace_all(self.fleet)
            self._widen()
            self._show_row(0)
            self._say("\n".join(warnings))

    def _widen(self) -> None:
        if self.fleet.other_garages:
            self.resize(max(self.width(), 1040), self.height())

    def _say(self, text: str) -> None:
        self.message.setText(without_options(text))
        self.message.setVisible(bool(text))

    def _row(self) -> int:
        return self.table.currentRow() % self.table.rowCount()

    def _show_usual_hours(self) -> None:
        self.table.show_usual_hours(*self.day.hours())

    def _show_row(self, index: int) -> None:
        self.table.setCurrentCell(index, NAME)
        self.add_button.setEnabled(self.table.rowCount() < limits.TRUCKS)
        self.remove_button.setEnabled(self.table.rowCount() > 1)
