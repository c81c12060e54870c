"""Compiled look-ups in labels: the drives between pairs of ways, or from some ways to some others.

A truck drives on from its stop. It turns round there only if that saves more than `U_TURN_COST` on the way to
the next place, however that place is then served. A search among ways therefore gains nothing by choosing
headings that call for turns.
"""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.compiled import helper, kernel
from engine.roads.search.approaches import Approaches, Ways
from engine.roads.search.contraction import NONE
from engine.roads.search.queries import cost_along
from engine.roads.search.weights import COST, METRES, SECONDS
from engine.roads.truck.moves import U_TURN_COST

_WORTH_A_TURN = U_TURN_COST + 1e-3
_ON, _TURNED = 0, 1


class Labels(NamedTuple):
    """What each stance's climb found: the hubs where it can meet others, and the weights to them.

    Stance `s` has the entries from `starts[s]` to `starts[s + 1]`. Entry 0 is infinitely far.
    """

    starts: Ints
    hub: Ints
    cost: Floats
    metres: Floats
    seconds: Floats


class Buckets(NamedTuple):
    """Some stances, called targets, arranged for meeting them all at once."""

    down: Labels
    """Their labels turned inside out: `starts` is by hub, and `hub` holds the targets."""
    approach_starts: Ints
    """By edge: where the targets' approaches on it begin, in the next two."""
    approach: Ints
    approach_target: Ints
    column: Ints
    """By column of the table: its target."""
    rival: Ints
    """By column: the target of the same place's other way."""


class Index(NamedTuple):
    ways: Ways
    approaches: Approaches
    up: Labels
    down: Labels


@kernel
def fill_rows(index: Index, buckets: Buckets, origins: Ints, rows: Floats, block: Floats) -> None:
    """Write metres to `block[0]` and seconds to `block[1]`, with a row for each of `origins`.

    `rows[0]` and `rows[1]` hold the weights from two stances to all targets. A bin's ways share them.
    """
    held_on, held_turned, on = NONE, NONE, 0
    for row in range(len(origins)):
        leave, turned = index.ways.leave[origins[row]], index.ways.turned[origins[row]]
        if leave == held_turned:
            held_on, held_turned, on = held_turned, held_on, 1 - on
        if leave != held_on:
            _meet_all(index, buckets, leave, rows[on])
            held_on = leave
        if turned != NONE and turned != held_turned:
            _meet_all(index, buckets, turned, rows[1 - on])
            held_turned = turned
        for column in range(len(buckets.column)):
            target, chosen = buckets.column[column], on
            if turned != NONE:
                way_round = min(rows[on, COST, target], rows[on, COST, buckets.rival[column]])
                chosen = 1 - on if way_round > rows[1 - on, COST, target] + _WORTH_A_TURN else on
            block[0, row, column] = rows[chosen, METRES, target]
            block[1, row, column] = rows[chosen, SECONDS, target]


@kernel
def fill_pairs(index: Index, origins: Ints, ends: Ints, entries: Ints, found: Floats) -> None:
    """Write metres to `found[0]` and seconds to `found[1]`. Equal origins in a run are quicker.

    `entries[_ON]` and `entries[_TURNED]` give by hub the entry of the origin's label, or 0.
    """
    ways = index.ways
    held_on, held_turned = NONE, NONE
    for pair in range(len(origins)):
        leave, turned, end = ways.leave[origins[pair]], ways.turned[origins[pair]], ends[pair]
        held_on = _spread(index.up, entries[_ON], held_on, leave)
        cost, metres, seconds = _meet(index, entries[_ON], leave, ways.enter[end])
        if turned != NONE and cost > _WORTH_A_TURN:
            held_turned = _spread(index.up, entries[_TURNED], held_turned, turned)
            back = _meet(index, entries[_TURNED], turned, ways.enter[end])
            bar = back[COST] + _WORTH_A_TURN
            if cost > bar and _meet(index, entries[_ON], leave, ways.enter[ways.other[end]])[COST] > bar:
                metres, seconds = back[METRES], back[SECONDS]
        found[0, pair], found[1, pair] = metres, seconds


@helper
def _meet_all(index: Index, buckets: Buckets, source: int, row: Floats) -> None:
    approaches, up, down = index.approaches, index.up, buckets.down
    best, metres, seconds = row[COST], row[METRES], row[SECONDS]
    for target in range(len(best)):
        best[target] = np.inf
    for start in range(approaches.starts[source], approaches.starts[source + 1]):
        edge = approaches.edge[start]
        for slot in range(buckets.approach_starts[edge], buckets.approach_starts[edge + 1]):
            end, target = buckets.approach[slot], buckets.approach_target[slot]
            cost = cost_along(approaches, start, end)
            if cost < best[target]:
                best[target], metres[target] = cost, approaches.offset[end] - approaches.offset[start]
                seconds[target] = approaches.before[end, SECONDS] - approaches.before[start, SECONDS]
    for own in range(up.starts[source], up.starts[source + 1]):
        hub, cost_up, metres_up, seconds_up = up.hub[own], up.cost[own], up.metres[own], up.seconds[own]
        for entry in range(down.starts[hub], down.starts[hub + 1]):
            met = down.hub[entry]
            cost = cost_up + down.cost[entry]
            if cost < best[met]:
                best[met], metres[met] = cost, metres_up + down.metres[entry]
                seconds[met] = seconds_up + down.seconds[entry]


@helper
def _spread(up: Labels, entries: Ints, held: int, wanted: int) -> int:
    """Make `entries` those of the stance `wanted`, in place of `held`."""
    if held != wanted:
        if held != NONE:
            for entry in range(up.starts[held], up.starts[held + 1]):
                entries[up.hub[entry]] = 0
        for entry in range(up.starts[wanted], up.starts[wanted + 1]):
            entries[up.hub[entry]] = entry
    return wanted


@helper
def _meet(index: Index, entries: Ints, source: int, target: int) -> tuple[float, float, float]:
    approaches, up, down = index.approaches, index.up, index.down
    best, metres, seconds = np.inf, 0.0, 0.0
    for start in range(approaches.starts[source], approaches.starts[source + 1]):
        for end in range(approaches.starts[target], approaches.starts[target + 1]):
            cost = cost_along(approaches, start, end)
            if cost < best:
                best, metres = cost, approaches.offset[end] - approaches.offset[start]
                seconds = approaches.before[end, SECONDS] - approaches.before[start, SECONDS]
    for entry in range(down.starts[target], down.starts[target + 1]):
        own = entries[down.hub[entry]]
        cost = up.cost[own] + down.cost[entry]
        if cost < best:
            best, metres = cost, up.metres[own] + down.metres[entry]
            seconds = up.seconds[own] + down.seconds[entry]
    return best, metres, seconds
