"""The dialog for the trucks and the rules of their day."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QGroupBox, QVBoxLayout, QWidget

from app.window.fleet.day_form import DayForm
from app.window.fleet.garage_box import GarageBox
from app.window.fleet.truck_table import NAME, TruckTable
from app.window.widgets.builders import button, label, row
from app.window.widgets.messages import ask
from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.fleet import Fleet
from engine.domain.project import Project


def edit_fleet(parent: QWidget | None, project: Project) -> Fleet | None:
    """The fleet as the planner leaves it, or None after Cancel."""
    editor = FleetEditor(parent, project)
    fleet = editor.fleet if editor.exec() else None
    editor.deleteLater()
    return fleet


class FleetEditor(QDialog):
    def __init__(self, parent: QWidget | None, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Trucks and working day"))
        self.fleet = project.fleet
        limited = {number for point in project.points for number in point.trucks}
        self._last_named = max({0, *limited, *project.day.broken, *(route.truck for route in project.locked)})
        self.table = TruckTable(project.fleet.trucks, project.unit)
        self.add_button = button(tr("Add a truck"), self._add)
        self.remove_button = button(tr("Remove"), self._remove)
        self.day = DayForm(project.fleet)
        self.garage = GarageBox(project)
        self.message = label(role="warning", wrap=True)
        self.message.hide()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        trucks = QGroupBox(tr("Trucks"))
        inside = QVBoxLayout(trucks)
        inside.addWidget(self.table)
        hint = label(tr("Untick a truck's days off."), role="muted")
        inside.addLayout(row(self.add_button, self.remove_button, None, hint))
        grid = QGridLayout(self)
        grid.addWidget(trucks, 0, 0, 1, 2)
        grid.addWidget(self.day, 1, 0)
        grid.addWidget(self.garage, 1, 1)
        grid.addWidget(self.message, 2, 0, 1, 2)
        grid.addWidget(buttons, 3, 0, 1, 2)
        grid.setRowStretch(0, 4)
        grid.setRowStretch(1, 5)
        grid.setColumnStretch(1, 1)
        self.resize(820, 620)
        self._show_row(0)

    def accept(self) -> None:
        self.table.setCurrentIndex(self.table.rootIndex())  # takes in a cell that is still being typed
        try:
            fleet = replace(self.fleet, trucks=self.table.trucks(), garage=self.garage.garage())
            self.fleet = self.day.applied_to(fleet)
        except InputError as error:
            self.message.setText(str(error))
            self.message.show()
        else:
            super().accept()

    def _add(self) -> None:
        self.table.add(replace(self.table.truck(self.table.currentRow() % self.table.rowCount()), name=""))
        self._show_row(self.table.rowCount() - 1)

    def _remove(self) -> None:
        index = self.table.currentRow() % self.table.rowCount()
        if index < self._last_named:
            warning = tr(
                "Points, locked trips or today's breakdowns name trucks by number, and removing this truck "
                "changes which truck those numbers mean. To keep the numbers, untick all its days instead."
            )
            if ask(self, warning, tr("Remove")) is None:
                return
        self.table.removeRow(index)
        self._show_row(min(index, self.table.rowCount() - 1))

    def _show_row(self, index: int) -> None:
        self.table.setCurrentCell(index, NAME)
        self.add_button.setEnabled(self.table.rowCount() < limits.TRUCKS)
        self.remove_button.setEnabled(self.table.rowCount() > 1)
