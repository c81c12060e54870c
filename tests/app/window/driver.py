"""Works the real window as a planner would: by mouse, by keyboard, and by answering its dialogs."""

import json

from PySide6.QtCore import QMimeData, QObject, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QMessageBox

from app.state import edits
from app.window.widgets.progress_dialog import ProgressDialog
from app.window.worker import Worker

LEFT = Qt.MouseButton.LeftButton
PATIENCE_MS = 300_000  # the first test may have to compile the solver


class Dialogs(QObject):
    """Answers each modal dialog with the next answer expected. One that nobody expects is a failure."""

    def __init__(self):
        super().__init__()
        self.answers, self.messages, self.surprises = [], [], []
        self.timer = QTimer(self, interval=10, timeout=self._look)
        self.timer.start()

    def expect(self, *answers):
        """An answer is a button's text, or a function of the dialog."""
        self.answers += answers

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if dialog and not isinstance(dialog, ProgressDialog) and not dialog.property("answered"):
            dialog.setProperty("answered", True)
            QTimer.singleShot(0, dialog, lambda: self._answer(dialog))

    def _answer(self, dialog):
        if isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
        try:
            answer = self.answers.pop(0)
            if isinstance(answer, str):
                {button.text(): button for button in dialog.buttons()}[answer].click()
            else:
                answer(dialog)
        except Exception as error:
            self.surprises.append((dialog.windowTitle(), self.messages[-1:], repr(error)))
            dialog.done(0)


def pick(path):
    """The answer to a file dialog."""

    def answer(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return answer


def accept(dialog):
    dialog.accept()


def drop(widget, data, position=None):
    position = position or QPoint(5, 5)
    rest = (Qt.DropAction.MoveAction | Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(widget, QDragEnterEvent(position, *rest))
    QApplication.sendEvent(widget, QDropEvent(QPointF(position), *rest))


def files(*paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    return data


def hurried(project):
    """Leave out the long search, which only the main path's first test needs."""
    return edits.change_settings(project, seconds=0.0, days=2000)


class Driver:
    def __init__(self, qtbot, window, dialogs):
        self.qtbot, self.window, self.session, self.dialogs = qtbot, window, window.session, dialogs

    def __getattr__(self, name):
        """The parts of the workspace: `sidebar`, `maps`, `results`, `tools` and `places`."""
        return getattr(self.window.workspace, name)

    @property
    def project(self):
        return self.session.project

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition() or self.dialogs.surprises), timeout=PATIENCE_MS)
        assert not self.dialogs.surprises

    def settle(self):
        QApplication.processEvents()
        self.wait(
            lambda: (
                not self.dialogs.answers and not any(map(Worker.is_busy, self.window.findChildren(Worker)))
            )
        )

    def click(self, widget):
        assert widget.isVisible()
        assert widget.isEnabled()
        self.qtbot.mouseClick(widget, LEFT)

    def hurry(self):
        self.session.start(hurried(self.project))

    def plan(self):
        self.click(self.window.tool_bar.plan)
        self.settle()
        assert self.session.is_current

    def press(self, keys):
        self.window.activateWindow()
        self.wait(self.window.isActiveWindow)
        self.qtbot.keySequence(QApplication.focusWidget() or self.window, keys)
        self.settle()

    def type_into(self, field, text):
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)

    def click_cell(self, table, row, column=0, *, tick=False):
        box = table.visualRect(table.model().index(row, column))
        spot = QPoint(box.left() + 12, box.center().y()) if tick else box.center()
        self.qtbot.mouseClick(table.viewport(), LEFT, pos=spot)

    def open_step(self, panel):
        self.click(self.sidebar.headings[panel])
        return panel

    def open_tab(self, page):
        bar = self.results.tabs.tabBar()
        self.qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(self.results.tabs.indexOf(page)).center())
        self.settle()
        return page

    def ask_map(self, script, view=None):
        """The value of a JavaScript expression in a map's page."""
        view, answers = view or self.maps.planned.view, []
        self.wait(lambda: view.is_ready)
        view.page().runJavaScript(f"JSON.stringify({script}) ?? 'null'", 0, answers.append)
        self.wait(lambda: answers)
        return json.loads(answers[0])

    def pixel(self, place):
        """Where a place is on the first map, once that has come to rest."""
        self.settle()
        view = self.maps.planned.view
        self.wait(
            lambda: (
                self.ask_map("[coleta.map.getSize().x, coleta.map.getSize().y]")
                == [view.width(), view.height()]
            )
        )
        spot = self.ask_map(f"coleta.map.latLngToContainerPoint([{place.lat}, {place.lon}])")
        return QPoint(round(spot["x"]), round(spot["y"]))

    def drag_on_map(self, start, end):
        """Press at one pixel and release at another; at the same one, it is a click."""
        page = self.maps.planned.view.focusProxy()
        self.qtbot.mousePress(page, LEFT, pos=start)
        if end != start:
            self.qtbot.mouseMove(page, (start + end) / 2)
            self.qtbot.mouseMove(page, end)
        self.qtbot.mouseRelease(page, LEFT, pos=end)
