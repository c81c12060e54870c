"""Turn restrictions as sequences of edges that no truck may drive one after another."""

from collections import defaultdict
from collections.abc import Iterator

from engine.domain.road_data import Restriction, RoadData
from engine.roads.truck.conditions import Visit
from engine.roads.truck.edges import Edges, exits_lookup
from engine.roads.truck.tag_rules import turn_rule

Drive = tuple[int, ...]

_LONGEST_DRIVE = 60
_MOST_DRIVES = 1_000
"""Real restrictions pass a few edges, in one order. These two bound the work on absurd ones."""


def banned_drives(roads: RoadData, edges: Edges, visit: Visit) -> set[Drive]:
    restrictions = [(turn, rule) for turn in roads.restrictions if (rule := turn_rule(turn.tags, visit))]
    if not restrictions:
        return set()
    finder = _Finder(roads, edges, {way for turn, _ in restrictions for way in turn.from_ways})
    banned: set[Drive] = set()
    for turn, rule in restrictions:
        drives = {drive for drive in finder.drives(turn) if _is_meant(drive, rule, edges)}
        banned |= drives if rule.startswith("no_") else finder.deviations(drives)
    return {drive for drive in banned if edges.is_open[list(drive)].all()}


def _is_meant(drive: Drive, rule: str, edges: Edges) -> bool:
    """From a way onto itself is either a U-turn or straight on, and the rule says which."""
    if len(drive) > 2 or edges.way[drive[0]] != edges.way[drive[1]]:
        return True
    return (drive[1] == drive[0] ^ 1) == rule.endswith("u_turn")


class _Finder:
    def __init__(self, roads: RoadData, edges: Edges, from_ways: set[int]) -> None:
        self._edges = edges
        self._way_ids = roads.way_ids[edges.way]
        self._head_nodes = roads.way_nodes[edges.last]
        self._exits_of = exits_lookup(edges)
        self._edges_of: dict[int, list[int]] = defaultdict(list)
        for edge, way in enumerate(self._way_ids.tolist()):
            if way in from_ways:
                self._edges_of[way].append(edge)

    def drives(self, turn: Restriction) -> Iterator[Drive]:
        """Each way to drive from `from`, through every `via`, onto `to`."""
        firsts = (edge for way in turn.from_ways for edge in self._edges_of[way])
        pending: list[Drive] = [
            (edge,) for edge in firsts if turn.via_ways or self._head_nodes[edge] == turn.via_node
        ]
        for _ in range(_MOST_DRIVES):
            if not pending:
                break
            drive = pending.pop()
            is_through = set(self._way_ids[list(drive[1:])].tolist()) == set(turn.via_ways)
            for edge in self._exits(drive[-1]):
                way = int(self._way_ids[edge])
                if is_through and way in turn.to_ways:
                    yield (*drive, edge)
                if way in turn.via_ways and not {edge, edge ^ 1} & set(drive) and len(drive) < _LONGEST_DRIVE:
                    pending.append((*drive, edge))

    def deviations(self, drives: set[Drive]) -> set[Drive]:
        """Every way to begin one of the drives and then leave it."""
        allowed = {drive[:size] for drive in drives for size in range(1, len(drive) + 1)}
        return {(*begun, edge) for begun in allowed - drives for edge in self._exits(begun[-1])} - allowed

    def _exits(self, edge: int) -> list[int]:
        return self._exits_of(self._edges.head[edge])
