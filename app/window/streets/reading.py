"""Reading a file of sectors or of people, and putting to the planner what its reader cannot tell."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QComboBox, QDialog, QVBoxLayout, QWidget

from app.window.widgets.builders import label, ok_or_cancel
from app.window.widgets.messages import show_error
from app.window.widgets.progress_dialog import wait_for
from engine.base.errors import ColetaError, StoppedError
from engine.base.i18n import tr
from engine.tables.refusals import QuestionError

T = TypeVar("T")

_ANSWERABLE = ("sheet", "crs", "encoding", "decimal")


def read_asking(parent: QWidget, read: Callable[..., T], path: Path) -> T | None:
    """What `read(path, **choices)` gives, or None if it was cancelled or failed. A failure is shown."""
    choices: dict[str, str] = {}
    while True:
        try:
            return wait_for(parent, tr("Opening…"), lambda _: read(path, **choices))
        except StoppedError:
            return None
        except ColetaError as error:
            if not (isinstance(error, QuestionError) and error.choice in _ANSWERABLE):
                show_error(parent, error)
                return None
            if not (answer := _ask(parent, error)):
                return None
            choices[error.choice] = answer


def _ask(parent: QWidget, question: QuestionError) -> str:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Coleta")
    dialog.setMinimumWidth(460)
    answers = QComboBox(editable=question.choice == "crs" or not question.options)
    answers.setAccessibleName(question.cause)
    answers.setPlaceholderText("EPSG:31982" if question.choice == "crs" else "")
    answers.addItems(question.options)
    answers.setCurrentIndex(0)
    layout = QVBoxLayout(dialog)
    layout.addWidget(label(question.cause, wrap=True))
    layout.addWidget(answers)
    layout.addWidget(ok_or_cancel(dialog))
    answer = answers.currentText().strip() if dialog.exec() else ""
    dialog.deleteLater()
    return answer
