"""Make the manual's screenshots from the La Serena samples: `python -m scripts.screenshots`."""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from app.state import route_edits
from app.window.map.view import MapView
from app.window.shell.main_window import MainWindow
from app.window.widgets.theme import apply_theme
from app.window.worker import Worker
from engine.samples import load_sample

FOLDER = Path(__file__).parent.parent / "docs" / "images"
_DRAWING_MS = 3000


def main() -> None:
    os.environ.update(COLETA_OFFLINE="1", COLETA_LANGUAGE="en")
    if sys.platform == "linux" and os.geteuid() == 0:
        os.environ["QTWEBENGINE_DISABLE_SANDBOX"] = "1"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["COLETA_HOME"] = home
        application = QApplication(["coleta"])
        apply_theme("light")
        window = MainWindow()
        window.setFixedSize(1366, 768)
        window.show()
        window.begin()
        _take_all(window)
        window.session.start(window.session.project)
        window.close()
        application.shutdown()


def _take_all(window: MainWindow) -> None:
    session = window.session
    _take(window, "start")
    window.commands.plan.trigger()
    _settle(window)
    for language, name in (("pt_BR", "janela"), ("es", "ventana"), ("en", "window")):
        window.switch_language(language)
        _take(window, name, lambda: window.workspace.maps.choose_final("dm"))
    assert session.result
    stops = session.result.plan.routes[0].stops
    session.edit_plan("", route_edits.move_stop, session.shown, stops[2], 0, 4)
    session.select([stops[2]])
    results, sidebar = window.workspace.results, window.workspace.sidebar
    sidebar.open(sidebar.day)
    _take(window, "routes", lambda: results.tabs.setCurrentWidget(results.routes))
    session.start(load_sample("la-serena-streets"))
    _take(window, "streets", window.commands.plan.trigger)


def _take(window: MainWindow, name: str, arrange: Callable[[], object] = lambda: None) -> None:
    _settle(window)
    arrange()
    _settle(window)
    _wait(_DRAWING_MS)
    _save(window, FOLDER / f"{name}.png")


def _save(widget: QWidget, path: Path) -> None:
    """With a palette of 256 colours, which makes the file a third of the size."""
    widget.grab().save(str(path))
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(
            256, Image.Quantize.MAXCOVERAGE, kmeans=50, dither=Image.Dither.NONE
        )
    small.save(path, optimize=True)


def _settle(window: MainWindow) -> None:
    _wait(100)
    while any(map(Worker.is_busy, window.findChildren(Worker))) or not all(
        view.is_ready for view in window.findChildren(MapView)
    ):
        _wait(100)


def _wait(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


if __name__ == "__main__":
    main()
