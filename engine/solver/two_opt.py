"""2-opt within a trip, on directed distances."""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import kernel

_LONGEST_STRETCH = 200
"""Longer reversals are left to the annealing, so that one very long trip costs no quadratic time."""


def two_opt(distances: Floats, trip: list[int]) -> list[int]:
    """Reverse stretches of the trip for as long as that shortens it."""
    nodes = np.array([0, *trip, 0], np.uint32)
    _improve(distances, nodes)
    return [int(node) for node in nodes[1:-1]]


@kernel
def _improve(distances: Floats, nodes: Ints) -> None:
    improved = True
    while improved:
        improved = False
        for first in range(1, len(nodes) - 2):
            inside = 0.0  # how much longer the stretch itself is when driven backwards
            for last in range(first + 1, min(len(nodes) - 1, first + _LONGEST_STRETCH)):
                before, start, end, after = nodes[first - 1], nodes[first], nodes[last], nodes[last + 1]
                inside += np.float64(distances[end, nodes[last - 1]]) - distances[nodes[last - 1], end]
                old = np.float64(distances[before, start]) + distances[end, after]
                new = np.float64(distances[before, end]) + distances[start, after]
                if new + inside < old * (1 - 1e-9) - 1e-9:
                    for offset in range((last - first + 1) // 2):
                        left, right = first + offset, last - offset
                        nodes[left], nodes[right] = nodes[right], nodes[left]
                    improved = True
                    break
