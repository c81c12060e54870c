"""Ruin: take strings of stops out of trips near one point (Christiaens and Vanden Berghe 2020)."""

from engine.base.compiled import helper
from engine.solver.instance import Instance
from engine.solver.state import LOOSE, State, uniform, unlink

_LONGEST_STRING = 10.0
_MEAN_REMOVED = 10.0
_MEAN_REMOVED_WITH_RISK = 7.0
"""Where detours are only guessed at during recreation, smaller moves are accepted far more often."""
_END_OF_SPARED_RUN = 0.1
_RUINED = 2
"""The value of `touched` that keeps a trip from losing a second string."""


@helper
def ruin(instance: Instance, state: State, centre: int) -> None:
    points = len(instance.amounts) - 1
    longest = min(_LONGEST_STRING, points / state.kept.totals[0].trips)
    removed = _MEAN_REMOVED_WITH_RISK if instance.risk.priced else _MEAN_REMOVED
    strings = 1 + int(uniform(state) * (4 * removed / (1 + longest) - 1))
    for rank in range(-1, instance.near.shape[1]):
        point = centre if rank < 0 else instance.near[centre, rank]
        trip = state.now.nodes[point].trip
        if trip != LOOSE and state.now.trips[trip].touched != _RUINED:
            _remove_string(instance, state, point, longest)
            state.now.trips[trip].touched = _RUINED
            strings -= 1
            if not strings:
                break


@helper
def _remove_string(instance: Instance, state: State, point: int, longest: float) -> None:
    """Remove stops around `point`. Half the time a run in their middle is spared."""
    nodes = state.now.nodes
    trip = nodes[point].trip
    size = state.now.trips[trip].size
    length = 1 + int(uniform(state) * min(size, longest))
    spared = 0
    if 1 < length < size and uniform(state) < 0.5:
        spared = 1
        while length + spared < size and uniform(state) > _END_OF_SPARED_RUN:
            spared += 1
    span = length + spared

    first = last = nodes[nodes[point].next].prev
    behind = int(uniform(state) * span)
    for step in range(span - 1):
        if nodes[last].next == trip or (step < behind and nodes[first].prev != trip):
            first = nodes[first].prev
        else:
            last = nodes[last].next

    gap = 1 + int(uniform(state) * (length - 1))
    for step in range(span):
        following = nodes[first].next
        if not gap <= step < gap + spared:
            unlink(instance, state, first)
        first = following
