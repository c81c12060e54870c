"""A routing problem in the form that the compiled search reads. Amounts are in loads of the largest truck."""

import math
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.compiled import kernel

NEIGHBOURS = 48
ROOM = 1 + 5e-10
"""A truckload, with slack for rounding, so that amounts which fill a truck exactly do fit."""
MOST_RESERVES = 3
UNLIMITED = 2**31

STOP = np.dtype(
    [
        ("mean", "f8"),
        ("own", "f8"),  # its own variance
        ("common", "f8"),  # its common standard deviation
        ("kind", "i4"),  # its row in `Instance.allowed`
        ("familiar", "i2"),  # the number of the truck that served it before, or 0
        ("locked", "i2"),
    ]
)

WAY = np.dtype(
    [
        ("round_trip", "f8"),  # the cost of a detour to unload
        ("detour_time", "f8"),
        ("opens", "f8"),
        ("closes", "f8"),
        ("service", "f8"),
        ("fee", "f8"),  # at a site, for one load
    ]
)

TRUCK = np.dtype(
    [
        ("number", "i8"),
        ("way", "i8"),  # its row leads from where it starts, and its column to its home
        ("twin", "i8"),  # 1 if nothing tells it from the truck before it
        ("capacity", "f8"),
        ("aboard", "f8"),
        ("daily", "f8"),
        ("start", "f8"),
        ("end", "f8"),
        ("due", "f8"),  # when a break that has no window falls due
        ("break_from", "f8"),
        ("break_until", "f8"),  # infinite where the break has no window
    ]
)


class Risk(NamedTuple):
    """What `rec` adds to the plain problem."""

    priced: bool = False
    """Whether expected detours count in the cost."""
    room: float = ROOM
    sigmas: float = 0.0
    """A trip of several stops must keep `mean + sigmas * sd <= room * capacity`."""
    hazard: float = math.inf
    """The most that `-log(1 - chance of overflow)` may add up to over the trips."""
    poisson: Floats = np.zeros(0)
    """Expected detours at even steps of load from 0 to 2. Empty where moments are matched."""
    day_hazards: Floats = np.zeros(0)
    """By the number of detours that a day has time for: the most hazard that its trips may add up to.

    Empty where overtime has no limit.
    """


class Rules(NamedTuple):
    windows: bool = False
    """Whether a truck may have to wait, so that its day is more than the sum of its legs."""
    break_length: float = 0.0
    wait_price: float = 0.0
    even_day: float = math.inf
    uneven_price: float = 0.0
    """The price of each second by which a day is longer than `even_day`."""
    move_price: float = 0.0
    """What a stop must save to be worth a change of truck, even within `most_moves`."""
    most_moves: int = UNLIMITED
    most_trips: int = UNLIMITED
    least_trips: int = 0
    most_days: int = UNLIMITED
    """The search opens and closes trips, and sends out trucks, only within these three."""


class Instance(NamedTuple):
    """Stops count from 1, and stop `i` has the first way `i`. Way 0 is the depot."""

    costs: Floats
    """From one way to another, with the street that the second collects."""
    times: Floats
    """From the start of the work at one way to the arrival at another. Empty without `trucks`."""
    stops: Any
    ways: Any
    other_way: Ints
    near: Ints
    """Each stop's nearest stops, nearest first."""
    sites: Ints
    trucks: Any
    """Empty where trips are free: no rule cares which truck drives one, or when."""
    allowed: Bools
    """By a stop's kind and a truck."""
    risk: Risk
    rules: Rules


def exactly_summable(values: Floats) -> Floats:
    """Round to a binary grid on which sums are exact: loads never drift, and units make no difference."""
    return np.round(values * 2.0**40) / 2.0**40


def nearest(costs: Floats, other_way: Ints, size: int) -> Ints:
    near = np.zeros((size, max(0, min(NEIGHBOURS, size - 2))), np.uint32)
    if near.size:
        gaps, second = costs[:size, :size], other_way[:size]
        if (second >= size).any():
            rows = np.minimum(costs[:size], costs[second])
            gaps = np.minimum(rows[:, :size], rows[:, second])
        _fill_nearest(np.ascontiguousarray(gaps), near, np.empty(near.shape[1], np.float32))
    return near


@kernel
def _fill_nearest(costs: Floats, near: Ints, gaps: Floats) -> None:
    """Nearness is the shorter of the two directions: a stop may lie just behind on a one-way street."""
    size, width = near.shape
    for stop in range(1, size):
        for rank in range(width):
            gaps[rank] = np.inf
        for step in range(1, size - 1):
            # Starting after `stop` keeps stops that share a position from all having the same list.
            other = stop + step if stop + step < size else stop + step - size + 1
            gap = min(costs[stop, other], costs[other, stop])
            rank = width - 1
            if gap < gaps[rank]:
                while rank > 0 and gaps[rank - 1] > gap:
                    gaps[rank], near[stop, rank] = gaps[rank - 1], near[stop, rank - 1]
                    rank -= 1
                gaps[rank], near[stop, rank] = gap, other
