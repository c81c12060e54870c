"""Putting the yards, bins and streets on the roads, and saying which of them a truck cannot serve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Bools, Floats
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.units import format_distance
from engine.domain.distance_sources import RoadRules
from engine.domain.point import Point, Unserved
from engine.domain.road_data import RoadData
from engine.domain.travel import Connection
from engine.roads.cut_off import ClosedStreets, loose_line_warnings
from engine.roads.road_travel import RoadTravel
from engine.roads.search.approaches import WayFinder
from engine.roads.search.labels import Workers
from engine.roads.search.matrix import measure
from engine.roads.search.network import Network, network_from_roads, network_key
from engine.roads.search.queries import Space
from engine.roads.search.snapping import FAR_METRES, TOO_FAR_METRES, Finder, Spots, snap
from engine.roads.search.street_matching import drives_along
from engine.roads.search.water import across_a_ferry, move_to_own_bank
from engine.roads.truck.conditions import Visit

_SIDES = {"right": 1, "left": -1, "any": 0}
_MOST_NAMED = 10


def travel_by_road(
    roads: RoadData,
    depot: Point,
    points: Sequence[Point],
    yards: Sequence[Point],
    visit: Visit,
    workers: Workers,
) -> Connection:
    workers.progress.report(tr("Preparing the roads"))
    key = network_key(roads, visit)
    network = network_from_roads(roads, visit, key, workers.progress)
    placing = _Placing(roads, network, [depot, *points, *yards], len(points), visit)
    approaches, ways = placing.ways.result()
    space = Space(network.hierarchy, network.moves, approaches)

    kept, spots = placing.kept, placing.spots.position
    by_way = np.array(kept)[np.minimum(np.arange(len(ways.other)), ways.other)]
    ends = np.stack([spots, spots], axis=1)
    for index, line in placing.lines.items():
        ends[index], spots[index] = line[[0, -1]], (placing.places[index].lon, placing.places[index].lat)
    ends = np.concatenate([ends[kept], ends[by_way[len(kept) :], ::-1]])
    travel = RoadTravel(
        roads=roads,
        edges=network.edges,
        space=space,
        ways=ways,
        tables=measure(space, ways, key, workers),
        spots=spots[kept],
        entries=ends[:, 0],
        exits=ends[:, 1],
        is_yard=(by_way == 0) | (by_way > len(points)),
        is_street=np.isin(by_way, list(placing.lines)),
        threads=workers.threads,
    )
    served = tuple(placing.places[index] for index in kept if 0 < index <= len(points))
    return Connection(travel, served, placing.unserved(), placing.warnings())


class _Placing:
    """The places go by their index: the depot, `count` points, and the other yards."""

    def __init__(
        self, roads: RoadData, network: Network, places: list[Point], count: int, visit: Visit
    ) -> None:
        self._roads, self._edges, self._rules = roads, network.edges, visit.rules
        self.places, self._points = places, range(1, count + 1)
        self._positions = np.array([_standing_point(place) for place in places], float)
        finder = Finder(network, roads.vertices)
        if (snapped := snap(network, finder, self._positions)) is None:
            remedy = tr("Check the truck's weight and height and the closed streets, or choose other roads.")
            raise InputError(
                tr("This truck cannot make a round trip on any of these roads."), remedy, roads.name
            )
        self.spots, self._usable = snapped
        _check_on_roads(roads, self.spots.gap.tolist(), count, places)
        self._closed = ClosedStreets(roads, network.edges, finder, self._usable, visit)
        self._stranded = self._beyond_water(finder)
        self.lines = {
            index: line for index in self._points if (line := _driven_line(places[index])) is not None
        }
        drives = drives_along(network, finder, self._usable, list(self.lines.values()))
        self._drives = dict(zip(self.lines, drives, strict=True))
        self.ways = WayFinder(network, self._usable, keep_heading=visit.rules.u_turns == "avoid")
        self._wrong_side: list[Point] = []
        self._reasons = {index: reason for index in self._points if (reason := self._reason(index))}
        self.kept = [index for index in range(len(places)) if index not in self._reasons]
        for index in self.kept:
            self._add(index)

    def unserved(self) -> tuple[Unserved, ...]:
        reasons = self._with_advice(self._reasons)
        return tuple(Unserved(self.places[index], reason) for index, reason in reasons.items())

    def warnings(self) -> tuple[str, ...]:
        far = {
            index: tr(
                "{name} is {distance} from the nearest road that a truck can use. "
                "The truck stops on that road.",
                name=_named(self.places[index]) if index in self._points else self.places[index].label,
                distance=format_distance(self.spots.gap[index]),
            )
            for index in self.kept
            if self.spots.gap[index] > FAR_METRES and index not in self.lines
        }
        return (
            *_unknown_way_warnings(self._roads, self._rules),
            *loose_line_warnings(self._roads, self._edges, self._usable),
            *self._with_advice(far).values(),
            *_side_warnings(self._wrong_side),
        )

    def _with_advice(self, texts: dict[int, str]) -> dict[int, str]:
        advice = self._closed.advice(self._positions[list(texts)])
        return {
            index: f"{text} {more}".strip() for (index, text), more in zip(texts.items(), advice, strict=True)
        }

    def _beyond_water(self, finder: Finder) -> Bools:
        """By index: which points no truck can serve for water. Others move to a road on their own bank."""
        rows = slice(1, 1 + len(self._points))
        positions, spots = self._positions[rows], Spots._make(values[rows] for values in self.spots)
        by_ferry = across_a_ferry(self._roads, self._edges, finder, positions, spots)
        stranded = move_to_own_bank(
            self._roads, finder, self._usable & self._edges.may_stop, positions, spots
        )
        return np.append(False, by_ferry | stranded)

    def _reason(self, index: int) -> str:
        """Why no truck can serve a point. Empty if one can."""
        if index in self._drives and any(self._drives[index]):
            return ""
        if self._stranded[index]:
            return tr("Water lies between it and the roads that a truck can drive to. Ferries are not used.")
        if index in self._drives:
            return tr("A truck cannot drive along it and come back.")
        return _too_far(self.spots.gap[index]) if self.spots.gap[index] > TOO_FAR_METRES else ""

    def _add(self, index: int) -> None:
        place, kerb, side = self.places[index], _SIDES[self._rules.kerb], self.spots.side[index]
        edge, offset = int(self.spots.edge[index]), float(self.spots.offset[index])
        if index not in self._points:
            self.ways.add_yard(edge, offset)
            return
        if place.street and index in self._drives:
            possible = [drive for drive in self._drives[index] if drive]
            self.ways.add_street(possible[:1] if place.street.one_way else possible)
            if self._drives[index][0] is None:
                self.lines[index] = self.lines[index][::-1]
                place = replace(place, street=replace(place.street, geometry=place.street.geometry[::-1]))
        elif place.street or not kerb:
            self.ways.add_bin(edge, offset)
        elif not self.ways.add_bin_at_kerb(edge, offset, along=side != -kerb) and side:
            self._wrong_side.append(place)
        if not (place.name or place.address or place.street):
            place = replace(place, address=self._roads.street_name(self._edges.way[edge]))
        self.places[index] = place


def _standing_point(place: Point) -> tuple[float, float]:
    street = place.street
    return street.geometry[0] if street and street.walked and street.geometry else (place.lon, place.lat)


def _driven_line(place: Point) -> Floats | None:
    street = place.street
    return np.array(street.geometry, float) if street and street.geometry and not street.walked else None


def _check_on_roads(roads: RoadData, gaps: list[float], count: int, places: list[Point]) -> None:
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
    for yard, gap in zip(places[1 + count :], gaps[1 + count :], strict=True):
        if gap > TOO_FAR_METRES:
            cause = tr(
                "{name} is {distance} from any road that a truck can use.",
                name=yard.label,
                distance=format_distance(gap),
            )
            raise InputError(cause, remedy, roads.name)


def _too_far(gap: float) -> str:
    return tr(
        "It is {distance} from any road that a truck can drive to and from.", distance=format_distance(gap)
    )


def _unknown_way_warnings(roads: RoadData, rules: RoadRules) -> list[str]:
    chosen = rules.opened | rules.closed
    unknown = sorted(chosen - set(roads.way_ids.tolist())) if chosen else []
    warning = trn(
        "{count} way that you opened or closed is not among these roads, so that changes nothing: {ids}",
        "{count} ways that you opened or closed are not among these roads, so that changes nothing: {ids}",
        len(unknown),
        ids=", ".join(map(str, unknown[:_MOST_NAMED])) + ("…" if len(unknown) > _MOST_NAMED else ""),
    )
    return [warning] if unknown else []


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
