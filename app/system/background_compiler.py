"""Compiles the solver in a child process, where it cannot slow the window and can be ended at once."""

import multiprocessing
import threading
from multiprocessing.process import BaseProcess

from engine.base.i18n import tr
from engine.base.progress import Progress


class Compiler:
    """The child fills the cache on disk. If it fails, the first plan compiles what is missing."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._child: BaseProcess | None = None
        self._started = False

    def wait(self, progress: Progress) -> None:
        """Start compiling if that is needed, and return when it is over. Stopping leaves it running."""
        from engine.planning import is_compiled

        needed = not self._started and not is_compiled()
        with self._lock:
            if needed and not self._started:
                self._child = multiprocessing.get_context("spawn").Process(target=_compile, daemon=True)
                self._child.start()
            self._started = True
        while self._child and self._child.is_alive():
            progress.report(tr("Preparing the solver. This happens once, and you can work meanwhile."))
            progress.wait(0.2)

    def close(self) -> None:
        with self._lock:
            self._started = True
            if self._child:
                self._child.kill()
                self._child.join()


def _compile() -> None:
    from engine.planning import warm_up

    warm_up()
