"""Annealing a plan: as several chains if it is small, and in groups drawn again and again if it is large."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.base.arrays import Ints
from engine.solver.breeding import FOUNDERS_SHARE, breed, population_size
from engine.solver.budget import Budget, in_parallel
from engine.solver.chain import Cooling, Found, run_chain
from engine.solver.part import Part, Score
from engine.solver.parts import WHOLE, count_parts, districts, groups, in_parts, whole
from engine.solver.races import race
from engine.solver.task import Draft, Task, served_by

Show = Callable[[Draft], None] | None

_STEPS_A_SECOND, _STEPS_A_SECOND_IN_DAYS = 500_000, 200_000
"""Rough speeds, used only to choose temperatures and the number of chains for a budget in seconds."""
_CHAIN_STEPS = 30
"""Times the square of the number of stops: past this length, another chain does more than a longer one."""
_SHORTEST_CHAIN = 6_000
_HOT, _COLD = 3.0, 0.02
_HEATS = (1, 1, 4, 12)
"""Where there are chains to spare, some start hotter, to leave a first plan of the wrong shape."""
_STEPS_A_STOP = 40
"""In one pass over the groups."""
_HASTE = 20.0
"""Where stops are left out, a second saved counts as this many metres."""


def improve(
    task: Task, draft: Draft, budget: Budget, seed: int, *, warmth: float = 1.0, show: Show = None
) -> Draft:
    """Anneal from `draft`, which comes back unchanged if no better plan within the limits is found.

    A `warmth` below 1 keeps more of a draft that is already good.
    """
    started, stops = time.monotonic(), len(task.stops) - 1
    if not len(task.free_stops) or budget.used(0, started) >= 1:
        return draft
    if budget.seconds is not None:
        speed = _STEPS_A_SECOND_IN_DAYS if task.has_days else _STEPS_A_SECOND
        budget = replace(budget, steps=int(budget.seconds * budget.threads * speed))
    cooling = _cooling(task, draft, budget.steps, warmth)
    if stops > WHOLE or len(districts(task)) != 1:
        return _in_groups(task, draft, cooling, budget, seed, show)

    if not _is_short_of_time(task, draft):
        return _improve_whole(task, draft, budget, seed, warmth, show)
    hasty = replace(task, haste=_HASTE)
    draft = _improve_whole(hasty, draft, budget.share(0.8), seed, warmth, show)
    rest = replace(budget.less(started), steps=budget.steps // 5)
    return _improve_whole(task, draft, rest, seed, warmth / 5, show)


def score_of(task: Task, draft: Draft) -> Score:
    if len(task.stops) <= WHOLE:
        return whole(task).score(draft)
    found = groups(task, draft, np.random.default_rng(0))
    found = [group._replace(stops=served_by(group.draft)) for group in found]
    return _total(task, draft, in_parts(task, found, lambda part, index: part.score(found[index].draft), 1))


def _is_short_of_time(task: Task, draft: Draft) -> bool:
    return len(served_by(draft)) < len(task.stops) - 1 and bool(np.isfinite(task.trucks["end"]).any())


def _improve_whole(task: Task, draft: Draft, budget: Budget, seed: int, warmth: float, show: Show) -> Draft:
    started, part, stops = time.monotonic(), whole(task), len(task.stops) - 1
    cooling = _cooling(task, draft, budget.steps // 16, warmth)
    draft, budget = race(part, draft, cooling, budget.less(started), seed, show)
    # A day's trips may lie far apart, so groups of days pay only where they keep more cores busy.
    on_several_cores = budget.seconds is not None and budget.threads > 1
    if count_parts(task, stops, draft) > 1 and (on_several_cores or not task.has_days):
        return _in_groups(task, draft, _cooling(task, draft, budget.steps, warmth), budget, seed, show)

    started, members = time.monotonic(), population_size(task, draft, budget.steps)
    first = budget.share(FOUNDERS_SHARE) if members else budget
    chains = members or max(1, min(64, budget.steps // max(_SHORTEST_CHAIN, _CHAIN_STEPS * stops**2)))
    if budget.seconds is not None:
        chains = -(-chains // budget.threads) * budget.threads
    each = replace(first.share(min(1, budget.threads / chains)), steps=first.steps // chains)
    cooling = _cooling(task, draft, each.steps, warmth)
    seeds = np.random.default_rng(seed).integers(2**63, size=chains).tolist()

    def run(index: int) -> Found:
        heated = replace(cooling, hot=_HEATS[index % len(_HEATS)] * cooling.hot)
        return run_chain(part, draft, heated, each, seeds[index], show=None if index else show)

    found = in_parallel(run, range(chains), min(chains, budget.threads))
    if members:
        rest = replace(budget.less(started), steps=budget.steps - first.steps)
        found = breed(part, found, cooling, rest, seed, show)
    return min(found, key=lambda each: each.score).draft


def _in_groups(task: Task, draft: Draft, cooling: Cooling, budget: Budget, seed: int, show: Show) -> Draft:
    rng = np.random.default_rng(seed)
    started, steps, stops = time.monotonic(), 0, len(task.stops) - 1
    steps_a_stop = min(_STEPS_A_STOP * (2 if task.has_days else 1), max(10, budget.steps // (20 * stops)))
    prices = None
    best: Found | None = None

    def anneal_part(part: Part, index: int) -> tuple[Score, Found]:
        trips = found[index].draft
        before = best.score if best else part.score(trips)  # needed in the first pass alone
        share = budget.used(steps, started)
        steady = replace(cooling, hot=cooling.at(share), cold=cooling.at(share))
        work = replace(budget, steps=steps_a_stop * len(part.stops) * (share < 1), seconds=None)
        forget_at = 0.7 if share < 0.9 else 1.0  # the last passes never give up ground
        return before, run_chain(part, trips, steady, work, seeds[index], forget_at=forget_at, prices=prices)

    while budget.used(steps, started) < 1:
        found = groups(task, draft, rng)
        seeds = rng.integers(2**63, size=len(found)).tolist()
        annealed = in_parts(task, found, anneal_part, budget.threads)
        best = best or Found(draft, _total(task, draft, [before for before, _ in annealed]))
        results = [result for _, result in annealed]
        draft = [trip for result in results for trip in result.draft]
        if (score := _total(task, draft, [result.score for result in results])) < best.score:
            best = Found(draft, score)
            if show and not score.broken:
                show(draft)
        if known := [result.prices for result in results if result.prices is not None]:
            prices = np.median([each.view(float) for each in known], axis=0).view(known[0].dtype)
        steps += steps_a_stop * stops
    return best.draft if best else draft


def _total(task: Task, draft: Draft, scores: list[Score]) -> Score:
    left = len(task.stops) - 1 - sum(len(trip.stops) for trip in draft)
    return Score(any(score.broken for score in scores), left, sum(score.cost for score in scores))


def _cooling(task: Task, draft: Draft, steps: int, warmth: float) -> Cooling:
    """The more steps there are for each stop, the hotter the search can afford to start.

    A small plan melts at a lower temperature than a large one.
    """
    problem, weights = task.problem, task.weights
    tour = np.array([0, *(stop for trip in draft for stop in (*trip.stops, 0)), *([] if draft else [1])], int)
    nodes = np.take(task.nodes, np.abs(tour))
    ways: Ints = np.where(tour < 0, problem.travel.other_way[nodes], nodes)
    metres, seconds = problem.travel.between(ways[:-1], ways[1:])
    legs = (
        weights.metre * (metres + problem.street_lengths[ways[1:]]) + (weights.second + task.haste) * seconds
    )
    inner = legs[(tour[:-1] != 0) & (tour[1:] != 0)]
    # Legs to the depot can dwarf those between stops; the scale lies between the two.
    scale = math.sqrt(legs.mean() * (inner.mean() if inner.any() else legs.mean()))
    size = len(task.stops)
    hot = warmth * _HOT * min(2.0, max(0.1, (steps / size / 10_000) ** 0.3)) * min(1.0, max(0.25, size / 300))
    return Cooling(max(hot, 5 * _COLD), _COLD, scale or 1.0)
