"""The expected detours in closed form: exact for Poisson amounts and for normal ones that stay positive."""

import math
from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats
from engine.demand.moments import all_poisson, moments
from engine.domain.plan import Route, planned_distance, stop_nodes
from engine.domain.problem import Problem
from engine.evaluation.simulation import TOLERANCE

_FAR_SIGMAS = 8
_erfc = np.vectorize(math.erfc, otypes=[float])


def poisson_detours(means: Floats, capacity: float) -> Floats:
    """`G(S)`, the sum over `l >= 1` of `P(S > l * capacity)`, for Poisson totals."""
    from scipy.special import pdtrc

    top = means.max(initial=0)
    loads = np.arange(1, (top + _FAR_SIGMAS * math.sqrt(top) + 20) // capacity + 2) * capacity
    return np.asarray(pdtrc(np.floor(loads + TOLERANCE)[:, None], means).sum(axis=0))


def normal_detours(means: Floats, sds: Floats, capacity: float) -> Floats:
    """`G(S)` for normal totals."""
    loads = (np.arange(1, (means + _FAR_SIGMAS * sds).max(initial=0) // capacity + 2) + TOLERANCE) * capacity
    scores = (loads[:, None] - means) / (np.maximum(sds, capacity * 1e-15) * math.sqrt(2))
    return np.asarray(_erfc(scores).sum(axis=0) / 2)


class Expectation:
    """Other distributions are taken to add up to normal totals with the same mean and variance."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._poisson = all_poisson(problem)
        self._moments = moments(problem)

    def detours(self, stops: Sequence[int], capacity: float) -> Floats:
        """The mean number of detours at each stop of a trip."""
        mean, own, common = (moment[list(stops)].cumsum() for moment in self._moments)
        if self._poisson:
            return np.diff(poisson_detours(mean, capacity), prepend=0)
        return np.diff(normal_detours(mean, np.sqrt(own + common**2), capacity), prepend=0)

    def recourse(self, stops: Sequence[int], capacity: float) -> float:
        return float(self.detours(stops, capacity) @ self._problem.round_trips[list(stops)])

    def final_distance(self, routes: Sequence[Route]) -> float:
        problem = self._problem
        recourse = (
            self.recourse(stop_nodes(problem, r), problem.fleet.truck(r.truck).capacity) for r in routes
        )
        return planned_distance(problem, routes) + sum(recourse)
