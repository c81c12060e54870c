"""Travel along real roads: distances, and each leg's line and directions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.progress import Progress
from engine.domain.road_data import RoadData
from engine.domain.travel import Leg
from engine.roads.directions import Piece, is_u_turn, steps_along
from engine.roads.search.approaches import Ways
from engine.roads.search.contraction import IN, NONE, OUT
from engine.roads.search.labels import LabelledWays, Workers
from engine.roads.search.matrix import StoredTables
from engine.roads.search.queries import Space, climb_from, empty_climb, trace
from engine.roads.truck.edges import Edges

_NO_LENGTH = 1e-6
_CELLS_FOR_THREADS = 10_000_000
"""The search asks for smaller tables, from threads of its own."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RoadTravel:
    roads: RoadData
    edges: Edges
    space: Space
    ways: Ways
    tables: StoredTables | LabelledWays
    spots: Floats
    entries: Floats
    exits: Floats
    is_yard: Bools
    is_street: Bools
    """These four are by way. A street that is walked counts as a bin."""
    threads: int | None
    kind: Literal["roads"] = "roads"
    own_times: bool = False

    @property
    def own_roads(self) -> bool:
        return self.roads.from_centre_lines

    @property
    def other_way(self) -> Ints:
        return self.ways.other

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        return self.tables.between(origins, ends)

    def table(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        threads = self.threads if len(origins) * len(ends) > _CELLS_FOR_THREADS else 1
        return self.tables.table(origins, ends, Workers(Progress(), threads))

    def streets(self) -> Sequence[Floats]:
        return self.roads.streets()

    def street_names(self) -> Sequence[str]:
        return [self.roads.street_name(index) for index in range(len(self.roads.way_ids))]

    def legs(self, ways: Sequence[int]) -> list[Leg]:
        order = np.asarray(ways, np.int64)
        tracer, legs = _Tracer(self.space, self.edges), []
        arrival: Piece | None = None
        lengths = self.between(order[:-1], order[1:])[0].tolist()
        for (source, target), metres in zip(pairwise(order.tolist()), lengths, strict=True):
            stances = self.ways.leave[source], self.ways.turned[source]
            pieces = tracer.pieces(stances, self.ways.enter[target], metres)
            arrival = self._arrival(source, arrival)
            steps = steps_along(self.roads, self.edges, pieces, arrival)
            onward = [*pieces, *([self._standing(self.ways.enter[target])] * bool(self.is_street[target]))]
            turns_round = bool(arrival and onward and is_u_turn(arrival, onward[0]))
            legs.append(Leg(self._line(pieces, source, target), steps, turns_round))
            arrival = pieces[-1] if pieces else arrival
        return legs

    def _arrival(self, way: int, driven: Piece | None) -> Piece | None:
        """How the truck faces when it has served a way, given what it drove last, if that is known."""
        if self.is_yard[way]:  # there is room to turn
            return None
        stance, starts = self.ways.leave[way], self.space.approaches.starts
        standing = self._standing(stance)
        return standing if starts[stance + 1] - starts[stance] == 1 and standing.end > _NO_LENGTH else driven

    def _standing(self, stance: int) -> Piece:
        approach = self.space.approaches.starts[stance]
        return Piece(
            int(self.space.approaches.edge[approach]), 0.0, float(self.space.approaches.offset[approach])
        )

    def _line(self, pieces: list[Piece], source: int, target: int) -> Floats:
        """Each piece gives its bends and its end, and the two spots close the line."""
        passed: list[int] = []
        along = self.edges.along
        for edge, start, end in pieces:
            first, last = int(self.edges.first[edge]), int(self.edges.last[edge])
            step = 1 if last > first else -1
            vertices: Sequence[int] = range(first + step, last + step, step)
            if start > 0 or end < self.edges.length[edge]:
                vertices = [vertex for vertex in vertices if start < abs(along[vertex] - along[first]) <= end]
            passed += vertices
        line = np.concatenate([self.exits[[source]], self.roads.vertices[passed], self.entries[[target]]])
        return line[:-1] if len(line) > 2 and (line[-1] == line[-2]).all() else line


class _Tracer:
    def __init__(self, space: Space, edges: Edges) -> None:
        self._space, self._edges = space, edges
        self._up, self._down = empty_climb(space), empty_climb(space)
        self._path = np.empty(2 * len(self._up.seen) + 4, np.int64)

    def pieces(self, sources: tuple[int, int], target: int, metres: float) -> list[Piece]:
        """The drive that the tables measured: from the first stance, or else from the turned one."""
        climb_from(self._space, self._down, int(target), IN)
        pieces = self._traced(int(sources[0]), int(target))
        if sources[1] == NONE or math.isclose(_length(pieces), metres, rel_tol=1e-6, abs_tol=1e-3):
            return pieces
        turned = self._traced(int(sources[1]), int(target))
        return min(pieces, turned, key=lambda drive: abs(_length(drive) - metres))

    def _traced(self, source: int, target: int) -> list[Piece]:
        space = self._space
        climb_from(space, self._up, source, OUT)
        size, start, end = trace(space, self._up, self._down, source, target, self._path)
        path = self._path[:size].tolist()
        starts = [float(space.approaches.offset[start])] + [0.0] * (size - 1)
        ends = [*self._edges.length[path[:-1]].tolist(), float(space.approaches.offset[end])]
        return [
            Piece(*piece)
            for piece in zip(path, starts, ends, strict=True)
            if piece[2] - piece[1] > _NO_LENGTH
        ]


def _length(pieces: list[Piece]) -> float:
    return sum(piece.end - piece.start for piece in pieces)
