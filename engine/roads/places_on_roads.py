"""Putting the yards, bins and streets on the roads, and saying which of them a truck cannot serve."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.base.units import format_distance
from engine.domain.distance_sources import RoadRules
from engine.domain.point import Point, Unserved
from engine.domain.road_data import RoadData
from engine.domain.travel import Connection
from engine.roads.cut_off import loose_line_warnings
from engine.roads.road_travel import RoadTravel
from engine.roads.search.approaches import WayFinder
from engine.roads.search.labels import Workers
from engine.roads.search.matrix import measure
from engine.roads.search.network import network_from_roads, network_key
from engine.roads.search.queries import Space
from engine.roads.search.snapping import FAR_METRES, TOO_FAR_METRES, Finder, snap
from engine.roads.search.street_matching import drives_along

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
    places, finder = [depot, *points, *home], Finder(network, roads.vertices)
    snapped = snap(network, finder, np.array([_standing_point(place) for place in places], float))
    if snapped is None:
        remedy = tr("Check the truck's weight and height and the closed streets, or choose other roads.")
        raise InputError(tr("This truck cannot make a round trip on any of these roads."), remedy, roads.name)
    spots, usable = snapped
    gaps = spots.gap.tolist()
    _check_on_roads(roads, gaps, len(points))
    lines = {index: line for index, place in enumerate(places) if (line := _driven_line(place)) is not None}
    drives = dict(zip(lines, drives_along(network, finder, usable, list(lines.values())), strict=True))

    ways = WayFinder(network, usable, keep_heading=rules.u_turns == "avoid")
    kept, unserved, far, wrong_side = [], [], [], []
    for index, (place, edge, offset) in enumerate(
        zip(places, spots.edge.tolist(), spots.offset.tolist(), strict=True)
    ):
        is_yard, kerb = not 0 < index <= len(points), _SIDES[rules.kerb]
        if index in drives and place.street:
            possible = [drive for drive in drives[index] if drive]
            if not possible:
                unserved.append(Unserved(place, tr("A truck cannot drive along it and come back.")))
                continue
            ways.add_street(possible[:1] if place.street.one_way else possible)
            if drives[index][0] is None:
                lines[index] = lines[index][::-1]
                places[index] = replace(
                    place, street=replace(place.street, geometry=place.street.geometry[::-1])
                )
        elif gaps[index] > TOO_FAR_METRES:
            unserved.append(Unserved(place, _too_far(gaps[index])))
            continue
        elif is_yard:
            ways.add_yard(edge, offset)
        elif not kerb or place.street:
            ways.add_bin(edge, offset)
        elif not ways.add_bin_at_kerb(edge, offset, along=spots.side[index] != -kerb) and spots.side[index]:
            wrong_side.append(place)
        kept.append(index)
        if gaps[index] > FAR_METRES and index not in drives:
            far.append((place.label if is_yard else _named(place), gaps[index]))

    approaches, found = ways.result()
    space = Space(network.hierarchy, network.moves, approaches)
    by_way = np.array(kept)[np.minimum(np.arange(len(found.other)), found.other)]
    ends = np.stack([spots.position] * 2, axis=1)
    for index, line in lines.items():
        ends[index], spots.position[index] = line[[0, -1]], (places[index].lon, places[index].lat)
    ends = np.concatenate([ends[kept], ends[by_way[len(kept) :], ::-1]])
    travel = RoadTravel(
        roads=roads,
        edges=network.edges,
        space=space,
        ways=found,
        tables=measure(space, found, network_key(roads, rules), Workers(progress, threads)),
        spots=spots.position[kept],
        entries=ends[:, 0],
        exits=ends[:, 1],
        is_yard=(by_way == 0) | (by_way > len(points)),
        is_street=np.isin(by_way, list(lines)),
        threads=threads,
    )
    served = tuple(places[index] for index in kept if 0 < index <= len(points))
    loose = loose_line_warnings(roads, network.edges, usable)
    return Connection(
        travel, served, tuple(unserved), (*loose, *_far_warnings(far), *_side_warnings(wrong_side))
    )


def _standing_point(place: Point) -> tuple[float, float]:
    street = place.street
    return street.geometry[0] if street and street.walked and street.geometry else (place.lon, place.lat)


def _driven_line(place: Point) -> Floats | None:
    street = place.street
    return np.array(street.geometry, float) if street and street.geometry and not street.walked else None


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
    if (furthest := max(gaps[1 + count :], default=0.0)) > TOO_FAR_METRES:
        cause = tr(
            "The garage is {distance} from any road that a truck can use.", distance=format_distance(furthest)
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
