"""Where, and facing which way, a truck may stand to serve each place.

An *approach* is a spot on a directed edge. A *stance* is a set of approaches among which a search may choose
freely. A way of serving a place is entered at one stance and left from another, or from the same.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.roads.search.contraction import NONE
from engine.roads.search.network import Network
from engine.roads.search.weights import weights_of
from engine.roads.truck.edges import exits_lookup
from engine.roads.ways import paired_ways

_JUNCTION_METRES = 0.01
_DEEPEST_DEAD_END = 10

Approach = tuple[int, float]
"""An edge, and the metres along it."""


class Approaches(NamedTuple):
    """Stance `s` has the approaches from `starts[s]` to `starts[s + 1]`. The rest are by approach."""

    starts: Ints
    edge: Ints
    offset: Floats
    before: Floats
    """The weights of the edge up to the approach."""
    beyond: Floats
    """The weights of the rest of the edge."""
    after: Ints
    """The truck's state at the end of the edge."""


class Ways(NamedTuple):
    """By way. All but `other` are stances."""

    enter: Ints
    leave: Ints
    turned: Ints
    """Where the truck leaves from if it first turns round; `NONE` where it may not."""
    other: Ints


class WayFinder:
    """Is told the places in the order of their nodes, and finds their ways."""

    def __init__(self, network: Network, usable: Bools, *, keep_heading: bool) -> None:
        self._edges, self._moves, self._usable = network.edges, network.moves, usable
        self._keep_heading = keep_heading
        self._exits_of = exits_lookup(network.edges)
        self._stances: dict[tuple[tuple[int, float, int], ...], int] = {}
        self._by_node: list[list[tuple[int, int, int]]] = []

    def add_yard(self, edge: int, offset: float) -> None:
        """In a yard a truck leaves the road, so how it came there no longer matters."""
        stance = self._stance(self._any_heading(edge, offset, is_yard=True), self._moves.after)
        self._by_node.append([(stance, stance, NONE)])

    def add_bin(self, edge: int, offset: float) -> None:
        if not self._keep_heading:
            self._add_one_way(self._any_heading(edge, offset, is_yard=False))
            return
        both = self._both(edge, offset)
        if at_start := [one for one, metres in both if metres < _JUNCTION_METRES]:
            both = self._both(self._through_street(at_start[0]), 0.0)
        ways = []
        for approach, reverse in (both, both[::-1]):
            if self._usable[approach[0]]:
                stance = self._stance([approach])
                ways.append((stance, stance, self._turned(approach, reverse)))
        self._by_node.append(ways)

    def add_bin_at_kerb(self, edge: int, offset: float, *, along: bool) -> bool:
        """The truck comes `along` the edge or against it, and drives on. False if it cannot come that way."""
        both = self._both(edge, offset)
        wanted, other = both if along else both[::-1]
        self._add_one_way([wanted if self._usable[wanted[0]] else other])
        return bool(self._usable[wanted[0]])

    def add_street(self, drives: list[tuple[Approach, Approach]]) -> None:
        """Each drive is where a way begins, and where it ends."""
        ways = []
        for start, end in drives:
            turned = self._turned(end, self._both(*end)[1]) if self._keep_heading else NONE
            ways.append((self._stance([start]), self._stance([end]), turned))
        self._by_node.append(ways)

    def result(self) -> tuple[Approaches, Ways]:
        rows = [ways[0] for ways in self._by_node] + [ways[1] for ways in self._by_node if len(ways) > 1]
        enter, leave, turned = np.array(rows, np.int64).T.copy()
        other = paired_ways(np.array([len(ways) > 1 for ways in self._by_node])).astype(np.int64)
        found = np.array([approach for stance in self._stances for approach in stance])
        edge, offset, after = found[:, 0].astype(np.int64), found[:, 1].copy(), found[:, 2].astype(np.int64)
        edges, pace = self._edges, self._edges.pace[edge]
        before = weights_of(offset, pace, np.zeros(len(pace)))
        # Setting off from a junction into a private road is entering it.
        beyond = weights_of(edges.length[edge] - offset, pace, edges.entry_cost[edge] * (offset == 0))
        starts = np.cumsum([0, *map(len, self._stances)], dtype=np.int64)
        return Approaches(starts, edge, offset, before, beyond, after), Ways(enter, leave, turned, other)

    def _add_one_way(self, approaches: list[Approach]) -> None:
        stance = self._stance(approaches)
        self._by_node.append([(stance, stance, NONE)])

    def _stance(self, approaches: list[Approach], after: Ints | None = None) -> int:
        after = self._moves.after_stop if after is None else after
        key = tuple((edge, offset, int(after[edge])) for edge, offset in approaches)
        return self._stances.setdefault(key, len(self._stances))

    def _both(self, edge: int, offset: float) -> list[Approach]:
        return [(edge, offset), (edge ^ 1, float(self._edges.length[edge]) - offset)]

    def _any_heading(self, edge: int, offset: float, *, is_yard: bool) -> list[Approach]:
        """A truck that stops on a junction may come and go by any of its streets.

        Where a turn is banned, it must come by a street from which none is, lest the stop hide that turn.
        """
        both = self._both(edge, offset)
        options = [approach for approach in both if self._usable[approach[0]]]
        at_start = [one for one, metres in both if metres < _JUNCTION_METRES]
        if not at_start:
            return options
        exits = self._exits_of(int(self._edges.tail[at_start[0]]))
        arriving = [(one ^ 1, float(self._edges.length[one])) for one in exits]
        free = [approach for approach in arriving if is_yard or not self._moves.leads_into_ban[approach[0]]]
        leaving = [(one, 0.0) for one in exits] if free == arriving else []
        return [approach for approach in [*leaving, *free] if self._usable[approach[0]]] or options[:1]

    def _through_street(self, nearest: int) -> int:
        """Of the edges out of a junction, the one on which to stand: if possible a public through street."""
        edges = self._edges
        exits = [e for e in self._exits_of(int(edges.tail[nearest])) if self._usable[[e, e ^ 1]].any()]
        return min(
            exits, key=lambda e: (not edges.may_stop[e], edges.entry_cost[e] > 0, self._dead_ends[e], e)
        )

    @cached_property
    def _dead_ends(self) -> Bools:
        """By edge: whether all that lies beyond it is dead ends."""
        edges = self._edges
        left = self._usable.reshape(-1, 2).any(axis=1).repeat(2)
        dead = np.zeros(len(left), bool)
        for _ in range(_DEEPEST_DEAD_END):
            streets = np.bincount(edges.tail[left], minlength=edges.tail.max() + 1)
            tips = np.flatnonzero(left & (streets[edges.head] == 1))
            dead[tips], left[tips], left[tips ^ 1] = True, False, False
        return dead

    def _turned(self, approach: Approach, reverse: Approach) -> int:
        """The stance of a truck that has turned round. On a junction, that must not break or hide a ban."""
        (edge, offset), moves = approach, self._moves
        if not self._usable[reverse[0]]:
            return NONE
        if offset < _JUNCTION_METRES:
            arriving = [one ^ 1 for one in self._exits_of(int(self._edges.tail[edge]))]
            return NONE if moves.leads_into_ban[arriving].any() else self._stance([reverse])
        if reverse[1] < _JUNCTION_METRES and moves.leads_into_ban[edge]:
            onto = slice(moves.starts[reverse[0]], moves.starts[reverse[0] + 1])
            if moves.after_stop[edge] not in moves.tail[onto]:
                return NONE
        return self._stance([reverse])
