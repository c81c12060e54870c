"""Work that runs off the UI thread and reports back on it."""

import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from engine.base.progress import Progress

T = TypeVar("T")

THREAD_NAME = "coleta-worker"
_REPORT_MS = 80


@dataclass(eq=False)
class _Job:
    lane: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[Exception], object]
    progress: Progress
    reports: deque[tuple[str, float | None]]
    """The latest word on its progress, until it is passed on."""


def _raise(error: Exception) -> None:
    raise error


class Worker(QObject):
    """Runs jobs in turn on one thread, which lives only while there is work.

    Each job has a lane, and a new job cancels the one in its lane: an outdated answer is never delivered.
    """

    progressed = Signal(str, object)
    _ended = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._wanted: dict[str, _Job] = {}
        self._waiting: list[_Job] = []
        self._lock = threading.Lock()
        self._running = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        # Progress is fetched, not pushed, so that work which reports often cannot flood the UI thread.
        self._timer = QTimer(self, interval=_REPORT_MS)
        self._timer.timeout.connect(self._pass_on_reports)

    def submit(
        self,
        lane: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object] = _raise,
    ) -> None:
        """Run `work`, then call `done` or `failed` on the UI thread."""
        self.cancel(lane)
        reports: deque[tuple[str, float | None]] = deque(maxlen=1)
        progress = Progress(lambda text, share: reports.append((text, share)))
        job = self._wanted[lane] = _Job(lane, work, done, failed, progress, reports)
        self._timer.start()
        with self._lock:
            self._waiting.append(job)
            if not self._running:
                self._running = True
                # A daemon, so that work which cannot be interrupted never keeps a closed window alive.
                threading.Thread(target=self._serve, name=THREAD_NAME, daemon=True).start()

    def is_busy(self, lane: str | None = None) -> bool:
        return lane in self._wanted if lane else bool(self._wanted)

    def stop(self, lane: str) -> None:
        """Ask a job to finish early. What it has by then is still delivered."""
        if job := self._wanted.get(lane):
            job.progress.stop()

    def cancel(self, lane: str) -> None:
        """Stop a job and deliver nothing."""
        self.stop(lane)
        self._wanted.pop(lane, None)

    def cancel_all(self) -> None:
        for lane in list(self._wanted):
            self.cancel(lane)

    def _serve(self) -> None:
        while job := self._next():
            try:
                answer = partial(job.done, job.work(job.progress))
            except Exception as error:
                answer = partial(job.failed, error)
            with suppress(RuntimeError):  # the owner is gone, and nobody waits for the answer
                self._ended.emit((job, answer))

    def _next(self) -> _Job | None:
        with self._lock:
            self._waiting = [job for job in self._waiting if self._wanted.get(job.lane) is job]
            self._running = bool(self._waiting)
            return self._waiting.pop(0) if self._waiting else None

    def _pass_on_reports(self) -> None:
        for job in list(self._wanted.values()):
            if job.reports and not job.progress.stopped:
                self.progressed.emit(*job.reports.pop())
        if not self._wanted:
            self._timer.stop()

    def _deliver(self, message: tuple[_Job, Callable[[], object]]) -> None:
        job, answer = message
        if self._wanted.get(job.lane) is job:
            del self._wanted[job.lane]
            answer()


def wait_for_workers(seconds: float) -> bool:
    """Give each worker's thread some time to end, and say whether all have."""
    threads = [thread for thread in threading.enumerate() if thread.name == THREAD_NAME]
    for thread in threads:
        thread.join(seconds)
    return not any(thread.is_alive() for thread in threads)
