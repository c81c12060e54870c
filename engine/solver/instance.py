"""A routing problem in the form that the compiled search reads. Amounts are in truckloads."""

import math
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import kernel

Trips = list[list[int]]

NEIGHBOURS = 48
ROOM = 1 + 5e-10
"""A truckload, with slack for rounding, so that amounts which fill a truck exactly do fit."""

AMOUNT = np.dtype([("mean", "f8"), ("own", "f8"), ("common", "f8"), ("round_trip", "f8")])
"""A point's mean, its own variance, its common standard deviation, and the length of its detour."""


class Risk(NamedTuple):
    """What `rec` adds to the plain problem."""

    priced: bool = False
    """Whether expected detours count in the cost."""
    room: float = ROOM
    sigmas: float = 0.0
    """A trip of several stops must keep `mean + sigmas * sd <= room`."""
    hazard: float = math.inf
    """The most that `-log(1 - chance of overflow)` may add up to over the trips."""
    poisson: Floats = np.zeros(0)
    """Expected detours at even steps of load from 0 to 2. Empty where moments are matched."""


class Instance(NamedTuple):
    distances: Floats
    """Node 0 is the depot. Rows and columns past `len(amounts)` are not read."""
    amounts: Any
    near: Ints
    """Each point's nearest points, nearest first."""
    risk: Risk
    most_trips: int = 2**31
    """The search opens no trip beyond this many while a point has anywhere else to go."""


def make_instance(distances: Floats, means: Floats, capacity: float) -> Instance:
    """The plain problem. A large float32 matrix is shared, not copied."""
    shared = np.require(distances, np.float32, ["C", "W"])  # any other type would be compiled anew
    return with_means(Instance(shared, None, nearest(shared, len(means)), Risk()), means, capacity)


def with_means(instance: Instance, means: Floats, capacity: float) -> Instance:
    """The same places with other amounts."""
    size = len(means)
    amounts = np.zeros(size, AMOUNT)
    amounts["mean"] = exactly_summable(means / capacity)
    amounts["round_trip"] = instance.distances[:size, 0].astype(float) + instance.distances[0, :size]
    return instance._replace(amounts=amounts)


def part_of(instance: Instance, nodes: Ints) -> Instance:
    """The problem on `nodes` alone, the depot first, numbered afresh."""
    distances = instance.distances[np.ix_(nodes, nodes)]
    return Instance(distances, instance.amounts[nodes], nearest(distances, len(nodes)), instance.risk)


def exactly_summable(values: Floats) -> Floats:
    """Round to a binary grid on which sums are exact: loads never drift, and units make no difference."""
    return np.round(values * 2.0**40) / 2.0**40


def nearest(distances: Floats, size: int) -> Ints:
    near = np.zeros((size, max(0, min(NEIGHBOURS, size - 2))), np.uint32)
    if near.size:
        _fill_nearest(distances, near, np.empty(near.shape[1], np.float32))
    return near


@kernel
def _fill_nearest(distances: Floats, near: Ints, gaps: Floats) -> None:
    """Nearness is the shorter of the two directions: a point may lie just behind on a one-way street."""
    size, width = near.shape
    for point in range(1, size):
        for rank in range(width):
            gaps[rank] = np.inf
        for step in range(1, size - 1):
            # Starting after `point` keeps points that share a position from all having the same list.
            other = point + step if point + step < size else point + step - size + 1
            gap = min(distances[point, other], distances[other, point])
            rank = width - 1
            if gap < gaps[rank]:
                while rank > 0 and gaps[rank - 1] > gap:
                    gaps[rank], near[point, rank] = gaps[rank - 1], near[point, rank - 1]
                    rank -= 1
                gaps[rank], near[point, rank] = gap, other
