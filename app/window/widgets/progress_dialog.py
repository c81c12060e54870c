"""Work that the planner waits for, behind a dialog with progress and Cancel."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from app.window.widgets.builders import label, show_share
from app.window.widgets.messages import show_error
from app.window.worker import Worker
from engine.base.errors import StoppedError
from engine.base.i18n import tr
from engine.base.progress import Progress

T = TypeVar("T")

_LANE = "job"
_QUICK_MS = 300
_PATIENCE_MS = 1500


def run_with_progress(parent: QWidget | None, title: str, work: Callable[[Progress], T]) -> T | None:
    """What `work` returns, or None if it was cancelled or failed. A failure is shown."""
    try:
        return wait_for(parent, title, work)
    except StoppedError:
        return None
    except Exception as error:
        show_error(parent, error)
        return None


def wait_for(
    parent: QWidget | None, title: str, work: Callable[[Progress], T], *, cancellable: bool = True
) -> T:
    """Run `work` off the UI thread. Return or raise what it does; Cancel raises StoppedError."""
    dialog = ProgressDialog(parent, title, cancellable=cancellable)
    outcome: Future[T] = Future()
    quiet = QEventLoop(dialog)
    outcome.add_done_callback(lambda _: dialog.accept())
    outcome.add_done_callback(lambda _: quiet.quit())
    dialog.worker.submit(_LANE, work, outcome.set_result, outcome.set_exception)
    # Quick work shows no dialog at all; clicks and keys wait meanwhile.
    QTimer.singleShot(_QUICK_MS, quiet, quiet.quit)
    quiet.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not outcome.done():
        dialog.exec()
    dialog.worker.cancel_all()
    dialog.deleteLater()
    if dialog.cancelled or not outcome.done():
        raise StoppedError
    return outcome.result()


class ProgressDialog(QDialog):
    """Says what a job is doing. It closes when the job ends, or shortly after Cancel."""

    def __init__(self, parent: QWidget | None, title: str, *, cancellable: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(440)
        self.cancelled = False
        self.worker = Worker(self)
        self.worker.progressed.connect(self._show_progress)
        self._cancellable = cancellable
        self._text = label(title, wrap=True)
        self._bar = QProgressBar(textVisible=False, maximum=0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 18, 20, 16)
        layout.setSpacing(12)
        layout.addWidget(self._text)
        layout.addWidget(self._bar)
        if cancellable:
            buttons = QDialogButtonBox()
            buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)

    def reject(self) -> None:
        if self._cancellable and not self.cancelled:
            self.cancelled = True
            self._text.setText(tr("Stopping…"))
            self.worker.stop(_LANE)
            QTimer.singleShot(_PATIENCE_MS, self, self.accept)

    def _show_progress(self, text: str, share: float | None) -> None:
        if not self.cancelled:
            self._text.setText(text)
            show_share(self._bar, share)
