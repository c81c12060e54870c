"""The form and the paper of the drivers' sheets, as the planner last chose them."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from app.system.preferences import remember, remembered
from app.window.widgets.builders import row
from engine.base.i18n import tr
from engine.export.paper import FORMS, PAPERS, local_paper


class SheetChoices(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.form = self._box("sheets", tr("Form of the sheets"), FORMS)
        self.paper = self._box("paper", tr("Paper"), PAPERS)
        self.setLayout(row(self.form, self.paper))
        self.recall()

    @property
    def chosen(self) -> tuple[str, str]:
        return self.form.currentData(), self.paper.currentData()

    def recall(self) -> None:
        for box, key, usual in ((self.form, "sheets", "short"), (self.paper, "paper", local_paper())):
            index = box.findData(remembered(key))
            box.setCurrentIndex(index if index >= 0 else box.findData(usual))

    def _box(self, key: str, name: str, choices: dict[str, str]) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(name)
        box.setToolTip(name)
        for choice, title in choices.items():
            box.addItem(tr(title), choice)
        box.activated.connect(lambda: remember(key, box.currentData()))
        box.activated.connect(self.changed)
        return box
