"""The form for one place, or for several points at once."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QLineEdit, QWidget

from app.state.edits import changed_point, is_site
from app.state.labels import fee_title
from app.window.widgets.builders import form, label, ok_or_cancel, row
from app.window.widgets.fields import Number, Ticks
from app.window.widgets.messages import show_error
from engine.base.errors import ColetaError
from engine.base.i18n import mark, tr, trn, weekday_name
from engine.base.units import DAY, format_clock, format_duration, parse_clock
from engine.domain.point import Point
from engine.domain.project import Project

_DISTRIBUTIONS = {
    "normal": mark("Evenly either way (normal)"),
    "lognormal": mark("With rare heavy days (lognormal)"),
    "poisson": mark("As counts do (Poisson)"),
    "history": mark("As recorded"),
}
_MOST_AMOUNT = 1e9


class PointDialog(QDialog):
    """`changes` holds only the fields that the planner touched, so several points keep their differences.

    `yard` is the key of a site or a garage.
    """

    def __init__(
        self, parent: QWidget, project: Project, point: Point, *, count: int = 1, yard: str = ""
    ) -> None:
        super().__init__(parent)
        many = (
            trn("{count} street", "{count} streets", count)
            if point.street
            else trn("{count} point", "{count} points", count)
        )
        self.setWindowTitle(point.label if count == 1 else many)
        self.setMinimumWidth(560)
        self.changes: dict[str, Any] = {}
        self.fields: dict[str, QWidget] = {}
        self._point = point
        self._readers: dict[str, Callable[[], Any]] = {}
        self._form = form(self)
        self._form.setContentsMargins(18, 16, 18, 14)
        self._form.setVerticalSpacing(8)
        if count == 1:
            self._add_identity(point)
        else:
            self._form.addRow(label(tr("What you change here applies to all of them."), role="muted"))
        if not yard:
            self._add_amounts(point, project, every=count > 1)
            self._add_rules(point, project)
        elif is_site(yard):
            self._add_site(point, project)
        self._form.addRow(ok_or_cancel(self))
        self._shown = self._read()

    def accept(self) -> None:
        try:
            self.changes = {name: new for name, new in self._read().items() if new != self._shown[name]}
            changed_point(self._point, **self.changes)
        except ColetaError as error:
            show_error(self, error)
        else:
            super().accept()

    def _read(self) -> dict[str, Any]:
        return {name: read() for name, read in self._readers.items()}

    def _add_identity(self, point: Point) -> None:
        self._form.addRow(tr("Name"), self._text("name", point.name))
        if point.street:
            return
        self._form.addRow(tr("Address"), self._text("address", point.address))
        lat = self._number("lat", Number(-90, 90, decimals=7, step=1e-4), point.lat)
        lon = self._number("lon", Number(-180, 180, decimals=7, step=1e-4), point.lon)
        self._form.addRow(tr("Latitude, longitude"), row(lat, lon))

    def _add_amounts(self, point: Point, project: Project, *, every: bool) -> None:
        for name, title in (("mean", tr("Average amount")), ("sd", tr("Spread (standard deviation)"))):
            blank = tr("as it is") if every else tr("not given")
            field = Number(-0.01, _MOST_AMOUNT, decimals=2, suffix=project.unit, step=10, blank=blank)
            self._form.addRow(title, self._number(name, field, None if every else getattr(point, name)))
        kinds = self.fields["distribution"] = QComboBox()
        for key, text in _DISTRIBUTIONS.items():
            if key != "history" or point.distribution == key or (point.records and not every):
                kinds.addItem(tr(text), key)
        kinds.setCurrentIndex(kinds.findData(point.distribution))
        self._readers["distribution"] = kinds.currentData
        self._form.addRow(tr("How it varies"), kinds)

    def _add_rules(self, point: Point, project: Project) -> None:
        weekdays = {day: weekday_name(day) for day in range(7)}
        self._form.addRow(tr("Collection days"), self._ticks("days", weekdays, point.days, 1))
        self._add_hours(point)
        if not point.street:
            self._add_minutes(tr("Time at the stop"), tr("as at other stops"), point)
        trucks = {n: project.fleet.label(n) for n in range(1, len(project.fleet.trucks) + 1)}
        rows = 1 if len(trucks) < 3 else 3
        self._form.addRow(tr("Allowed trucks"), self._ticks("trucks", trucks, point.trucks, rows))
        self._form.addRow("", label(tr("With nothing ticked, any day or truck will do."), role="muted"))
        self._form.addRow(tr("Note for the driver"), self._text("notes", point.notes))
        skipped = self.fields["skipped"] = QCheckBox(tr("Skip until further notice"))
        skipped.setChecked(point.skipped)
        self._readers["skipped"] = skipped.isChecked
        self._form.addRow("", skipped)

    def _add_site(self, site: Point, project: Project) -> None:
        self._add_hours(site)
        usual = tr("as at other sites ({time})", time=format_duration(project.fleet.unload))
        self._add_minutes(tr("Time to unload"), usual, site)
        fee = Number(0, _MOST_AMOUNT, decimals=2, suffix=project.rates.currency, step=5)
        self._form.addRow(fee_title(project.unit), self._number("fee_per_t", fee, site.fee_per_t))

    def _add_hours(self, point: Point) -> None:
        def explain() -> None:
            try:
                first, last = self._readers["opens"](), self._readers["closes"]()
            except ColetaError:  # half typed
                first = last = None
            self.overnight.setVisible(first is not None and last is not None and last < first)

        opens, closes = self._clock("opens", point.opens), self._clock("closes", point.closes)
        self.overnight = label(tr("the next day"), role="strong")
        self._form.addRow(tr("Opening hours"), row(opens, label("–"), closes, self.overnight))
        for field in (opens, closes):
            field.textChanged.connect(explain)
        explain()

    def _add_minutes(self, title: str, usual: str, point: Point) -> None:
        minutes = Number(-0.1, 1440, decimals=1, suffix="min", blank=usual)
        self._number("service", minutes, None if point.service is None else point.service / 60)
        self._readers["service"] = lambda: None if minutes.value() < 0 else round(minutes.value() * 60)
        self._form.addRow(title, minutes)

    def _text(self, name: str, value: str) -> QLineEdit:
        field = self.fields[name] = QLineEdit(value)
        field.setCursorPosition(0)
        self._readers[name] = lambda: field.text().strip()
        return field

    def _clock(self, name: str, value: int | None) -> QLineEdit:
        field = self._text(name, "" if value is None else format_clock(value % DAY if value > DAY else value))
        field.setPlaceholderText(tr("any time"))
        self._readers[name] = lambda: parse_clock(field.text()) if field.text().strip() else None
        return field

    def _number(self, name: str, field: Number, value: float | None) -> Number:
        def read() -> float | None:
            field.interpretText()
            return None if field.specialValueText() and field.value() < 0 else field.value()

        field.show_value(field.minimum() if value is None else value)
        self.fields[name], self._readers[name] = field, read
        return field

    def _ticks(self, name: str, texts: dict[int, str], ticked: frozenset[int], rows: int) -> Ticks:
        field = self.fields[name] = Ticks(rows=rows)
        field.show_ticks(texts, ticked)
        field.setMinimumWidth(field.fontMetrics().horizontalAdvance("0") * 58)
        self._readers[name] = field.ticked
        return field
