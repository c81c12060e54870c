"""The mean and variance of what is really drawn, for sums that are taken to be normal."""

import math
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats
from engine.domain.problem import Problem


class Moments(NamedTuple):
    """By node. A sum of points has the variance `sum(own) + sum(common) ** 2`."""

    mean: Floats
    own: Floats
    common: Floats


def moments(problem: Problem) -> Moments:
    means, sds = problem.means.copy(), problem.sds.copy()
    for node, point in enumerate(problem.points, 1):
        if point.distribution == "history" and point.records:
            means[node], sds[node] = np.mean(point.records), np.std(point.records)
        elif point.distribution in ("normal", "history") and 0 <= means[node] < 6 * sds[node]:
            means[node], sds[node] = _clipped_at_zero(means[node], sds[node])
    shared = np.divide(problem.common_sds, problem.sds, out=np.zeros_like(sds), where=problem.sds > 0)
    return Moments(means, sds**2 * (1 - shared**2), sds * shared)


def all_poisson(problem: Problem) -> bool:
    return all(point.distribution == "poisson" for point in problem.points)


def _clipped_at_zero(mean: float, sd: float) -> tuple[float, float]:
    """A normal draw below zero counts as zero, which raises the mean and narrows the spread."""
    z = mean / sd
    above = 0.5 * math.erfc(-z / math.sqrt(2))
    density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    first = z * above + density
    second = (z * z + 1) * above + z * density
    return sd * first, sd * math.sqrt(second - first**2)
