"""The roads of one kind of truck, prepared for searching, and kept on disk."""

from itertools import product
from typing import NamedTuple

import numpy as np

from engine.base.progress import Progress
from engine.domain.distance_sources import RoadRules
from engine.domain.road_data import RoadData
from engine.roads import disk_cache
from engine.roads.search.hierarchy import Hierarchy, hierarchy_from_arcs
from engine.roads.search.weights import weights_of
from engine.roads.truck.conditions import Visit
from engine.roads.truck.edges import Edges, edges_from_roads
from engine.roads.truck.moves import CROSSING_U_TURN_COST, U_TURN_COST, Moves, moves_from_edges
from engine.roads.truck.tag_rules import barrier_access, is_conditional, passage, turn_rule
from engine.roads.truck.turn_bans import banned_drives


class Network(NamedTuple):
    edges: Edges
    moves: Moves
    hierarchy: Hierarchy


def network_key(roads: RoadData, visit: Visit) -> str:
    """The date and the shift count only by what they change, so that most days share one network."""
    rules = visit.rules
    truck = [float(visit.measure(name)) for name in ("weight", "height", "width", "length")]
    ways, barriers, turns = (
        list(filter(is_conditional, sets))
        for sets in (
            roads.tags,
            [tags for _, tags in roads.barriers],
            [turn.tags for turn in roads.restrictions],
        )
    )
    flags = True, False
    timed = (
        [
            passage(tags, visit, forward=way, opened=opened)
            for tags, way, opened in product(ways, flags, flags)
        ],
        [barrier_access(tags, visit, opened=opened) for tags, opened in product(barriers, flags)],
        [turn_rule(tags, visit) for tags in turns],
    )
    choices = _keeps_direction(rules), rules.u_turns, sorted(rules.closed), sorted(rules.opened)
    return disk_cache.key_of(roads.digest, truck, choices, timed)


def network_from_roads(roads: RoadData, visit: Visit, key: str, progress: Progress) -> Network:
    kinds = Edges, Moves, Hierarchy
    if arrays := disk_cache.load_arrays(key, sum(len(kind._fields) for kind in kinds)):
        stored = iter(arrays)
        return Network._make(kind._make(next(stored) for _ in kind._fields) for kind in kinds)
    network = _build(roads, visit, progress)
    disk_cache.save_arrays(key, [array for group in network for array in group])
    return network


def _keeps_direction(rules: RoadRules) -> bool:
    return rules.kerb != "any" or rules.u_turns == "avoid"


def _build(roads: RoadData, visit: Visit, progress: Progress) -> Network:
    rules = visit.rules
    edges = edges_from_roads(roads, rules, visit.span)
    progress.check()
    moves = moves_from_edges(
        edges,
        banned_drives(roads, edges, visit),
        keep_direction=_keeps_direction(rules),
        crossing_cost=CROSSING_U_TURN_COST if rules.u_turns == "avoid" else U_TURN_COST,
    )
    weights = weights_of(edges.length[moves.edge], edges.pace[moves.edge], moves.penalty)
    size = 1 + int(np.concatenate([moves.tail, moves.head, moves.after, moves.after_stop]).max(initial=0))
    return Network(edges, moves, hierarchy_from_arcs(size, moves.tail, moves.head, weights, progress))
