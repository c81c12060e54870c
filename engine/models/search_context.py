"""What all models share: their tasks for the search, and the way from its drafts to plans."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.base.arrays import Floats
from engine.domain.plan import Plan, Route, planned_distance, stop_nodes, stop_ways
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.evaluation.exact import Expectation
from engine.models.dealing import dealt_routes, round_trip
from engine.rules.hours import work_of
from engine.solver.balance import evened
from engine.solver.budget import Budget
from engine.solver.first_plan import first_draft, mend
from engine.solver.part import part_of
from engine.solver.search import Show, improve, score_of
from engine.solver.task import Draft, Task, make_task, served_by

Routes = Sequence[Route]

_SEARCH_SHARE_BEFORE_EVENING = 0.5
_WARMTH_OF_A_BORROWED_START = 0.3
_WORK_FOR_WHOLE_POINTS = 0.05


@dataclass(frozen=True, eq=False)
class SearchContext:
    problem: Problem
    settings: Settings
    locked: Routes = ()
    """Complete, and on working trucks."""

    @cached_property
    def expectation(self) -> Expectation:
        return Expectation(self.problem)

    def task(
        self,
        amounts: Floats,
        shared_by: Floats | None = None,
        by_truck: bool = False,
        refine: Callable[[Task], Task] = lambda task: task,
    ) -> Task:
        """A truck whose locked trips break a rule by themselves gets no more work."""
        problem, closes, locked = self.problem, work_of(self.problem).closes, list(self.locked)

        def made(resting: frozenset[int]) -> Task:
            return refine(
                make_task(
                    problem, amounts, shared_by=shared_by, locked=locked, resting=resting, by_truck=by_truck
                )
            )

        def overworked(task: Task) -> set[int]:
            found = set()
            for truck in {trip.truck for trip in task.locked}:
                day = [trip for trip in task.locked if trip.truck == truck]
                totals = part_of(task, served_by(day), np.array([truck])).state_of(day).kept.totals[0]
                if totals["late"] or totals["excess"] or totals["left"]:
                    found.add(int(task.trucks["number"][truck]))
            return found

        if resting := overworked(task := made(frozenset())):  # those days may fit in the order of closing
            locked.sort(key=lambda r: closes[stop_nodes(problem, r)].min() if r.truck in resting else 0)
            resting = overworked(task := made(frozenset()))
        return made(frozenset(resting)) if resting else task

    def start(
        self, task: Task, others: Iterable[Routes], threads: int, *, fresh: bool = True
    ) -> tuple[Draft, float]:
        """The best of a new first plan and of other plans once mended, and the warmth to search it with."""
        starts = [
            (mend(task, task.draft_of(routes), threads), _WARMTH_OF_A_BORROWED_START) for routes in others
        ]
        if fresh or not starts:
            starts.append((first_draft(task, threads), 1.0))
        return min(starts, key=lambda start: score_of(task, start[0])) if starts[1:] else starts[0]

    def search(
        self, key: str, task: Task, start: tuple[Draft, float], budget: Budget, seed: int, show: Show = None
    ) -> Plan:
        started, balance = time.monotonic(), self.problem.fleet.balance and task.has_days
        first = budget.share(_SEARCH_SHARE_BEFORE_EVENING) if balance else budget
        draft = improve(task, start[0], first, seed, warmth=start[1], show=show)
        task, draft = _in_whole_points(task, draft, budget.share(_WORK_FOR_WHOLE_POINTS), seed)
        if not balance:
            return Plan(key, self.routes(task, draft))
        unbalanced = planned_distance(self.problem, self.routes(task, draft))
        draft = evened(task, draft, replace(budget.less(started), steps=budget.steps - first.steps), seed)
        return Plan(key, self.routes(task, draft), unbalanced_distance=unbalanced)

    def routes(self, task: Task, draft: Draft) -> tuple[Route, ...]:
        return tuple(sorted(dealt_routes(task, draft), key=lambda route: route.truck))

    def facing_best_way(self, route: Route) -> Route:
        """Where both directions of a free trip are equally long, drive the one with less recourse."""
        other_way = self.problem.travel.other_way
        turned = (other_way[way] >= len(self.problem.places) for way in stop_ways(self.problem, route)[::-1])
        back = replace(route, stops=route.stops[::-1], turned=tuple(map(bool, turned)))
        length = round_trip(self.problem, route)
        if route in self.locked or abs(length - round_trip(self.problem, back)) > 1e-9 * length:
            return route
        ahead, behind = map(self.expectation.recourse, (route, back))
        return back if behind < ahead - 1e-9 * length else route


def _in_whole_points(task: Task, draft: Draft, budget: Budget, seed: int) -> tuple[Task, Draft]:
    """A part of a shared point counts for nothing. Half of those that lack most give their time to others."""
    loads = np.bincount(task.nodes[task.free_stops], minlength=task.nodes.max() + 1)
    while task.has_days:
        lacking = np.bincount(task.missing(draft), minlength=len(loads))
        if not len(begun := np.flatnonzero((lacking > 0) & (lacking < loads))):
            break
        worse = begun[np.argsort(lacking[begun], kind="stable")][len(begun) // 2 :]
        too_large = np.flatnonzero((lacking == loads) & (loads > (loads - lacking)[begun].sum()))
        task = task.barring(np.append(worse, too_large))
        barred = set(task.free_stops[np.isin(task.nodes[task.free_stops], worse)].tolist())
        trips = (trip._replace(stops=[s for s in trip.stops if abs(s) not in barred]) for trip in draft)
        draft = mend(task, [trip for trip in trips if trip.stops], budget.threads)
        draft = improve(task, draft, budget, seed, warmth=_WARMTH_OF_A_BORROWED_START)
    return task, draft
