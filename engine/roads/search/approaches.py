"""Where, and facing which way, a truck may stand to serve each place."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.roads.search.network import Network
from engine.roads.search.snapping import Spots
from engine.roads.search.weights import weights_of
from engine.roads.truck.edges import exits_lookup

_JUNCTION_METRES = 0.01


class Approaches(NamedTuple):
    """Place `p` has the approaches from `starts[p]` to `starts[p + 1]`. The rest are by approach."""

    starts: Ints
    edge: Ints
    offset: Floats
    before: Floats
    """The weights of the edge up to the approach."""
    beyond: Floats
    """The weights of the rest of the edge."""
    after: Ints
    """The truck's state at the end of the edge."""


def approaches_from_spots(
    network: Network, usable: Bools, spots: Spots, sides: Ints, is_yard: Bools
) -> tuple[Approaches, Bools]:
    """`sides` asks for each place on the truck's right (1), its left (-1) or either (0).

    In a yard, the depot or the garage, a truck leaves the road, so how it came there no longer matters.
    Also returns which places cannot have their side, because their street is one-way.
    """
    edges, junctions = network.edges, _Junctions(network, usable)
    found: list[list[tuple[int, float]]] = []
    wrong_side = np.zeros(len(sides), bool)
    for place, (edge, offset) in enumerate(zip(spots.edge.tolist(), spots.offset.tolist(), strict=True)):
        both = [(edge, offset), (edge + 1, float(edges.length[edge]) - offset)]
        options = [approach for approach in both if usable[approach[0]]]
        if sides[place]:
            wanted = both[int(spots.side[place] == -sides[place])]
            wrong_side[place] = wanted not in options and spots.side[place] != 0
            options = [wanted] if wanted in options else options
        elif at_start := [one for one, metres in both if metres < _JUNCTION_METRES]:
            options = (
                junctions.approaches(int(edges.tail[at_start[0]]), is_yard=is_yard[place]) or options[:1]
            )
        found.append(options)
    on_edge = np.array([edge for options in found for edge, _ in options], np.int64)
    offsets = np.array([offset for options in found for _, offset in options], float)
    pace = edges.pace[on_edge]
    before = weights_of(offsets, pace, np.zeros(len(pace)))
    # Setting off from a junction into a private road is entering it.
    beyond = weights_of(edges.length[on_edge] - offsets, pace, edges.entry_cost[on_edge] * (offsets == 0))
    starts = np.cumsum([0, *map(len, found)], dtype=np.int64)
    moves = network.moves
    after = np.where(is_yard.repeat(np.diff(starts)), moves.after[on_edge], moves.after_stop[on_edge])
    return Approaches(starts, on_edge, offsets, before, beyond, after), wrong_side


class _Junctions:
    """A truck that stops on a junction may come and go by any of its streets.

    Where a turn is banned, it must come by a street from which none is, lest the stop hide that turn.
    """

    def __init__(self, network: Network, usable: Bools) -> None:
        self._edges, self._usable = network.edges, usable
        self._leads_into_ban = network.moves.leads_into_ban
        self._exits_of = exits_lookup(network.edges)

    def approaches(self, junction: int, *, is_yard: bool) -> list[tuple[int, float]]:
        exits = self._exits_of(junction)
        arriving = [(edge ^ 1, float(self._edges.length[edge])) for edge in exits]
        free = [approach for approach in arriving if is_yard or not self._leads_into_ban[approach[0]]]
        leaving = [(edge, 0.0) for edge in exits] if free == arriving else []
        return [approach for approach in [*leaving, *free] if self._usable[approach[0]]]
