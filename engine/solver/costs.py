"""What a trip costs beyond its length: overload, expected detours, and risk."""

import math
from typing import Any

from engine.base.compiled import helper
from engine.solver.instance import ROOM, Instance, Risk
from engine.solver.state import State, distance

_NEGLIGIBLE = 1e-9
_FAR_SIGMAS = 6.0


@helper
def excess_of(risk: Risk, mean: float, own: float, common: float) -> float:
    """How far a trip of several stops is over what it may carry, in truckloads."""
    if risk.sigmas:
        mean += risk.sigmas * math.sqrt(own + common * common)
    return max(0.0, mean - risk.room)


@helper
def expected_detours(risk: Risk, mean: float, own: float, common: float) -> float:
    """`G`: the mean number of times that a running total with these moments fills the truck."""
    if len(risk.poisson):
        place = min(mean, 2.0) * (len(risk.poisson) - 1) / 2
        cell = min(int(place), len(risk.poisson) - 2)
        low, high = risk.poisson[cell], risk.poisson[cell + 1]
        return float(low + (place - cell) * (high - low))
    sd = math.sqrt(own + common * common) + 1e-15
    detours, full = 0.0, ROOM
    while full - mean < _FAR_SIGMAS * sd:
        detours += 0.5 * math.erfc((full - mean) / (sd * math.sqrt(2.0)))
        full += 1
    return detours


@helper
def hazard_of(detours: float) -> float:
    """Hazards add up over independent trips. Expected detours bound the chance of overflow closely."""
    return -math.log1p(-min(detours, 0.999))


@helper
def recourse_of(instance: Instance, state: State, number: int, reverse: bool) -> float:
    """The expected length of a trip's detours, driven as it is or in reverse.

    Only the last stops can fill the truck, so the sum starts at the end and stops early.
    """
    nodes, trip = state.now.nodes, state.now.trips[number]
    mean, own, common = trip.mean, trip.own, trip.common
    recourse, after = 0.0, expected_detours(instance.risk, mean, own, common)
    point = nodes[number].next if reverse else nodes[number].prev
    while point != number and after > _NEGLIGIBLE:
        amount = instance.amounts[point]
        mean, own, common = mean - amount.mean, own - amount.own, common - amount.common
        before = expected_detours(instance.risk, mean, own, common)
        recourse += (after - before) * amount.round_trip
        after = before
        point = nodes[point].next if reverse else nodes[point].prev
    return recourse


@helper
def reversal_cost(instance: Instance, state: State, number: int) -> float:
    """How much longer a trip is in reverse."""
    nodes = state.now.nodes
    change, node = 0.0, nodes[number].trip
    for _ in range(state.now.trips[number].size + 1):
        change += distance(instance, nodes[node].next, node) - nodes[node].leg
        node = nodes[node].next
    return change


@helper
def settle(instance: Instance, state: State) -> None:
    """Renew the costs of the touched trips, and the totals."""
    totals = state.now.totals[0]
    for index in range(state.search[0].touched):
        number = state.touched[index]
        trip = state.now.trips[number]
        excess = excess_of(instance.risk, trip.mean, trip.own, trip.common) if trip.size > 1 else 0.0
        # Counting excess in whole steps keeps its total exact, so that zero means within the limit.
        excess = math.ceil(excess * 2.0**40) / 2.0**40
        totals.excess += excess - trip.excess
        trip.excess = excess
        if instance.risk.priced:
            recourse = recourse_of(instance, state, number, False)
            hazard = hazard_of(expected_detours(instance.risk, trip.mean, trip.own, trip.common))
            totals.recourse += recourse - trip.recourse
            totals.hazard += hazard - trip.hazard
            trip.recourse, trip.hazard = recourse, hazard


@helper
def side_cost(state: State, costs: Any) -> float:
    """All but the length, at today's prices, of a trip or of the totals."""
    search = state.search[0]
    cost: float = costs.recourse + search.excess_price * costs.excess + search.hazard_price * costs.hazard
    return cost
