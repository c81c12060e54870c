"""Opening and saving projects, so that no work is lost: not by a slip, a crash, or a second window."""

import threading
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from app.system.preferences import remember_project
from app.window.session import Session
from app.window.widgets import file_dialogs
from app.window.widgets.fields import commit_typing
from app.window.widgets.messages import ask, show_error
from app.window.widgets.progress_dialog import run_with_progress, wait_for
from app.window.worker import Worker
from engine.base.errors import InputError
from engine.base.i18n import format_date, tr
from engine.base.progress import Progress
from engine.domain.project import Project
from engine.project.lock import ProjectLock
from engine.project.rescue import Rescue, abandoned
from engine.project.store import load_project, save_project
from engine.samples import load_sample

_RESCUE_DELAY_MS = 1000


class ProjectFiles(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._lock: ProjectLock | None = None
        self._rescue = Rescue()
        self._rescuing = threading.Lock()
        self._rescued: Project | None = None
        self._worker = Worker(self)
        self._timer = QTimer(self, singleShot=True, interval=_RESCUE_DELAY_MS)
        self._timer.timeout.connect(self.keep_rescue)
        session.changed.connect(self._watch)

    @property
    def name(self) -> str:
        document = self._session.document
        return document.path.stem if document.path else document.project.name or tr("Untitled")

    def may_leave(self) -> bool:
        """Offer to save what has changed. False if the planner would rather stay."""
        commit_typing()
        if not self._session.document.is_modified:
            return True
        question = tr("Save the changes to “{name}”?", name=self.name)
        answer = ask(self._window, question, tr("Save"), tr("Don't save"))
        return answer == 1 or (answer == 0 and self.save())

    def take_up(self, project: Project, *, modified: bool = False) -> None:
        """Begin work on a project that has no file."""
        self._hold(None)
        self._session.start(project, modified=modified)

    def open_sample(self, key: str) -> None:
        if self.may_leave() and (
            project := run_with_progress(self._window, tr("Opening…"), lambda _: load_sample(key))
        ):
            self.take_up(project)

    def open(self, path: Path) -> None:
        if not self.may_leave():
            return
        project = run_with_progress(self._window, tr("Opening…"), lambda _: load_project(path))
        if project is None:
            return
        if lock := self._lock_for(path):
            self._hold(lock)
            self._session.start(project, path)
            remember_project(path)
            return
        question = tr("“{name}” is already open in another Coleta window.", name=path.name)
        if ask(self._window, question, tr("Work on a copy")) == 0:
            self.take_up(project)

    def save(self) -> bool:
        path = self._session.document.path
        return self.save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        old = self._session.document.path
        path = file_dialogs.project_to_save(self._window, self.name, old.parent if old else None)
        return path is not None and self.save_to(path)

    def offer_rescued(self) -> bool:
        """Offer the work that a crash left behind. True if it was taken up."""
        for work in run_with_progress(self._window, tr("Opening…"), lambda _: abandoned()) or []:
            question = tr(
                "Coleta closed before “{name}” was saved ({date}, {time}). Bring that work back?",
                name=work.path.stem if work.path else work.project.name or tr("Untitled"),
                date=format_date(work.time.date()),
                time=f"{work.time:%H:%M}",
            )
            answer = ask(self._window, question, tr("Bring it back"), tr("Discard it"))
            if answer == 1:
                work.discard()
            elif answer == 0:
                self._hold(self._lock_for(work.path) if work.path else None)
                self._session.start(work.project, work.path if self._lock else None, modified=True)
                # The old copy goes only once this process has a copy of its own.
                keep = partial(self._keep, work.project, self._session.document.path)
                if run_with_progress(self._window, tr("Opening…"), keep):
                    work.discard()
                return True
        return False

    def keep_rescue(self) -> None:
        document = self._session.document
        if document.is_modified:
            keep = partial(self._keep, document.project, document.path)
            self._worker.submit("rescue", keep, lambda _: None, self._rescue_failed)

    def close(self) -> None:
        self._drop_rescue()
        self._hold(None)

    def save_to(self, path: Path) -> bool:
        commit_typing()
        project, lock = self._session.project, self._lock_for(path)
        try:
            if lock is None:
                cause = tr("This project is open in another Coleta window.")
                raise InputError(cause, tr("Close it there, or save under another name."), path)
            wait_for(self._window, tr("Saving…"), lambda _: save_project(project, path), cancellable=False)
        except Exception as error:
            if lock and lock is not self._lock:
                lock.release()
            show_error(self._window, error)
            return False
        self._hold(lock)
        self._session.document.mark_saved(project, path)
        remember_project(path)
        self._session.noticed.emit(tr("Saved as {path}", path=path))
        return True

    def _lock_for(self, path: Path) -> ProjectLock | None:
        own = self._session.document.path
        lock = self._lock if self._lock and own and own.resolve() == path.resolve() else ProjectLock(path)
        return lock if lock.acquire() else None

    def _hold(self, lock: ProjectLock | None) -> None:
        if self._lock and self._lock is not lock:
            self._lock.release()
        self._lock = lock

    def _watch(self) -> None:
        document = self._session.document
        if not document.is_modified:
            if self._rescued:
                self._drop_rescue()
        elif document.project is not self._rescued:
            self._rescued = document.project
            if not self._timer.isActive():
                self._timer.start()

    def _keep(self, project: Project, path: Path | None, progress: Progress) -> bool:
        with self._rescuing:
            progress.check()
            self._rescue.keep(project, path)
        return True

    def _drop_rescue(self) -> None:
        self._timer.stop()
        self._worker.cancel_all()
        self._rescued = None
        with self._rescuing:
            self._rescue.discard()

    def _rescue_failed(self, error: Exception) -> None:
        self._session.noticed.emit(tr("No safety copy could be kept, so save soon. {reason}", reason=error))
