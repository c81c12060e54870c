"""Shortening trips of different sizes and starting places with our own solver, which knows only one of each.

Each trip gets a stand-in first stop. It lies where the trip starts, and holds as much as the trip's room
falls short of the largest truck's. A toll on every other way out of the depot keeps it first.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.domain.problem import DEPOT
from engine.rules.insertion import Trips
from engine.solver.budget import Budget, usual_steps
from engine.solver.instance import make_instance
from engine.solver.packing import Packer
from engine.solver.search import improve

_WORK = 0.15  # of our solver's usual work


class Slot(NamedTuple):
    """A trip, the node that it starts from, and the most that it may carry."""

    nodes: tuple[int, ...]
    start: int
    room: float


def shortened(packer: Packer, slots: Sequence[Slot], budget: Budget, seed: int) -> Trips:
    """For each slot its new trip, which may be empty. Stops move between slots; times are not heeded."""
    problem, nodes = packer.clock.problem, [node for slot in slots for node in slot.nodes]
    if len(nodes) < 2:
        return [slot.nodes for slot in slots]
    places, first = np.array([DEPOT, *nodes, *(slot.start for slot in slots)]), len(nodes) + 1
    distances = problem.distances[places[:, None], places]
    toll = distances.max()
    distances[:, first:] = toll + distances[:, [DEPOT]]
    distances[DEPOT, 1:first] += toll
    distances[DEPOT, first:] = 0
    np.fill_diagonal(distances, 0)
    amounts = np.concatenate([packer.loads[places[:first]], [problem.capacity - slot.room for slot in slots]])

    index = {node: place for place, node in enumerate(nodes, 1)}
    trips = [[head, *(index[node] for node in slot.nodes)] for head, slot in enumerate(slots, first)]
    budget = replace(budget, steps=int(usual_steps(len(nodes)) * _WORK))
    found = improve(make_instance(distances, amounts, problem.capacity), trips, budget, seed)
    if len(found) != len(slots) or any(trip[0] < first for trip in found):
        return [slot.nodes for slot in slots]
    return [tuple(places[trip[1:]].tolist()) for trip in sorted(found)]
