"""Shows how a file of records is read, and what the points would learn from it."""

from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QHBoxLayout, QPlainTextEdit, QVBoxLayout, QWidget

from app.window.importing.dialog_parts import (
    Banner,
    Footer,
    OptionalNumber,
    TextTable,
    decimal_options,
    fit_screen,
)
from app.window.widgets import file_dialogs
from app.window.widgets.builders import button, form, tooltip, unmnemonic
from app.window.widgets.fields import Choice, commit_typing
from app.window.widgets.messages import show_error, without_options
from app.window.widgets.progress_dialog import run_with_progress
from app.window.worker import Worker
from engine.base.errors import InputError
from engine.base.i18n import format_date, format_number, tr, trn
from engine.base.units import Unit, format_amount
from engine.domain.history import History, Rate, Record, Ticket
from engine.domain.point import Point
from engine.domain.project import Project, revise
from engine.history.choices import HISTORY_ROLES, NO_HISTORY_CHOICES, HistoryChoices
from engine.history.forecast import forecast_warnings, with_history
from engine.history.reader import history_from, history_grids, history_table, unit_for
from engine.tables.grid import Grid
from engine.tables.numbers import UNITS
from engine.tables.refusals import QuestionError, naming, shortened
from engine.tables.table import Table

_FILE_ROWS = 200


def import_history(parent: QWidget | None, project: Project, path: Path) -> Project | None:
    """The project with the file's records learnt, or None if the planner cancels."""

    def read(_: object) -> list[Grid]:
        with naming(path):
            return history_grids(path)

    if not (grids := run_with_progress(parent, tr("Reading the file"), read)):
        return None
    dialog = HistoryDialog(parent, project, path.name, grids)
    learnt = dialog.learnt if dialog.exec() else None
    dialog.deleteLater()
    return learnt


@dataclass(frozen=True, slots=True)
class _Lesson:
    project: Project
    history: History
    warnings: list[str]
    columns: dict[str, str]


def _lesson(table: Table, project: Project, choices: HistoryChoices) -> _Lesson:
    if not project.plans:
        project = revise(project, unit=unit_for(table, project, choices))
    history, warnings, layout = history_from(table, project, choices)
    learnt = with_history(project, history)
    return _Lesson(learnt, history, [*warnings, *forecast_warnings(learnt)], layout.headers())


class HistoryDialog(QDialog):
    def __init__(self, parent: QWidget | None, project: Project, name: str, grids: list[Grid]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import records: {name}", name=name))
        self.learnt: Project | None = None
        self.worker = Worker(self)
        self._project, self._grids, self._choices = project, grids, NO_HISTORY_CHOICES
        self._table = history_table(grids)
        self._sum_of: tuple[str, ...] = ()
        self._accept_when_read = False
        self.banner, self.points, self.footer = Banner(), TextTable(), Footer(self, tr("Learn from these"))
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setMaximumHeight(100)
        right, body, layout = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        right.addWidget(self.banner)
        right.addWidget(self.points, 1)
        right.addWidget(self.notes)
        body.addWidget(self._controls())
        body.addLayout(right, 1)
        layout.addLayout(body, 1)
        layout.addWidget(self.footer)
        fit_screen(self, 1180, 620)
        self.banner.say(tr("Reading the file"))
        self.change()

    def change(self, **changes: Any) -> None:
        if "sheet" in changes:
            self._table, self._sum_of = history_table(self._grids, changes["sheet"]), ()
            changes["columns"] = {}
        self._choices = replace(self._choices, **changes)
        work = partial(_lesson, self._table, self._project, self._choices)
        self.worker.submit("lesson", lambda _: work(), self._show, self._fail)

    def accept(self) -> None:
        commit_typing()
        self._accept_when_read = self.worker.is_busy()
        if self.learnt and not self._accept_when_read:
            super().accept()

    def done(self, result: int) -> None:
        self.worker.cancel_all()
        super().done(result)

    def _controls(self) -> QWidget:
        self.sheet = Choice(lambda sheet: self.change(sheet=sheet))
        self.columns = {role: Choice(partial(self._choose_column, role)) for role in HISTORY_ROLES}
        self.order = Choice(lambda order: self.change(date_order=order))
        self.decimal = Choice(lambda mark: self.change(decimal=mark))
        self.unit = Choice(lambda unit: self.change(unit=unit))
        self.full = OptionalNumber(0, 1e6, lambda size: self.change(size=size or None))
        self.full.set_unit(self._project.unit)
        self.routes = button(tr("Load a file…"), self._choose_routes)
        self.routes.setToolTip(
            tooltip(tr("which points each route of the tickets collected: route, id, date"))
        )
        self.skip = QCheckBox(tr("Skip rows that cannot be read"))
        self.skip.clicked.connect(lambda on: self.change(skip_faulty=on))
        panel = QWidget()
        panel.setFixedWidth(370)
        layout = form(panel)
        layout.addRow(tr("Sheet or layer"), self.sheet)
        layout.setRowVisible(self.sheet, len(self._grids) > 1)
        titles = (
            tr("Date"),
            tr("Point"),
            tr("Amount"),
            tr("Route"),
            tr("Truck"),
            tr("Trip"),
            tr("Gross weight"),
            tr("Tare"),
        )
        for title, role in zip(titles, HISTORY_ROLES, strict=True):
            layout.addRow(title, self.columns[role])
        layout.addRow(tr("Stops of each route"), self.routes)
        layout.addRow(tr("Order in dates"), self.order)
        layout.addRow(tr("Decimal mark"), self.decimal)
        layout.addRow(tr("Unit, if not stated"), self.unit)
        layout.addRow(tr("A full point holds"), self.full)
        layout.addRow(self.skip)
        self._form = layout
        return panel

    def _choose_routes(self) -> None:
        if path := file_dialogs.file_to_open(self, tr("Stops of each route"), file_dialogs.TABLES):
            self.routes.setText(unmnemonic(shortened(path.name)))
            self.change(routes=path)

    def _choose_column(self, role: str, header: str) -> None:
        columns = {**self._choices.columns, role: header}
        rivals = {"id", "route", "truck"} - {role} if role in ("id", "route", "truck") else set()
        self.change(
            columns={each: header for each, header in columns.items() if header and each not in rivals}
        )

    def _show_choices(self, guessed: dict[str, str]) -> None:
        choices, automatic = self._choices, ("", tr("Automatic"))
        self.sheet.show_options(
            [(grid.name, shortened(grid.name)) for grid in self._grids], self._table.grid.name
        )
        for role, choice in self.columns.items():
            options = [automatic, *((header, shortened(header)) for header in self._table.headers)]
            if role == "amount" and self._sum_of:
                options.insert(1, ("+".join(self._sum_of), tr("All number columns, added up")))
            choice.show_options(options, choices.columns.get(role) or guessed.get(role, ""))
        # The rows for tickets show unless the file is plainly one of single points.
        for field in (*(self.columns[role] for role in HISTORY_ROLES[3:]), self.routes):
            self._form.setRowVisible(field, "id" not in guessed or "tare" in guessed)
        orders = [automatic, ("dmy", tr("Day first: 31/01")), ("mdy", tr("Month first: 01/31"))]
        self.order.show_options(orders, choices.date_order)
        self.decimal.show_options(decimal_options(), choices.decimal)
        levels = [("%", tr("Fill level, in %")), ("tenths", tr("Fill level, 0 to 10"))]
        self.unit.show_options([automatic, *zip(UNITS, UNITS, strict=True), *levels], choices.unit)

    def _show(self, lesson: _Lesson) -> None:
        self.learnt = lesson.project
        self._show_choices(lesson.columns)
        history = lesson.history
        entries: list[Record | Rate | Ticket] = [*history.records, *history.rates, *history.tickets]
        dates = sorted({entry.date for entry in entries})
        counts = Counter(entry.id for kept in (history.records, history.rates) for entry in kept)
        for stops, count in Counter(ticket.stops for ticket in history.tickets).items():
            counts.update(dict.fromkeys(stops, count))
        self.banner.say(
            tr("Records from {first} to {last}.", first=format_date(dates[0]), last=format_date(dates[-1]))
        )
        headers = [tr("Point"), tr("Records"), tr("Amount now"), tr("New amount"), tr("New spread")]
        pairs = sorted(
            zip(self._project.points, lesson.project.points, strict=True),
            key=lambda pair: not counts[pair[1].id],
        )
        rows = [_cells(old, new, counts[new.id], lesson.project.unit) for old, new in pairs]
        self.points.show_rows([*headers, tr("Common part")], rows)
        self._show_notes(lesson.warnings)
        summary = [
            trn("{count} record", "{count} records", len(entries)),
            trn("{count} day", "{count} days", len(dates)),
            tr("{some} of {all} points", some=format_number(len(counts)), all=format_number(len(rows))),
        ]
        self.footer.summary.setText(" · ".join(summary))
        self.footer.accept.setEnabled(True)
        if self._accept_when_read:
            self.accept()

    def _fail(self, error: Exception) -> None:
        self.learnt, self._accept_when_read = None, False
        self.footer.accept.setEnabled(False)
        self.footer.summary.clear()
        if not isinstance(error, InputError):
            show_error(self, error)
            return
        if isinstance(error, QuestionError) and error.choice == "amount":
            self._sum_of = error.options
        self._show_choices({})
        self._show_notes([])
        self.banner.complain(error, is_question=isinstance(error, QuestionError))
        first = 0 if error.file else error.row or 0  # a fault with a file's name is in the list of routes
        start = bisect_left(self._table.rows, first, key=lambda row: row.number)
        rows = self._table.rows[start : start + _FILE_ROWS]
        self.points.show_rows([tr("Row"), *self._table.headers], [(str(r.number), *r.cells) for r in rows])

    def _show_notes(self, notes: list[str]) -> None:
        self.notes.setPlainText("\n".join(f"• {without_options(note)}" for note in notes))
        self.notes.setVisible(bool(notes))


def _cells(old: Point, new: Point, records: int, unit: Unit) -> list[str]:
    amounts = ("–" if value is None else format_amount(value, unit) for value in (old.mean, new.mean, new.sd))
    shared = format_amount(new.common_sd, unit) if new.sd else "–"
    return [new.label, format_number(records), *amounts, shared]
