"""A start for PyVRP, made from trips that do not fit the trucks' days as they are."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.base.arrays import Ints
from engine.domain.problem import DEPOT, Problem
from engine.rules.insertion import Days, Trips
from engine.solver.budget import Budget
from engine.solver.packing import Packer, days_of
from engine.solver.packing_slots import Slot, shortened

_PART_LOADS = (1.0, 0.5, 0.25, 0.0)
_SHORTENING = 1.04
"""Days are cut this much too long, since their trips get shorter afterwards."""

Slots = dict[int, list[Slot]]


def rough_days(packer: Packer, trips: Trips, budget: Budget, seed: int) -> Days:
    """Days that heed capacities, allowed trucks and, roughly, the shift, but not opening hours."""
    problem, clock = packer.clock.problem, packer.clock
    always = replace(clock, opens=np.zeros_like(clock.opens), closes=np.full_like(clock.closes, math.inf))
    if packing := replace(packer, clock=always).pack(trips):
        days = days_of(packing)
        if problem.origin(1) == DEPOT:
            return days
        slots = {truck: _slots_of(packer, truck, trips) for truck, trips in days.items()}
    else:
        farthest = sorted(trips, key=lambda trip: -problem.round_trips[list(trip)].mean())
        tour = [node for trip in farthest for node in trip]
        hopeful = replace(always, end=clock.leave + (clock.end - clock.leave) * _SHORTENING)
        cuts = [_cut(replace(packer, clock=hopeful), tour, least) for least in _PART_LOADS]
        slots = min(cuts, key=lambda cut: _overhead(problem, cut))
    return _with_locked(packer, _shortened(packer, slots, budget, seed))


def _overhead(problem: Problem, slots: Slots) -> tuple[int, float]:
    """Lower is better: first more points, then less driving to and from the garage and the depot."""
    trips = [slot.nodes for day in slots.values() for slot in day]
    trucks = sum(map(bool, slots.values()))
    turning_out = problem.distances[problem.origin(1), DEPOT] + problem.distances[DEPOT, problem.home(1)]
    return -sum(map(len, trips)), float(trucks * turning_out + len(trips) * problem.round_trips.mean())


def _slots_of(packer: Packer, truck: int, trips: Trips) -> list[Slot]:
    problem = packer.clock.problem
    return [
        Slot(trip, DEPOT if index else problem.origin(1), problem.fleet.truck(truck).capacity)
        for index, trip in enumerate(trips)
        if trip not in packer.locked[truck]
    ]


def _with_locked(packer: Packer, slots: Slots) -> Days:
    return {n: [*kept, *(slot.nodes for slot in slots[n] if slot.nodes)] for n, kept in packer.locked.items()}


def _cut(packer: Packer, tour: list[int], least: float) -> Slots:
    """Cut one long tour into trips, filling the day of one truck after another, the largest first.

    A trip that the shift cuts short is kept only if it carries the share `least` of a truckload.
    """
    problem, slots = packer.clock.problem, {}
    for truck in sorted(packer.locked, key=lambda number: -problem.fleet.truck(number).capacity):
        capacity = problem.fleet.truck(truck).capacity
        limits = {node: problem.place(node).trucks for node in tour if packer.loads[node] <= capacity}
        mine = [node for node, trucks in limits.items() if not trucks or truck in trucks]
        mine.sort(key=lambda node: len(limits[node]) or math.inf)
        slots[truck] = list(_cut_day(packer, truck, np.array(mine, int), least))
        taken = {node for slot in slots[truck] for node in slot.nodes}
        tour = [node for node in tour if node not in taken]
    return slots


def _cut_day(packer: Packer, truck: int, tour: Ints, least: float) -> Iterator[Slot]:
    clock, problem, locked = packer.clock, packer.clock.problem, packer.locked[truck]
    capacity, unload = problem.fleet.truck(truck).capacity, clock.service[DEPOT]
    start, now = problem.origin(1), clock.leave
    if locked:
        start, now = DEPOT, clock.begins(clock.day_nodes(locked))[-2] + unload
    while len(tour):
        loads = packer.loads[tour].cumsum()
        stops = tour[loads <= capacity * (1 + 1e-10)]
        empty = now + clock.offsets(np.append(start, stops))[1:] + clock.service[stops]
        empty += clock.drive(stops, DEPOT) + unload
        count = (
            int(np.flatnonzero(empty + clock.drive(DEPOT, problem.home(1)) <= clock.end).max(initial=-1)) + 1
        )
        short = count < len(stops)
        if not count or (
            short and start == DEPOT and now > clock.leave and loads[count - 1] < least * capacity
        ):
            return
        room = min(capacity, float(loads[count - 1])) if short else capacity
        yield Slot(tuple(stops[:count].tolist()), start, room)
        start, now, tour = DEPOT, empty[count - 1], tour[count:]


def _shortened(packer: Packer, slots: Slots, budget: Budget, seed: int) -> Slots:
    """Stops move only between trucks that are allowed at the same points."""
    limits = {point.trucks for point in packer.clock.problem.points if point.trucks}
    groups: dict[tuple[bool, ...], list[int]] = {}
    for truck in slots:
        groups.setdefault(tuple(truck in trucks for trucks in limits), []).append(truck)
    better: Slots = {}
    for trucks in groups.values():
        together = [slot for truck in trucks for slot in slots[truck]]
        trips = iter(shortened(packer, together, budget.share(len(trucks) / len(slots)), seed))
        better |= {truck: [slot._replace(nodes=next(trips)) for slot in slots[truck]] for truck in trucks}
    return better
