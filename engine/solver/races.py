"""Trying one trip more, one trip fewer, or one truck fewer.

A ruin cannot empty a long trip, and draining one stop by stop gains nothing until the last has gone. Nor does
any single stop pay for a new unloading. So the annealing keeps the number of long trips that it starts with.
Here a plan races rivals that are held to another number, in short chains.
"""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.solver.budget import Budget, in_parallel
from engine.solver.chain import Cooling, Found, run_chain
from engine.solver.part import Part
from engine.solver.task import Draft, Trip

_LONG_TRIP = 15
_LEAST_STEPS_A_STOP = 300
_HEAT_SHARE = 0.04
"""The part of a budget that one chain of a race takes."""
_MOST_HEATS = 4
_HANDICAP, _SETTLED_STEPS_A_STOP = 0.02, 100
"""A rival starts from a worse plan. After a short chain it wins if it comes this close."""


class _Runner(NamedTuple):
    part: Part
    draft: Draft
    crowd_in: bool = False


def race(
    part: Part,
    draft: Draft,
    cooling: Cooling,
    budget: Budget,
    seed: int,
    show: Callable[[Draft], None] | None,
) -> tuple[Draft, Budget]:
    """The winner, and what is left of the budget."""
    started, stops = time.monotonic(), len(part.stops) - 1
    if budget.steps < _LEAST_STEPS_A_STOP * stops or not any(_rivals(part, draft)):
        return draft, budget
    heat, chains = budget.share(_HEAT_SHARE), 0
    handicap = _HANDICAP * max(0.0, 1 - heat.steps / (_SETTLED_STEPS_A_STOP * stops))

    def run(runner: _Runner) -> Found:
        return run_chain(runner.part, runner.draft, cooling, heat, seed + chains, crowd_in=runner.crowd_in)

    best = run(_Runner(part, draft))
    chains += 1
    for _ in range(_MOST_HEATS):
        if show and not best.score.broken:
            show(best.draft)
        if not (rivals := [*_rivals(part, best.draft)]) or budget.progress.stopped:
            break
        runners = [_Runner(part, best.draft), *rivals]
        found = in_parallel(run, runners, budget.threads)
        chains += len(runners)
        scores = [each.score for each in found]
        scores[1:] = [score._replace(cost=score.cost * (1 - handicap)) for score in scores[1:]]
        if min(scores) is scores[0]:  # the closest rival gets as long again
            index = min(range(1, len(found)), key=scores.__getitem__)
            if not scores[index].broken:
                found.append(run(_Runner(runners[index].part, found[index].draft)))
                scores.append(found[-1].score._replace(cost=found[-1].score.cost * (1 - handicap / 2)))
                chains += 1
        best = found[scores.index(min(scores))]
        if best is found[0] or chains * _HEAT_SHARE > 0.4:
            break
    return best.draft, replace(budget.less(started), steps=budget.steps - chains * heat.steps)


def _rivals(part: Part, draft: Draft) -> Iterator[_Runner]:
    instance, served = part.instance, sum(len(trip.stops) for trip in draft)
    free = [trip for trip in draft if not _stops(part, trip)["locked"][0]]
    if not free:
        return
    days = {trip.truck for trip in draft}
    long_trips = served >= _LONG_TRIP * len(draft)
    if served < len(part.stops) - 1:
        if long_trips:
            yield _Runner(part.with_rules(least_trips=len(draft) + 1), _with_one_more(part, draft, free))
        return
    if long_trips and len(free) > 1 and _could_fit(part, draft):
        lightest = min(free, key=lambda trip: _stops(part, trip)["mean"].sum())
        fewer = [trip for trip in draft if trip is not lightest]
        yield _Runner(part.with_rules(most_trips=len(fewer)), fewer, True)
    outing = instance.costs[instance.trucks["way"], 0].max(initial=0)
    if len(days) > 1 and outing > 0 and instance.rules.even_day == math.inf:
        busy = {trip.truck for trip in draft if trip not in free}
        idlest = min(
            days - busy, key=lambda t: sum(len(p.stops) for p in draft if p.truck == t), default=None
        )
        fewer = [trip for trip in draft if trip.truck != idlest]
        if idlest is not None and _has_time(part, draft):
            yield _Runner(part.with_rules(most_days=len(days) - 1), fewer, True)


def _stops(part: Part, trip: Trip) -> np.ndarray:
    return np.asarray(part.instance.stops[np.searchsorted(part.stops, np.abs(trip.stops))])


def _could_fit(part: Part, draft: Draft) -> bool:
    instance = part.instance
    mean, own, common = (instance.stops[name].sum() / (len(draft) - 1) for name in ("mean", "own", "common"))
    return bool(mean + instance.risk.sigmas * math.sqrt(own + common**2) < 0.995 * instance.risk.room)


def _spare_seconds(part: Part, draft: Draft) -> tuple[np.ndarray, np.ndarray]:
    """By truck: the seconds that it works, and those that it has left."""
    trucks = part.instance.trucks
    worked = part.state_of(draft).kept.trips["seconds"][2 * len(part.stops) :]
    return worked, trucks["end"] - trucks["start"] - worked


def _has_time(part: Part, draft: Draft) -> bool:
    """Whether the others have time for most of the shortest day."""
    worked, spare = _spare_seconds(part, draft)
    worked, spare = worked[worked > 0], spare[worked > 0]
    return bool(np.delete(spare, worked.argmin()).sum() > 0.5 * worked.min()) if len(worked) > 1 else False


def _with_one_more(part: Part, draft: Draft, free: Draft) -> Draft:
    """Halve the longest trip of the truck with the most time left. The search must win that time back."""
    spare = dict(zip(part.trucks.tolist(), _spare_seconds(part, draft)[1].tolist(), strict=True))
    trip = max(free, key=lambda trip: (len(trip.stops) > 1, spare[trip.truck], len(trip.stops)))
    index, half = draft.index(trip), len(trip.stops) // 2
    halves = [trip._replace(stops=stops) for stops in (trip.stops[:half], trip.stops[half:]) if stops]
    return [*draft[:index], *halves, *draft[index + 1 :]]
