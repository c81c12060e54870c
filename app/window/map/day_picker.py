"""Chooses the day on which the second map plays a plan."""

import datetime as dt

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from app.state.plan_scene import ShownDay
from app.window.widgets.builders import row
from app.window.widgets.fields import Choice, Number
from engine.base.i18n import format_date, tr
from engine.domain.history import History
from engine.domain.project import Project


class DayPicker(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._kind: str | dt.date = "bad"
        self._history = History()
        self._recorded: list[tuple[object, str]] = []
        self.kinds = Choice(self._choose, letters=13)
        self.kinds.setAccessibleName(tr("The day shown"))
        self.kinds.setToolTip(tr("The day shown. Only 1 day in 20 ends longer than the bad one."))
        self.number = Number(1, 1, lambda _: self.changed.emit())
        self.number.setAccessibleName(tr("a simulated day"))
        self.number.setMaximumWidth(70)
        self.setLayout(row(self.kinds, self.number))

    @property
    def day(self) -> ShownDay:
        if isinstance(self._kind, dt.date):
            return self._history.on(self._kind)
        if self._kind == "simulated":
            return int(self.number.value()) - 1
        return "bad" if self._kind == "bad" else "average"

    def refresh(self, project: Project) -> None:
        if project.history is not self._history:
            self._history, dates = project.history, project.history.dates
            self._recorded = [(date, format_date(date)) for date in reversed(dates)]
            if isinstance(self._kind, dt.date) and self._kind not in dates:
                self._kind = "bad"
        self.number.setMaximum(project.settings.days)
        self._show()

    def _choose(self, kind: str | dt.date) -> None:
        self._kind = kind
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        made_up = [
            ("average", tr("an average day")),
            ("bad", tr("a bad day")),
            ("simulated", tr("a simulated day")),
        ]
        self.kinds.show_options([*made_up, *self._recorded], self._kind)
        self.number.setVisible(self._kind == "simulated")
