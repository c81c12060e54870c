"""The roads of one kind of truck, prepared for searching, and kept on disk."""

from typing import NamedTuple

import numpy as np

from engine.base.progress import Progress
from engine.domain.distance_sources import RoadRules
from engine.domain.road_data import RoadData
from engine.roads import disk_cache
from engine.roads.search.hierarchy import Hierarchy, hierarchy_from_arcs
from engine.roads.search.weights import weights_of
from engine.roads.truck.edges import Edges, edges_from_roads
from engine.roads.truck.moves import CROSSING_U_TURN_COST, U_TURN_COST, Moves, moves_from_edges
from engine.roads.truck.turn_bans import banned_drives


class Network(NamedTuple):
    edges: Edges
    moves: Moves
    hierarchy: Hierarchy


def network_key(roads: RoadData, rules: RoadRules) -> str:
    truck = float(rules.truck_weight), float(rules.truck_height)
    return disk_cache.key_of(
        roads.digest, truck, _keeps_direction(rules), rules.u_turns, sorted(rules.closed)
    )


def network_from_roads(roads: RoadData, rules: RoadRules, progress: Progress) -> Network:
    key = network_key(roads, rules)
    kinds = Edges, Moves, Hierarchy
    if arrays := disk_cache.load_arrays(key, sum(len(kind._fields) for kind in kinds)):
        stored = iter(arrays)
        return Network._make(kind._make(next(stored) for _ in kind._fields) for kind in kinds)
    network = _build(roads, rules, progress)
    disk_cache.save_arrays(key, [array for group in network for array in group])
    return network


def _keeps_direction(rules: RoadRules) -> bool:
    return rules.kerb != "any" or rules.u_turns == "avoid"


def _build(roads: RoadData, rules: RoadRules, progress: Progress) -> Network:
    edges = edges_from_roads(roads, rules)
    progress.check()
    moves = moves_from_edges(
        edges,
        banned_drives(roads, edges),
        keep_direction=_keeps_direction(rules),
        crossing_cost=CROSSING_U_TURN_COST if rules.u_turns == "avoid" else U_TURN_COST,
    )
    weights = weights_of(edges.length[moves.edge], edges.pace[moves.edge], moves.penalty)
    size = 1 + int(np.concatenate([moves.tail, moves.head, moves.after, moves.after_stop]).max(initial=0))
    return Network(edges, moves, hierarchy_from_arcs(size, moves.tail, moves.head, weights, progress))
