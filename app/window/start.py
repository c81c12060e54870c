"""Opens the window, and sees the process out when it closes."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources
from app.window.shell.main_window import MainWindow
from app.window.widgets.theme import apply_theme, system_theme
from app.window.worker import wait_for_workers

_SWITCH_SECONDS = 0.001
_PATIENCE_SECONDS = 2


def run(path: Path | None) -> int:
    """Open the window on a project or a file of points, and return when it is closed."""
    if sys.platform == "linux" and os.geteuid() == 0:
        os.environ.setdefault("QTWEBENGINE_DISABLE_SANDBOX", "1")  # Chromium has no sandbox for root
    # The UI thread needs the interpreter for each cell that it paints, and must not queue behind a worker.
    sys.setswitchinterval(_SWITCH_SECONDS)
    application = QApplication(["coleta"])
    application.setApplicationName("Coleta")
    application.setWindowIcon(QIcon(str(resources.FOLDER / "icons" / "coleta.png")))
    apply_theme(system_theme())
    window = MainWindow()
    sys.excepthook = lambda _kind, error, _trace: _report(window, error)
    application.styleHints().colorSchemeChanged.connect(lambda: _follow_theme(window))
    _show(window)
    QTimer.singleShot(0, window, lambda: window.begin(path))
    code = application.exec()
    sys.excepthook = sys.__excepthook__
    window.deleteLater()  # pages must go before their profile does
    application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    if not wait_for_workers(_PATIENCE_SECONDS):
        os._exit(code)  # all is saved, and what still runs is a calculation that nobody wants
    return code


def _show(window: MainWindow) -> None:
    room = window.screen().availableSize()
    if room.width() <= window.width() or room.height() <= window.height() + 40:
        window.resize(window.size().boundedTo(room))
        window.showMaximized()
    else:
        window.resize(window.size().expandedTo(room * 0.85))
        window.show()


def _report(window: MainWindow, error: BaseException) -> None:
    """The message waits for the event loop: the error may have come in the middle of painting."""
    QTimer.singleShot(0, window, lambda: window.report(error))


def _follow_theme(window: MainWindow) -> None:
    apply_theme(system_theme())
    if QApplication.activeModalWidget() is None:  # a dialog may belong to the widgets that would go
        window.rebuild()
