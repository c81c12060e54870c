"""How long a search may go on."""

import os
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from typing import TypeVar

from engine.base.progress import Progress

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_PATIENCE = 0.2
"""Seconds. On Windows, Ctrl-C cannot interrupt a wait that has no time-out."""


@dataclass(frozen=True, slots=True)
class Budget:
    """Wall time when `seconds` is given. Otherwise `steps`, which repeat exactly on any number of threads."""

    steps: int
    seconds: float | None = None
    threads: int = 1
    progress: Progress = field(default_factory=Progress)
    count: Callable[[int], None] = lambda steps: None
    """Told of the steps as they are taken."""

    def share(self, share: float) -> "Budget":
        seconds = None if self.seconds is None else self.seconds * share
        return replace(self, steps=int(self.steps * share), seconds=seconds)

    def less(self, started: float) -> "Budget":
        """What is left of it, counted from a reading of `time.monotonic`."""
        if self.seconds is None:
            return self
        return replace(self, seconds=max(0.0, self.seconds - (time.monotonic() - started)))

    def used(self, steps: float, started: float) -> float:
        """The share that is spent; 1 once the search is stopped."""
        spent, whole = (
            (steps, self.steps) if self.seconds is None else (time.monotonic() - started, self.seconds)
        )
        return 1.0 if self.progress.stopped or spent >= whole else spent / whole


def usual_steps(points: int) -> int:
    """The fixed work for the model that leads: tenths of a second for a district, seconds for a city."""
    return max(24_000, min(40 * points**2, 3_000 * points, 600_000 + 900 * points, 4_000_000))


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(work: Callable[[Item], Outcome], items: Iterable[Item], threads: int) -> list[Outcome]:
    if threads == 1:
        return [work(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        futures = [pool.submit(work, item) for item in items]
        while wait(futures, _PATIENCE).not_done:
            pass
        return [future.result() for future in futures]
