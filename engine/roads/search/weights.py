"""What a search minimises, and what it reports: rows of (cost, metres, seconds)."""

import numpy as np

from engine.base.arrays import Floats

COST, METRES, SECONDS = range(3)

_COST_OF_A_SECOND = 1e-6
"""Just enough that, of two equally long paths, the quicker one wins."""


def weights_of(metres: Floats, pace: Floats, penalty: Floats) -> Floats:
    seconds = metres * pace
    return np.column_stack([metres + penalty + _COST_OF_A_SECOND * seconds, metres, seconds])
