"""Travel without roads: straight lines, or distances that came in a file."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import numpy as np

from engine.base.arrays import Floats, Ints, matrix_type
from engine.base.errors import InputError
from engine.base.geometry import EARTH_RADIUS
from engine.base.i18n import format_number, tr
from engine.domain.distance_sources import GivenMatrix
from engine.domain.point import Point
from engine.domain.travel import Leg, positions_of
from engine.roads.ways import paired_ways

KM_PER_HOUR = 30
"""The one speed at which times are estimated without roads."""

_PACE = 3.6 / KM_PER_HOUR
_CELLS_AT_ONCE = 50_000

Rows = tuple[int, int]
"""The rows of a table at which a place is entered and left, by its first way."""


class _DirectTravel:
    """Only a street has two ways: from its start to its end, and back."""

    own_times = False
    own_roads = False

    def __init__(self, places: Sequence[Point]) -> None:
        streets = [place.street for place in places]
        is_driven = np.array([bool(street and not street.walked) for street in streets])
        self._doubled = is_driven & [not (street and street.one_way) for street in streets]
        self.other_way = paired_ways(self._doubled)
        self.spots = positions_of(places)
        ends = np.stack([self.spots, self.spots], axis=1)
        for node, street in enumerate(streets):
            if street and street.geometry:
                ends[node] = street.geometry[0], street.geometry[0 if street.walked else -1]
                self.spots[node] = ends[node, 0] if street.walked else self.spots[node]
        self._entries, self._exits = self._by_way(ends)

    def _by_way(self, ends: np.ndarray) -> np.ndarray:
        """From each node's start and end to where each way is entered, and where it is left."""
        return np.concatenate([ends, ends[self._doubled, ::-1]]).swapaxes(0, 1).copy()

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        raise NotImplementedError

    def table(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        origins, ends = np.asarray(origins), np.asarray(ends)
        kind = matrix_type(min(len(origins), len(ends)))
        metres, seconds = (np.empty((len(origins), len(ends)), kind) for _ in range(2))
        step = 1 + _CELLS_AT_ONCE // max(len(ends), 1)
        for start in range(0, len(origins), step):
            rows = slice(start, start + step)
            metres[rows], seconds[rows] = self.between(origins[rows, None], ends)
        return metres, seconds

    def legs(self, ways: Sequence[int]) -> list[Leg]:
        return [Leg(np.array([self._exits[one], self._entries[other]])) for one, other in pairwise(ways)]

    def streets(self) -> Sequence[Floats]:
        return ()

    def street_names(self) -> Sequence[str]:
        return ()


class StraightTravel(_DirectTravel):
    """Great circles, worked out when they are asked for."""

    kind: Literal["straight"] = "straight"

    def __init__(self, places: Sequence[Point]) -> None:
        super().__init__(places)
        self._from, self._to = _on_unit_sphere(self._exits), _on_unit_sphere(self._entries)

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        x, y, z = (start[origins] - end[ends] for start, end in zip(self._from, self._to, strict=True))
        metres = 2 * EARTH_RADIUS * np.arcsin(np.minimum(np.sqrt(x * x + y * y + z * z) / 2, 1))
        return metres, metres * _PACE


class GivenTravel(_DirectTravel):
    """The planner's own table, which is never copied."""

    kind: Literal["matrix"] = "matrix"

    def __init__(self, matrix: GivenMatrix, places: Sequence[Point], rows: Sequence[Rows]) -> None:
        super().__init__(places)
        self._matrix, self.own_times = matrix, matrix.durations is not None
        self._columns, self._rows = self._by_way(np.array(rows))

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        cells = self._rows[origins], self._columns[ends]
        metres, times = self._matrix.distances[cells].astype(float, copy=False), self._matrix.durations
        return metres, metres * _PACE if times is None else times[cells].astype(float, copy=False)


def _on_unit_sphere(positions: Floats) -> tuple[Floats, Floats, Floats]:
    lon, lat = np.radians(positions).T
    return np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)


def rows_in_matrix(matrix: GivenMatrix, places: Sequence[Point]) -> list[Rows | None]:
    """Each place's rows, or None where the table lacks one."""
    if not matrix.ids:
        check_rows(matrix, len(places))
        return [(row, row) for row in range(len(places))]
    row_of = {name: row for row, name in enumerate(matrix.ids)}

    def rows(place: Point) -> Rows | None:
        start, end = (place.street and place.street.ends) or (place.id, place.id)
        end = start if place.street and place.street.walked else end
        return (row_of[start], row_of[end]) if start in row_of and end in row_of else None

    return [rows(place) for place in places]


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
