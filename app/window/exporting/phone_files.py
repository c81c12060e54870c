"""Loading the files that drivers' phones hand back."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from app.window.session import Session
from app.window.widgets.messages import tell
from app.window.widgets.progress_dialog import run_with_progress
from engine.base.i18n import mark, tr

_MOST_NOTES = 12


def choose_phone_files(parent: QWidget | None, session: Session) -> None:
    downloads = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DownloadLocation)
    kinds = f"{_title()} (*.txt);;{tr('All files')} (*)"
    names, _ = QFileDialog.getOpenFileNames(parent, _title(), downloads, kinds)
    if names:
        load_phone_files(parent, session, [Path(name) for name in names])


def load_phone_files(parent: QWidget | None, session: Session, paths: Sequence[Path]) -> None:
    """As one step that can be undone."""
    from engine.export.web.phone_file import with_phone_files

    project, title = session.project, _title()
    if loaded := run_with_progress(parent, title, lambda _: with_phone_files(project, paths)):
        changed, notes = loaded
        session.edit(mark("Load drivers' files"), lambda _: changed)
        shown = notes[:_MOST_NOTES]
        if len(notes) > len(shown):
            session.warn(notes[_MOST_NOTES:])
            shown.append(tr("… and {count} more.", count=len(notes) - len(shown)))
        tell(parent, "\n\n".join(shown))


def _title() -> str:
    return tr("Files from drivers' phones")
