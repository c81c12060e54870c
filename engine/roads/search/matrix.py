"""The distances and driving times between all places, on several threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import TypeVar

import numpy as np

from engine.base.arrays import Floats, Ints, matrix_type
from engine.base.geometry import group_starts, ranges
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.roads.search import matrix_cache
from engine.roads.search.contraction import IN, OUT
from engine.roads.search.queries import Buckets, Climb, Space, climb_from, empty_climb, fill_row
from engine.roads.search.weights import METRES

Result = TypeVar("Result")

_BATCH = 64
_MOST_THREADS = 16


def road_matrices(space: Space, key: str, progress: Progress, threads: int | None) -> Floats:
    """Metres at `[0]` and seconds at `[1]`. Only places that the cache lacks are searched."""
    size = len(space.approaches.starts) - 1
    matrices = np.empty((2, size, size), matrix_type(size))
    names = matrix_cache.place_names(space.approaches)
    known = matrix_cache.load(key, names, matrices, progress)
    if known.all():
        return matrices
    workers = _Workers(space, progress, min(threads or os.cpu_count() or 1, _MOST_THREADS))
    fresh = np.flatnonzero(~known)
    fill(matrices, workers, fresh, np.arange(size))
    if known.any():
        fill(matrices, workers, np.flatnonzero(known), fresh)
    matrix_cache.save(key, names, matrices, progress)
    return matrices


class _Workers:
    """Runs a job for each of some places. No result depends on which thread had it."""

    def __init__(self, space: Space, progress: Progress, threads: int) -> None:
        self.space = space
        self._progress, self._threads = progress, threads
        self._idle: SimpleQueue[Climb] = SimpleQueue()

    def map(
        self, job: Callable[[Climb, int], Result], places: Ints, shares: tuple[float, float]
    ) -> list[Result]:
        def run(start: int) -> list[Result]:
            self._progress.check()
            climb = self._idle.get()
            try:
                return [job(climb, place) for place in places[start : start + _BATCH].tolist()]
            finally:
                self._idle.put(climb)

        starts = range(0, len(places), _BATCH)
        while self._idle.qsize() < min(self._threads, len(starts)):
            self._idle.put(empty_climb(self.space))
        results: list[Result] = []
        with ThreadPoolExecutor(self._threads) as pool:
            for batch in pool.map(run, starts):
                results += batch
                share = shares[0] + (shares[1] - shares[0]) * len(results) / len(places)
                self._progress.report(tr("Measuring the distances"), share)
        return results


def fill(matrices: Floats, workers: _Workers, sources: Ints, targets: Ints) -> None:
    """Each source climbs once, and meets at every state the targets that climbed there too."""
    space, buckets = workers.space, _buckets(workers, targets)
    columns = slice(None) if len(targets) == matrices.shape[2] else targets

    def measure(climb: Climb, source: int) -> None:
        row = np.empty((3, len(targets)))
        climb_from(space, climb, source, OUT)
        fill_row(space.approaches, climb, source, buckets, row)
        matrices[:, source, columns] = row[METRES:]

    workers.map(measure, sources, (0.2, 1.0))


def _buckets(workers: _Workers, targets: Ints) -> Buckets:
    space, approaches = workers.space, workers.space.approaches

    def ways_down(climb: Climb, target: int) -> tuple[Ints, Floats]:
        states = climb.seen[: climb_from(space, climb, target, IN)].copy()
        return states, climb.weights[states]

    found = workers.map(ways_down, targets, (0.0, 0.2))
    numbers = np.arange(len(targets), dtype=np.uint32)
    owners = numbers.repeat([len(states) for states, _ in found])
    states = np.concatenate([states for states, _ in found])
    order = np.argsort(states, kind="stable")
    cost, metres, seconds = (np.concatenate([rows[:, kind] for _, rows in found])[order] for kind in range(3))

    counts = np.diff(approaches.starts)[targets]
    theirs = ranges(approaches.starts[targets], counts)
    by_edge = np.argsort(approaches.edge[theirs], kind="stable")
    return Buckets(
        starts=group_starts(states, len(space.hierarchy.starts) // 2).astype(np.uint64),
        target=owners[order],
        cost=cost,
        metres=metres,
        seconds=seconds,
        approach_starts=group_starts(approaches.edge[theirs], len(space.moves.after)),
        approach=theirs[by_edge],
        approach_target=numbers.repeat(counts)[by_edge],
    )
