"""Taking a graph's vertices out one by one, with shortcuts that keep the rest as far apart as before."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper, kernel
from engine.roads.search.heap import Heap, Index, clear, pop, push

OUT, IN = 0, 1
NONE = -1

_MOST_SETTLED = 60
"""A search for a way round gives up here. That may add a needless shortcut, never a wrong one."""
_NEARLY_LEAST = 1.0
"""A vertex whose importance is this near the least does not wait."""
_ROUNDING = 1 + 1e-12


class Graph(NamedTuple):
    """The arrays by arc have room to spare. `[OUT]` is about an arc's tail and `[IN]` its head."""

    ends: Ints
    cost: Floats
    hops: Ints
    """How many of the first arcs a shortcut stands for. 0 once a cheaper arc has replaced it."""
    halves: Ints
    following: Ints
    first: Ints
    """By vertex. `first` and `following` chain the arcs between vertices that are still in."""
    level: Ints
    rank: Ints
    counts: Ints
    """How many arcs there are, how many of them are chained in, and how many vertices are out."""


class Scratch(NamedTuple):
    queue: Heap
    """The vertices that are still in, least important first."""
    heap: Heap
    cost: Floats
    """Infinite between searches."""
    touched: Ints
    between: Floats
    """Empty, or the least costs between all vertices that are still in. No search is then needed."""
    row: Ints
    """By vertex: its place in `between`."""


@kernel
def contract(graph: Graph, scratch: Scratch, most: int) -> bool:
    """Take out up to `most` vertices. False means that the arrays by arc need more room first."""
    queue, counts = scratch.queue, graph.counts
    _chain_in(graph, counts[0])
    goal = counts[2] + most
    while queue.size[0] and counts[2] < goal:
        vertex = np.int64(queue.items[0])
        if counts[0] + _degree(graph, vertex, IN) * _degree(graph, vertex, OUT) > len(graph.cost):
            return False
        pop(queue)
        end = _propose_shortcuts(graph, scratch, vertex)
        importance = _importance(graph, vertex, end)
        # Importance is worked out anew only when a vertex comes up, and then it may have to wait.
        if queue.size[0] and importance > queue.keys[0] + _NEARLY_LEAST:
            push(queue, vertex, importance)
        else:
            _take_out(graph, vertex)
            _chain_in(graph, end)
    return True


@helper
def _degree(graph: Graph, vertex: Index, side: int) -> int:
    degree, arc = 0, graph.first[vertex, side]
    while arc != NONE:
        degree, arc = degree + 1, graph.following[arc, side]
    return degree


@helper
def _propose_shortcuts(graph: Graph, scratch: Scratch, vertex: Index) -> int:
    """Write the shortcuts that would replace `vertex` after the last arc. Returns where they end."""
    ends, cost, following = graph.ends, graph.cost, graph.following
    end: int = graph.counts[0]
    inward = graph.first[vertex, IN]
    while inward != NONE:
        touched = 0 if len(scratch.between) else _search_round(graph, scratch, inward)
        outward = graph.first[vertex, OUT]
        while outward != NONE:
            through = cost[inward] + cost[outward]
            if _is_needed(scratch, ends[inward, OUT], ends[outward, IN], through):
                ends[end, OUT], ends[end, IN] = ends[inward, OUT], ends[outward, IN]
                cost[end], graph.hops[end] = through, graph.hops[inward] + graph.hops[outward]
                graph.halves[end, 0], graph.halves[end, 1] = inward, outward
                end += 1
            outward = following[outward, OUT]
        for index in range(touched):
            scratch.cost[scratch.touched[index]] = np.inf
        inward = following[inward, IN]
    return end


@helper
def _is_needed(scratch: Scratch, tail: Index, head: Index, cost: float) -> bool:
    if len(scratch.between):
        return bool(
            tail != head and cost <= scratch.between[scratch.row[tail], scratch.row[head]] * _ROUNDING
        )
    return bool(cost < scratch.cost[head])


@helper
def _search_round(graph: Graph, scratch: Scratch, inward: int) -> int:
    """Search from an arc's tail, avoiding its head. Returns how many vertices were given a cost."""
    ends, following, heap, cost = graph.ends, graph.following, scratch.heap, scratch.cost
    source, avoided = np.int64(ends[inward, OUT]), ends[inward, IN]
    cost[source], scratch.touched[0], touched = 0.0, source, 1
    push(heap, source, 0.0)
    bound = np.inf
    for settled in range(_MOST_SETTLED):
        if settled < 2 or settled % 4 == 0:  # it only falls, and is dear to work out
            bound = _dearest_unbeaten(graph, scratch, inward)
        if not heap.size[0] or heap.keys[0] > bound:
            break
        vertex = pop(heap)
        arc = graph.first[vertex, OUT]
        while arc != NONE:
            head, reached = np.int64(ends[arc, IN]), cost[vertex] + graph.cost[arc]
            if reached <= bound and reached < cost[head] and head != avoided:
                if cost[head] == np.inf:
                    scratch.touched[touched] = head
                    touched += 1
                cost[head] = reached
                push(heap, head, reached)
            arc = following[arc, OUT]
    clear(heap)
    return touched


@helper
def _dearest_unbeaten(graph: Graph, scratch: Scratch, inward: int) -> float:
    """The cost of the dearest shortcut beginning with `inward` that no way round has matched yet."""
    dearest, outward = -1.0, graph.first[graph.ends[inward, IN], OUT]
    while outward != NONE:
        through = graph.cost[inward] + graph.cost[outward]
        if dearest < through < scratch.cost[graph.ends[outward, IN]]:
            dearest = through
        outward = graph.following[outward, OUT]
    return dearest


@helper
def _importance(graph: Graph, vertex: Index, end: int) -> float:
    """Low for a vertex that needs few and short shortcuts, and has few layers below it."""
    removed, removed_hops, added_hops = 1, 1, 0
    for side in range(2):
        arc = graph.first[vertex, side]
        while arc != NONE:
            removed, removed_hops = removed + 1, removed_hops + graph.hops[arc]
            arc = graph.following[arc, side]
    for arc in range(graph.counts[0], end):
        added_hops += graph.hops[arc]
    return float(
        0.5 * graph.level[vertex] + 2 * (end - graph.counts[0]) / removed + added_hops / removed_hops
    )


@helper
def _take_out(graph: Graph, vertex: Index) -> None:
    graph.rank[vertex] = graph.counts[2]
    graph.counts[2] += 1
    for side in range(2):
        arc = graph.first[vertex, side]
        while arc != NONE:
            neighbour = graph.ends[arc, 1 - side]
            graph.level[neighbour] = max(graph.level[neighbour], graph.level[vertex] + 1)
            _unchain(graph, arc, 1 - side)
            arc = graph.following[arc, side]


@helper
def _chain_in(graph: Graph, end: int) -> None:
    """Make the arcs up to `end` part of the graph. Of parallel arcs only the cheapest stays."""
    ends, first, following = graph.ends, graph.first, graph.following
    for arc in range(graph.counts[1], end):
        rival = first[ends[arc, OUT], OUT]
        while rival != NONE and ends[rival, IN] != ends[arc, IN]:
            rival = following[rival, OUT]
        if ends[arc, OUT] == ends[arc, IN] or (rival != NONE and graph.cost[rival] <= graph.cost[arc]):
            graph.hops[arc] = 0
            continue
        for side in range(2):
            if rival != NONE:
                graph.hops[rival] = 0
                _unchain(graph, rival, side)
            following[arc, side] = first[ends[arc, side], side]
            first[ends[arc, side], side] = arc
    graph.counts[0] = graph.counts[1] = end


@helper
def _unchain(graph: Graph, arc: int, side: int) -> None:
    vertex, following = graph.ends[arc, side], graph.following
    before = graph.first[vertex, side]
    if before == arc:
        graph.first[vertex, side] = following[arc, side]
        return
    while following[before, side] != arc:
        before = following[before, side]
    following[before, side] = following[arc, side]
