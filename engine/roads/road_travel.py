"""Travel along real roads: joining the places, and each leg's line and directions."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.base.units import format_distance
from engine.domain.distance_sources import RoadRules
from engine.domain.point import Point, Unserved
from engine.domain.problem import DEPOT
from engine.domain.road_data import RoadData
from engine.domain.travel import Connection, Leg, positions_of
from engine.roads.directions import Piece, is_u_turn, steps_along
from engine.roads.search.approaches import approaches_from_spots
from engine.roads.search.contraction import IN, OUT
from engine.roads.search.matrix import road_matrices
from engine.roads.search.network import network_from_roads, network_key
from engine.roads.search.queries import Space, climb_from, empty_climb, trace
from engine.roads.search.snapping import FAR_METRES, TOO_FAR_METRES, Spots, snap
from engine.roads.truck.edges import Edges

_NO_LENGTH = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class RoadTravel:
    roads: RoadData
    edges: Edges
    space: Space
    distances: Floats
    durations: Floats
    spots: Floats
    kind: Literal["roads"] = "roads"
    own_times: bool = False

    @property
    def other_way(self) -> Ints:
        return np.arange(len(self.spots))

    def between(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        return self.distances[origins, ends].astype(float), self.durations[origins, ends].astype(float)

    def table(self, origins: Ints, ends: Ints) -> tuple[Floats, Floats]:
        cells = np.ix_(origins, ends)
        return self.distances[cells], self.durations[cells]

    def streets(self) -> Sequence[Floats]:
        return self.roads.streets()

    def legs(self, nodes: Sequence[int]) -> list[Leg]:
        space = self.space
        up, down = empty_climb(space), empty_climb(space)
        path = np.empty(2 * len(up.seen) + 4, np.int64)
        legs = []
        arrival: Piece | None = None
        for source, target in pairwise(map(int, nodes)):
            climb_from(space, up, source, OUT)
            climb_from(space, down, target, IN)
            size, start, end = trace(space, up, down, source, target, path)
            pieces = self._pieces(
                path[:size].tolist(), space.approaches.offset[start], space.approaches.offset[end]
            )
            if source == DEPOT:  # there is room to turn in the yard
                arrival = None
            steps = steps_along(self.roads, self.edges, pieces, arrival)
            turns_round = bool(arrival and pieces and is_u_turn(arrival, pieces[0]))
            legs.append(Leg(self._line(pieces, source, target), steps, turns_round))
            arrival = pieces[-1] if pieces else arrival
        return legs

    def _pieces(self, path: list[int], start: float, end: float) -> list[Piece]:
        starts = [float(start)] + [0.0] * (len(path) - 1)
        ends = [*self.edges.length[path[:-1]].tolist(), float(end)]
        return [
            Piece(*piece)
            for piece in zip(path, starts, ends, strict=True)
            if piece[2] - piece[1] > _NO_LENGTH
        ]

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
        line = np.concatenate([self.spots[[source]], self.roads.vertices[passed], self.spots[[target]]])
        return line[:-1] if len(line) > 2 and (line[-1] == line[-2]).all() else line


_SIDES = {"right": 1, "left": -1, "any": 0}
_MOST_NAMED = 10


def travel_by_road(
    roads: RoadData,
    depot: Point,
    points: Sequence[Point],
    home: list[Point],
    rules: RoadRules,
    progress: Progress,
    threads: int | None,
) -> Connection:
    progress.report(tr("Preparing the roads"))
    network = network_from_roads(roads, rules, progress)
    places = [depot, *points, *home]
    snapped = snap(network, roads.vertices, positions_of(places))
    if snapped is None:
        remedy = tr("Check the truck's weight and height and the closed streets, or choose other roads.")
        raise InputError(tr("This truck cannot make a round trip on any of these roads."), remedy, roads.name)
    spots, usable = snapped
    gaps = spots.gap.tolist()
    _check_on_roads(roads, gaps, len(points))

    kept = np.flatnonzero(spots.gap <= TOO_FAR_METRES)
    is_yard = (kept == DEPOT) | (kept > len(points))
    sides = np.where(is_yard, 0, _SIDES[rules.kerb])
    spots = Spots._make(values[kept] for values in spots)
    approaches, wrong_side = approaches_from_spots(network, usable, spots, sides, is_yard)
    space = Space(network.hierarchy, network.moves, approaches)
    distances, durations = road_matrices(space, network_key(roads, rules), progress, threads)

    pairs = list(zip(points, gaps[1:], strict=False))
    far = [
        (places[index].label if yard else _named(places[index]), gaps[index])
        for index, yard in zip(kept, is_yard, strict=True)
        if gaps[index] > FAR_METRES
    ]
    return Connection(
        RoadTravel(roads, network.edges, space, distances, durations, spots.position),
        tuple(point for point, gap in pairs if gap <= TOO_FAR_METRES),
        tuple(Unserved(point, _too_far(gap)) for point, gap in pairs if gap > TOO_FAR_METRES),
        (*_far_warnings(far), *_side_warnings([places[index] for index in kept[wrong_side]])),
    )


def _check_on_roads(roads: RoadData, gaps: list[float], count: int) -> None:
    nearest = min(gaps[1 : 1 + count], default=0.0)
    if min(nearest, gaps[0]) > TOO_FAR_METRES:
        cause = tr(
            "The points are not on these roads: the nearest is {distance} from one that a truck can use.",
            distance=format_distance(nearest),
        )
        remedy = tr(
            "Choose the roads of the points' city, and check that latitude and longitude are not swapped."
        )
        raise InputError(cause, remedy, roads.name)
    remedy = tr("Check its position, or choose roads that cover it.")
    if gaps[0] > TOO_FAR_METRES:
        cause = tr(
            "The depot is {distance} from any road that a truck can use.", distance=format_distance(gaps[0])
        )
        raise InputError(cause, remedy, roads.name)
    if nearest > TOO_FAR_METRES:
        cause = tr(
            "No point is near a road that a truck can reach from the depot: the nearest is {distance} away.",
            distance=format_distance(nearest),
        )
        remedy = tr("Check the points' positions, the truck's weight and height, and the closed streets.")
        raise InputError(cause, remedy, roads.name)
    if len(gaps) > 1 + count and gaps[-1] > TOO_FAR_METRES:
        cause = tr(
            "The garage is {distance} from any road that a truck can use.", distance=format_distance(gaps[-1])
        )
        raise InputError(cause, remedy, roads.name)


def _too_far(gap: float) -> str:
    return tr(
        "It is {distance} from any road that a truck can drive to and from.", distance=format_distance(gap)
    )


def _far_warnings(far: list[tuple[str, float]]) -> list[str]:
    return [
        tr(
            "{name} is {distance} from the nearest road that a truck can use. The truck stops on that road.",
            name=name,
            distance=format_distance(gap),
        )
        for name, gap in far
    ]


def _side_warnings(points: list[Point]) -> list[str]:
    names = ", ".join(map(_named, points[:_MOST_NAMED])) + ("…" if len(points) > _MOST_NAMED else "")
    warning = trn(
        "{count} point is on the other side of a one-way street, so the crew must cross it: {names}",
        "{count} points are on the other side of a one-way street, so the crew must cross it: {names}",
        len(points),
        names=names,
    )
    return [warning] if points else []


def _named(place: Point) -> str:
    return f"{place.name} ({place.id})" if place.name and place.id else place.label
