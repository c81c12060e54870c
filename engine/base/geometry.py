"""Lengths and directions on the Earth. Positions are (lon, lat) in the last axis."""

import math

import numpy as np

from engine.base.arrays import Floats, Ints

EARTH_RADIUS = 6_371_009.0
METRES_PER_DEGREE = EARTH_RADIUS * math.pi / 180


def great_circle(start: Floats, end: Floats) -> Floats:
    """Metres between positions, which broadcast against each other."""
    start, end = np.radians(start), np.radians(end)
    half = np.sin((end - start) / 2) ** 2
    chord = half[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * half[..., 0]
    metres: Floats = 2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(chord, 1)))
    return metres


def flat_scale(lat: float) -> Floats:
    """Metres in a degree of longitude and of latitude: a city is flat enough for that."""
    return np.array([math.cos(math.radians(lat)) * METRES_PER_DEGREE, METRES_PER_DEGREE])


def heading(start: Floats, end: Floats) -> Floats:
    """Degrees clockwise from north."""
    east = (end[:, 0] - start[:, 0]) * np.cos(np.radians(start[:, 1]))
    degrees: Floats = np.degrees(np.arctan2(east, end[:, 1] - start[:, 1]))
    return degrees


def ranges(starts: Ints, counts: Ints) -> Ints:
    """`counts[i]` numbers from `starts[i]` up, for each `i` in turn."""
    numbers: Ints = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    return numbers


def group_starts(keys: Ints, size: int) -> Ints:
    """Where each key from 0 to `size` begins, once `keys` are sorted."""
    return np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=size))]).astype(np.int64)
