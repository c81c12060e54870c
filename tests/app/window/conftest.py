import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from app.window.worker import wait_for_workers
from engine.base.i18n import set_language
from tests.app.window.driver import Dialogs, Driver, hurried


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


@pytest.fixture(scope="session")
def sample_plans():
    from engine.planning import plan_project
    from engine.samples import load_sample

    set_language("en")  # wider fixtures are set up before a test's own
    return plan_project(hurried(load_sample("la-serena")))


@pytest.fixture
def planned(planner, sample_plans):
    """The same with plans, which are made once for all tests. Each window gets a problem of its own."""
    project, comparison = sample_plans

    def plan_project(*_, **__):
        return project, replace(comparison, problem=replace(comparison.problem))

    planner.session.start(replace(project, plans=()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("engine.planning.plan_project", plan_project)
        planner.plan()
    return planner
