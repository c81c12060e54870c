"""The containers that are nearly always almost empty, or full."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from app.window.widgets.builders import label
from app.window.widgets.tables import LEFT, cell, set_headings, set_rows, style_table
from engine.base.i18n import format_number, tr, trn
from engine.domain.project import Project
from engine.history.fullness import Misfit


class ContainersTab(QWidget):
    def __init__(self, find: Callable[[str], object]) -> None:
        super().__init__()
        self._misfits: Sequence[Misfit] = ()
        self.hint, self.table = label(wrap=True), QTableWidget()
        style_table(self.table, tr("Empty or full"))
        figures = map(cell, (tr("Usual fill"), tr("Records"), tr("Collections a week")))
        set_headings(self.table, [cell(tr("Point"), LEFT), *figures, cell(tr("What would suit it"), LEFT)], 4)
        self.table.cellActivated.connect(lambda row, _: find(self._misfits[row].point.id))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 12, 12, 8)
        layout.setSpacing(10)
        layout.addWidget(self.hint)
        layout.addWidget(self.table, 1)

    def show_misfits(self, project: Project, misfits: Sequence[Misfit]) -> None:
        self._misfits = misfits
        if misfits:
            text = tr(
                "These are nearly always full, or almost empty. Double-click one to select it on the map."
            )
        elif project.history.records and (project.history.sizes or any(p.size for p in project.points)):
            text = tr("No container is nearly always full, or almost empty.")
        else:
            text = tr("This needs records of single points, and the sizes of their containers.")
        self.hint.setText(text)
        self.table.horizontalHeader().setVisible(bool(misfits))
        set_rows(self.table, list(map(_row, misfits)))


def _row(misfit: Misfit) -> list[QTableWidgetItem]:
    if misfit.enough > 7:
        advice = tr("A larger container, or a second one")
    else:
        advice = trn("{count} collection a week", "{count} collections a week", misfit.enough)
    return [
        cell(misfit.point.label, LEFT),
        cell(f"{format_number(100 * misfit.fill)}%"),
        cell(format_number(misfit.records)),
        cell(format_number(misfit.weekly, 1)),
        cell(advice, LEFT),
    ]
