"""Turning any days into days that keep every rule."""

from collections.abc import Sequence

import numpy as np

from engine.domain.plan import length_of
from engine.rules.clock import Clock
from engine.rules.hours import SLACK
from engine.rules.insertion import Days, Gaps, Trips, in_turn
from engine.solver.packing import Packer


def standing(packer: Packer, days: Days) -> tuple[int, float]:
    """Lower is better: first more points, then less distance."""
    clock = packer.clock
    lengths = (length_of(clock.problem, clock.day_nodes(trips).tolist()) for trips in days.values() if trips)
    return -len(served(days)), sum(lengths)


def mended(packer: Packer, days: Days, nodes: Sequence[int], *, evenly: bool = False) -> Days:
    """Days within every rule: stops that break one come out, and missing points go where they fit."""
    kept = {trip for trips in packer.locked.values() for trip in trips}
    trimmed = {truck: _trimmed(packer, truck, days.get(truck, [])) for truck in packer.locked}
    gaps = Gaps(packer.clock, packer.loads, trimmed, kept)
    for node in in_turn(packer.clock, set(nodes) - served(trimmed)):
        gaps.insert(node, evenly=evenly)
    return gaps.days


def served(days: Days) -> set[int]:
    return {node for trips in days.values() for trip in trips for node in trip}


def _trimmed(packer: Packer, truck: int, trips: Trips) -> Trips:
    clock, locked = packer.clock, packer.locked[truck]
    fixed = {node for trip in locked for node in trip}
    limits = {node: clock.problem.place(node).trucks for trip in trips for node in trip if node not in fixed}
    out = {node for node, trucks in limits.items() if trucks and truck not in trucks}
    while True:
        trips = [rest for trip in trips if (rest := tuple(node for node in trip if node not in out))]
        if not (suspects := _suspects(clock, trips)):
            return trips
        if (culprit := next((node for node in suspects if node in limits), None)) is None:
            return list(locked)
        out = {culprit}


def _suspects(clock: Clock, trips: Trips) -> list[int]:
    """Nothing if a day keeps its times. Otherwise the nodes to blame for its first fault, likeliest first."""
    nodes = clock.day_nodes(trips)
    begins = clock.begins(nodes)
    late = np.flatnonzero(begins > np.append(clock.closes[nodes[:-1]], clock.end) + SLACK / 2)
    if not trips or not len(late):
        return []
    waits = np.diff(begins - clock.offsets(nodes))[: late[0]]
    waited_for = [nodes[waits.argmax() + 1]] if waits.max() > SLACK else []
    return [int(node) for node in (*waited_for, *nodes[late[0] :: -1])]
