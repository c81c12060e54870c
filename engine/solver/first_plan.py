"""A plan that keeps every rule, at once: by savings and 2-opt, or by mending one that is nearly right."""

import numpy as np

from engine.base.arrays import Ints
from engine.solver import mending
from engine.solver.budget import in_parallel
from engine.solver.instance import UNLIMITED
from engine.solver.part import Part, part_of
from engine.solver.parts import clusters, districts, groups, in_parts
from engine.solver.savings import savings_trips
from engine.solver.task import Draft, Task, Trip, served_by
from engine.solver.two_opt import two_opt

_MOST_PASSES = 6


def first_draft(task: Task, threads: int) -> Draft:
    """Where trucks matter, the stops of the savings trips are put into their days one by one."""

    def build(cluster: tuple[Ints, Ints]) -> Draft:
        stops, trucks = cluster
        locked = [trip for trip in task.locked if trip.truck in trucks]
        free = stops[task.stops["locked"][stops] == 0]
        part = part_of(task, np.append(free, served_by(locked)), trucks)
        trips = _savings(part)
        return _mended(part, locked, _in_turn(part, trips)) if task.has_days else trips

    if not len(task.free_stops):
        return task.locked
    pieces = [piece for district in districts(task) for piece in clusters(task, *district)]
    draft = [trip for trips in in_parallel(build, pieces, threads) for trip in trips]
    if len(pieces) > 1 and len(served_by(draft)) < len(task.stops) - 1:
        return mend(task, draft, threads)
    return draft


def mend(task: Task, draft: Draft, threads: int) -> Draft:
    """Take off the stops that break a rule, and put on all that fit."""
    if not len(task.free_stops):
        return task.locked
    rng, served = np.random.default_rng(0), -1

    def run(part: Part, index: int) -> Draft:
        return _mended(part, found[index].draft, _hardest_first(part, np.arange(1, len(part.stops))))

    for _ in range(_MOST_PASSES):
        found = groups(task, draft, rng)
        draft = [trip for trips in in_parts(task, found, run, threads) for trip in trips]
        before, served = served, len(served_by(draft))
        if not task.has_days:  # a free trip takes any stop that no group has had
            draft += [Trip(0, 0, [stop]) for stop in np.setdiff1d(task.free_stops, served_by(draft)).tolist()]
        if len(found) == 1 or not task.has_days or served in (before, len(task.stops) - 1):
            break
    return draft


def _savings(part: Part) -> Draft:
    instance, size = part.instance, len(part.stops)
    trips = (np.array(two_opt(instance.costs, instance.other_way, trip)) for trip in savings_trips(instance))
    signed = np.append(part.stops, -part.stops[np.minimum(instance.other_way[size:], size - 1)])
    return [Trip(0, 0, signed[ways].tolist()) for ways in trips]


def _in_turn(part: Part, trips: Draft) -> Ints:
    """Trip by trip, the farthest first, then each the nearest to the last, so that a day stays together."""
    costs = part.instance.costs
    stops = [np.searchsorted(part.stops, np.abs(trip.stops)) for trip in trips]
    marks, left, order = np.array([trip[len(trip) // 2] for trip in stops], int), [*range(len(stops))], []
    gaps = -costs[0, marks]
    while left:
        chosen = left.pop(int(gaps[left].argmin()))
        order += stops[chosen].tolist()
        gaps = costs[marks[chosen], marks]
    return _hardest_first(part, np.array(order, np.int64))


def _hardest_first(part: Part, order: Ints) -> Ints:
    """Stops that fit few trucks come first, then those that close before the day is over."""
    instance = part.instance
    if not len(instance.trucks):
        return order
    trucks, stops = instance.trucks, instance.stops[order]
    choices = instance.allowed.sum(axis=1)[stops["kind"]]
    choices = np.minimum(choices, len(trucks) - np.searchsorted(np.sort(trucks["capacity"]), stops["mean"]))
    closing = instance.ways["closes"][order] < min(trucks["end"].max(), 1e9)
    return np.asarray(order[np.lexsort((~closing, choices))], np.int64)


def _mended(part: Part, draft: Draft, order: Ints) -> Draft:
    state = part.state_of(draft)
    if part.instance.rules.most_moves < UNLIMITED:  # moves are kept for the stops that need them
        state.prices["moved"] = 2 * part.instance.ways["round_trip"].max()
    mending.mend(part.instance, state, order, True)
    return part.draft_of(state.kept.entries)
