"""The first plan: Clarke and Wright's savings, on directed costs."""

from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Ints
from engine.solver.instance import Instance

_MOST_LOOSE_ENDS = 200


def savings_trips(instance: Instance) -> list[list[int]]:
    """Start with a trip for each stop; join the end of one to the start of another, best saving first.

    Trips are lists of ways, for the largest truck, from the depot and back. Near stops are paired, so that
    time and memory grow in step with the stops, and then the ends of the trips, if few are left. A trip is
    turned round to make a join when that does not lengthen it.
    """
    risk, turned = instance.risk, instance.other_way.tolist()
    stops = np.flatnonzero(instance.stops["locked"] == 0)[1:].tolist()
    stop_of = np.minimum(instance.other_way, np.arange(len(turned))).tolist()
    trip_of = {stop: [stop] for stop in stops}  # by the stops at each trip's two ends
    sums = {stop: instance.stops[stop].item()[:3] for stop in stops}

    def pairs() -> Iterator[list[int]]:
        yield from _by_saving(instance, *_near_pairs(instance)).tolist()
        ends = np.array(
            [(trip[-1], trip[0]) for stop, trip in trip_of.items() if stop_of[trip[0]] == stop], int
        )
        if 1 < len(ends) <= _MOST_LOOSE_ENDS:
            yield from _by_saving(
                instance, ends[:, 0].repeat(len(ends)), np.tile(ends[:, 1], len(ends))
            ).tolist()

    for end, start in pairs():
        last, first = stop_of[end], stop_of[start]
        head, tail = trip_of.get(last), trip_of.get(first)
        if head is None or tail is None or head is tail:
            continue
        mean, own, common = (a + b for a, b in zip(sums[last], sums[first], strict=True))
        if mean + risk.sigmas * (own + common**2) ** 0.5 > risk.room:
            continue
        turning = [(trip, way) for trip, at, way in ((head, -1, end), (tail, 0, start)) if trip[at] != way]
        if not all(turned[trip[0 if trip is head else -1]] == way for trip, way in turning):
            continue
        if not all(len(trip) == 1 or _reversible(instance, trip) for trip, _ in turning):
            continue
        for trip, _ in turning:
            trip[:] = [turned[way] for way in reversed(trip)]
        del trip_of[last], trip_of[first]
        head += tail
        for stop in (stop_of[head[0]], stop_of[head[-1]]):
            trip_of[stop], sums[stop] = head, (mean, own, common)
    return [trip for stop, trip in trip_of.items() if stop_of[trip[0]] == stop]


def _near_pairs(instance: Instance) -> tuple[Ints, Ints]:
    other_way, near = instance.other_way.astype(int), instance.near
    two_ways = (other_way[: len(near)] >= len(near)).any()
    near = near[:, : near.shape[1] // 3 + 1] if two_ways else near
    ends, starts = np.repeat(np.arange(1, len(near)), near.shape[1]), near[1:].ravel().astype(int)
    if two_ways:
        ends = np.concatenate([ends, ends, other_way[ends], other_way[ends]])
        starts = np.tile(np.concatenate([starts, other_way[starts]]), 2)
    return ends, starts


def _by_saving(instance: Instance, ends: Ints, starts: Ints) -> Ints:
    costs = instance.costs
    savings = costs[ends, 0].astype(float) + costs[0, starts] - costs[ends, starts]
    order = np.argsort(-savings, kind="stable")
    pairs: Ints = np.column_stack([ends, starts])[order[savings[order] >= 0]]
    return pairs


def _reversible(instance: Instance, trip: list[int]) -> bool:
    ways = np.array([0, *trip, 0])
    turned = instance.other_way[ways]
    forwards, backwards = instance.costs[ways[:-1], ways[1:]], instance.costs[turned[1:], turned[:-1]]
    return bool(backwards.sum(dtype=float) <= forwards.sum(dtype=float) * (1 + 1e-6))
