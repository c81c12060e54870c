"""Shows how a file of points is read, and lets the planner change each guess."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from app.window.importing.amounts_page import AmountsPage
from app.window.importing.dialog_parts import Banner, Footer, decimal_options, fit_screen, flat_tabs, scrolled
from app.window.importing.geocode_dialog import review_addresses
from app.window.importing.points_pages import ColumnsPage, FormatPage, RowsPage, dash_options
from app.window.importing.points_preview import Results
from app.window.widgets.builders import button
from app.window.widgets.fields import Choice, commit_typing
from app.window.widgets.messages import show_error
from app.window.widgets.progress_dialog import run_with_progress
from app.window.worker import Worker
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.units import format_amount
from engine.points.choices import Choices, Estimate
from engine.points.points_file import PointsFile
from engine.points.preview import Preview, preview_of, yard_counts
from engine.points.reader import points_table
from engine.points.remembered_choices import remember_choices, with_remembered
from engine.tables.formats.detect import read_grids
from engine.tables.grid import Grid
from engine.tables.numbers import UNITS
from engine.tables.projections import MissingCrsError
from engine.tables.refusals import QuestionError, naming

_USUAL_SPREAD = Estimate(spread=0.25)


def import_points(parent: QWidget | None, source: Path | str) -> PointsFile | None:
    """The points of a file or of pasted text, or None if the planner cancels."""
    if not (grids := run_with_progress(parent, tr("Reading the file"), lambda _: _grids(source))):
        return None
    dialog = ImportDialog(parent, source, grids)
    read = dialog.preview.read if dialog.exec() and dialog.preview else None
    dialog.deleteLater()
    return read


def _grids(source: Path | str, encoding: str = "") -> list[Grid]:
    with naming(source if isinstance(source, Path) else None):
        return read_grids(source, encoding=encoding)


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, source: Path | str, grids: list[Grid]) -> None:
        super().__init__(parent)
        name = source.name if isinstance(source, Path) else tr("pasted rows")
        self.setWindowTitle(tr("Import points: {name}", name=name))
        self.preview: Preview | None = None
        self.worker = Worker(self)
        self._source, self._grids = source, {"": grids}
        self._accept_when_read = self._has_read = False
        self.choices = Choices()
        self._question = ""
        self._start("")
        self._build([grid.name for grid in grids])
        self._refresh()

    def change(self, **changes: Any) -> None:
        if "sheet" in changes:
            self._start(changes["sheet"])
        self.choices = replace(self.choices, **changes)
        self._refresh()

    def accept(self) -> None:
        commit_typing()
        self._accept_when_read = self.worker.is_busy()
        if not self._accept_when_read and self.preview and self.preview.read:
            remember_choices(replace(self.preview.read, choices=self.choices))
            super().accept()

    def done(self, result: int) -> None:
        self.worker.cancel_all()
        super().done(result)

    def _start(self, sheet: str) -> None:
        """Begin from what was chosen last for this header."""
        fresh = Choices(sheet=sheet)
        self.choices = with_remembered(fresh, points_table(self._grids[""], sheet))
        self._is_remembered = self.choices not in (fresh, replace(fresh, estimate=_USUAL_SPREAD))
        self._question = ""
        if self.choices.estimate == Estimate():
            self.choices = replace(self.choices, estimate=_USUAL_SPREAD)

    def _build(self, sheets: list[str]) -> None:
        self.columns, self.amounts = ColumnsPage(self), AmountsPage(self)
        self.rows, self.format = RowsPage(self), FormatPage(self, sheets)
        self.pages = flat_tabs()
        self.pages.setFixedWidth(400)
        self.pages.addTab(scrolled(self.columns), tr("Columns"))
        self.pages.addTab(scrolled(self.amounts), tr("Amounts"))
        self.pages.addTab(scrolled(self.rows), tr("Filter"))
        self.pages.addTab(scrolled(self.format), tr("Format"))
        self.banner, self.results, self.footer = Banner(), Results(), Footer(self, tr("Import"))
        self.answer = Choice(self._answer, letters=50)
        self.look_up = button(tr("Look up addresses…"), self._look_up)
        self.skip = button(tr("Skip the rows that cannot be read"), lambda: self.change(skip_faulty=True))
        for control in (self.answer, self.look_up, self.skip):
            self.banner.answers.addWidget(control)
            control.hide()
        self.banner.answers.addStretch()
        self.banner.say(tr("Reading the file"))
        self.results.map.place_clicked.connect(self._click_candidate)
        right, body, layout = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        right.addWidget(self.banner)
        right.addWidget(self.results, 1)
        body.addWidget(self.pages)
        body.addLayout(right, 1)
        layout.addLayout(body, 1)
        layout.addWidget(self.footer)
        fit_screen(self, 1180, 690)

    def _refresh(self) -> None:
        choices = self.choices

        def work(_: object) -> Preview:
            if choices.encoding not in self._grids:
                self._grids = {"": self._grids[""], choices.encoding: _grids(self._source, choices.encoding)}
            return preview_of(self._grids[choices.encoding], choices)

        self.worker.submit("preview", work, self._show, self._fail)

    def _show(self, preview: Preview) -> None:
        self.preview = preview
        for page in (self.columns, self.amounts, self.rows, self.format):
            page.show_preview(preview)
        self.results.show_preview(preview)
        read, error = preview.read, preview.error
        self._offer_answers(preview)
        if isinstance(error, MissingCrsError):
            self.banner.say(
                f"{error.cause} {tr('Choose a likely one, or type its code under Format.')}", "warning"
            )
        elif error:
            self.banner.complain(error, is_question=isinstance(error, QuestionError))
        elif read:
            text, role = self._verdict(read)
            if self._question == "dashes":
                text += "".join(f" {w}" for w in read.warnings if "--dashes" in w and w not in text)
            if not self.look_up.isHidden():
                text += " " + tr("Rows without a position can be found by their addresses.")
            self.banner.say(text, role)
            if not self._has_read and _lacks_figures(read):
                self.pages.setCurrentIndex(1)
            self._has_read = True
        self.footer.summary.setText(_summary(read) if read else "")
        self.footer.accept.setEnabled(bool(read))
        if self._accept_when_read:
            self.accept()

    def _fail(self, error: Exception) -> None:
        self._accept_when_read = False
        self.footer.accept.setEnabled(False)
        if isinstance(error, InputError):
            self.banner.complain(error, is_question=False)
        else:
            show_error(self, error)

    def _offer_answers(self, preview: Preview) -> None:
        """A question's answers stay on offer, so that the planner can try one after another."""
        error = preview.error
        if isinstance(error, MissingCrsError):
            self._question = "crs"
            systems = [(c.crs, f"{n}. {c.place} · {c.name}") for n, c in enumerate(error.candidates, 1)]
            self.answer.show_options(
                [("", tr("Where are the points? Choose here or on the map")), *systems], ""
            )
        elif isinstance(error, QuestionError) and error.choice == "decimal":
            self._question = "decimal"
            self.answer.show_options([("", tr("Decimal mark")), *decimal_options()[1:]], "")
        elif isinstance(error, QuestionError) and error.choice == "unit":
            self._question = "unit"
            self.answer.show_options([("", tr("Unit of the amount")), *zip(UNITS, UNITS, strict=True)], "")
        elif (
            preview.read
            and self._question != "dashes"
            and any("--dashes" in w for w in preview.read.warnings)
        ):
            self._question = "dashes"
            self.answer.show_options([("", tr("Dashes between days")), *dash_options()], "")
        self.answer.setVisible(bool(self._question))
        unplaced = bool(preview.read.skipped) if preview.read else getattr(error, "choice", "") == "columns"
        self.look_up.setVisible(unplaced and "address" in preview.columns)
        self.skip.setVisible(bool(error and error.row is not None and not isinstance(error, QuestionError)))

    def _answer(self, value: str) -> None:
        self.change(**{self._question: value})

    def _click_candidate(self, key: str) -> None:
        if self.preview and isinstance(error := self.preview.error, MissingCrsError) and key in error.options:
            self.answer.setCurrentIndex(error.options.index(key) + 1)
            self._answer(key)

    def _look_up(self) -> None:
        assert self.preview
        if found := review_addresses(self, self.preview.table, self.choices):
            self.change(found={**self.choices.found, **found})

    def _verdict(self, read: PointsFile) -> tuple[str, str]:
        if missing := sum(point.mean is None for point in read.points):
            text = trn(
                "{count} point has no amount. Give one under Amounts, or load records later.",
                "{count} points have no amount. Give one under Amounts, or load records later.",
                missing,
            )
            return f"{text} {tr('There is more under Warnings.')}" if read.warnings else text, "warning"
        parts = [tr("Check the points on the map, then press Import."), *read.warnings[:1]]
        if read.warnings[1:]:
            parts.append(tr("There is more under Warnings."))
        if self._is_remembered:
            parts.append(tr("The choices made for the last file with this header are used again."))
        return " ".join(parts), "hint"


def _summary(read: PointsFile) -> str:
    parts = [trn("{count} point", "{count} points", len(read.points))]
    if total := sum(point.mean or 0 for point in read.points):
        parts.append(format_amount(total, read.unit))
    parts += yard_counts(read)
    if read.skipped:
        parts.append(trn("{count} row skipped", "{count} rows skipped", len(read.skipped)))
    return " · ".join(parts)


def _lacks_figures(read: PointsFile) -> bool:
    return "sd" not in read.choices.columns or any(point.mean is None for point in read.points)
