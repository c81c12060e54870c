"""Ruin: take strings of stops out of trips near one stop (Christiaens and Vanden Berghe 2020)."""

from engine.base.compiled import helper
from engine.solver.instance import Instance
from engine.solver.state import LOOSE, State, is_stop, loosen, uniform, unlink

_LONGEST_STRING = 10.0
_MEAN_REMOVED = 10.0
_MEAN_REMOVED_WITH_RISK = 7.0
"""Where detours are only guessed at during recreation, smaller moves are accepted far more often."""
_END_OF_SPARED_RUN = 0.1
_RUINED = 2
"""The value of `touched` that keeps a trip from losing a second string."""
_LONG_TRIP = 30
"""A trip of more stops may pass a place twice, and so lose several strings."""
_MOST_WAITING = 6


@helper
def ruin(instance: Instance, state: State, centre: int) -> None:
    kept = state.kept.totals[0]
    longest = max(1.0, min(_LONGEST_STRING, (len(instance.stops) - 1 - kept.left) / max(1, kept.trips)))
    removed = _MEAN_REMOVED_WITH_RISK if instance.risk.priced else _MEAN_REMOVED
    strings = 1 + int(uniform(state) * (4 * removed / (1 + longest) - 1))
    if kept.left:
        _call_waiting(instance, state, centre)
    for rank in range(-1, instance.near.shape[1]):
        stop = centre if rank < 0 else instance.near[centre, rank]
        number = state.now.entries[stop].trip
        trip = state.now.trips[number]
        if number == LOOSE or trip.locked:
            continue
        if trip.touched != _RUINED or (trip.size > _LONG_TRIP and uniform(state) < 0.1):
            _remove_string(instance, state, stop, longest)
            trip.touched = _RUINED
            strings -= 1
            if not strings:
                break


@helper
def _call_waiting(instance: Instance, state: State, centre: int) -> None:
    """Give some of the left-out stops near `centre` another chance."""
    wanted = 1 + int(uniform(state) * _MOST_WAITING)
    for rank in range(-1, instance.near.shape[1] // 2):
        stop = centre if rank < 0 else instance.near[centre, rank]
        if wanted and state.now.entries[stop].trip == LOOSE:
            loosen(state, stop)
            wanted -= 1


@helper
def _remove_string(instance: Instance, state: State, stop: int, longest: float) -> None:
    """Remove stops around `stop`. Half the time a run in their middle is spared."""
    entries = state.now.entries
    trip = entries[stop].trip
    size = state.now.trips[trip].size
    length = 1 + int(uniform(state) * min(size, longest))
    spared = 0
    if 1 < length < size and uniform(state) < 0.5:
        spared = 1
        while length + spared < size and uniform(state) > _END_OF_SPARED_RUN:
            spared += 1
    span = length + spared

    first = last = entries[entries[stop].next].prev
    behind = int(uniform(state) * span)
    for step in range(span - 1):
        if entries[last].next == trip or (step < behind and is_stop(instance, entries[first].prev)):
            first = entries[first].prev
        else:
            last = entries[last].next

    gap = 1 + int(uniform(state) * (length - 1))
    for step in range(span):
        following = entries[first].next
        if not gap <= step < gap + spared:
            unlink(instance, state, first)
        first = following
