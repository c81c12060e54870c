"""Open the window on a project, and close it once the plan is drawn. `benchmarks.scale` measures this.

python -m benchmarks.window_load PROJECT [--plan]

With `--plan`, it then plans the project again, and closes once that is drawn.
"""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from app.window.map.view import MapView
from app.window.shell.main_window import MainWindow
from app.window.worker import Worker

_PATIENCE_MS = 1_800_000


def main() -> int:
    if os.geteuid() == 0:
        os.environ.setdefault("QTWEBENGINE_DISABLE_SANDBOX", "1")
    application, window = QApplication(["coleta"]), MainWindow()
    window.show()
    to_plan = "--plan" in sys.argv[2:]

    def close_if_drawn() -> None:
        nonlocal to_plan
        maps = [view for view in window.findChildren(MapView) if view.isVisible()]
        idle = not any(worker.is_busy() for worker in window.findChildren(Worker))
        if not (window.session.is_current and idle and maps and all(view.is_ready for view in maps)):
            return
        if to_plan:
            to_plan = False
            window.session.plan()
        else:
            timer.stop()
            window.session.document.start(window.session.project)  # so that closing asks nothing
            maps[-1].page().runJavaScript("0", 0, lambda _: window.close())  # it runs after the drawing

    timer = QTimer(interval=50)
    timer.timeout.connect(close_if_drawn)
    timer.start()
    QTimer.singleShot(0, lambda: window.begin(Path(sys.argv[1])))
    QTimer.singleShot(_PATIENCE_MS, lambda: application.exit(1))
    return application.exec()


if __name__ == "__main__":
    os._exit(main())  # Qt's own clean-up is no part of the measurement
