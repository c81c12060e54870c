"""The Records view: how the forecast has done, the day's tickets, and containers that suit other days."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from app.window.importing.dialog_parts import fit_screen, flat_tabs
from app.window.records.containers_tab import ContainersTab
from app.window.records.forecast_tab import ForecastTab
from app.window.records.tickets_tab import TicketsTab
from app.window.session import Session
from app.window.widgets.builders import button, row
from app.window.widgets.fields import commit_typing
from app.window.widgets.messages import show_error
from app.window.widgets.progress_dialog import run_with_progress
from app.window.worker import Worker
from engine.base.i18n import format_number, tr
from engine.domain.plan import Route
from engine.domain.project import Project
from engine.history.fullness import Misfit, misfits
from engine.history.track_record import TrackRecord


def show_records(parent: QWidget | None, session: Session, load: Callable[[], object]) -> None:
    """`load` asks for a file of records, and adds it to the project."""
    dialog = RecordsDialog(parent, session, load)
    dialog.exec()
    dialog.deleteLater()


class RecordsDialog(QDialog):
    def __init__(self, parent: QWidget | None, session: Session, load: Callable[[], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Records and tickets"))
        self._session, self._load = session, load
        self._shown: Project | None = None
        self.worker = Worker(self)
        self.forecast, self.tickets = ForecastTab(self._edit), TicketsTab(self._edit)
        self.containers = ContainersTab(self._find)
        self.tabs = flat_tabs()
        self.tabs.addTab(self.forecast, tr("Forecast"))
        self.tabs.addTab(self.tickets, tr("Tickets"))
        self.tabs.addTab(self.containers, tr("Empty or full"))
        self.load, self.leave = button(tr("Load a file…"), self._load_file), button(tr("Close"), self.accept)
        layout = QVBoxLayout(self)
        layout.addWidget(self.tabs, 1)
        layout.addLayout(row(self.load, None, self.leave))
        fit_screen(self, 1120, 660)
        self._refresh()
        if self.tickets.is_waiting:
            self.tabs.setCurrentWidget(self.tickets)
            self.tickets.table.setFocus()
        self.tabs.currentChanged.connect(lambda _: self.tickets.learn())

    def done(self, result: int) -> None:
        """Figures that were typed are never lost by closing."""
        commit_typing()
        self.tickets.learn()
        self.worker.cancel_all()
        super().done(result)

    def _load_file(self) -> None:
        self.tickets.learn()
        self._load()
        self._refresh()

    def _find(self, point: str) -> None:
        self._session.select([point])
        self.accept()

    def _edit(self, name: str, change: Callable[[Project], Project]) -> None:
        project = self._session.project
        if changed := run_with_progress(self, tr("Forecasting…"), lambda _: change(project)):
            self._session.edit(name, lambda _: changed)
        self._refresh()

    def _refresh(self) -> None:
        project, result = self._session.project, self._session.result
        self.forecast.marks.show_project(project)
        self.tickets.show_project(project)
        if project is not self._shown:
            self._shown, routes = project, result.plan.routes if result else ()

            def work(_: object) -> tuple[TrackRecord, str, list[Misfit]]:
                record = TrackRecord(project)
                return record, record.sentence(routes), misfits(project)

            self.worker.submit(
                "records", work, partial(self._show, project, routes), partial(show_error, self)
            )

    def _show(
        self, project: Project, routes: tuple[Route, ...], found: tuple[TrackRecord, str, list[Misfit]]
    ) -> None:
        record, sentence, odd = found
        self.forecast.show_record(project, routes, record, sentence)
        self.containers.show_misfits(project, odd)
        count = f" ({format_number(len(odd))})" if odd else ""
        self.tabs.setTabText(self.tabs.indexOf(self.containers), tr("Empty or full") + count)
