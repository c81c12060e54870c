"""Cutting the roads into blocks: the pieces of street, from junction to junction, that can be chosen."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.geometry import flat_scale, ranges
from engine.domain.distance_sources import RoadRules
from engine.domain.road_data import RoadData
from engine.domain.street import Line
from engine.roads.truck.edges import Edges, edges_from_roads
from engine.streets.street_kinds import is_inhabited, is_minor, is_private, is_wide

# Blocks do not depend on the truck. One that the real truck may not enter is unserved, with the reason.
_SMALLEST_TRUCK = RoadRules(truck_weight=0, truck_height=0, truck_width=0, truck_length=0)
_LONGEST_JOINED = 400
_SHARPEST_JOINED = 45
_SAMPLE_METRES = 20


class Block(NamedTuple):
    id: str
    way: int
    name: str
    vertices: Ints
    """Rows of `RoadData.vertices`: with the traffic on a one-way street, from the corner in a dead end."""
    length: float
    inhabited: bool
    """People live along it, and it is open to trucks."""
    shut: bool
    """People live along it, but it is private or closed to trucks."""
    may_stop: bool
    one_way: bool
    wide: bool
    dead_end: bool


class Samples(NamedTuple):
    """Evenly spaced spots along lines, in metres. Each stands for `length` of the line numbered `owner`."""

    owner: Ints
    at: Floats
    direction: Floats
    length: Floats


@dataclass(frozen=True, eq=False)
class Blocks:
    roads: RoadData
    all: Sequence[Block]

    @cached_property
    def scale(self) -> Floats:
        """From degrees to metres."""
        return flat_scale(float(np.median(self.roads.vertices[:, 1])))

    @cached_property
    def lines(self) -> Any:
        """Shapely lines, in metres."""
        import shapely

        vertices = [block.vertices for block in self.all]
        owners = np.repeat(np.arange(len(vertices)), list(map(len, vertices)))
        return shapely.linestrings(self.roads.vertices[np.concatenate(vertices)] * self.scale, indices=owners)

    @cached_property
    def tree(self) -> Any:
        import shapely

        return shapely.STRtree(self.lines)

    @cached_property
    def number_of(self) -> dict[str, int]:
        return {block.id: number for number, block in enumerate(self.all)}

    def geometry(self, number: int) -> Line:
        return tuple(map(tuple, self.roads.vertices[self.all[number].vertices].tolist()))

    def having(self, flag: str, numbers: Ints) -> Ints:
        return np.array([number for number in numbers.tolist() if getattr(self.all[number], flag)], int)

    def samples(self, numbers: Ints) -> Samples:
        samples = samples_along(self.lines[numbers])
        return samples._replace(owner=numbers[samples.owner])


def samples_along(lines: Any) -> Samples:
    """An odd number on each line, so that one of two neighbours always has the most."""
    import shapely

    lengths = shapely.length(lines)
    counts = np.clip(lengths // _SAMPLE_METRES, 3, 201).astype(int) | 1
    owner = np.repeat(np.arange(len(lines)), counts)
    steps = (lengths / counts)[owner]
    along = (ranges(np.zeros_like(counts), counts) + 0.5) * steps
    before, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines[owner], along + steps * side))
        for side in (-0.01, 0.01)
    )
    direction = (after - before) / np.maximum(np.hypot(*(after - before).T), 1e-9)[:, None]
    return Samples(owner, (before + after) / 2, direction, steps)


@lru_cache(maxsize=1)
def blocks_of(roads: RoadData) -> Blocks:
    edges = edges_from_roads(roads, _SMALLEST_TRUCK)
    ways = edges.way.tolist()
    tag_rows = roads.way_tags[edges.way]
    kinds = np.array(
        [[test(tags) for test in (is_inhabited, is_private, is_minor, is_wide)] for tags in roads.tags]
    )
    homes, private, minor, wide = kinds[tag_rows].T
    against = edges.is_open[np.arange(len(ways)) ^ 1]
    drivable, one_way = edges.is_open | against, edges.is_open != against
    may_stop = (edges.may_stop | edges.may_stop[np.arange(len(ways)) ^ 1]) & (edges.length > 0)
    inhabited = homes & may_stop & drivable & ~private
    shut = homes & may_stop & ~inhabited
    counted = drivable & ~minor
    degrees = np.bincount(edges.tail[counted], minlength=edges.tail.max() + 1)
    names = [roads.street_name(way) for way in range(len(roads.way_ids))]

    def likeness(edge: int) -> object:
        return names[ways[edge]], wide[edge], edges.is_open[edge], against[edge]

    onward = {
        edge: after
        for edge, after in _straight_on(roads, edges, np.flatnonzero(inhabited & (degrees[edges.tail] == 2)))
        if likeness(edge) == likeness(after)
    }
    blocks = []
    counts: Counter[int] = Counter()
    for chain in _chains(onward, edges.length.tolist()):
        way_id = int(roads.way_ids[ways[min(chain)]])
        counts[way_id] += 1
        ends = degrees[edges.tail[chain[0]]], degrees[edges.head[chain[-1]]]
        dead_end = not one_way[chain[0]] and min(ends) <= counted[chain[0]] < max(ends)
        if (one_way[chain[0]] and against[chain[0]]) or (dead_end and ends[0] < ends[1]):
            chain = [edge ^ 1 for edge in reversed(chain)]
        first = chain[0]
        block = Block(
            id=f"s{way_id}-{counts[way_id]}",
            way=way_id,
            name=names[ways[first]],
            vertices=_vertices(edges, chain),
            length=float(edges.length[chain].sum()),
            inhabited=bool(inhabited[first]),
            shut=bool(shut[first]),
            may_stop=bool(may_stop[first]),
            one_way=bool(one_way[first]),
            wide=bool(wide[first]),
            dead_end=bool(dead_end),
        )
        blocks.append(block)
    return Blocks(roads, blocks)


def _straight_on(roads: RoadData, edges: Edges, leaving: Ints) -> Iterator[tuple[int, int]]:
    """Pairs of edges that follow each other where no other street, barrier or turn ban parts them."""
    parting = {node for node, _ in roads.barriers} | {turn.via_node for turn in roads.restrictions}
    via_ways = {way for turn in roads.restrictions for way in turn.via_ways}
    by_node = defaultdict(list)
    for edge, node in zip(leaving.tolist(), roads.way_nodes[edges.first[leaving]].tolist(), strict=True):
        if node not in parting and roads.way_ids[edges.way[edge]] not in via_ways:
            by_node[node].append(edge)
    for first, second in (pair for pair in by_node.values() if len(pair) == 2):
        if abs((edges.heading_out[first] - edges.heading_out[second]) % 360 - 180) < _SHARPEST_JOINED:
            yield from ((first ^ 1, second), (second ^ 1, first))


def _chains(onward: dict[int, int], lengths: list[float]) -> Iterator[list[int]]:
    """Every stretch once, each joined to those before and after it while the block stays short."""
    taken: set[int] = set()

    def run_on(edge: int, room: float) -> list[int]:
        run = []
        while (edge := onward.get(edge, -1)) >= 0 and edge // 2 not in taken and lengths[edge] <= room:
            taken.add(edge // 2)
            run.append(edge)
            room -= lengths[edge]
        return run

    for edge in range(0, len(lengths), 2):
        if edge // 2 not in taken:
            taken.add(edge // 2)
            chain = [edge, *run_on(edge, _LONGEST_JOINED - lengths[edge])]
            back = run_on(edge ^ 1, _LONGEST_JOINED - sum(lengths[part] for part in chain))
            yield [*(part ^ 1 for part in reversed(back)), *chain]


def _vertices(edges: Edges, chain: list[int]) -> Ints:
    vertices = [int(edges.first[chain[0]])]
    for edge in chain:
        first, last = int(edges.first[edge]), int(edges.last[edge])
        step = 1 if last > first else -1
        vertices += range(first + step, last + step, step)
    return np.array(vertices)
