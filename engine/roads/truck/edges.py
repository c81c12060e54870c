"""Cutting ways at their junctions into the directed edges that one truck may drive."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.geometry import great_circle, group_starts, heading
from engine.domain.distance_sources import RoadRules, Span
from engine.domain.road_data import RoadData, Tags
from engine.roads.truck.conditions import Visit
from engine.roads.truck.tag_rules import Access, Passage, barrier_access, passage

LOCAL_ROAD_COST = 1e6
"""What entering a private or destination road counts for, in metres: more than any way round."""

_IGNORED = ("name", "ref", "lanes")


class Edges(NamedTuple):
    """Edges `2s` and `2s + 1` are one stretch between junctions, along its way and against it."""

    along: Floats
    """For each of the roads' vertices: metres, counted on from the first. The rest are by edge."""
    first: Ints
    last: Ints
    """The vertices where the edge begins and ends."""
    tail: Ints
    head: Ints
    """The junctions where it begins and ends."""
    way: Ints
    length: Floats
    pace: Floats
    """Seconds a metre."""
    entry_cost: Floats
    heading_out: Floats
    heading_in: Floats
    is_open: Bools
    may_stop: Bools


def edges_from_roads(roads: RoadData, rules: RoadRules, span: Span | None = None) -> Edges:
    visit, is_opened = Visit(rules, span), np.isin(roads.way_ids, list(rules.opened))
    on_opened = set(roads.way_nodes[is_opened.repeat(np.diff(roads.way_starts))].tolist())
    barriers = np.full(len(roads.positions), Access.OPEN, np.int8)
    for node, tags in roads.barriers:
        barriers[node] = barrier_access(tags, visit, opened=node in on_opened)
    first, last = _stretches(roads, barriers < Access.OPEN)
    way = np.searchsorted(roads.way_starts, first, "right") - 1
    tail = _junctions(roads.way_nodes[first], barriers == Access.CLOSED)

    by_way = _passages(roads.tags, visit)[roads.way_tags]
    by_way[is_opened] = _passages([roads.tags[row] for row in roads.way_tags[is_opened]], visit, opened=True)
    access, km_per_hour, may_stop = by_way[way, np.arange(len(way)) % 2].T
    access[np.isin(roads.way_ids[way], list(rules.closed))] = Access.CLOSED

    head = reverse(tail)
    is_public = np.zeros(tail.max() + 1, bool)
    is_public[tail[access == Access.OPEN]] = is_public[head[access == Access.OPEN]] = True
    is_local = (access == Access.LOCAL) | (barriers[roads.way_nodes[first]] == Access.LOCAL)

    vertices = roads.vertices
    steps = great_circle(vertices[:-1], vertices[1:])
    steps[roads.way_starts[1:-1] - 1] = 0
    along = np.append(0, np.cumsum(steps))
    heading_out = heading(vertices[first], vertices[first + np.sign(last - first)])
    return Edges(
        along=along,
        first=first,
        last=last,
        tail=tail,
        head=head,
        way=way,
        length=np.abs(along[last] - along[first]),
        pace=3.6 / km_per_hour,
        entry_cost=LOCAL_ROAD_COST * (is_local & is_public[tail]),
        heading_out=heading_out,
        heading_in=heading_out[np.arange(len(way)) ^ 1] + 180,
        is_open=access > Access.CLOSED,
        may_stop=may_stop > 0,
    )


def reverse(values: Ints) -> Ints:
    """For each edge, the value of the edge that runs against it."""
    return values.reshape(-1, 2)[:, ::-1].flatten()


def exits_lookup(edges: Edges) -> Callable[[int], list[int]]:
    """A function from a junction to the edges that leave it, open or not."""
    by_tail, starts = np.argsort(edges.tail, kind="stable"), group_starts(edges.tail, 0)
    return lambda junction: by_tail[starts[junction] : starts[junction + 1]].tolist()


def pieces_of(roads: RoadData) -> Ints:
    """By node: a number that all nodes share which some roads join, whether open or not."""
    from scipy import sparse
    from scipy.sparse import csgraph

    is_step = np.ones(len(roads.way_nodes) - 1, bool)
    is_step[roads.way_starts[1:-1] - 1] = False
    steps = roads.way_nodes[:-1][is_step], roads.way_nodes[1:][is_step]
    graph = sparse.coo_array((np.ones(is_step.sum()), steps), shape=(len(roads.positions),) * 2)
    return np.asarray(csgraph.connected_components(graph, directed=False)[1])


def barred_ways(roads: RoadData, rules: RoadRules, span: Span | None = None) -> frozenset[int]:
    """The ids of the ways that access tags or barriers shut to the truck, and that the planner can open."""
    visit = Visit(rules, span)
    usual, opened = (
        _passages(roads.tags, visit, opened=flag)[:, :, 0] > Access.CLOSED for flag in (False, True)
    )
    barriers = [
        node
        for node, tags in roads.barriers
        if not barrier_access(tags, visit) and barrier_access(tags, visit, opened=True)
    ]
    is_barred = np.asarray((usual != opened).any(axis=1))[roads.way_tags]
    blocked = np.flatnonzero(np.isin(roads.way_nodes, barriers))
    is_barred[np.searchsorted(roads.way_starts, blocked, "right") - 1] = True
    return frozenset(roads.way_ids[is_barred & opened[roads.way_tags].any(axis=1)].tolist())


def _passages(sets: Sequence[Tags], visit: Visit, *, opened: bool = False) -> Floats:
    """By set of tags and direction. Most sets differ only in the street's name, and are judged once."""

    @cache
    def both_ways(pairs: tuple[tuple[str, str], ...]) -> list[Passage]:
        return [passage(dict(pairs), visit, forward=forward, opened=opened) for forward in (True, False)]

    nameless = (tuple(pair for pair in tags.items() if pair[0] not in _IGNORED) for tags in sets)
    return np.array(
        [float(value) for pairs in nameless for row in both_ways(pairs) for value in row]
    ).reshape(-1, 2, 3)


def _stretches(roads: RoadData, is_barrier: Bools) -> tuple[Ints, Ints]:
    is_junction = is_barrier | (np.bincount(roads.way_nodes, minlength=len(is_barrier)) > 1)
    is_junction[[turn.via_node for turn in roads.restrictions if turn.via_node >= 0]] = True
    is_cut, ends = is_junction[roads.way_nodes], roads.way_starts[1:] - 1
    is_cut[roads.way_starts[:-1]] = is_cut[ends] = True
    cuts = np.flatnonzero(is_cut)
    first = np.column_stack([cuts[:-1], cuts[1:]])[~np.isin(cuts[:-1], ends)].ravel()
    return first, reverse(first)


def _junctions(nodes: Ints, is_blocked: Bools) -> Ints:
    """Number the junctions. A closed barrier is a dead end of its own for each edge that meets it."""
    apart = np.where(is_blocked[nodes], len(is_blocked) + np.arange(len(nodes)), nodes)
    return np.unique(apart, return_inverse=True)[1]
