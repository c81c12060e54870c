"""Recorded totals against the forecast, for the city, a route or a point."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.window.records.chart import RecordsChart
from app.window.records.day_marks import DayMarks, Edit
from app.window.widgets.builders import label, row
from app.window.widgets.fields import Choice
from engine.base.i18n import tr
from engine.domain.plan import Route
from engine.domain.project import Project
from engine.history.track_record import RECENT_DAYS, Stops, TrackRecord


class ForecastTab(QWidget):
    def __init__(self, edit: Edit) -> None:
        super().__init__()
        self._project = Project()
        self._record: TrackRecord | None = None
        self._subjects: dict[tuple[str, str], Stops] = {}
        self._subject, self._days = ("city", ""), RECENT_DAYS
        self.sentence = label(tr("Forecasting…"), role="verdict", wrap=True)
        self.subject, self.period = (
            Choice(self._choose_subject, letters=34),
            Choice(self._choose_days, letters=16),
        )
        self.subject.setAccessibleName(tr("The city, a route or a point"))
        self.period.setAccessibleName(tr("Period"))
        self.pointed = label(role="muted")
        self.pointed.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.chart, self.marks = RecordsChart(), DayMarks(edit)
        self.chart.described.connect(self.pointed.setText)
        self.chart.clicked.connect(self.marks.show_date)
        choices = row(self.subject, self.period)
        choices.addWidget(self.pointed, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 12, 12, 8)
        layout.setSpacing(10)
        layout.addWidget(self.sentence)
        layout.addLayout(choices)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.marks)

    def show_record(
        self, project: Project, routes: Sequence[Route], record: TrackRecord, sentence: str
    ) -> None:
        self._project, self._record = project, record
        recorded = {entry.id for kept in (project.history.records, project.history.rates) for entry in kept}
        subjects: list[tuple[str, str, str, Stops]] = [("city", "", tr("The whole city"), None)]
        subjects += [
            ("route", name, name if name[:1].isalpha() else tr("Route {name}", name=name), stops)
            for name, stops in record.routes().items()
        ]
        numbers: Counter[int] = Counter()
        for route in routes:
            numbers[route.truck] += 1
            if not recorded.isdisjoint(route.stops):
                name = tr(
                    "{truck}, trip {trip}", truck=project.fleet.label(route.truck), trip=numbers[route.truck]
                )
                subjects.append(("trip", name, name, route.stops))
        subjects += [
            ("point", p.id, f"{p.name} ({p.id})" if p.name else p.id, (p.id,))
            for p in project.points
            if p.id in recorded
        ]
        self._subjects = {(kind, key): stops for kind, key, _, stops in subjects}
        self._subject = self._subject if self._subject in self._subjects else ("city", "")
        self.subject.show_options([((kind, key), text) for kind, key, text, _ in subjects], self._subject)
        periods = [
            (RECENT_DAYS, tr("Last {days} days", days=RECENT_DAYS)),
            (365, tr("Last year")),
            (0, tr("All records")),
        ]
        self.period.show_options(periods, self._days)
        if not project.history.has_amounts:
            sentence = tr("No records yet. Load a file of weights, fill levels or weighbridge tickets.")
        self.sentence.setText(sentence)
        for choice in (self.subject, self.period):
            choice.setVisible(project.history.has_amounts)
        self._draw()

    def _choose_subject(self, subject: tuple[str, str]) -> None:
        self._subject = subject
        self._draw()

    def _choose_days(self, days: int) -> None:
        self._days = days
        self._draw()

    def _draw(self) -> None:
        totals = self._record.totals(self._subjects[self._subject]) if self._record else []
        shown = [
            total for total in totals if not self._days or (totals[-1].date - total.date).days < self._days
        ]
        self.chart.show_totals(shown, self._project.history, self._project.unit)
