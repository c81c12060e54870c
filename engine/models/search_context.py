"""What all models share: the solver's view of the problem, and the way from its trips to a plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.domain.plan import Route, length_of
from engine.domain.problem import DEPOT, Problem
from engine.domain.settings import Settings
from engine.evaluation.exact import Expectation
from engine.solver.budget import Budget
from engine.solver.instance import Instance, Trips, make_instance
from engine.solver.operating import Assignment, assign_trucks, expects_replanning, has_rules

_SEARCH_SHARE_WITH_RULES = 0.4
_SEARCH_SHARE_FOR_DRAFTS = 0.2


@dataclass(frozen=True, eq=False)
class SearchContext:
    problem: Problem
    settings: Settings
    locked: Sequence[Route]
    nodes: Ints
    """The depot and the points on no locked trip. The solver numbers them from 0."""
    instance: Instance

    @cached_property
    def expectation(self) -> Expectation:
        return Expectation(self.problem)

    @cached_property
    def trips_are_drafts(self) -> bool:
        return expects_replanning(self.problem)

    def for_search(self, budget: Budget) -> Budget:
        """Operating rules need a part of a model's budget, and most of it if they reshape the trips."""
        if self.trips_are_drafts:
            return budget.share(_SEARCH_SHARE_FOR_DRAFTS)
        timed_rules = budget.seconds is not None and has_rules(self.problem)
        return budget.share(_SEARCH_SHARE_WITH_RULES) if timed_rules else budget

    def assign(self, trips: Trips, amounts: Floats, budget: Budget) -> Assignment:
        """Put the solver's trips on trucks. `amounts` are by the problem's nodes."""
        return assign_trucks(
            self.problem,
            amounts,
            [self._facing_best_way(self.nodes[trip].tolist()) for trip in trips],
            locked=self.locked,
            seed=self.settings.seed,
            seconds=budget.seconds,
            progress=budget.progress,
        )

    def within_a_truckload(self, padded: Floats) -> Floats:
        """Planning amounts. A locked trip stays as it is, so its points are not padded."""
        amounts = self.problem.means.copy()
        amounts[self.nodes] = padded[self.nodes]
        return np.clip(amounts, 0, self.problem.capacity)

    def _facing_best_way(self, trip: list[int]) -> list[int]:
        """Where both directions are equally long, drive the one with less recourse."""
        forwards, backwards = (length_of(self.problem, [DEPOT, *way, DEPOT]) for way in (trip, trip[::-1]))
        if abs(forwards - backwards) > 1e-9 * forwards:
            return trip
        ahead, behind = (self.expectation.recourse(way, self.problem.capacity) for way in (trip, trip[::-1]))
        return trip[::-1] if behind < ahead - 1e-9 * forwards else trip


def search_context(problem: Problem, settings: Settings, locked: Sequence[Route]) -> SearchContext:
    fixed = [problem.node_of[stop] for route in locked for stop in route.stops]
    nodes = np.setdiff1d(np.arange(len(problem.points) + 1), np.array(fixed, int))
    distances = problem.distances[np.ix_(nodes, nodes)] if fixed else problem.distances
    instance = make_instance(distances, problem.means[nodes], problem.capacity)
    return SearchContext(problem, settings, locked, nodes, instance)
