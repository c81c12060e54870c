"""Compiled searches in the hierarchy: a row of the matrix, or one path."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper, kernel
from engine.roads.search.approaches import Approaches
from engine.roads.search.contraction import IN, NONE, OUT
from engine.roads.search.heap import Heap, Index, empty_heap, pop, push
from engine.roads.search.hierarchy import Hierarchy
from engine.roads.search.weights import COST, METRES, SECONDS
from engine.roads.truck.moves import Moves


class Space(NamedTuple):
    """What is searched."""

    hierarchy: Hierarchy
    moves: Moves
    approaches: Approaches


class Climb(NamedTuple):
    """One thread's search upwards from a place. All arrays but `seen` and `counts` are by state."""

    heap: Heap
    weights: Floats
    """The cost is infinite where the search has not been."""
    parent: Ints
    link: Ints
    """The link from the parent; or, where `parent` is `NONE`, the approach that the search began at."""
    seen: Ints
    """The states that were settled: from the front those worth meeting at, from the back the others."""
    counts: Ints


class Buckets(NamedTuple):
    """For each state, the ways down from it to the targets. For each edge, the targets' approaches on it."""

    starts: Ints
    target: Ints
    cost: Floats
    metres: Floats
    seconds: Floats
    approach_starts: Ints
    approach: Ints
    approach_target: Ints


def empty_climb(space: Space) -> Climb:
    size = len(space.hierarchy.starts) // 2
    parent, link, seen = (np.empty(size, np.int32) for _ in range(3))
    return Climb(empty_heap(size), np.full((size, 3), np.inf), parent, link, seen, np.zeros(2, np.int64))


@kernel
def climb_from(space: Space, climb: Climb, place: int, side: int) -> int:
    """Search away from a place (`OUT`) or back towards it (`IN`). Returns how many states it can meet at."""
    hierarchy, weights, seen, counts = space.hierarchy, climb.weights, climb.seen, climb.counts
    for index in range(-counts[1], counts[0]):
        weights[seen[index], COST] = np.inf
    counts[0] = counts[1] = 0
    _begin(space, climb, place, side)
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
def fill_row(approaches: Approaches, climb: Climb, source: int, buckets: Buckets, row: Floats) -> None:
    """Write the weights from `source`, whose climb is given, to every target: `row[kind, target]`."""
    best, metres, seconds = row[COST], row[METRES], row[SECONDS]
    for target in range(len(best)):
        best[target] = np.inf
    for start in range(approaches.starts[source], approaches.starts[source + 1]):
        edge = approaches.edge[start]
        for index in range(buckets.approach_starts[edge], buckets.approach_starts[edge + 1]):
            end, target = buckets.approach[index], buckets.approach_target[index]
            cost = _cost_along(approaches, start, end)
            if cost < best[target]:
                best[target], metres[target] = cost, approaches.offset[end] - approaches.offset[start]
                seconds[target] = approaches.before[end, SECONDS] - approaches.before[start, SECONDS]
    for index in range(climb.counts[0]):
        state = climb.seen[index]
        cost_up, metres_up, seconds_up = climb.weights[state]
        for entry in range(buckets.starts[state], buckets.starts[state + 1]):
            target = buckets.target[entry]
            cost = cost_up + buckets.cost[entry]
            if cost < best[target]:
                best[target], metres[target] = cost, metres_up + buckets.metres[entry]
                seconds[target] = seconds_up + buckets.seconds[entry]


@kernel
def trace(space: Space, up: Climb, down: Climb, source: int, target: int, path: Ints) -> tuple[int, int, int]:
    """Write the edges of the path that `fill_row` measured. Returns their number, and its two approaches."""
    approaches = space.approaches
    best, start, end, top = np.inf, NONE, NONE, NONE
    for one in range(approaches.starts[source], approaches.starts[source + 1]):
        for other in range(approaches.starts[target], approaches.starts[target + 1]):
            cost = _cost_along(approaches, one, other)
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
def _begin(space: Space, climb: Climb, place: int, side: int) -> None:
    moves, approaches = space.moves, space.approaches
    for approach in range(approaches.starts[place], approaches.starts[place + 1]):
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
def _cost_along(approaches: Approaches, start: int, end: int) -> float:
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
