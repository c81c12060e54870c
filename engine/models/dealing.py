"""Which truck drives which trip, where that costs nothing: the one that knows it, or else an even share."""

import heapq
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.domain.plan import Route, length_of, stop_ways
from engine.domain.problem import DEPOT, Problem
from engine.rules.hours import work_of
from engine.solver.search import score_of
from engine.solver.task import Draft, Task

_UNEVEN = 1.1
"""How much longer the longest day may be, so that drivers keep their trips."""


def dealt_routes(task: Task, draft: Draft) -> list[Route]:
    """The task's locked routes too."""
    if task.has_days:
        return [*task.aside, *task.routes_of(_dealt_days(task, draft))]
    problem, free = task.problem, task.routes_of(draft)
    work, sizes = dict.fromkeys(problem.working, 0.0), [round_trip(problem, route) for route in free]
    for route in task.aside:
        work[route.truck] += round_trip(problem, route)
    dealt = _deal(sizes, work)
    if problem.familiar and free:
        known = _known_stops(problem, [route.stops for route in free], problem.working)
        usual = [(index, problem.working[known[index].argmax()]) for index, _ in dealt]
        if _longest(sizes, work, usual) <= _UNEVEN * _longest(sizes, work, dealt):
            dealt = usual
    return [*task.aside, *(replace(free[index], truck=truck) for index, truck in dealt)]


def round_trip(problem: Problem, route: Route) -> float:
    return length_of(problem, [DEPOT, *stop_ways(problem, route), DEPOT])


def _dealt_days(task: Task, draft: Draft) -> Draft:
    """Only trucks that are alike trade trips, and only whole days unless the order of trips is free."""
    problem = task.problem
    if not draft or task.locked or task.stops["familiar"].any():
        return draft
    kinds = np.cumsum(task.trucks["twin"] == 0)
    ids = [[problem.places[node].id for node in task.nodes[np.abs(trip.stops)].tolist()] for trip in draft]
    known = _known_stops(problem, ids, task.trucks["number"].tolist())
    fixed = task.yards.any() or problem.other_sites or task.rules.windows
    if not (fixed or task.weights.truck or problem.fleet.balance):
        service, idle = work_of(problem).service[task.nodes], dict.fromkeys(range(len(kinds)), 0.0)
        sizes = [float(service[[0, *map(abs, trip.stops)]].sum()) for trip in draft]
        even = []
        for kind in np.unique(kinds):
            own = [index for index, trip in enumerate(draft) if kinds[trip.truck] == kind]
            alike = dict.fromkeys(np.flatnonzero(kinds == kind).tolist(), 0.0)
            even += [(own[place], row) for place, row in _deal([sizes[index] for index in own], alike)]
        usual = [(index, int((known[index] * (kinds == kinds[row])).argmax())) for index, row in even]
        is_usual = all(known[index, row] and kinds[row] == kinds[draft[index].truck] for index, row in usual)
        is_usual &= _longest(sizes, idle, usual) <= _UNEVEN * _longest(sizes, idle, even)
        for dealt in [usual, even] if is_usual else [even]:
            traded = [draft[index]._replace(truck=row) for index, row in dealt]
            if not score_of(task, traded).broken:
                draft, known = traded, known[[index for index, _ in dealt]]
                break
    return _with_familiar_days(draft, known, kinds) if known.any() else draft


def _with_familiar_days(draft: Draft, known: Floats, kinds: np.ndarray) -> Draft:
    from scipy.sparse import csgraph, csr_array

    by_day = 1 + 0.5 * np.eye(len(kinds))
    np.add.at(by_day, [trip.truck for trip in draft], known)
    pairs = csr_array(by_day * (kinds[:, None] == kinds))
    rows = csgraph.min_weight_full_bipartite_matching(pairs, maximize=True)[1].tolist()
    return [trip._replace(truck=rows[trip.truck]) for trip in draft]


def _known_stops(problem: Problem, trips: Sequence[Sequence[str]], trucks: Sequence[int]) -> Floats:
    """By trip and truck: how many of its stops that truck served before."""
    known = np.zeros((len(trips), len(trucks)))
    for row, stops in zip(known, trips if problem.familiar else (), strict=False):
        before = np.bincount([problem.familiar.get(stop, 0) for stop in stops], minlength=max(trucks) + 1)
        row[:] = before[list(trucks)]
    return known


def _deal(sizes: Sequence[float], work: dict[int, float]) -> list[tuple[int, int]]:
    """Largest first, each trip to the truck with the least work so far. Pairs of an index and a truck."""
    heap, dealt = sorted((done, truck) for truck, done in work.items()), []
    for index in sorted(range(len(sizes)), key=lambda index: -sizes[index]):
        done, truck = heap[0]
        dealt.append((index, truck))
        heapq.heapreplace(heap, (done + sizes[index], truck))
    return dealt


def _longest(sizes: Sequence[float], work: dict[int, float], dealt: list[tuple[int, int]]) -> float:
    days = dict(work)
    for index, truck in dealt:
        days[truck] += sizes[index]
    return max(days.values())
