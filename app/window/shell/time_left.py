"""How long a piece of work will yet take, judged by its pace so far."""

import math

from engine.base.i18n import tr
from engine.base.units import format_duration

_SECONDS_TO_JUDGE = 1.0


class TimeLeft:
    def __init__(self) -> None:
        self._first: tuple[float, float] | None = None
        self._share = 0.0

    def after(self, now: float, share: float | None) -> str:
        """Empty until the pace is known. A share that falls, or is unknown, belongs to other work."""
        if share is None or self._first is None or share < self._share:
            self._first = None if share is None else (now, share)
        self._share = share or 0.0
        if self._first is None or now - self._first[0] < _SECONDS_TO_JUDGE or self._share <= self._first[1]:
            return ""
        seconds = (now - self._first[0]) * (1 - self._share) / (self._share - self._first[1])
        step = 1 if seconds <= 10 else 5
        time = format_duration(seconds) if seconds > 90 else f"{max(1, math.ceil(seconds / step) * step)} s"
        return tr("about {time} left", time=time)
