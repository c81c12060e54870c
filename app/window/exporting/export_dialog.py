"""The Export button's dialog: which files, and where."""

import datetime as dt
import os
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.window.exporting.sent_trips import note_sent
from app.window.exporting.sheet_choices import SheetChoices
from app.window.session import Session
from app.window.widgets.builders import button, label, row
from app.window.widgets.messages import ask, show_error
from app.window.widgets.progress_dialog import run_with_progress
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.plan_names import plan_title
from engine.export.file_kinds import KINDS, kinds_for
from engine.export.itinerary import exportable_result
from engine.export.plain_text import safe_file_name
from engine.export.wording import distance_notice

_Role = QDialogButtonBox.ButtonRole


def export_plan(
    parent: QWidget | None, comparison: Comparison, key: str, session: Session | None = None
) -> None:
    """Ask what to export and where, do it, and offer to open the folder."""
    try:
        exportable_result(comparison, key)
    except InputError as error:
        show_error(parent, error)
        return
    dialog = ExportDialog(parent, comparison, key, session)
    if dialog.exec():
        note_sent(session, comparison, key)
        folder = dialog.written[0].parent
        done = trn(
            "{count} file is in {folder}", "{count} files are in {folder}", len(dialog.written), folder=folder
        )
        if (
            ask(parent, done, tr("Open the folder"), icon=QMessageBox.Icon.Information, cancel=tr("Close"))
            == 0
        ):
            QDesktopServices.openUrl(QUrl.fromLocalFile(folder))
    dialog.deleteLater()


class ExportDialog(QDialog):
    """It stays open after a failure, so that the planner can mend the cause and try again."""

    _chosen_folders: ClassVar[dict[Path, Path]] = {}

    def __init__(
        self,
        parent: QWidget | None,
        comparison: Comparison,
        key: str,
        session: Session | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Export"))
        self.setMinimumWidth(620)
        self.written: list[Path] = []
        self._comparison, self._key = comparison, key
        self._suggested = _suggested_folder(comparison)
        self._session, self._project = session, session.project if session else None
        kinds = kinds_for(comparison.problem, self._project)
        self.boxes = {kind: QCheckBox(tr(KINDS[kind].title)) for kind in kinds}
        self.choices = SheetChoices()
        self.folder = QLineEdit(str(self._chosen_folders.get(self._suggested, self._suggested)))
        self.folder.setAccessibleName(tr("Folder"))
        self.export = QPushButton(tr("Export"))
        self.export.setProperty("role", "primary")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 18, 20, 16)
        layout.setSpacing(14)
        layout.addWidget(label(tr("Plan to export: {plan}", plan=plan_title(key)), role="strong"))
        if rough := distance_notice(comparison.problem):
            layout.addWidget(label(rough, role="warning", wrap=True))
        layout.addLayout(self._kinds())
        layout.addLayout(self._folder_row())
        replaced = tr(
            "An earlier export in this folder is replaced. Files that you edited move to “earlier”."
        )
        layout.addWidget(label(replaced, wrap=True, role="muted"))
        layout.addWidget(self._buttons())
        self.export.setDefault(True)  # only now that it is in the dialog, or Enter would go to Cancel
        self.export.setFocus()

    def accept(self) -> None:
        kinds = [kind for kind, box in self.boxes.items() if box.isChecked()]
        folder = self._suggested.parent / os.path.expanduser(self.folder.text().strip().strip('"'))  # noqa: PTH111
        form, paper = self.choices.chosen

        def work(progress: Progress) -> list[Path]:
            from engine.export.bundle import export_all

            return export_all(
                self._comparison,
                self._key,
                folder,
                kinds=kinds,
                progress=progress,
                sheets=form,
                paper=paper,
                project=self._project,
            )

        if written := run_with_progress(self, tr("Export"), work):
            self.written = written
            self._chosen_folders[self._suggested] = folder
            super().accept()

    def _kinds(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(18)
        grid.setVerticalSpacing(8)
        grid.setColumnStretch(1, 1)
        for line, (kind, box) in enumerate(self.boxes.items()):
            box.setChecked(True)
            box.toggled.connect(self._enable_export)
            grid.addWidget(box, line, 0)
            about = tr(KINDS[kind].description)
            box.setToolTip(about)
            # The first kind is a PDF. Its form and paper stand in for its description.
            grid.addLayout(row(label(about, role="muted") if line else self.choices, None), line, 1)
        self.choices.form.setVisible("sheets" in self.boxes)
        return grid

    def _folder_row(self) -> QHBoxLayout:
        self.folder.textChanged.connect(self._enable_export)
        return row(label(tr("Folder")), self.folder, button(tr("Choose…"), self._browse))

    def _buttons(self) -> QDialogButtonBox:
        buttons = QDialogButtonBox()
        buttons.addButton(self.export, _Role.AcceptRole)
        buttons.addButton(tr("Cancel"), _Role.RejectRole)
        buttons.addButton(tr("Print preview"), _Role.ResetRole).clicked.connect(self._preview)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        return buttons

    def _enable_export(self) -> None:
        any_kind = any(box.isChecked() for box in self.boxes.values())
        self.export.setEnabled(any_kind and bool(self.folder.text().strip()))

    def _browse(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, tr("Folder"), self.folder.text()):
            self.folder.setText(str(Path(folder)))

    def _preview(self) -> None:
        from app.window.exporting.print_preview import preview_sheets

        preview_sheets(self, self._comparison, self._key, self._session)
        self.choices.recall()


def _suggested_folder(comparison: Comparison) -> Path:
    """A folder for each project and day, so that one day's files never replace another's."""
    problem = comparison.problem
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    name = f"{problem.date or dt.date.today()} {safe_file_name(problem.name)}".strip()
    return Path(documents or Path.home(), "Coleta", name)
