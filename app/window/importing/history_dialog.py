"""Shows how a file of records is read, and what the points would learn from it."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QHBoxLayout, QPlainTextEdit, QVBoxLayout, QWidget

from app.window.importing.dialog_parts import (
    Banner,
    Footer,
    OptionalNumber,
    TextTable,
    decimal_options,
    fit_screen,
)
from app.window.widgets.builders import form
from app.window.widgets.fields import Choice, commit_typing
from app.window.widgets.messages import show_error, without_options
from app.window.widgets.progress_dialog import run_with_progress
from app.window.worker import Worker
from engine.base.errors import InputError
from engine.base.i18n import format_date, format_number, tr, trn
from engine.base.units import Unit, format_amount
from engine.domain.history import History
from engine.domain.point import Point
from engine.domain.project import Project
from engine.history.choices import HISTORY_ROLES, NO_HISTORY_CHOICES, HistoryChoices
from engine.history.forecast import with_history
from engine.history.layouts import layout_of
from engine.history.reader import history_from, history_grids, history_table
from engine.tables.grid import Grid
from engine.tables.numbers import UNITS
from engine.tables.point_lookup import Matcher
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
    history, warnings = history_from(table, project, choices)
    columns = layout_of(table, Matcher(project), project.unit, choices).headers()
    return _Lesson(with_history(project, history), history, warnings, columns)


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
        panel = QWidget()
        panel.setFixedWidth(370)
        layout = form(panel)
        layout.addRow(tr("Sheet or layer"), self.sheet)
        layout.setRowVisible(self.sheet, len(self._grids) > 1)
        for title, role in zip((tr("Date"), tr("Point"), tr("Amount")), HISTORY_ROLES, strict=True):
            layout.addRow(title, self.columns[role])
        layout.addRow(tr("Order in dates"), self.order)
        layout.addRow(tr("Decimal mark"), self.decimal)
        layout.addRow(tr("Unit, if not stated"), self.unit)
        layout.addRow(tr("A full point holds"), self.full)
        return panel

    def _choose_column(self, role: str, header: str) -> None:
        columns = {**self._choices.columns, role: header}
        self.change(columns={role: header for role, header in columns.items() if header})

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
        orders = [automatic, ("dmy", tr("Day first: 31/01")), ("mdy", tr("Month first: 01/31"))]
        self.order.show_options(orders, choices.date_order)
        self.decimal.show_options(decimal_options(), choices.decimal)
        levels = [("%", tr("Fill level, in %")), ("tenths", tr("Fill level, 0 to 10"))]
        self.unit.show_options([automatic, *zip(UNITS, UNITS, strict=True), *levels], choices.unit)

    def _show(self, lesson: _Lesson) -> None:
        self.learnt = lesson.project
        self._show_choices(lesson.columns)
        dates, recorded = lesson.history.dates, {record.id for record in lesson.history.records}
        self.banner.say(
            tr("Records from {first} to {last}.", first=format_date(dates[0]), last=format_date(dates[-1]))
        )
        headers = [tr("Point"), tr("Records"), tr("Amount now"), tr("New amount"), tr("New spread")]
        pairs = sorted(
            zip(self._project.points, lesson.project.points, strict=True),
            key=lambda pair: not pair[1].records,
        )
        rows = [_cells(old, new, self._project.unit) for old, new in pairs]
        self.points.show_rows([*headers, tr("Common part")], rows)
        self._show_notes(lesson.warnings)
        summary = [
            trn("{count} record", "{count} records", len(lesson.history.records)),
            trn("{count} day", "{count} days", len(dates)),
            tr("{some} of {all} points", some=format_number(len(recorded)), all=format_number(len(rows))),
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
        rows = [row for row in self._table.rows if row.number >= (error.row or 0)][:_FILE_ROWS]
        self.points.show_rows([tr("Row"), *self._table.headers], [(str(r.number), *r.cells) for r in rows])

    def _show_notes(self, notes: list[str]) -> None:
        self.notes.setPlainText("\n".join(f"• {without_options(note)}" for note in notes))
        self.notes.setVisible(bool(notes))


def _cells(old: Point, new: Point, unit: Unit) -> list[str]:
    amounts = ("–" if value is None else format_amount(value, unit) for value in (old.mean, new.mean, new.sd))
    shared = format_amount(new.common_sd, unit) if new.sd else "–"
    return [new.label, format_number(len(new.records)), *amounts, shared]
