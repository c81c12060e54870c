"""A small population, for long searches of free trips: plans trade patches of trips, and anneal briefly."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.solver.budget import Budget, in_parallel
from engine.solver.chain import Cooling, Found, run_chain
from engine.solver.part import Part
from engine.solver.task import Draft, Task, served_by

FOUNDERS_SHARE = 0.4
"""Of the budget, for the independent chains that make the first plans."""

_LEAST_STEPS_A_STOP, _STEPS_A_STOP_AND_MEMBER = 6_000, 3_000
_FEWEST, _MOST = 5, 16
_LEAST_TRIPS = 4
_CHILD_STEPS_A_STOP, _CHILD_HEAT = 80, 0.17


def population_size(task: Task, draft: Draft, steps: int) -> int:
    """0 where one long chain does better, or trips cannot be traded because they belong to trucks' days."""
    steps_a_stop = steps // (len(task.stops) - 1)
    if task.has_days or len(draft) < _LEAST_TRIPS or steps_a_stop < _LEAST_STEPS_A_STOP:
        return 0
    return min(_MOST, max(_FEWEST, steps_a_stop // _STEPS_A_STOP_AND_MEMBER))


def breed(
    part: Part,
    founders: Sequence[Found],
    cooling: Cooling,
    budget: Budget,
    seed: int,
    show: Callable[[Draft], None] | None,
) -> list[Found]:
    """A child takes its first parent's place if it is better, and costs the same as no other member."""
    started, rng, steps, members = time.monotonic(), np.random.default_rng(seed), 0, list(founders)
    each = replace(budget, steps=_CHILD_STEPS_A_STOP * len(part.stops), seconds=None)
    cooling, litter = replace(cooling, hot=_CHILD_HEAT), 2 if budget.seconds is None else budget.threads

    def raise_child(job: tuple[Draft, int]) -> Found:
        return run_chain(part, job[0], cooling, each, job[1], crowd_in=True)

    while budget.used(steps, started) < 1:
        pairs = [rng.choice(len(members), 2, replace=False).tolist() for _ in range(litter)]
        jobs = [
            (_crossed(part, members[a].draft, members[b].draft, rng), int(rng.integers(2**63)))
            for a, b in pairs
        ]
        for (parent, _), child in zip(pairs, in_parallel(raise_child, jobs, budget.threads), strict=True):
            is_new = all(
                abs(child.score.cost - other.score.cost) > 1e-9 * child.score.cost for other in members
            )
            if is_new and not child.score.broken and child.score < members[parent].score:
                if show and child.score < min(other.score for other in members):
                    show(child.draft)
                members[parent] = child
        steps += litter * each.steps
    return members


def _crossed(part: Part, first: Draft, second: Draft, rng: np.random.Generator) -> Draft:
    """Neighbouring trips of `second` replace those of `first` that share most with them (Nagata and
    Kobayashi 2010). Some stops are then on no trip.
    """
    marks = np.searchsorted(part.stops, [abs(trip.stops[len(trip.stops) // 2]) for trip in second])
    nearest = np.argsort(part.instance.costs[rng.choice(marks), marks], kind="stable")
    patch = [second[index] for index in nearest[: rng.integers(2, max(3, len(second) // 2 + 1))]]
    taken = set(served_by(patch).tolist())
    rest = [(trip, [stop for stop in trip.stops if abs(stop) not in taken]) for trip in first]
    rest.sort(key=lambda pair: len(pair[1]) / len(pair[0].stops))
    return patch + [trip._replace(stops=stops) for trip, stops in rest[len(patch) :] if stops]
