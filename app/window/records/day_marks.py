"""Marking a day as heavier or lighter, as one that teaches nothing, or as one without collection."""

import datetime as dt
from collections.abc import Callable

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QCheckBox, QDateEdit, QWidget

from app.window.widgets.builders import label, row, tooltip
from app.window.widgets.fields import Choice, Number
from engine.base.i18n import mark, tr
from engine.domain.history import History
from engine.domain.project import Project
from engine.history.forecast import HEAVIEST_DAY, LIGHTEST_DAY, with_marked_day

Edit = Callable[[str, Callable[[Project], Project]], None]
"""Makes a change to the project as one step, which the text names."""


class DayMarks(QWidget):
    def __init__(self, edit: Edit) -> None:
        super().__init__()
        self._edit = edit
        self._history: History | None = None
        self.date = QDateEdit(QDate.currentDate())
        self.date.setCalendarPopup(True)
        self.date.setKeyboardTracking(False)
        self.date.setDisplayFormat("ddd d MMM yyyy")
        self.date.setAccessibleName(tr("Mark a day"))
        self.change = Number(100 * LIGHTEST_DAY, 100 * HEAVIEST_DAY, suffix="%", step=10)
        self.change.setAccessibleName(tr("Heavier by"))
        self.change.setToolTip(
            tooltip(tr("30 for a feast, or -20 for a quiet day. It counts when that date is planned."))
        )
        self.ignored, self.idle = QCheckBox(tr("Do not learn from it")), QCheckBox(tr("No collection"))
        self.idle.setToolTip(tooltip(tr("A holiday: the next collection holds this day's waste too.")))
        self.marked = Choice(self.show_date, letters=18)
        self.marked.setPlaceholderText(tr("Marked days"))
        self.marked.setAccessibleName(tr("Marked days"))
        self.date.dateChanged.connect(self._show)
        for changed in (self.change.valueChanged, self.ignored.clicked, self.idle.clicked):
            changed.connect(self._mark)
        layout = row(
            label(tr("Mark a day"), role="strong"),
            self.date,
            label(tr("Heavier by")),
            self.change,
            self.ignored,
            self.idle,
            None,
            self.marked,
        )
        layout.setSpacing(10)
        self.setLayout(layout)

    def show_project(self, project: Project) -> None:
        is_first, self._history = self._history is None, project.history
        if is_first and project.day.date:
            self.show_date(project.day.date)
        self._show()

    def show_date(self, date: dt.date) -> None:
        self.date.setDate(QDate(date.year, date.month, date.day))

    @property
    def _date(self) -> dt.date:
        shown = self.date.date()
        return dt.date(shown.year(), shown.month(), shown.day())

    def _show(self) -> None:
        history, date = self._history or History(), self._date
        self.change.show_value(100 * history.unusual.get(date, 0))
        self.ignored.setChecked(date in history.ignored)
        self.idle.setChecked(date in history.idle)
        dates = sorted({*history.unusual, *history.ignored, *history.idle}, reverse=True)
        self.marked.show_options([(each, self._text(history, each)) for each in dates], date)
        self.marked.setVisible(bool(dates))

    def _text(self, history: History, date: dt.date) -> str:
        marks = [f"{history.unusual[date]:+.0%}"] if date in history.unusual else []
        marks += [
            box.text()
            for box, days in ((self.ignored, history.ignored), (self.idle, history.idle))
            if date in days
        ]
        return " · ".join(
            [self.locale().toString(QDate(date.year, date.month, date.day), "d MMM yyyy"), *marks]
        )

    def _mark(self) -> None:
        date, change = self._date, self.change.value() / 100
        ignored, idle = self.ignored.isChecked(), self.idle.isChecked()
        self._edit(
            mark("Mark a day"),
            lambda project: with_marked_day(project, date, change=change, ignored=ignored, idle=idle),
        )
