"""The window's commands, each enabled only when it can be carried out."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from app.window.fleet.editor import edit_fleet
from app.window.importing.actions import Inputs
from app.window.project_files import ProjectFiles
from app.window.results.rates_dialog import edit_rates
from app.window.session import Session
from app.window.shell.workspace import Workspace
from app.window.widgets.builders import new_action
from app.window.widgets.fields import commit_typing
from app.window.widgets.icons import icon
from engine.base.i18n import mark, tr
from engine.domain.project import Project, revise


class Commands(QObject):
    def __init__(self, workspace: Workspace, session: Session, files: ProjectFiles, inputs: Inputs) -> None:
        super().__init__(workspace)
        self._workspace, self._session, self._files = workspace, session, files
        action, document = partial(new_action, self), session.document
        self.new = action(tr("New project"), self._new, None, "Ctrl+N")
        self.open = action(tr("Open…"), inputs.choose_file, icon("open"), "Ctrl+O")
        self.save = action(tr("Save"), files.save, icon("save"), "Ctrl+S")
        self.save_as = action(tr("Save as…"), files.save_as, None, "Ctrl+Shift+S")
        self.roads = action(tr("Open a road file…"), inputs.choose_roads)
        records = partial(self._show_records, inputs)
        self.records = action(tr("Records and tickets…"), records, None, "Ctrl+R")
        self.history = action(tr("Load recorded amounts…"), inputs.choose_history)
        self.phones = action(tr("Load drivers' files…"), self._load_phone_files)
        self.current = action(tr("Load today's routes…"), inputs.choose_current)
        forget = partial(session.edit, mark("Forget today's routes"), revise, current=())
        self.forget_current = action(tr("Forget today's routes"), forget)
        self.rates = action(tr("Rates…"), partial(edit_rates, workspace, session))
        self.fleet = action(tr("Trucks and working day…"), partial(edit_fleet, workspace, session))
        self.sizes = action(tr("How many trucks?"), workspace.compare_fleets)
        self.export = action(tr("Export…"), self._export, icon("export"), "Ctrl+E")
        self.print = action(tr("Print the drivers' sheets…"), self._print, icon("print"), "Ctrl+P")
        self.undo = action(tr("Undo"), document.undo, icon("undo"), "Ctrl+Z")
        self.redo = action(tr("Redo"), document.redo, icon("redo"), "Ctrl+Shift+Z; Ctrl+Y")
        self.paste = action(
            tr("Paste points"), lambda: inputs.receive(QApplication.clipboard().mimeData())(), None, "Ctrl+V"
        )
        self.search = action(tr("Find a point"), workspace.sidebar.search, None, "Ctrl+F")
        self.plan = action(tr("Pla&n"), workspace.plan, icon("plan"), "F5; Ctrl+Return")
        self.stop = action(tr("&Stop"), session.stop, icon("stop"), "Shift+F5; Ctrl+.")
        for step in (self.undo, self.redo):
            step.setIconText(step.text())
        session.changed.connect(self._refresh)
        self._refresh()

    @property
    def _exportable(self) -> bool:
        result = self._session.result
        return self._session.is_current and result is not None and not result.faults

    def _refresh(self) -> None:
        session, project = self._session, self._session.project
        for action, steps in ((self.undo, session.document.undoable), (self.redo, session.document.redoable)):
            action.setEnabled(bool(steps))
            action.setText(f"{action.iconText()}: {tr(steps[-1].name)}" if steps else action.iconText())
        for action in (self.history, self.phones, self.current):
            action.setEnabled(bool(project.points))
        for action in (self.export, self.print):
            action.setEnabled(self._exportable and (action is self.export or bool(project.unit)))
        self.records.setEnabled(bool(project.points and project.unit))
        self.forget_current.setEnabled(bool(project.current))
        self.plan.setEnabled(bool(project.points) and not session.is_planning)
        self.sizes.setEnabled(self.plan.isEnabled() and bool(project.unit))
        self.stop.setEnabled(session.is_planning)

    def _new(self) -> None:
        if self._files.may_leave():
            self._files.take_up(Project())

    def _show_records(self, inputs: Inputs) -> None:
        from app.window.records.dialog import show_records

        commit_typing()
        show_records(self._workspace, self._session, inputs.choose_history)

    def _load_phone_files(self) -> None:
        from app.window.exporting.phone_files import choose_phone_files

        choose_phone_files(self._workspace, self._session)

    def _export(self) -> None:
        from app.window.exporting.export_dialog import export_plan

        commit_typing()
        session = self._session
        if self._exportable and session.comparison:
            export_plan(self._workspace, session.comparison, session.shown, session)

    def _print(self) -> None:
        from app.window.exporting.print_preview import preview_sheets

        commit_typing()
        if self._exportable and self._session.comparison:
            preview_sheets(self._workspace, self._session.comparison, self._session.shown, self._session)
