"""2-opt within a trip, on directed distances."""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import kernel

_LONGEST_STRETCH = 200
"""Longer reversals are left to the annealing, so that one very long trip costs no quadratic time."""


def two_opt(costs: Floats, other_way: Ints, trip: list[int]) -> list[int]:
    """Reverse stretches of a list of ways, turning each round, for as long as that shortens it."""
    ways = np.array([0, *trip, 0], np.uint32)
    _improve(costs, other_way, ways)
    return [int(way) for way in ways[1:-1]]


@kernel
def _improve(costs: Floats, turned: Ints, ways: Ints) -> None:
    improved = True
    while improved:
        improved = False
        for first in range(1, len(ways) - 2):
            inside = 0.0  # how much longer the stretch itself is when driven backwards
            for last in range(first + 1, min(len(ways) - 1, first + _LONGEST_STRETCH)):
                before, start, end, after = ways[first - 1], ways[first], ways[last], ways[last + 1]
                inside += np.float64(costs[turned[end], turned[ways[last - 1]]]) - costs[ways[last - 1], end]
                old = np.float64(costs[before, start]) + costs[end, after]
                new = np.float64(costs[before, turned[end]]) + costs[turned[start], after]
                if new + inside < old * (1 - 1e-6) - 1e-6:
                    for offset in range((last - first) // 2 + 1):
                        left, right = first + offset, last - offset
                        ways[left], ways[right] = turned[ways[right]], turned[ways[left]]
                    improved = True
                    break
