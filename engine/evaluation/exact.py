"""The expected detours in closed form: exact for Poisson amounts and for normal ones that stay positive."""

import math
from collections.abc import Sequence

import numpy as np

from engine.base.arrays import Floats
from engine.demand.moments import all_poisson, moments
from engine.domain.plan import Route, planned_distance, stop_nodes, stop_ways
from engine.domain.problem import Problem
from engine.rules.driving import TOLERANCE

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

    def recourse(self, route: Route) -> float:
        """Of a trip that sets off empty and shares no point, if every site is always open."""
        problem = self._problem
        ways, sites = np.array(stop_ways(problem, route)), np.array(problem.sites)
        round_trips = problem.travel.table(ways, sites)[0] + problem.travel.table(sites, ways)[0].T
        detours = self.detours(stop_nodes(problem, route), problem.fleet.truck(route.truck).capacity)
        return float(detours @ (round_trips.min(axis=1) + problem.street_lengths[ways]))

    def final_distance(self, routes: Sequence[Route]) -> float:
        return planned_distance(self._problem, routes) + sum(map(self.recourse, routes))
