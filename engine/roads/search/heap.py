"""A binary heap of numbered items, for compiled searches."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper

Index = int | np.int64
"""Arrays store four-byte indices. Widening them first spares compiling a helper for each width."""


class Heap(NamedTuple):
    keys: Floats
    items: Ints
    slots: Ints
    """Where each item stands in `keys` and `items`, or -1."""
    size: Ints
    """One number."""


def empty_heap(items: int) -> Heap:
    return Heap(
        np.empty(items), np.empty(items, np.int32), np.full(items, -1, np.int32), np.zeros(1, np.int64)
    )


@helper
def push(heap: Heap, item: Index, key: float) -> None:
    """Add an item, or lower its key."""
    keys, items, slots, size = heap
    slot = np.int64(slots[item])
    if slot < 0:
        slot = size[0]
        size[0] += 1
    while slot > 0 and keys[(slot - 1) >> 1] > key:
        parent = (slot - 1) >> 1
        keys[slot], items[slot] = keys[parent], items[parent]
        slots[items[slot]] = slot
        slot = parent
    keys[slot], items[slot], slots[item] = key, item, slot


@helper
def pop(heap: Heap) -> int:
    """Take out the item with the least key."""
    keys, items, slots, size = heap
    least: int = items[0]
    size[0] -= 1
    end = size[0]
    key, item = keys[end], items[end]
    slot, child = 0, 1
    while child < end:
        if child + 1 < end and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= key:
            break
        keys[slot], items[slot] = keys[child], items[child]
        slots[items[slot]] = slot
        slot, child = child, 2 * child + 1
    keys[slot], items[slot], slots[item] = key, item, slot
    slots[least] = -1
    return least


@helper
def clear(heap: Heap) -> None:
    for slot in range(heap.size[0]):
        heap.slots[heap.items[slot]] = -1
    heap.size[0] = 0
