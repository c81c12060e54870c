"""Some of a task's stops and trucks, with dense tables between them, numbered afresh for the search."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.domain.problem import DEPOT, Problem
from engine.rules.hours import at_truck_speed, work_of
from engine.solver import mending
from engine.solver.instance import WAY, Instance, nearest
from engine.solver.state import State, empty_state
from engine.solver.task import Draft, Task, Trip

_MOST_WHOLES = 3
_SPLIT_HALT = 200.0
"""What each further visit to a halt counts as, so that bins in one place stay together."""


class Score(NamedTuple):
    """Less is better."""

    broken: bool
    left: int
    cost: float


@dataclass(frozen=True, eq=False)
class Part:
    instance: Instance
    stops: Ints
    trucks: Ints
    """The task's numbers for the instance's stops and trucks, in rising order."""

    def with_rules(self, **changes: Any) -> "Part":
        return replace(self, instance=self.instance._replace(rules=self.instance.rules._replace(**changes)))

    def with_risk(self, **changes: Any) -> "Part":
        return replace(self, instance=self.instance._replace(risk=self.instance.risk._replace(**changes)))

    def state_of(self, draft: Draft, seed: int = 0) -> State:
        signed = np.array([stop for trip in draft for stop in trip.stops], np.int64)
        trips = np.array([(trip.truck, trip.site, len(trip.stops)) for trip in draft], np.int64).reshape(
            -1, 3
        )
        trips[:, 0] = np.searchsorted(self.trucks, trips[:, 0])
        state = empty_state(self.instance, seed)
        mending.load(self.instance, state, trips, np.searchsorted(self.stops, abs(signed)) * np.sign(signed))
        return state

    def draft_of(self, entries: Any) -> Draft:
        size, sites = len(self.stops), self.instance.sites.tolist()
        following, ways = entries["next"].tolist(), entries["way"].tolist()
        signed = np.where(entries["way"][:size] < size, self.stops, -self.stops).tolist()
        days = len(self.trucks) > 0
        rings = enumerate(self.trucks.tolist(), 2 * size) if days else ((e, 0) for e in range(size, 2 * size))
        draft: Draft = []
        stops: list[int] = []
        for first, truck in rings:
            entry = first
            while (entry := following[entry]) != first or stops:
                if entry < size:
                    stops.append(signed[entry])
                    continue
                draft.append(Trip(truck, sites.index(ways[entry]), stops))
                stops = []
                if entry == first:
                    break
        return draft

    def score(self, draft: Draft) -> Score:
        totals, instance = self.state_of(draft).kept.totals[0], self.instance
        broken = totals["excess"] or totals["late"] or totals["hazard"] > instance.risk.hazard
        broken = broken or totals["moved"] > instance.rules.most_moves
        return Score(bool(broken), int(totals["left"]), float(totals["length"] + totals["extra"]))


_WHOLES: WeakKeyDictionary[Problem, dict[Hashable, Part]] = WeakKeyDictionary()


def part_of(task: Task, stops: Ints, trucks: Ints) -> Part:
    """The models differ in their amounts and limits, so they share the tables of a whole problem."""
    stops, trucks = np.union1d([0], stops).astype(np.int64), np.sort(trucks).astype(np.int64)
    if len(stops) < len(task.stops) or len(trucks) < len(task.trucks):
        return _built(task, stops, trucks)
    known = _WHOLES.setdefault(task.problem, {})
    key = (
        task.nodes.tobytes(),
        task.trucks.tobytes(),
        task.allowed.tobytes(),
        task.weights,
        task.haste,
        task.stops["familiar"].any(),
    )
    if (part := known.get(key)) is None:
        if len(known) > _MOST_WHOLES:
            known.clear()
        part = known[key] = _built(task, stops, trucks)
    return replace(part, instance=part.instance._replace(stops=task.stops, risk=task.risk, rules=task.rules))


def _built(task: Task, stops: Ints, trucks: Ints) -> Part:
    """The ways are numbered: the depot, first ways, second ways, other sites, then each pair of yards."""
    problem, work, weights = task.problem, work_of(task.problem), task.weights
    first = task.nodes[stops]
    second = problem.travel.other_way[first]
    turnable = np.flatnonzero(second != first)
    pairs, pair_of = np.unique(task.yards[trucks], axis=0, return_inverse=True)
    visited = np.concatenate([first, second[turnable], problem.sites[1:]]).astype(np.int64)
    origins, ends = np.append(visited, pairs[:, 0]), np.append(visited, pairs[:, 1])
    seconds_at, yards_at = len(first), len(visited)
    sites = np.array([0, *range(seconds_at + len(turnable), yards_at)], np.uint32)
    other_way = np.arange(len(origins), dtype=np.uint32)
    other_way[turnable] = seconds_at + np.arange(len(turnable))
    other_way[seconds_at : seconds_at + len(turnable)] = turnable

    ways = np.zeros(len(origins), WAY)
    for name in ("opens", "closes", "service"):
        ways[name][:yards_at] = getattr(work, name)[visited]
    ways["closes"] = np.minimum(ways["closes"], 1e12)
    ways["fee"][sites] = _fees(task)

    metres, seconds = problem.travel.table(origins, ends)
    costs = np.array(metres, np.float32)
    costs += problem.street_lengths[ends].astype(np.float32)
    costs *= np.float32(weights.metre)
    times: Floats = np.zeros((0, 0), np.float32)
    together = _same_halt(problem.halts[visited], len(first))
    if task.has_days or weights.second:
        times = np.array(at_truck_speed(problem, seconds), np.float32)
        # The work at a stop takes as long in any plan, so it is left out of the cost.
        costs += np.float32(weights.second + task.haste) * times
        costs[sites] += (weights.second + task.haste) * ways["service"][sites, None].astype(np.float32)
    _price_detours(ways, costs, times, sites)
    if task.has_days:
        times += ways["service"][:, None].astype(np.float32)
        times[together] -= work.shared[visited[together[0]]].astype(np.float32)
    if len(together[0]):
        costs[:, np.unique(together[1])] += _SPLIT_HALT
        costs[together] -= _SPLIT_HALT
    underway = [problem.origin(each.truck) for each in problem.underway]
    for way, origin in enumerate(pairs[:, 0].tolist(), yards_at):
        # A truck that is under way must unload and go home even if it gets no stop.
        costs[way] += -(costs[way, sites] + costs[sites, way]).min() if origin in underway else weights.truck
    costs[yards_at:, yards_at:] = costs[DEPOT, DEPOT] = 0
    if task.has_days:
        times[yards_at:, yards_at:] = 0

    chosen = task.trucks[trucks]
    chosen["way"] = yards_at + pair_of.ravel()
    chosen["twin"] = _twins(task, trucks)
    instance = Instance(
        costs,
        times if task.has_days else np.zeros((0, 0), np.float32),
        task.stops[stops],
        ways,
        other_way,
        nearest(costs, other_way, len(stops)),
        sites,
        chosen,
        np.ascontiguousarray(task.allowed[:, trucks]),
        task.risk,
        task.rules,
    )
    return Part(instance, stops, trucks)


def _fees(task: Task) -> Floats:
    """The lowest fee is paid whatever the plan."""
    problem = task.problem
    fees = np.array([problem.places[site].fee_per_t for site in problem.sites], float)
    return np.asarray((fees - fees.min()) * problem.capacity / 1000 * task.weights.money)


def _same_halt(halts: Ints, size: int) -> tuple[Ints, Ints]:
    """The pairs of ways that share a halt with several of the first `size` ways."""
    names, counts = np.unique(halts[:size], return_counts=True)
    ways = np.flatnonzero(np.isin(halts, names[counts > 1]))
    rows, columns = np.nonzero(halts[ways, None] == halts[ways])
    return ways[rows], ways[columns]


def _price_detours(ways: Any, costs: Floats, driving: Floats, sites: Ints) -> None:
    """A detour goes to the nearest site, of the half that close last."""
    closes = ways["closes"][sites]
    sites = sites[closes >= np.median(closes)]
    round_trips = costs[:, sites].astype(float) + costs[sites].T
    ways["round_trip"], site = round_trips.min(axis=1), sites[round_trips.argmin(axis=1)]
    if len(driving):
        every = np.arange(len(ways))
        ways["detour_time"] = driving[every, site] + ways["service"][site] + driving[site, every]


def _twins(task: Task, trucks: Ints) -> Ints:
    """Among the chosen trucks. Under a limit on moves, no two are alike."""
    kinds = np.cumsum(task.trucks["twin"] == 0)[trucks]
    return np.asarray((np.diff(kinds, prepend=-1) == 0) & (not task.stops["familiar"].any()), np.int64)
