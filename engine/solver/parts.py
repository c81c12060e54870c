"""Cutting a large plan into groups of neighbouring trips or days, which are searched apart.

A group's own small tables stay in the processor's cache, groups run on separate cores, and no table ever
holds every stop.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solver.budget import Outcome, in_parallel
from engine.solver.instance import UNLIMITED
from engine.solver.part import Part, part_of
from engine.solver.task import Draft, Task, served_by

WHOLE = 1_500
"""The most stops that are held in one table, where there is a choice."""

_LEAST_STOPS = 200
_LEAST_TRIPS = 6
_LEAST_DAYS = 3
_LEAST_WAITING = 100
_SPARE_TRUCKS = 2


class Group(NamedTuple):
    stops: Ints
    trucks: Ints
    draft: Draft


def whole(task: Task) -> Part:
    return part_of(task, np.arange(len(task.stops)), np.arange(len(task.trucks)))


def districts(task: Task) -> list[tuple[Ints, Ints]]:
    """Sets of stops and their trucks, such that no truck may serve a stop of another set."""
    stops, kinds = np.arange(1, len(task.stops)), task.stops["kind"][1:]
    if not task.has_days:
        return [(stops, np.zeros(0, int))]
    label = np.arange(len(task.trucks))
    used = [kind for kind in np.unique(kinds).tolist() if task.allowed[kind].any()]
    for kind in used:
        joined = np.isin(label, label[task.allowed[kind]])
        label[joined] = label[joined].min()
    for trip in task.locked:
        kinds = np.where(np.isin(stops, np.abs(trip.stops)), -1 - trip.truck, kinds)
    names = {kind: label[task.allowed[kind]][0] for kind in used} | {
        -1 - t: name for t, name in enumerate(label)
    }
    of_stop = np.array([names.get(kind, -1) for kind in kinds.tolist()], int)
    return [
        (stops[of_stop == name], np.flatnonzero(label == name)) for name in np.unique(of_stop) if name >= 0
    ]


def clusters(task: Task, stops: Ints, trucks: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Halve a district and its trucks again and again, until each half fits a table. For a first plan."""
    if len(stops) <= WHOLE or len(trucks) == 1:
        yield stops, trucks
        return
    one = stops[_gaps(task, stops[:1], stops)[0].argmax()]
    other = stops[_gaps(task, np.array([one]), stops)[0].argmax()]
    from_one, from_other = _gaps(task, np.array([one, other]), stops)
    stops = stops[np.argsort(from_one - from_other, kind="stable")]
    first, second = trucks[1::2], trucks[::2]
    cut = len(stops) * len(first) // len(trucks) if len(trucks) else len(stops) // 2
    yield from clusters(task, stops[:cut], first)
    yield from clusters(task, stops[cut:], second)


def count_parts(task: Task, stops: int, draft: Draft) -> int:
    """An even number where it can be, which two cores share well. 1 when the plan is best searched whole."""
    units = len({trip.truck for trip in draft}) if task.has_days else len(draft)
    parts = min(stops // _LEAST_STOPS, (units + 1) // _LEAST_DAYS if task.has_days else units // _LEAST_TRIPS)
    return max(1, parts - parts % 2, min(units, math.ceil(sum(len(trip.stops) for trip in draft) / WHOLE)))


def groups(task: Task, draft: Draft, rng: np.random.Generator) -> list[Group]:
    """Drawn afresh each time. Each gets some idle trucks, and the nearest of the stops that are left out."""
    found = []
    for stops, trucks in districts(task):
        own = set(trucks.tolist())
        trips = [trip for trip in draft if trip.truck in own or not task.has_days]
        parts = count_parts(task, len(stops), trips)
        if parts == 1 and len(stops) <= WHOLE:
            found.append(Group(stops, trucks, trips))
            continue
        drafts = _neighbouring(task, trips, parts, rng) if trips else [[]]
        idle = rng.permutation(np.setdiff1d(trucks, [trip.truck for trip in trips]))
        waiting = _share_out(task, np.setdiff1d(stops, served_by(trips)), drafts, rng)
        spare = np.array_split(idle, np.cumsum(_spare_trucks(len(idle), waiting)))
        for some, left, extra in zip(drafts, waiting, spare, strict=False):
            busy = np.union1d([trip.truck for trip in some if task.has_days], extra).astype(int)
            found.append(Group(np.union1d(served_by(some), left), busy, some))
    return found


def in_parts(
    task: Task, found: list[Group], job: Callable[[Part, int], Outcome], threads: int
) -> list[Outcome]:
    """Do a job on each group, given its index. Unless they share a limit, few tables exist at once."""

    def built(index: int) -> Part:
        return part_of(task, found[index].stops, found[index].trucks)

    indexes = range(len(found))
    if task.risk.hazard == math.inf and task.rules.most_moves == UNLIMITED:
        return in_parallel(lambda index: job(built(index), index), indexes, threads)
    parts = _with_shared_limits(task, in_parallel(built, indexes, threads), [group.draft for group in found])
    return in_parallel(lambda index: job(parts[index], index), indexes, threads)


def _with_shared_limits(task: Task, parts: list[Part], drafts: list[Draft]) -> list[Part]:
    """Each part may use what it uses now of the limits on the whole plan, and its share of what is left."""
    totals = [part.state_of(draft).kept.totals[0] for part, draft in zip(parts, drafts, strict=True)]
    hazards, moves = (np.array([total[name] for total in totals]) for name in ("hazard", "moved"))
    hazards = hazards + (task.risk.hazard - hazards.sum()) * (hazards + 1e-9) / (hazards + 1e-9).sum()
    if task.rules.most_moves < UNLIMITED:
        moves = moves + (task.rules.most_moves - moves.sum() + np.arange(len(parts))) // len(parts)
        parts = [part.with_rules(most_moves=int(most)) for part, most in zip(parts, moves, strict=True)]
    return [part.with_risk(hazard=float(hazard)) for part, hazard in zip(parts, hazards, strict=True)]


def _gaps(task: Task, origins: Ints, ends: Ints) -> Floats:
    return task.problem.travel.table(task.nodes[origins], task.nodes[ends])[0]


def _marks(draft: Draft, rng: np.random.Generator) -> Ints:
    """A stop from the middle half of each trip."""
    sizes = np.array([len(trip.stops) for trip in draft])
    places = sizes // 4 + rng.integers(sizes // 2 + 1)
    return np.abs([trip.stops[place] for trip, place in zip(draft, places.tolist(), strict=True)])


def _neighbouring(task: Task, draft: Draft, parts: int, rng: np.random.Generator) -> list[Draft]:
    """Peel groups off from the side opposite a random trip, so that the last one is compact too."""
    units: dict[int, Draft] = {}
    for index, trip in enumerate(draft):
        units.setdefault(trip.truck if task.has_days else index, []).append(trip)
    drafts = list(units.values())
    marks = _marks([trips[rng.integers(len(trips))] if trips[1:] else trips[0] for trips in drafts], rng)
    sizes = np.array([sum(len(trip.stops) for trip in trips) for trips in drafts])
    anchor, left = rng.choice(marks, 1), np.arange(len(drafts))
    found: list[Draft] = []
    while len(left):
        centre = marks[left][[_gaps(task, anchor, marks[left]).argmax()]]
        left = left[np.argsort(_gaps(task, centre, marks[left])[0], kind="stable")]
        total = sizes[left].cumsum()
        count = int(np.abs(total - total[-1] / (parts - len(found))).argmin()) + 1
        found.append([trip for index in left[:count] for trip in drafts[index]])
        left = left[count:]
    return found


def _share_out(task: Task, waiting: Ints, drafts: list[Draft], rng: np.random.Generator) -> list[Ints]:
    if not len(waiting) or not drafts[0]:
        return [waiting[:WHOLE]] * len(drafts)
    gaps = np.array([_gaps(task, _marks(draft, rng), waiting).min(axis=0) for draft in drafts], float)
    gaps *= rng.uniform(1, 1.5, gaps.shape)
    for row, draft in zip(gaps, drafts, strict=True):
        if task.has_days:
            row += 1e9 * ~task.allowed[
                np.ix_(task.stops["kind"][waiting], [trip.truck for trip in draft])
            ].any(axis=1)
    shares = []
    for index, draft in enumerate(drafts):
        mine = np.flatnonzero(gaps.argmin(axis=0) == index)
        most = max(_LEAST_WAITING, sum(len(trip.stops) for trip in draft))
        shares.append(waiting[mine[np.argsort(gaps[index, mine], kind="stable")[:most]]])
    return shares


def _spare_trucks(idle: int, waiting: list[Ints]) -> Ints:
    """Most go where stops are waiting."""
    wanted = np.array([_SPARE_TRUCKS + len(stops) for stops in waiting])
    shares = np.diff(np.round(wanted.cumsum() * min(1, idle / wanted.sum())), prepend=0)
    return np.asarray(shares, int)
