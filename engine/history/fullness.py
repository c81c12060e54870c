"""Containers that are nearly always almost empty, or full, and would suit other days."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.domain.history import Record
from engine.domain.point import Point
from engine.domain.project import Project

_LATEST, _FEWEST = 30, 8
_NEARLY_ALWAYS = 0.8
_ALMOST_EMPTY, _FULL = 0.3, 0.9
_AIM = 0.8
"""How full a container should be on its fuller days."""


class Misfit(NamedTuple):
    point: Point
    is_full: bool
    fill: float
    """The median share of its size."""
    records: int
    weekly: float
    """Its collections in a week."""
    enough: int
    """The collections in a week that would suit it. Over 7, it needs a larger container."""


def misfits(project: Project) -> list[Misfit]:
    """By each point's latest records: the full ones first, then from the emptiest on."""
    history = project.history
    latest: dict[str, list[Record]] = defaultdict(list)
    for record in reversed(history.records):
        if len(found := latest[record.id]) < _LATEST and record.date not in history.ignored:
            found.append(record)
    judged = (_misfit(p, p.size or history.sizes.get(p.id), latest[p.id]) for p in project.points)
    return sorted(
        filter(None, judged), key=lambda misfit: (not misfit.is_full, abs(misfit.is_full - misfit.fill))
    )


def _misfit(point: Point, size: float | None, records: list[Record]) -> Misfit | None:
    if not size or len(records) < _FEWEST:
        return None
    fills = np.array([record.amount for record in records]) / size
    weekly = len(point.days) or 7 * (len(records) - 1) / (records[0].date - records[-1].date).days
    enough = max(math.ceil(weekly * float(np.quantile(fills, 0.9)) / _AIM), 1)
    is_full = bool(np.mean(fills >= _FULL) >= _NEARLY_ALWAYS)
    if is_full or (np.mean(fills <= _ALMOST_EMPTY) >= _NEARLY_ALWAYS and enough < round(weekly)):
        return Misfit(point, is_full, float(np.median(fills)), len(records), weekly, enough)
    return None
