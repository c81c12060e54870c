"""Numbering the ways of serving places, as `Travel` promises them."""

import numpy as np

from engine.base.arrays import Bools, Ints


def paired_ways(has_second: Bools) -> Ints:
    """`Travel.other_way`, given by node whether it has a second way."""
    nodes, doubled = len(has_second), np.flatnonzero(has_second)
    other = np.concatenate([np.arange(nodes), doubled])
    other[doubled] = np.arange(nodes, len(other))
    return other
