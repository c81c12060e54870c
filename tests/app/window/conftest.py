import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from app.window.worker import wait_for_workers
from tests.app.window.driver import Dialogs, Driver


@pytest.fixture
def no_leaked_threads():
    before = set(threading.enumerate())
    yield
    wait_for_workers(30)
    assert set(threading.enumerate()) <= before


@pytest.fixture
def dialogs(qtbot, no_leaked_threads):
    answering = Dialogs()
    yield answering
    answering.timer.stop()
    assert (answering.surprises, answering.answers) == ([], [])


@pytest.fixture
def open_window(qtbot, dialogs):
    """Opens real windows, as `coleta` does, and checks that each one goes when it is closed."""
    from app.window.shell.main_window import MainWindow
    from app.window.widgets.theme import apply_theme

    windows = []
    if not QApplication.instance().styleSheet():
        apply_theme("light")

    def opened(path=None):
        windows.append(MainWindow())
        windows[-1].show()
        windows[-1].begin(path)
        driver = Driver(qtbot, windows[-1], dialogs)
        driver.settle()
        return driver

    yield opened
    for window in windows:
        window.session.document.start(window.session.project)
        assert window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not any(isinstance(widget, MainWindow) for widget in QApplication.topLevelWidgets())


@pytest.fixture
def planner(open_window):
    """The window at its first start, on the La Serena sample."""
    return open_window()


@pytest.fixture
def planned(planner):
    """The same with plans, made without a long search."""
    planner.hurry()
    planner.plan()
    return planner
