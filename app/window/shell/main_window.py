"""The window itself. It holds the session, and builds everything that shows it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from app.system.preferences import choose_language, recent_projects, use_language
from app.window.importing.actions import Inputs
from app.window.project_files import ProjectFiles
from app.window.session import Session
from app.window.shell.commands import Commands
from app.window.shell.language import follow_language
from app.window.shell.menus import Menus
from app.window.shell.status_bar import StatusBar
from app.window.shell.tool_bar import ToolBar
from app.window.shell.workspace import Workspace
from app.window.widgets.messages import show_error
from app.window.worker import Worker

_FIRST_SAMPLE = "la-serena"


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.files = ProjectFiles(self, self.session)
        self.inputs = Inputs(self, self.session, self.files)
        self._reporting = False
        self.status = StatusBar(self.session)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.resize(1366, 768)
        self._build()
        self.session.changed.connect(self._show_title)
        self.session.failed.connect(self.report, Qt.ConnectionType.QueuedConnection)

    def begin(self, path: Path | None = None) -> None:
        """Open `path`; else work left by a crash, else the last project, else the sample."""
        if path:  # importing it may take the planner a while
            self.session.prepare()
        if not self.files.offer_rescued() or path:
            if first := path or next(iter(recent_projects()), None):
                self.inputs.open_file(first)
            if not self.session.project.points and not self.session.document.path and self.isVisible():
                self.files.open_sample(_FIRST_SAMPLE)
        if self.isVisible():
            self.session.prepare()

    def report(self, error: BaseException) -> None:
        """Show an error, after making sure of the work. Messages are not piled on one another."""
        if not self._reporting:
            self._reporting = True
            try:
                self.files.keep_rescue()
                show_error(self, error)
            finally:
                self._reporting = False

    def switch_language(self, code: str | None) -> None:
        choose_language(code)
        use_language(code)
        self.session.retranslate()
        self.rebuild()

    def rebuild(self) -> None:
        """Make the widgets again, in the present language and theme."""
        self._cancel_drawing()
        self.removeToolBar(self.tool_bar)
        self.tool_bar.deleteLater()
        self._build()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_leave())
        if event.isAccepted():
            self.session.close()
            self.files.close()
            self._cancel_drawing()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasText())

    def dropEvent(self, event: QDropEvent) -> None:
        # Dialogs wait until the drop is over, or the program that it came from would hang meanwhile.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        QTimer.singleShot(0, self, self._receive(event.mimeData()))

    def _receive(self, data: QMimeData) -> Callable[[], object]:
        from app.window.exporting.phone_files import load_phone_files
        from engine.export.web.phone_file import is_phone_file

        paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
        if any(map(is_phone_file, paths)):
            return partial(load_phone_files, self, self.session, paths)
        return self.inputs.receive(data)

    def _build(self) -> None:
        follow_language()
        self.setLocale(QLocale())
        self.workspace = Workspace(self.session, self.files, self.inputs)
        self.commands = Commands(self.workspace, self.session, self.files, self.inputs)
        self.tool_bar = ToolBar(self.session, self.commands)
        self.menus = Menus(self.commands, self.workspace, self.files, self.switch_language)
        self.setMenuBar(self.menus)
        self.addToolBar(self.tool_bar)
        self.setCentralWidget(self.workspace)
        self.workspace.setFocus()
        self._show_title()

    def _cancel_drawing(self) -> None:
        for worker in self.workspace.findChildren(Worker):
            worker.cancel_all()

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] – Coleta")
        self.setWindowModified(self.session.document.is_modified)
