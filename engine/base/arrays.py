"""Names for the array types that the engine passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

_LARGEST_DOUBLE_MATRIX = 2_000


def matrix_type(size: int) -> type[np.floating[Any]]:
    """The cell type of a square matrix: four bytes when it is large, eight otherwise."""
    return np.float64 if size <= _LARGEST_DOUBLE_MATRIX else np.float32
