"""A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008).

Vertices are ranked, and shortcuts added, so that every shortest path only climbs in rank and then only
descends. A search from either end then has to climb alone, and sees a hundred vertices of a whole city.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.geometry import group_starts
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.roads.search.contraction import IN, NONE, OUT, Graph, Scratch, contract
from engine.roads.search.heap import Heap, empty_heap
from engine.roads.search.weights import COST

_BATCH = 500
_LARGEST_CORE, _CORE_FOR_EACH_ARC = 6_000, 200
"""A grid has no main roads to climb to, so its last vertices gain hundreds of arcs each. When a vertex's many
searches for ways round cost more than one search of all that is left, all those costs are tabled instead."""


class Hierarchy(NamedTuple):
    starts: Ints
    """At `2v + OUT`: where the links that climb out of `v` begin. At `2v + IN`: those that descend to it."""
    higher: Ints
    arc: Ints
    weights: Floats
    """These three are by link."""
    halves: Ints
    """By arc: the two arcs that a shortcut stands for, or `NONE` for an arc of the graph itself."""


def hierarchy_from_arcs(size: int, tail: Ints, head: Ints, weights: Floats, progress: Progress) -> Hierarchy:
    graph = _graph(size, tail, head, weights[:, COST])
    queue = _first_queue(size, tail, head)
    no_table = np.zeros((0, 0)), np.zeros(size, np.int32)
    scratch = Scratch(queue, empty_heap(size), np.full(size, np.inf), np.empty(size, np.int32), *no_table)
    while left := int(queue.size[0]):
        progress.report(tr("Preparing the roads"), 1 - left / size)
        progress.check()
        if not contract(graph, scratch, _BATCH):
            graph = _with_more_room(graph)
        if not len(scratch.between) and _BATCH < queue.size[0] <= _LARGEST_CORE:
            scratch = _tabled_if_dense(graph, scratch, progress)

    count = graph.counts[0]
    arcs = np.flatnonzero(graph.hops[:count])
    ends = graph.ends[arcs]
    descends = graph.rank[ends[:, OUT]] > graph.rank[ends[:, IN]]
    slots = np.where(descends, 2 * ends[:, IN] + IN, 2 * ends[:, OUT] + OUT)
    higher = np.where(descends, ends[:, OUT], ends[:, IN])
    order = np.argsort(slots, kind="stable")
    halves = graph.halves[:count].copy()
    links = arcs[order]
    return Hierarchy(
        group_starts(slots, 2 * size), higher[order], links, _summed(weights, halves)[links], halves
    )


def _tabled_if_dense(graph: Graph, scratch: Scratch, progress: Progress) -> Scratch:
    from scipy import sparse  # slow to import
    from scipy.sparse import csgraph

    core = np.sort(scratch.queue.items[: scratch.queue.size[0]])
    arcs = np.flatnonzero(graph.hops[: graph.counts[0]])
    arcs = arcs[(scratch.queue.slots[graph.ends[arcs]] >= 0).all(axis=1)]
    if len(core) > _CORE_FOR_EACH_ARC * len(arcs) / len(core):
        return scratch
    scratch.row[core] = np.arange(len(core))
    between = np.empty((len(core), len(core)))
    links = sparse.csr_array((graph.cost[arcs], tuple(scratch.row[graph.ends[arcs]].T)), shape=between.shape)
    for rows in np.array_split(np.arange(len(core)), len(core) // _BATCH + 1):
        progress.check()
        between[rows] = csgraph.dijkstra(links, indices=rows)
    return scratch._replace(between=between)


def _first_queue(size: int, tail: Ints, head: Ints) -> Heap:
    """Each vertex by the importance that it has if no shortcut can be spared. A sorted list is a heap."""
    inward, outward = (np.bincount(ends, minlength=size) for ends in (head, tail))
    importance = 4 * inward * outward / (1 + inward + outward)
    order = np.argsort(importance, kind="stable").astype(np.int32)
    return Heap(importance[order], order, np.argsort(order).astype(np.int32), np.array([size], np.int64))


def _graph(size: int, tail: Ints, head: Ints, cost: Floats) -> Graph:
    return Graph(
        ends=np.column_stack([tail, head]).astype(np.int32),
        cost=cost.copy(),
        hops=np.ones(len(tail), np.int32),
        halves=np.full((len(tail), 2), NONE, np.int32),
        following=np.full((len(tail), 2), NONE, np.int32),
        first=np.full((size, 2), NONE, np.int32),
        level=np.zeros(size, np.int32),
        rank=np.zeros(size, np.int32),
        counts=np.array([len(tail), 0, 0], np.int64),
    )


def _with_more_room(graph: Graph) -> Graph:
    by_arc = ("ends", "cost", "hops", "halves", "following")
    return graph._replace(**{name: np.concatenate([getattr(graph, name)] * 2) for name in by_arc})


def _summed(weights: Floats, halves: Ints) -> Floats:
    """The weights of all arcs, shortcuts included. Each round adds those whose halves are known."""
    summed = np.concatenate([weights, np.full((len(halves) - len(weights), 3), np.nan)])
    unknown = np.arange(len(weights), len(halves))
    while len(unknown):
        summed[unknown] = summed[halves[unknown, 0]] + summed[halves[unknown, 1]]
        unknown = unknown[np.isnan(summed[unknown, COST])]
    return summed
