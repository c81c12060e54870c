"""Finding room on a map for each label, so that none covers another or leaves the frame."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely import affinity

from engine.base.arrays import Bools, Floats
from engine.export.pdf.document import BOLD, width_of
from engine.export.pdf.lanes import length_along, points_along
from engine.export.pdf.map_view import View

BADGE_SIZE, STREET_SIZE = 8.0, 7.0
FOOT = 15.0
"""The height of the strip at the bottom of a map that holds its scale and credit."""

Look = Literal["stop", "base", "fill", "edge"]

_BADGE_HEIGHT = 12.5
_DOT = 2.4
_ANGLES = np.radians(np.arange(45, 405, 22.5))
_RINGS, _NEAR = (4.0, 10.0, 17.0, 27.0, 40.0), 17.0
_GAPS = np.repeat(_RINGS, len(_ANGLES))
_DIRECTIONS = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_RINGS), 1))


@dataclass(frozen=True, eq=False)
class Badge:
    """A framed label, tied by a line to the spot that it names."""

    words: str
    look: Look
    spot: Floats
    box: Floats
    """Left, bottom, right, top."""


@dataclass(frozen=True, eq=False)
class StreetName:
    words: str
    centre: Floats
    degrees: float
    outline: shapely.Polygon


class Labels:
    """The labels placed so far. Positions are points on paper."""

    def __init__(self, view: View, dots: Floats, route: Sequence[Floats] = ()) -> None:
        self.badges: list[Badge] = []
        self.names: list[StreetName] = []
        self._view = view
        self._taken = _boxes(dots[view.holds(dots)], np.array([_DOT, _DOT]))
        self._dot_count = len(self._taken)
        self._route = shapely.MultiLineString([line for line in route if len(line) > 1])
        shapely.prepare(self._route)

    def add_badge(self, words: str, spot: Floats, look: Look, *, must: bool = False) -> bool:
        """Put a badge near its spot, off the route if it can. One that `must` may cover dots or be far."""
        half = _half_badge(words)
        reach = (half / np.maximum(np.abs(_DIRECTIONS), 1e-9)).min(axis=1)
        centres = spot + _DIRECTIONS * (reach + _GAPS)[:, None]
        boxes = _boxes(centres, half + 0.8)
        ties = _boxes(spot + _DIRECTIONS * _GAPS[:, None] * 0.6, np.array([1.5, 1.5]))
        labels = self._taken[self._dot_count :]
        possible = self._on_map(boxes) & ~_touch(boxes, labels) & ~_touch(ties, labels)
        free = possible & ~_touch(boxes, self._taken[: self._dot_count])
        if not (possible if must else free & (_GAPS <= _NEAR)).any():
            return False
        crosses = shapely.intersects(self._route, shapely.box(*boxes.T))
        best = int(np.argmin(np.where(possible, _GAPS + 8 * crosses + 30 * ~free, np.inf)))
        self.badges.append(
            Badge(words, look, spot, np.concatenate([centres[best] - half, centres[best] + half]))
        )
        self._taken = np.vstack([self._taken, boxes[best], ties[best]])
        return True

    def add_far_badge(self, words: str, spot: Floats, look: Look) -> bool:
        """For a spot that labels hem in: take the nearest room on the map, and tie it under the others."""
        half = _half_badge(words)
        for radius in np.arange(half.max() + 4, np.hypot(*self._view.size), 5):
            angles = np.arange(0, 2 * np.pi, 5 / radius)
            centres = spot + radius * np.column_stack([np.cos(angles), np.sin(angles)])
            boxes = _boxes(centres, half + 0.8)
            if len(free := np.flatnonzero(self._on_map(boxes) & ~_touch(boxes, self._taken))):
                self.badges.append(Badge(words, look, spot, _boxes(centres, half)[free[0]]))
                self._taken = np.vstack([self._taken, boxes[free[0]]])
                return True
        return False

    def add_badge_on(self, words: str, line: Floats, look: Look) -> bool:
        """Put a badge on a line, near its start, where it hides neither of the line's ends."""
        half = _half_badge(words)
        length, clear = length_along(line), half.max() + 7
        centres = points_along(line, np.arange(clear, min(length - clear + 3, clear + 30), 3))
        boxes = _boxes(centres, half + 0.8)
        free = np.flatnonzero(self._on_map(boxes) & ~_touch(boxes, self._taken))
        if len(free):
            centre = centres[free[0]]
            self.badges.append(Badge(words, look, centre, np.concatenate([centre - half, centre + half])))
            self._taken = np.vstack([self._taken, boxes[free[0]]])
        return bool(len(free))

    def add_street_name(self, words: str, start: Floats, end: Floats) -> bool:
        """Write a name beside a straight stretch of street, if there is room."""
        width, length = width_of(words, STREET_SIZE) + 3, math.dist(start, end)
        if length < 0.35 * width:
            return False
        along = (end - start) / length * (1 if end[0] >= start[0] else -1)
        degrees = math.degrees(math.atan2(along[1], along[0]))
        shape = affinity.rotate(shapely.box(-width / 2, -4.5, width / 2, 4.5), degrees)
        for offset in (8, -8, 12, -12):
            for share in (0.5, 0.3, 0.7, 0.12, 0.88):
                centre = start + (end - start) * share + offset * np.array([-along[1], along[0]])
                outline = affinity.translate(shape, *centre)
                if not self._route.intersects(outline) and self.is_clear(outline):
                    self.names.append(StreetName(words, centre, degrees, outline))
                    return True
        return False

    def is_clear(self, outline: shapely.Polygon) -> bool:
        """Whether a shape lies on the map and touches no dot or label."""
        bounds = np.array([outline.bounds])
        if not self._on_map(bounds)[0]:
            return False
        near = shapely.box(*self._taken[_touch(self._taken, bounds)].T)
        return not shapely.intersects(outline, [*near, *(name.outline for name in self.names)]).any()

    def _on_map(self, boxes: Floats) -> Bools:
        return self._view.holds(boxes[:, :2], 2) & self._view.holds(boxes[:, 2:], 2) & (boxes[:, 1] > FOOT)


def _half_badge(words: str) -> Floats:
    return np.array([max(width_of(words, BADGE_SIZE, BOLD) + 5, _BADGE_HEIGHT) / 2, _BADGE_HEIGHT / 2])


def _boxes(centres: Floats, half: Floats) -> Floats:
    return np.hstack([centres - half, centres + half])


def _touch(boxes: Floats, others: Floats) -> Bools:
    """Which of the boxes overlap any of the others."""
    a, b = boxes.T[:, :, None], others.T
    return np.asarray(((a[0] < b[2]) & (b[0] < a[2]) & (a[1] < b[3]) & (b[1] < a[3])).any(axis=1))
