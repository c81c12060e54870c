"""The distances and driving times between all ways: whole tables, or on demand where those are too large."""

from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Floats, Ints, matrix_type
from engine.roads.search import matrix_cache
from engine.roads.search.approaches import Ways
from engine.roads.search.labels import LabelledWays, Workers
from engine.roads.search.queries import Space

MOST_STORED_WAYS = 5_000
"""Whole tables then take 200 MB."""


@dataclass(frozen=True, eq=False, repr=False)
class StoredTables:
    metres: Floats
    seconds: Floats

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        return self.metres[origins, ends].astype(float), self.seconds[origins, ends].astype(float)

    def table(self, origins: Ints, ends: Ints, workers: Workers) -> tuple[Floats, Floats]:
        cells = np.ix_(origins, ends)
        return self.metres[cells], self.seconds[cells]


def measure(space: Space, ways: Ways, key: str, workers: Workers) -> StoredTables | LabelledWays:
    """Only ways that the cache lacks are searched."""
    size = len(ways.other)
    if size > MOST_STORED_WAYS:
        return LabelledWays(space, ways, workers)
    matrices = np.empty((2, size, size), matrix_type(size))
    names = matrix_cache.way_names(space.approaches, ways)
    known = matrix_cache.load(key, names, matrices, workers.progress)
    if not known.all():
        labelled, fresh = LabelledWays(space, ways, workers), np.flatnonzero(~known)
        fill(matrices, labelled, fresh, np.arange(size), workers)
        if known.any():
            fill(matrices, labelled, np.flatnonzero(known), fresh, workers)
        matrix_cache.save(key, names, matrices, workers.progress)
    return StoredTables(*matrices)


def fill(matrices: Floats, labelled: LabelledWays, origins: Ints, ends: Ints, workers: Workers) -> None:
    def take(rows: Ints, block: Floats) -> None:
        if len(ends) == matrices.shape[2]:
            matrices[:, origins[rows]] = block
        else:
            matrices[:, origins[rows, None], ends] = block

    labelled.fill(origins, ends, workers, take)
