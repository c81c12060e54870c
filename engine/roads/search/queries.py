"""Compiled searches in the hierarchy: a stance's label, or one path."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper, kernel
from engine.roads.search.approaches import Approaches
from engine.roads.search.contraction import IN, NONE, OUT
from engine.roads.search.heap import Heap, Index, empty_heap, pop, push
from engine.roads.search.hierarchy import Hierarchy
from engine.roads.search.weights import COST
from engine.roads.truck.moves import Moves


class Space(NamedTuple):
    """What is searched."""

    hierarchy: Hierarchy
    moves: Moves
    approaches: Approaches


class Climb(NamedTuple):
    """One thread's search upwards from a stance. All arrays but `seen` and `counts` are by state."""

    heap: Heap
    weights: Floats
    """The cost is infinite where the search has not been."""
    parent: Ints
    link: Ints
    """The link from the parent; or, where `parent` is `NONE`, the approach that the search began at."""
    seen: Ints
    """The states that were settled: from the front those worth meeting at, from the back the others."""
    counts: Ints


def empty_climb(space: Space) -> Climb:
    size = len(space.hierarchy.starts) // 2
    parent, link, seen = (np.empty(size, np.int32) for _ in range(3))
    return Climb(empty_heap(size), np.full((size, 3), np.inf), parent, link, seen, np.zeros(2, np.int64))


@kernel
def climb_from(space: Space, climb: Climb, stance: int, side: int) -> int:
    """Search away from a stance (`OUT`) or back towards it (`IN`). Returns how many states it can meet at."""
    hierarchy, weights, seen, counts = space.hierarchy, climb.weights, climb.seen, climb.counts
    for index in range(-counts[1], counts[0]):
        weights[seen[index], COST] = np.inf
    counts[0] = counts[1] = 0
    _begin(space, climb, stance, side)
    while climb.heap.size[0]:
        state = np.int64(pop(climb.heap))
        if _is_stalled(hierarchy, weights, state, side):
            counts[1] += 1
            seen[-counts[1]] = state
            continue
        seen[counts[0]] = state
        counts[0] += 1
        for link in range(hierarchy.starts[2 * state + side], hierarchy.starts[2 * state + side + 1]):
            higher = np.int64(hierarchy.higher[link])
            if weights[state, COST] + hierarchy.weights[link, COST] < weights[higher, COST]:
                for kind in range(3):
                    weights[higher, kind] = weights[state, kind] + hierarchy.weights[link, kind]
                climb.parent[higher], climb.link[higher] = state, link
                push(climb.heap, higher, weights[higher, COST])
    return int(counts[0])


@kernel
def climb_each(
    space: Space, climb: Climb, stances: Ints, side: int, counts: Ints, hubs: Ints, weights: Floats
) -> tuple[int, int]:
    """Write the labels of `stances`, as far as there is room. Returns how many, and their entries."""
    used = 0
    for done in range(len(stances)):
        count = climb_from(space, climb, stances[done], side)
        if used + count > len(hubs):
            return done, used
        counts[stances[done]] = count
        for index in range(count):
            hubs[used] = climb.seen[index]
            for kind in range(3):
                weights[used, kind] = climb.weights[climb.seen[index], kind]
            used += 1
    return len(stances), used


@kernel
def trace(space: Space, up: Climb, down: Climb, source: int, target: int, path: Ints) -> tuple[int, int, int]:
    """Write the edges of the path between two stances. Returns their number, and its two approaches."""
    approaches = space.approaches
    best, start, end, top = np.inf, NONE, NONE, NONE
    for one in range(approaches.starts[source], approaches.starts[source + 1]):
        for other in range(approaches.starts[target], approaches.starts[target + 1]):
            cost = cost_along(approaches, one, other)
            if cost < best:
                best, start, end = cost, one, other
    for index in range(down.counts[1]):
        down.weights[down.seen[-1 - index], COST] = np.inf
    for index in range(up.counts[0]):
        state = up.seen[index]
        cost = up.weights[state, COST] + down.weights[state, COST]
        if cost < best:
            best, top = cost, state
    if top == NONE:
        path[0] = approaches.edge[start]
        return 1, start, end
    # The first half comes out backwards, from the top down to the source, and is then turned round.
    size, start = _descend(space, up, top, 0, path, 0)
    for index in range(size // 2):
        path[index], path[size - 1 - index] = path[size - 1 - index], path[index]
    size, end = _descend(space, down, top, 1, path, size)
    return size, start, end


@helper
def _begin(space: Space, climb: Climb, stance: int, side: int) -> None:
    moves, approaches = space.moves, space.approaches
    for approach in range(approaches.starts[stance], approaches.starts[stance + 1]):
        edge = approaches.edge[approach]
        if side == OUT:
            _seed(climb, approaches.after[approach], approach, approaches.beyond, 0.0)
        elif side == IN:
            for move in range(moves.starts[edge], moves.starts[edge + 1]):
                _seed(climb, moves.tail[move], approach, approaches.before, moves.penalty[move])


@helper
def _seed(climb: Climb, state: int, approach: int, weights: Floats, penalty: float) -> None:
    cost = weights[approach, COST] + penalty
    if cost < climb.weights[state, COST]:
        for kind in range(3):
            climb.weights[state, kind] = cost if kind == COST else weights[approach, kind]
        climb.parent[state], climb.link[state] = NONE, approach
        push(climb.heap, state, cost)


@helper
def _is_stalled(hierarchy: Hierarchy, weights: Floats, state: Index, side: int) -> bool:
    """Whether the way here through a higher state is shorter, so that no shortest path climbs past."""
    slot = 2 * state + 1 - side
    for link in range(hierarchy.starts[slot], hierarchy.starts[slot + 1]):
        if (
            weights[hierarchy.higher[link], COST] + hierarchy.weights[link, COST]
            < weights[state, COST] - 1e-6
        ):
            return True
    return False


@helper
def cost_along(approaches: Approaches, start: int, end: int) -> float:
    """The cost from one approach to another further along the same edge; else infinite."""
    if approaches.edge[start] != approaches.edge[end] or approaches.offset[start] > approaches.offset[end]:
        return np.inf
    return float(approaches.beyond[start, COST] - approaches.beyond[end, COST])


@helper
def _descend(space: Space, climb: Climb, state: int, forward: int, path: Ints, size: int) -> tuple[int, int]:
    """Append the edges from `state` down to the climb's approach. Returns the new size, and that approach."""
    halves = space.hierarchy.halves
    while climb.parent[state] != NONE:
        # The far end of `path` holds the arcs that wait to be unpacked.
        waiting = 1
        path[-1] = space.hierarchy.arc[climb.link[state]]
        while waiting:
            arc = path[-waiting]
            if halves[arc, 0] == NONE:
                path[size] = space.moves.edge[arc]
                size, waiting = size + 1, waiting - 1
            else:
                path[-waiting], path[-waiting - 1] = halves[arc, forward], halves[arc, 1 - forward]
                waiting += 1
        state = climb.parent[state]
    path[size] = space.approaches.edge[climb.link[state]]
    return size + 1, int(climb.link[state])
