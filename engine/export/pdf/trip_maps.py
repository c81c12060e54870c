"""A trip's maps: one of the whole drive and, where its stops crowd, closer ones that number them all."""

from itertools import compress, groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from engine.base.arrays import Floats
from engine.export.itinerary import Itinerary, Stop, Trip, Yard
from engine.export.pdf.document import WIDTH
from engine.export.pdf.map_drawing import Map, Stroke
from engine.export.pdf.map_labels import Labels
from engine.export.pdf.map_view import View
from engine.export.plain_text import plain
from engine.export.wording import yard_name

_DETAIL_HEIGHT, _SMALL_DETAIL_HEIGHT = 338.0, 212.0
"""Two detail maps fill a page, or three small ones."""
_MOST_ON_A_MAP = 45
_CROWDED, _CROWDED_IN_DETAIL = 20.0, 13.0
"""Stops closer than this on paper, in points, hide the streets between them."""
_CLOSE_ENOUGH = 2.5
"""Metres in a point at which single houses show, so that going closer gains nothing."""


class Detail(NamedTuple):
    stops: list[Stop]
    map: Map


def trip_maps(itinerary: Itinerary, trip: Trip, height: float) -> tuple[Map, list[Detail]]:
    """The overview and the details. Each stop has its number on at least one of them."""
    drawer = _Drawer(itinerary, trip)
    view = View.around(np.vstack([trip.line, drawer.spots]), WIDTH, height)
    labels = drawer.new_labels(view)
    crowds = drawer.crowds(view)
    hidden = {stop.number for crowd in crowds for stop in crowd}
    apart = [stop for stop in trip.stops if stop.number not in hidden]
    no_room = [stop for stop in apart if not drawer.number(labels, view, stop)]
    details = [detail for stops in (*crowds, no_room) for detail in drawer.details(stops, view)]
    details.sort(key=lambda detail: detail.stops[0].number)
    # In a crowd, a few numbers show the way and tie each detail map to the overview.
    ends = {detail.stops[end].number for detail in details for end in (0, -1)}
    for number in sorted(hidden, key=lambda number: (number not in ends, number)):
        if number in ends or number % 10 == 0 or len(hidden) <= _MOST_ON_A_MAP / 2:
            drawer.number(labels, view, trip.stops[number - 1])
    drawer.name_streets(labels, view, range(len(trip.legs)))
    route = Stroke(trip.line, trip.colour, drawer.spots, 1.5, driven=True)
    return Map(itinerary, view, [route], labels), details


def label_yards(itinerary: Itinerary, labels: Labels, view: View, yards: list[Yard]) -> None:
    """Mark those that are on the map."""
    for yard in yards:
        spot = view.project(itinerary.problem.travel.spots[yard.node])
        if view.holds(spot, 16):
            labels.add_badge(yard_name(itinerary.problem, yard), spot, "base", must=True)


class _Drawer:
    def __init__(self, itinerary: Itinerary, trip: Trip) -> None:
        self._itinerary, self._trip = itinerary, trip
        self.spots: Floats = trip.spots

    def new_labels(self, view: View, stops: list[Stop] | None = None) -> Labels:
        """Labels that keep clear of the dots of `stops`, or of all."""
        dots = self.spots if stops is None else self._spots_of(stops)
        legs = range(len(self._trip.legs)) if stops is None else self._legs_of(stops)
        labels = Labels(view, view.project(dots), view.project(self._line(legs)))
        label_yards(self._itinerary, labels, view, self._trip.yards)
        return labels

    def number(self, labels: Labels, view: View, stop: Stop) -> bool:
        fills = stop in self._trip.likely_fills
        words = f"{stop.number}{'▲' * fills}{'↶' * stop.u_turn}"
        return labels.add_badge(words, view.project(self.spots[stop.number - 1]), "fill" if fills else "stop")

    def crowds(self, view: View) -> list[list[Stop]]:
        """The clusters of stops that are too tight to follow in this view."""
        stops = self._crowded(view, self._trip.stops, _CROWDED)
        points = shapely.points(view.project(self._spots_of(stops)))
        areas = shapely.get_parts(shapely.union_all(shapely.buffer(points, 1.5 * _CROWDED, quad_segs=2)))
        crowds = (list(compress(stops, shapely.contains(area, points))) for area in areas)
        return [crowd for crowd in crowds if len(crowd) > 3]

    def _crowded(self, view: View, stops: list[Stop], gap: float) -> list[Stop]:
        """Those with a neighbour within `gap`, unless the view is already as close as is useful."""
        if view.metres_in_a_point <= _CLOSE_ENOUGH:
            return []
        points = shapely.points(view.project(self._spots_of(stops)))
        (found, _), gaps = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
        return [stops[k] for k in np.unique(found[gaps < gap])]

    def details(self, stops: list[Stop], overview: View) -> list[Detail]:
        """Cut the stops, in driving order, into runs that each fit a map."""
        details = []
        while stops:
            maps_left = -(-len(stops) // _MOST_ON_A_MAP)
            count = -(-len(stops) // maps_left)
            while not (detail := self._detail(stops[:count], overview)):
                count = self._shorter_run(stops[:count])
            details.append(detail)
            stops = stops[count:]
        return details

    def name_streets(self, labels: Labels, view: View, legs: range) -> None:
        """Name each street that is driven, once, on the longest stretch that has room."""
        stretches = []
        for street, run in groupby(self._segments(view, legs), key=lambda pair: pair[0]):
            if street:
                segments = [segment for _, segment in run]
                line = shapely.LineString([segments[0][0], *(segment[1] for segment in segments)])
                shown = shapely.clip_by_rect(line.simplify(2.5, preserve_topology=False), 0, 0, *view.size)
                for part in shapely.get_parts(shown):
                    stretches += [(street, *ends) for ends in pairwise(shapely.get_coordinates(part))]
        named = set()
        for street, start, end in sorted(stretches, key=lambda found: -np.hypot(*(found[2] - found[1]))):
            if street not in named and labels.add_street_name(plain(street, 45), start, end):
                named.add(street)

    def _detail(self, core: list[Stop], overview: View) -> Detail | None:
        """A closer map that numbers all of `core`, if they fit one. A single stop always does."""
        view = View.around(
            self._spots_of(core), WIDTH, _DETAIL_HEIGHT if len(core) > 8 else _SMALL_DETAIL_HEIGHT
        )
        if view.metres_in_a_point > max(overview.metres_in_a_point / 1.5, _CLOSE_ENOUGH):
            return None
        if len(core) > 3 and len(self._crowded(view, core, _CROWDED_IN_DETAIL)) > 0.5 * len(core):
            return None
        between = self._trip.stops[core[0].number - 1 : core[-1].number]
        inside = view.holds(view.project(self._spots_of(between)), 20)
        stops = [stop for stop, shown in zip(between, inside, strict=True) if shown]
        labels = self.new_labels(view, stops)
        if not all(self.number(labels, view, stop) for stop in stops):
            return None
        trip, legs = self._trip, self._legs_of(stops)
        self.name_streets(labels, view, legs)
        strokes = [
            Stroke(trip.line, "#7d878e", width=0.9, dashed=True),
            Stroke(self._line(legs), trip.colour, self._spots_of(stops), driven=True),
        ]
        return Detail(stops, Map(self._itinerary, view, strokes, labels))

    def _shorter_run(self, stops: list[Stop]) -> int:
        """Where to cut a run that is too long for one map: at its widest gap, not too near either end."""
        gaps = np.hypot(*np.diff(self._spots_of(stops), axis=0).T)
        first, last = len(gaps) // 3, len(gaps) - len(gaps) // 5
        return last - int(np.argmax(gaps[first:last][::-1]))

    def _segments(self, view: View, legs: range) -> list[tuple[str, Floats]]:
        """Each straight piece of those legs, with the name of its street."""
        segments: list[tuple[str, Floats]] = []
        for leg in self._trip.legs[legs.start : legs.stop]:
            points = view.project(leg.line)
            lengths = np.hypot(*np.diff(points, axis=0).T)
            ends = np.cumsum([step.length for step in leg.steps])
            if leg.steps and lengths.any():
                middles = (lengths.cumsum() - lengths / 2) / lengths.sum() * ends[-1]
                steps = np.searchsorted(ends[:-1], middles)
                segments += [(leg.steps[step].street, points[k : k + 2]) for k, step in enumerate(steps)]
        return segments

    def _spots_of(self, stops: list[Stop]) -> Floats:
        return self.spots[[stop.number - 1 for stop in stops]]

    def _line(self, legs: range) -> Floats:
        return np.vstack([self._trip.legs[k].line for k in legs])

    @staticmethod
    def _legs_of(stops: list[Stop]) -> range:
        """From the leg that reaches the first stop to the one that leaves the last."""
        return range(stops[0].number - 1, stops[-1].number + 1)
