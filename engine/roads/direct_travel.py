"""Travel without roads: straight lines, or distances that came in a file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from engine.base.arrays import Floats, Ints, matrix_type
from engine.base.errors import InputError
from engine.base.geometry import great_circle
from engine.base.i18n import format_number, tr
from engine.base.progress import Progress
from engine.domain.distance_sources import GivenMatrix
from engine.domain.point import Point
from engine.domain.travel import Leg

KM_PER_HOUR = 30
"""The one speed at which times are estimated without roads."""

_ROWS_AT_ONCE = 100


@dataclass(frozen=True, eq=False, repr=False)
class DirectTravel:
    kind: Literal["straight", "matrix"]
    distances: Floats
    spots: Floats
    own_times: bool = False

    @cached_property
    def durations(self) -> Floats:
        return self.distances * (3.6 / KM_PER_HOUR)

    @property
    def other_way(self) -> Ints:
        return np.arange(len(self.spots))

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        return self.distances[origins, ends].astype(float), self.durations[origins, ends].astype(float)

    def table(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        cells = np.ix_(origins, ends)
        return self.distances[cells], self.durations[cells]

    def legs(self, nodes: Sequence[int]) -> list[Leg]:
        return [Leg(self.spots[[source, target]]) for source, target in pairwise(nodes)]

    def streets(self) -> Sequence[Floats]:
        return ()


def straight_distances(positions: Floats, progress: Progress) -> Floats:
    distances = np.empty((len(positions),) * 2, matrix_type(len(positions)))
    for start in range(0, len(positions), _ROWS_AT_ONCE):
        progress.check()
        rows = slice(start, start + _ROWS_AT_ONCE)
        distances[rows] = great_circle(positions[rows, None], positions)
    return distances


def rows_in_matrix(matrix: GivenMatrix, places: Sequence[Point]) -> list[int | None]:
    """Each place's row, or None where the table has none."""
    if matrix.ids:
        row_of = {name: row for row, name in enumerate(matrix.ids)}
        return [row_of.get(place.id) for place in places]
    check_rows(matrix, len(places))
    return list(range(len(places)))


def check_rows(matrix: GivenMatrix, places: int) -> None:
    """Without ids, only its size shows that a table is the one for these places."""
    if len(matrix.distances) != places:
        cause = tr(
            "The distance table has {rows} rows and no ids, but there are {places} places to visit.",
            rows=format_number(len(matrix.distances)),
            places=format_number(places),
        )
        remedy = tr("Give the table a first row and column of ids: the depot's and the points'.")
        raise InputError(cause, remedy, matrix.name)


def given_distances(matrix: GivenMatrix, rows: list[int]) -> Floats:
    if rows == list(range(len(matrix.distances))):
        return matrix.distances
    distances = np.empty((len(rows),) * 2, matrix_type(len(rows)))
    columns = np.array(rows)
    for index, row in enumerate(rows):
        distances[index] = matrix.distances[row, columns]
    return distances
