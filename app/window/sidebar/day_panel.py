"""The sidebar's day: its date, and what has happened since the trucks left."""

import datetime as dt
from collections.abc import Callable

from PySide6.QtCore import QDate, QSignalBlocker, QTime
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QDateEdit, QSizePolicy, QTimeEdit, QWidget

from app.state import edits
from app.state.underway import trucks_on_duty
from app.window.session import Session
from app.window.sidebar.underway_dialog import UnderwayDialog
from app.window.widgets.builders import button, form, label, row, tooltip
from app.window.widgets.fields import Ticks
from engine.base.i18n import format_number, mark, tr
from engine.base.units import format_clock
from engine.domain.plan import EDITED, Plan
from engine.domain.project import Day, revise


class DayPanel(QWidget):
    def __init__(self, session: Session, plan: Callable[[], object]) -> None:
        super().__init__()
        self._session, self._plan = session, plan
        self.dated = QCheckBox(tr("Only those due on"))
        self.dated.setToolTip(tooltip(tr("Plan only the points whose collection days include this date.")))
        self.date = QDateEdit(QDate.currentDate())
        self.date.setCalendarPopup(True)
        self.date.setKeyboardTracking(False)
        self.date.setDisplayFormat("ddd d MMM yyyy")
        self.dated.clicked.connect(self._set_date)
        self.date.dateChanged.connect(self._set_date)
        self._done = label(role="muted")
        self._done.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.broken = Ticks(self._set_broken)
        self.leave = QTimeEdit()
        self.leave.setDisplayFormat("HH:mm")
        self.plan_rest = button(tr("Plan the rest…"), self._plan_rest)
        self.restart = button(tr("Start the day again"), self._restart)
        layout = form(self)
        layout.addRow(row(self.dated, self.date))
        layout.addRow(self._done)
        layout.addRow(tr("Broken down"), self.broken)
        layout.addRow(tr("Carry on from"), self.leave)
        layout.addRow(row(self.plan_rest, self.restart))

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        day, fleet = project.day, project.fleet
        self.dated.setChecked(day.date is not None)
        self.date.setEnabled(day.date is not None)
        if day.date:
            with QSignalBlocker(self.date):
                self.date.setDate(QDate(day.date.year, day.date.month, day.date.day))
        done = tr("Done: {count}", count=format_number(len(day.done)))
        self._done.setText(f"{done}. {tr('Tick stops off in the Routes tab.')}")
        self.broken.set_rows(1 if len(fleet.trucks) < 5 else 3)
        self.broken.show_ticks(
            {n: f"{n} {t.name}".strip() for n, t in enumerate(fleet.trucks, 1)}, day.broken
        )
        self.plan_rest.setEnabled(bool(project.points and project.depot) and not self._session.is_planning)
        self.restart.setEnabled(day != Day(day.date))
        has_streets = any(point.street for point in project.points)
        everything = tr("every sector") if has_streets else tr("every point")
        parts = [
            self.date.text() if day.date else everything,
            done if day.done else "",
            tr("from {time}", time=format_clock(day.resume_at)) if day.resume_at is not None else "",
            tr("Broken: {count}", count=len(day.broken)) if day.broken else "",
        ]
        return " · ".join(part for part in parts if part), day != Day(day.date)

    def showEvent(self, event: QShowEvent) -> None:
        """The rest of a day starts from now, unless the planner says otherwise."""
        if not event.spontaneous():
            self.leave.setTime(QTime.currentTime())

    def _set_date(self) -> None:
        shown = self.date.date()
        date = dt.date(shown.year(), shown.month(), shown.day()) if self.dated.isChecked() else None
        self._session.edit(mark("Change the day"), edits.set_date, date)

    def _set_broken(self, trucks: frozenset[int]) -> None:
        self._session.edit(mark("Change the day"), edits.change_day, broken=trucks)

    def _plan_rest(self) -> None:
        time = self.leave.time()
        resume_at = time.hour() * 3600 + time.minute() * 60
        project, underway = self._session.project, self._session.project.day.underway
        if trucks_on_duty(project):  # without any, planning says so
            dialog = UnderwayDialog(self, project, self._plan_driven(), resume_at)
            accepted, underway = dialog.exec(), dialog.underway
            dialog.deleteLater()
            if not accepted:
                return
        self._session.edit(mark("Plan the rest"), edits.change_day, resume_at=resume_at, underway=underway)
        self._plan()

    def _plan_driven(self) -> Plan:
        """The plan on the map or, in a project reopened during its day, the likeliest stored one."""
        if result := self._session.result:
            return result.plan
        plans = self._session.project.plans
        likeliest = [plan for key in (EDITED, "rec") for plan in plans if plan.key == key]
        return next(iter([*likeliest, *plans]), Plan("", ()))

    def _restart(self) -> None:
        self._session.edit(mark("Start the day again"), revise, day=Day(self._session.project.day.date))
