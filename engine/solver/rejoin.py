"""Moves that ruin and recreate seldom makes: swapping two trips' tails, and reversing a stretch."""

from engine.base.compiled import helper
from engine.solver.costs import recourse_of, reversal_cost
from engine.solver.instance import Instance
from engine.solver.state import State, distance, link, uniform, unlink

_PARTNERS = 20
_HEAVIEST_SWAP = 1.1


@helper
def rejoin(instance: Instance, state: State, point: int, allowance: float) -> bool:
    """Make a near point follow `point`, unless the two new legs alone cost more than `allowance`."""
    nodes = state.now.nodes
    other = instance.near[point, int(uniform(state) ** 2 * min(instance.near.shape[1], _PARTNERS))]
    trip, other_trip = nodes[point].trip, nodes[other].trip
    following = nodes[point].next
    backwards = trip == other_trip or uniform(state) < 0.5
    parted = nodes[other].next if backwards else nodes[other].prev
    added = distance(instance, point, other) + distance(instance, parted, following)
    removed = nodes[point].leg + nodes[other if backwards else parted].leg
    if other == following or added - removed > allowance:
        return False
    if trip == other_trip:
        node = following
        while node != other and node != trip:
            node = nodes[node].next
        if node == trip:
            return False
        reverse(instance, state, point, parted)
        return True

    # The swap is only worth making if the loads come out near what the trucks hold.
    shift = _load_from(instance, state, other, backwards) - _load_from(instance, state, following, False)
    heavier = max(state.now.trips[trip].mean + shift, state.now.trips[other_trip].mean - shift)
    if heavier > _HEAVIEST_SWAP:
        return False
    if backwards:
        reverse(instance, state, other_trip, other_trip)
    _swap_tails(instance, state, point, parted)
    return True


@helper
def face_best_way(instance: Instance, state: State) -> None:
    """Reverse each touched trip whose length and expected detours are less that way round."""
    for index in range(state.search[0].touched):
        trip = state.touched[index]
        forwards = recourse_of(instance, state, trip, False)
        if forwards > 0:
            change = reversal_cost(instance, state, trip) - forwards
            if change < 0 and change + recourse_of(instance, state, trip, True) < 0:
                reverse(instance, state, trip, trip)


@helper
def reverse(instance: Instance, state: State, after: int, before: int) -> None:
    """Reverse the stops between two nodes of one trip."""
    count = _take(instance, state, after, before)
    for index in range(count):
        link(instance, state, state.loose[index], after)
    state.search[0].loose = 0


@helper
def _swap_tails(instance: Instance, state: State, point: int, parted: int) -> None:
    """Swap the stops after `point` with the stops after `parted`."""
    nodes = state.now.nodes
    first = _take(instance, state, point, nodes[point].trip)
    both = _take(instance, state, parted, nodes[parted].trip)
    for index in range(both - 1, -1, -1):
        link(instance, state, state.loose[index], parted if index < first else point)
    state.search[0].loose = 0


@helper
def _take(instance: Instance, state: State, after: int, before: int) -> int:
    """Loosen the stops between two nodes, and return how many points are now loose."""
    while state.now.nodes[after].next != before:
        unlink(instance, state, state.now.nodes[after].next)
    count: int = state.search[0].loose
    return count


@helper
def _load_from(instance: Instance, state: State, node: int, backwards: bool) -> float:
    """The load from a node to one end of its trip."""
    load = 0.0
    while node < len(instance.amounts):
        load += instance.amounts[node].mean
        node = state.now.nodes[node].prev if backwards else state.now.nodes[node].next
    return load
