"""How long work reports on itself and is told to stop."""

import threading
from collections.abc import Callable

from engine.base.errors import StoppedError


class Progress:
    """Passed to long work. Any thread may call any method."""

    def __init__(self, listener: Callable[[str, float | None], None] | None = None) -> None:
        self._listener = listener
        self._stop = threading.Event()

    def report(self, text: str, share: float | None = None) -> None:
        """Say what is being done and, when it is known, what share of it (0 to 1) is over."""
        if self._listener:
            self._listener(text, share)

    def stop(self) -> None:
        self._stop.set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def check(self) -> None:
        """Leave work that has no partial result, if it was stopped."""
        if self.stopped:
            raise StoppedError

    def wait(self, seconds: float) -> None:
        """Sleep, unless stopped meanwhile."""
        self._stop.wait(seconds)
        self.check()
