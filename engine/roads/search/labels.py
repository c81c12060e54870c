"""Distances and times between ways, from each stance's stored climb through the hierarchy."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeVar

import numpy as np

from engine.base.arrays import Floats, Ints, matrix_type
from engine.base.geometry import group_starts, ranges
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.roads.search.approaches import Ways
from engine.roads.search.contraction import IN, NONE, OUT
from engine.roads.search.label_queries import Buckets, Index, Labels, fill_pairs, fill_rows
from engine.roads.search.queries import Space, climb_each, empty_climb

Result = TypeVar("Result")

_MOST_THREADS = 16
_STANCES_AT_ONCE = 512
_USUAL_ENTRIES = 200
_CELLS_AT_ONCE = 250_000
_FEW_CELLS = 2_000
"""So small a table is quicker pair by pair."""


class Workers(NamedTuple):
    """Runs a job on batches. No result depends on which thread had it."""

    progress: Progress
    threads: int | None = 1

    def map(
        self, job: Callable[[Ints], Result], items: Ints, size: int, shares: tuple[float, float]
    ) -> Iterator[Result]:
        def run(start: int) -> Result:
            self.progress.check()
            return job(items[start : start + size])

        starts = range(0, len(items), size)
        with ThreadPoolExecutor(min(self.threads or os.cpu_count() or 1, _MOST_THREADS)) as pool:
            for done, result in enumerate((map if self.threads == 1 else pool.map)(run, starts), 1):
                share = shares[0] + (shares[1] - shares[0]) * done / len(starts)
                self.progress.report(tr("Measuring the distances"), share)
                yield result


class LabelledWays:
    """Answers for any ways, in memory that grows only with their number."""

    def __init__(self, space: Space, ways: Ways, workers: Workers) -> None:
        sources = np.union1d(ways.leave, ways.turned[ways.turned != NONE])
        up = _labels(space, sources, OUT, workers, (0.0, 0.15))
        down = _labels(space, np.unique(ways.enter), IN, workers, (0.15, 0.3))
        is_hub = np.zeros(len(space.hierarchy.starts) // 2, bool)
        is_hub[up.hub] = is_hub[down.hub] = True
        number = (np.cumsum(is_hub) - 1).astype(np.uint32)  # a smaller range stays in the processor's cache
        up, down = (labels._replace(hub=number[labels.hub]) for labels in (up, down))
        self._index = Index(ways, space.approaches, up, down)
        self._hubs, self._edges = int(is_hub.sum()), len(space.moves.after)

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        origins, ends = np.broadcast_arrays(self._checked(origins), self._checked(ends))
        order = np.argsort(origins, axis=None)
        found, entries = np.empty((2, len(order))), np.zeros((2, self._hubs), np.uint32)
        fill_pairs(self._index, origins.ravel()[order], ends.ravel()[order], entries, found)
        found[:, order] = found.copy()
        return found[0].reshape(origins.shape), found[1].reshape(origins.shape)

    def table(self, origins: Ints, ends: Ints, workers: Workers) -> tuple[Floats, Floats]:
        origins, ends = self._checked(origins), self._checked(ends)
        if len(origins) * len(ends) <= _FEW_CELLS or min(len(origins), len(ends)) <= 2:
            return self.between(origins[:, None], ends)
        tables = np.empty((2, len(origins), len(ends)), matrix_type(min(len(origins), len(ends))))
        self.fill(origins, ends, workers, lambda rows, block: tables.__setitem__((slice(None), rows), block))
        return tables[0], tables[1]

    def fill(self, origins: Ints, ends: Ints, workers: Workers, take: Callable[[Ints, Floats], None]) -> None:
        """Hand `take` the table in blocks: positions in `origins`, and their metres and seconds."""
        buckets = self._buckets(ends)
        targets = 1 + int(max(buckets.column.max(), buckets.rival.max()))

        def measure(rows: Ints) -> None:
            block = np.empty((2, len(rows), len(ends)))
            fill_rows(self._index, buckets, origins[rows], np.empty((2, 3, targets)), block)
            take(rows, block)

        by_node = np.argsort(np.minimum(origins, self._index.ways.other[origins]), kind="stable")
        list(workers.map(measure, by_node, 2 + 2 * (_CELLS_AT_ONCE // 2 // len(ends)), (0.3, 1.0)))

    def _checked(self, ways: Ints) -> Ints:
        """Compiled code checks no index."""
        checked = np.asarray(ways, np.int64)
        if checked.size and not 0 <= checked.min() <= checked.max() < len(self._index.ways.other):
            raise IndexError("no such way")
        return checked

    def _buckets(self, ends: Ints) -> Buckets:
        ways, approaches, _, down = self._index
        targets, numbers = np.unique(ways.enter[np.append(ends, ways.other[ends])], return_inverse=True)
        entries, owners, starts = _regrouped(down.starts, targets, down.hub, self._hubs)
        by_hub = Labels(starts.astype(np.uint64), owners, *(weights[entries] for weights in down[2:]))
        theirs, owners, starts = _regrouped(approaches.starts, targets, approaches.edge, self._edges)
        return Buckets(by_hub, starts, theirs, owners, numbers[: len(ends)], numbers[len(ends) :])


def _regrouped(starts: Ints, stances: Ints, keys: Ints, size: int) -> tuple[Ints, Ints, Ints]:
    """Some stances' entries, sorted by key; whose each one is; and where each key begins."""
    first = starts[stances].astype(np.int64)
    counts = starts[stances + 1].astype(np.int64) - first
    entries = ranges(first, counts)
    # Sorting numbers that end in their own position is several times quicker than a stable argsort.
    order = np.sort(keys[entries].astype(np.int64) << 32 | np.arange(len(entries))) & 0xFFFFFFFF
    owners = np.arange(len(stances), dtype=np.uint32).repeat(counts)
    return entries[order], owners[order], group_starts(keys[entries], size)


def _labels(space: Space, stances: Ints, side: int, workers: Workers, shares: tuple[float, float]) -> Labels:
    """`stances` are in order. The others get empty labels."""
    counts = np.zeros(len(space.approaches.starts), np.uint64)

    def climb_batch(batch: Ints) -> list[tuple[Ints, Floats]]:
        climb = empty_climb(space)
        parts: list[tuple[Ints, Floats]] = []
        room = len(climb.seen) + _USUAL_ENTRIES * len(batch)
        hubs, weights = np.empty(room, np.uint32), np.empty((room, 3))
        while len(batch):
            done, used = climb_each(space, climb, batch, side, counts[1:], hubs, weights)
            parts.append((hubs[:used].copy(), weights[:used].copy()))
            batch = batch[done:]
        return parts

    parts: list[tuple[Ints, Floats]] = [(np.zeros(1, np.uint32), np.full((1, 3), np.inf))]
    for more in workers.map(climb_batch, stances, _STANCES_AT_ONCE, shares):
        parts += more
    counts[0] = 1
    cost, metres, seconds = (np.concatenate([weights[:, kind] for _, weights in parts]) for kind in range(3))
    return Labels(np.cumsum(counts), np.concatenate([hubs for hubs, _ in parts]), cost, metres, seconds)
