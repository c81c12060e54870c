"""The graph that is searched: the states a truck can be in, and its moves between them.

A state is "at the end of this edge", so that a turn can be banned or made dear. Through a ban that
spans several edges, a state also remembers how much of it has been driven. Where the edge that a
truck came by cannot matter, all states at a junction are one, which keeps the graph small.

A leg does not know how the truck came to its first stop. So a truck that sets off in the middle of a
ban is taken to have begun it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.base import limits
from engine.base.arrays import Bools, Floats, Ints
from engine.base.errors import InputError
from engine.base.geometry import group_starts, ranges
from engine.base.i18n import tr
from engine.roads.truck.edges import Edges
from engine.roads.truck.turn_bans import Drive

U_TURN_COST = 500.0
"""A truck goes this many metres further rather than turn round at a crossing or a dead end."""
CROSSING_U_TURN_COST = 1_500.0
"""At a crossing, where U-turns are avoided. Coming back along the same street can take six sides of a block,
and a turn at the corner just after a stop must not stand in for that."""
TIGHT_U_TURN_COST = 5_000.0
"""And this many rather than where a street merely goes on."""


_STOP = -1
"""Stands first in a drive, in place of whatever was driven before a stop."""


class Moves(NamedTuple):
    """Each move leads from one state to another by driving one edge. They are sorted by edge."""

    tail: Ints
    head: Ints
    edge: Ints
    penalty: Floats
    """Metres that the move counts for beyond its length."""
    starts: Ints
    """By edge, like the rest: where its moves begin."""
    after: Ints
    """The state of a truck that left a yard onto the edge and has reached its end."""
    after_stop: Ints
    """The same for a truck that stopped on the edge, and may be part of the way through a ban."""
    part: Ints
    """Edges of one part can all reach each other. -1 marks an edge where no round trip can stop."""
    leads_into_ban: Bools
    """A truck at the end of the edge may have a banned turn ahead."""


class _Exits(NamedTuple):
    """The open edges out of each junction."""

    starts: Ints
    edges: Ints
    is_crossing: Bools
    """Three or more streets meet here, which leaves room to turn round."""


def moves_from_edges(
    edges: Edges, banned: set[Drive], *, keep_direction: bool, crossing_cost: float
) -> Moves:
    """With `keep_direction`, trucks drive on from their stops, so every junction minds its turns."""
    exits = _exits(edges)
    junctions = len(exits.is_crossing)
    minds_turns = np.full(junctions, True) if keep_direction else _near_bans(edges, exits, banned)
    minded = np.flatnonzero(edges.is_open & minds_turns[edges.head])
    after = edges.head.copy()
    after[minded] = junctions + np.arange(len(minded))

    resumed = {(_STOP, *drive[start:]) for drive in banned for start in range(1, len(drive) - 1)}
    banned = banned | resumed
    begun = sorted({drive[:size] for drive in banned for size in range(1, len(drive))} - {(_STOP,)})
    fresh = junctions + len(minded)
    states = {drive: fresh + i if len(drive) > 1 else int(after[drive[0]]) for i, drive in enumerate(begun)}
    after_stop = after.copy()
    for drive in resumed:
        after_stop[drive[1]] = states[drive[:2]]

    # Rows of (tail, head, edge, is a U-turn).
    plain = np.flatnonzero(edges.is_open & ~minds_turns[edges.tail])
    came, went = _turns(edges, exits, np.setdiff1d(minded, [drive[0] for drive in begun]))
    rows = np.concatenate([
        np.column_stack([edges.tail[plain], after[plain], plain, np.zeros_like(plain)]),
        np.column_stack([after[came], after[went], went, went == came ^ 1]),
        np.array(list(_restricted(edges, exits, banned, states, after)), np.int64).reshape(-1, 4),
    ])  # fmt: skip
    tail, head, edge, turns_round = rows[np.argsort(rows[:, 2], kind="stable")].T.copy()

    part = _parts(tail, head, edge, after_stop, fresh + len(begun))
    leads_into_ban = np.isin(np.arange(len(after)), [drive[-1] for drive in begun])
    has_room = [np.diff(exits.starts) == 1, exits.is_crossing]
    u_turn_cost = np.select(has_room, [U_TURN_COST, crossing_cost], TIGHT_U_TURN_COST)[edges.tail[edge]]
    penalty = edges.entry_cost[edge] + u_turn_cost * turns_round
    starts = group_starts(edge, len(after))
    return Moves(tail, head, edge, penalty, starts, after, after_stop, part, leads_into_ban)


def _parts(tail: Ints, head: Ints, edge: Ints, after_stop: Ints, size: int) -> Ints:
    """For each edge, the strongly connected part of the states that can stop on it and come back."""
    from scipy import sparse  # slow to import
    from scipy.sparse import csgraph

    arcs = np.tile(tail, 2), np.concatenate([head, after_stop[edge]])
    graph = sparse.csr_array((np.ones(2 * len(tail)), arcs), shape=(size, size))
    _, parts = csgraph.connected_components(graph, connection="strong")
    part = np.full(len(after_stop), -1)
    inside = parts[tail] == parts[after_stop[edge]]
    np.maximum.at(part, edge[inside], parts[tail[inside]])
    return part


def _exits(edges: Edges) -> _Exits:
    junctions = int(edges.tail.max()) + 1
    opened = np.flatnonzero(edges.is_open)
    streets = np.bincount(edges.tail[edges.is_open.reshape(-1, 2).any(axis=1).repeat(2)], minlength=junctions)
    if streets.max() > limits.STREETS_AT_A_JUNCTION:
        cause = tr(
            "The roads have a junction of more than {limit} streets.", limit=limits.STREETS_AT_A_JUNCTION
        )
        raise InputError(cause, tr("Download the roads again."))
    by_tail = opened[np.argsort(edges.tail[opened], kind="stable")]
    return _Exits(group_starts(edges.tail[opened], junctions), by_tail, streets > 2)


def _turns(edges: Edges, exits: _Exits, arriving: Ints) -> tuple[Ints, Ints]:
    """Each arriving edge with each edge that can follow."""
    junction = edges.head[arriving]
    counts = exits.starts[junction + 1] - exits.starts[junction]
    return arriving.repeat(counts), exits.edges[ranges(exits.starts[junction], counts)]


def _restricted(
    edges: Edges, exits: _Exits, banned: set[Drive], states: dict[Drive, int], after: Ints
) -> Iterator[tuple[int, int, int, int]]:
    """The moves of a truck that has begun a banned drive."""
    for begun, state in states.items():
        for edge in _turns(edges, exits, np.array(begun[-1:]))[1].tolist():
            endings = [(*begun[start:], edge) for start in range(len(begun))]
            if banned.isdisjoint(endings):
                head = next((states[ending] for ending in endings if ending in states), after[edge])
                yield state, head, edge, edge == begun[-1] ^ 1


def _near_bans(edges: Edges, exits: _Exits, banned: set[Drive]) -> Bools:
    """The junctions where a U-turn could get a truck round a ban.

    Elsewhere a shortest path never turns round. To turn round just beyond these junctions, for free,
    is longer than to pay for it at the first crossing after the ban.
    """
    from scipy import sparse
    from scipy.sparse import csgraph

    near = np.zeros(len(exits.is_crossing), bool)
    if not banned:
        return near
    near[edges.head[[edge for drive in banned for edge in drive[:-1]]]] = True
    two_way = np.flatnonzero(edges.is_open.reshape(-1, 2).all(axis=1).repeat(2))
    two_way = two_way[np.argsort(edges.tail[two_way], kind="stable")]
    tail, head = edges.tail[two_way], edges.head[two_way]

    def within(sources: Bools, lengths: np.ndarray, limit: float) -> Bools:
        # Built from its index arrays, a sparse matrix keeps parallel and zero-length edges apart.
        graph = sparse.csr_array((lengths, head, group_starts(tail, len(near))), shape=(len(near),) * 2)
        found: Bools = np.isfinite(
            csgraph.dijkstra(graph, indices=np.flatnonzero(sources), limit=limit, min_only=True)
        )
        return found

    first_crossings = within(near, (exits.is_crossing & ~near)[tail].astype(float), 0.5)
    return within(first_crossings, edges.length[two_way], U_TURN_COST / 2)
