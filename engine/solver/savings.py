"""The first plan: Clarke and Wright's savings, on directed distances."""

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.solver.instance import Instance, Trips


def savings_trips(instance: Instance) -> Trips:
    """Start with a trip for each point; join the end of one to the start of another, best saving first.

    Only near points are paired, so that time and memory grow in step with the points. A trip is
    turned round to make a join when that does not lengthen it.
    """
    size, distances, risk = len(instance.amounts), instance.distances, instance.risk
    trip_of = {point: [point] for point in range(1, size)}  # by each trip's two ends
    sums = {point: instance.amounts[point].item()[:3] for point in trip_of}
    for end, start in _pairs_by_saving(distances, instance.near).tolist():
        head, tail = trip_of.get(end), trip_of.get(start)
        if head is None or tail is None or head is tail:
            continue
        mean, own, common = (a + b for a, b in zip(sums[end], sums[start], strict=True))
        if mean + risk.sigmas * (own + common**2) ** 0.5 > risk.room:
            continue
        turning = [trip for trip, wrong in ((head, head[-1] != end), (tail, tail[0] != start)) if wrong]
        if not all(_reversible(distances, trip) for trip in turning):
            continue
        for trip in turning:
            trip.reverse()
        del trip_of[end], trip_of[start]
        head += tail
        for point in (head[0], head[-1]):
            trip_of[point], sums[point] = head, (mean, own, common)
    return [trip for point, trip in trip_of.items() if trip[0] == point]


def _pairs_by_saving(distances: Floats, near: Ints) -> Ints:
    ends = np.repeat(np.arange(1, len(near)), near.shape[1])
    starts = near[1:].ravel().astype(int)
    savings = distances[ends, 0].astype(float) + distances[0, starts] - distances[ends, starts]
    order = np.argsort(-savings, kind="stable")
    pairs: Ints = np.column_stack([ends, starts])[order[savings[order] >= 0]]
    return pairs


def _reversible(distances: Floats, trip: list[int]) -> bool:
    nodes = np.array([0, *trip, 0])
    forwards, backwards = distances[nodes[:-1], nodes[1:]], distances[nodes[1:], nodes[:-1]]
    return bool(backwards.sum(dtype=float) <= forwards.sum(dtype=float) * (1 + 1e-9))
