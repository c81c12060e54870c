"""Learns each point's mean and spread from a history. `docs/history.md` explains the estimates."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.domain.history import History
from engine.domain.point import Point
from engine.domain.project import Project, revise
from engine.history.common_part import loadings
from engine.tables.words import fold

_TYPE_WEIGHT = 4
"""In a point's spread, its type counts as much as this many records of its own."""
_LEAST_VARIETY = 0.1
"""The points of a type are taken to differ by at least this share of their mean."""
_USUAL_SPREAD = 0.25
_WILD = 4
"""A spread counts for its type up to this many times the median one."""


class _Sample(NamedTuple):
    size: int
    mean: float
    squares: float
    """The sum of squared deviations from the mean."""


class _Type(NamedTuple):
    mean: float
    variety: float
    """The variance of the true means of its points."""
    spread: float
    """A point's standard deviation as a share of its mean."""


def with_history(project: Project, history: History) -> Project:
    """Add records, which replace older ones of the same point and day, and learn from all of them."""
    records = history.records
    if project.history.records:
        merged = {record[:2]: record for record in (*project.history.records, *records)}
        records = tuple(sorted(merged.values()))
    history = replace(project.history, records=records, tickets=(*project.history.tickets, *history.tickets))
    return revise(project, history=history, points=learnt(project.points, history))


def learnt(points: Sequence[Point], history: History) -> tuple[Point, ...]:
    """A point without records keeps its own figures; if it has none, it takes those of its type."""
    found: dict[str, list[float]] = defaultdict(list)
    for record in history.records:
        found[record.id].append(record.amount)
    samples = {point.id: _sample(found[point.id]) for point in points if point.id in found}
    if not samples:
        return tuple(points)
    by_type: dict[str, list[Point]] = defaultdict(list)
    for point in points:
        by_type[fold(point.type)].append(point)
    everywhere = _pooled_spread(list(samples.values()))
    types = {
        name: _type(known, _stated_spread(members) if everywhere is None else everywhere)
        for name, members in by_type.items()
        if (known := [samples[point.id] for point in members if point.id in samples])
    }
    shares, usual_share = loadings(history)

    def learn(point: Point) -> Point:
        mean, sd = point.mean, point.sd
        if sample := samples.get(point.id):
            mean, sd = _shrunk(sample, types[fold(point.type)])
            # A Poisson amount's spread follows from its mean, and could not be learnt.
            distribution = "normal" if point.distribution == "poisson" else point.distribution
            point = replace(point, records=tuple(found[point.id]), distribution=distribution)
        elif kind := types.get(fold(point.type)):
            unknown = kind.variety if mean is None else 0
            mean = kind.mean if mean is None else mean
            sd = ((kind.spread * mean) ** 2 + unknown) ** 0.5 if sd is None else sd
        return replace(point, mean=mean, sd=sd, common_sd=(sd or 0) * shares.get(point.id, usual_share))

    return tuple(map(learn, points))


def _sample(amounts: list[float]) -> _Sample:
    return _Sample(len(amounts), float(np.mean(amounts)), float(np.var(amounts)) * len(amounts))


def _pooled_spread(samples: list[_Sample]) -> float | None:
    """None until some point has two records. One wild point is not let speak for its whole type."""
    varied = [sample for sample in samples if sample.size > 1 and sample.mean**2 > 0]
    if not varied:
        return None
    freedom = np.array([sample.size - 1 for sample in varied])
    squares = np.array([sample.squares / sample.mean**2 for sample in varied]) / freedom
    capped = np.minimum(squares, _WILD**2 * np.median(squares) or np.inf)
    return float(np.average(capped, weights=freedom) ** 0.5)


def _stated_spread(points: list[Point]) -> float:
    shares = [point.sd / point.mean for point in points if point.mean and point.sd]
    return float(np.median(shares)) if shares else _USUAL_SPREAD


def _type(samples: list[_Sample], fallback_spread: float) -> _Type:
    spread = _pooled_spread(samples)
    spread = fallback_spread if spread is None else spread
    means = np.array([sample.mean for sample in samples])
    noise = float(np.mean([(spread * sample.mean) ** 2 / sample.size for sample in samples]))
    mean = float(means.mean())
    variety = float(means.var(ddof=1)) - noise if len(samples) > 1 else 0.0
    return _Type(mean, max(variety, (_LEAST_VARIETY * mean) ** 2), spread)


def _shrunk(sample: _Sample, kind: _Type) -> tuple[float, float]:
    """The mean and standard deviation of a new day: the fewer the records, the nearer to the type's."""
    rough_mean = (sample.size * sample.mean + kind.mean) / (sample.size + 1)
    noise = (kind.spread * rough_mean) ** 2 / sample.size
    trust = kind.variety / (kind.variety + noise) if noise else 1.0
    mean = trust * sample.mean + (1 - trust) * kind.mean
    variance = (sample.squares + _TYPE_WEIGHT * (kind.spread * mean) ** 2) / (sample.size - 1 + _TYPE_WEIGHT)
    # Not knowing the mean exactly adds to the spread of a new day.
    return mean, (variance * (1 + trust / sample.size)) ** 0.5
