"""A route on paper, drawn beside its streets' middle so that it can be followed where it meets itself."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from engine.base.arrays import Floats

_CORNER = 2.5
"""Points cut off a corner, so that two turns at one junction do not touch."""


def lanes(lines: Sequence[Floats], gaps: Sequence[float]) -> list[Floats]:
    """Lines that follow one another, each moved `gaps` points to its right. One too short is empty."""
    simple = [
        shapely.get_coordinates(shapely.LineString(line).simplify(0.5, preserve_topology=False))
        for line in lines
    ]
    owners = np.repeat(np.arange(len(simple)), [max(len(line) - 1, 0) for line in simple])
    if not len(owners):
        return [np.empty((0, 2)) for _ in lines]
    starts, ends = np.vstack([line[:-1] for line in simple]), np.vstack([line[1:] for line in simple])
    lengths = np.hypot(*(ends - starts).T)
    owners, starts, ends, lengths = (values[lengths > 0.6] for values in (owners, starts, ends, lengths))
    ahead, gap = (ends - starts) / lengths[:, None], np.asarray(gaps, float)[owners]
    right = ahead[:, ::-1] * (1, -1) * gap[:, None]
    bends = np.arccos(np.clip((ahead[:-1] * ahead[1:]).sum(axis=1), -1, 1)) / (np.pi / 2)
    sharpness = np.concatenate([[0], np.where(bends > 1.8, 0, np.minimum(bends, 1)), [0]])
    widest = np.concatenate([[0], np.maximum(gap[:-1], gap[1:]), [0]])
    shifts = np.concatenate([[0], np.abs(np.diff(gap)), [0]])
    cuts = np.maximum(sharpness * (widest + _CORNER), shifts)
    first, last = (np.minimum(cut, 0.4 * lengths)[:, None] * ahead for cut in (cuts[:-1], cuts[1:]))
    points = np.hstack([starts + right + first, ends + right - last]).reshape(-1, 2)
    bounds = 2 * np.searchsorted(owners, np.arange(len(lines) + 1))
    return [points[max(a - 1, 0) : b] if b > a else points[:0] for a, b in pairwise(bounds)]


def points_along(line: Floats, marks: Floats) -> Floats:
    """The points at these distances from a line's start."""
    run = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    return np.column_stack([np.interp(marks, run, axis) for axis in line.T])


def length_along(line: Floats) -> float:
    return float(np.hypot(*np.diff(line, axis=0).T).sum())
