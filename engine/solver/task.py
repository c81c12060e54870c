"""What the search is asked to do, in arrays over the whole problem, and its plans in the same numbers."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.base import limits
from engine.base.arrays import Bools, Floats, Ints
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr
from engine.domain.plan import Route, site_of, stop_nodes
from engine.domain.problem import DEPOT, Problem
from engine.rules.hours import crew_of, work_of
from engine.rules.loads import allowed_trucks, is_shared, largest_trucks
from engine.solver.instance import STOP, TRUCK, Risk, Rules, exactly_summable

_LONGEST_DAY = 500
"""Stops. Where no clock binds, a longer day is planned as several."""


class Trip(NamedTuple):
    truck: int
    """Its row in `Task.trucks`; 0 where trips are free."""
    site: int
    """Its place in `Problem.sites`."""
    stops: list[int]
    """Rows of `Task.stops`, negative where a stop is served in its second way."""


Draft = list[Trip]
"""Each truck's trips are in driving order. A stop on none of them is left out."""


class Weights(NamedTuple):
    """What the search counts: for a metre, a second, a truck that goes out, and a unit of a fee's money."""

    metre: float = 1.0
    second: float = 0.0
    truck: float = 0.0
    money: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Task:
    problem: Problem
    nodes: Ints
    """By stop. Stop 0 stands for the depot, and a point that is shared has a stop for each share."""
    stops: Any
    trucks: Any
    yards: Ints
    """By truck: the nodes where it starts and ends."""
    allowed: Bools
    locked: Draft
    """Trips that every plan holds as they are."""
    aside: tuple[Route, ...]
    """Locked routes that the search does not see."""
    rules: Rules
    risk: Risk = field(default_factory=Risk)
    weights: Weights = field(default_factory=Weights)
    haste: float = 0.0
    """The weight of a second on top of `weights`, where time saved serves more stops."""

    @property
    def has_days(self) -> bool:
        return len(self.trucks) > 0

    @cached_property
    def free_stops(self) -> Ints:
        return np.flatnonzero(self.stops["locked"] == 0)[1:]

    def draft_of(self, routes: Sequence[Route]) -> Draft:
        """As much of these routes as belongs to the task, with the locked trips."""
        problem = self.problem
        free: dict[int, list[int]] = {}
        for stop, node in zip(self.free_stops.tolist(), self.nodes[self.free_stops].tolist(), strict=True):
            free.setdefault(node, []).append(stop)
        locked = {tuple(self.nodes[np.abs(trip.stops)].tolist()): trip for trip in self.locked}
        rows: dict[int, list[int]] = {}
        for row, number in enumerate(self.trucks["number"].tolist()):
            rows.setdefault(number, []).append(row)
        trips, made, draft = Counter(route.truck for route in routes), Counter[int](), []
        for route in routes:
            nodes, own = stop_nodes(problem, route), rows.get(route.truck, [] if self.has_days else [0])
            if tuple(nodes) in locked and locked[tuple(nodes)].truck in own:
                draft.append(locked.pop(tuple(nodes)))
            elif own:
                turned = route.turned or [False] * len(nodes)
                stops = [
                    free[n].pop() * (-1 if t else 1)
                    for n, t in zip(nodes, turned, strict=True)
                    if free.get(n)
                ]
                row = own[made[route.truck] * len(own) // trips[route.truck]]
                draft += [Trip(row, problem.sites.index(site_of(problem, route)), stops)] if stops else []
            made[route.truck] += 1
        return [*locked.values(), *draft]

    def missing(self, draft: Draft) -> Ints:
        """The node of each stop that is left out."""
        return np.delete(self.nodes, [0, *served_by(draft)])

    def barring(self, nodes: Ints) -> "Task":
        """The task in which no truck may come to these points."""
        stops = self.stops.copy()
        stops["kind"][np.isin(self.nodes, nodes) & (stops["locked"] == 0)] = len(self.allowed)
        return replace(self, stops=stops, allowed=np.vstack([self.allowed, np.zeros(len(self.trucks), bool)]))

    def routes_of(self, draft: Draft) -> list[Route]:
        """A point is served whole or not at all. Free trips have no truck yet."""
        problem = self.problem
        partial, routes = set(self.missing(draft).tolist()), []
        for trip in sorted(draft, key=lambda trip: trip.truck):
            nodes = self.nodes[np.abs(trip.stops)].tolist()
            whole = self.stops["locked"][abs(trip.stops[0])]
            visits = [
                (n, stop < 0) for n, stop in zip(nodes, trip.stops, strict=True) if whole or n not in partial
            ]
            if visits:
                truck = int(self.trucks["number"][trip.truck]) if self.has_days else 0
                stops = tuple(problem.places[node].id for node, _ in visits)
                site = problem.places[problem.sites[trip.site]].id
                routes.append(Route(truck, stops, site, tuple(turned for _, turned in visits)))
        return routes


def served_by(draft: Draft) -> Ints:
    return np.array([abs(stop) for trip in draft for stop in trip.stops], int)


def make_task(
    problem: Problem,
    amounts: Floats,
    *,
    shared_by: Floats | None = None,
    locked: Sequence[Route] = (),
    resting: frozenset[int] = frozenset(),
    by_truck: bool = False,
) -> Task:
    """The problem on these amounts, by node. A point larger than a truck is cut as if it held `shared_by`.

    `resting` trucks get no more than their locked routes. `by_truck` plans days where no rule needs them.
    """
    work = work_of(problem)
    timed = bool((work.opens > 0).any() or np.isfinite(work.closes).any()) and not problem.is_benchmark
    days = by_truck or timed or _trucks_matter(problem)
    seen = [route for route in locked if days and route.truck not in resting]
    largest = largest_trucks(problem)
    counts = _share_counts(problem, amounts if shared_by is None else shared_by, largest)
    fixed = np.bincount([n for route in locked for n in stop_nodes(problem, route)], minlength=len(counts))
    free = np.repeat(np.arange(len(counts)), np.maximum(counts - fixed, 0))
    numbers = [number for number in problem.working if number not in resting] if days else []
    free = free[:1] if days and not numbers else free
    nodes = np.array([*free.tolist(), *(node for route in seen for node in stop_nodes(problem, route))])

    stops = np.zeros(len(nodes), STOP)
    means = np.clip(amounts / np.maximum(counts, fixed), 0, largest)
    stops["mean"], stops["locked"][len(free) :] = exactly_summable(means[nodes] / problem.capacity), 1
    kinds = {frozenset[int](): 0}
    stops["kind"] = [kinds.setdefault(problem.places[node].trucks, len(kinds)) for node in nodes.tolist()]
    trucks, yards = _trucks(problem, numbers)
    windows = timed or bool(np.isfinite(trucks["break_until"]).any())
    unbound = not (windows or by_truck or problem.fleet.balance or problem.underway)
    if numbers and unbound and np.isinf(trucks["end"]).all() and np.isinf(trucks["daily"]).all():
        trucks, yards = _in_several_days(trucks, yards, stops, len(kinds) > 1)
    allowed = np.array([np.isin(trucks["number"], list(kind)) | (not kind) for kind in kinds])
    trucks["twin"][1:] = _same_as_before(trucks, yards, allowed)

    trips, first = [], len(free)
    for route in seen:
        turned = route.turned or [False] * len(route.stops)
        signed = [-stop if turn else stop for stop, turn in enumerate(turned, first)]
        row = trucks["number"].tolist().index(route.truck)
        trips.append(Trip(row, problem.sites.index(site_of(problem, route)), signed))
        first += len(signed)
    return Task(
        problem=problem,
        nodes=nodes,
        stops=stops,
        trucks=trucks,
        yards=yards,
        allowed=allowed,
        locked=trips,
        aside=tuple(route for route in locked if not days or route.truck in resting),
        rules=Rules(windows=windows, break_length=float(problem.fleet.break_length)),
    )


def _trucks_matter(problem: Problem) -> bool:
    fleet = problem.fleet
    return bool(
        fleet.balance
        or fleet.max_daily
        or problem.other_sites
        or any(
            fleet.truck(number).capacity != problem.capacity
            or crew_of(problem, number).end < math.inf
            or (problem.origin(number), problem.home(number)) != (DEPOT, DEPOT)
            for number in problem.working
        )
        or any(point.trucks and allowed_trucks(problem, point) != problem.working for point in problem.points)
    )


def _share_counts(problem: Problem, amounts: Floats, largest: Floats) -> Ints:
    """Padding never more than doubles the loads of a point."""
    fewest = np.ceil(problem.means / largest - 1e-9)
    counts = np.where(is_shared(problem), np.clip(np.ceil(amounts / largest - 1e-9), fewest, 2 * fewest), 1)
    if counts.sum() - len(counts) > limits.POINTS:
        cause = tr(
            "The points that hold more than a truck need over {limit} loads.",
            limit=format_number(limits.POINTS),
        )
        raise InputError(cause, tr("Check the units of the amounts and of the trucks' capacity."))
    return np.asarray(counts, int)


def _trucks(problem: Problem, numbers: Sequence[int]) -> tuple[Any, Ints]:
    trucks, unit = np.zeros(len(numbers), TRUCK), problem.capacity
    for row, number in enumerate(numbers):
        crew, aboard = crew_of(problem, number), problem.aboard(number)
        # On the clock without the break, a shift that ends during it ends when it falls due.
        end = (
            crew.end - crew.break_length
            if crew.end >= crew.due + crew.break_length
            else min(crew.end, crew.due)
        )
        daily = max(0.0, (problem.fleet.max_daily or math.inf) - problem.taken(number))
        loads = (problem.fleet.truck(number).capacity / unit, aboard / unit, daily / unit)
        end = math.inf if crew.end == math.inf else end
        trucks[row] = (number, 0, 0, *loads, crew.start, end, crew.due, crew.break_from, crew.break_until)
    return trucks, np.array([(problem.origin(n), problem.home(n)) for n in numbers], int).reshape(-1, 2)


def _in_several_days(trucks: Any, yards: Ints, stops: Any, restricted: bool) -> tuple[Any, Ints]:
    """Cut each very long day into stretches that meet at the depot, so that they can be searched apart."""
    pieces = -(-len(stops) // (_LONGEST_DAY * len(trucks)))
    if pieces < 3 or restricted:
        return trucks, yards
    trucks, yards = trucks.repeat(pieces), yards.repeat(pieces, axis=0)
    place = np.arange(len(trucks)) % pieces
    yards[place > 0, 0] = yards[place < pieces - 1, 1] = DEPOT
    trucks["daily"] = 2 + 2 * stops["mean"].sum() / len(trucks)
    return trucks, yards


def _same_as_before(trucks: Any, yards: Ints, allowed: Bools) -> Bools:
    columns = [trucks[name] for name in TRUCK.names or () if name != "number"]
    rows = np.column_stack([*columns, yards, allowed.T])
    return np.asarray((rows[1:] == rows[:-1]).all(axis=1))
