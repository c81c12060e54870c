"""A trip's maps: of the whole drive, of the part that is collected, and closer where stops crowd."""

from collections.abc import Iterator
from itertools import compress, groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from engine.base.arrays import Floats
from engine.base.i18n import tr
from engine.export.itinerary import Itinerary
from engine.export.pdf.document import WIDTH
from engine.export.pdf.lanes import length_along, points_along
from engine.export.pdf.map_drawing import Map, course, outline
from engine.export.pdf.map_labels import Labels, Look
from engine.export.pdf.map_view import View
from engine.export.plain_text import plain
from engine.export.trip import Move, Task, Trip, Yard
from engine.export.wording import yard_name

_DETAIL_HEIGHT, _SMALL_DETAIL_HEIGHT = 312.0, 196.0
"""Two detail maps fill a page, or three small ones."""
_MOST_ON_A_MAP = 45
_LEAST_HEIGHT = 187.0
_CROWDED, _CROWDED_IN_DETAIL, _CROWDED_STREETS = 20.0, 13.0, 34.0
"""Stops closer than this on paper, in points, hide the streets between them."""
_CLOSE_ENOUGH = 2.5
"""Metres in a point at which single houses show, so that going closer gains nothing."""
BETWEEN_MAPS = 6.0


class Detail(NamedTuple):
    tasks: list[Task]
    map: Map


def trip_maps(itinerary: Itinerary, trip: Trip, height: float) -> tuple[Map, list[Detail]]:
    """The overview and the details. Each task has its number on at least one of them."""
    view = View.around(np.vstack([trip.line, _extent(trip.tasks)]), WIDTH, height)
    drawing = _Drawing(itinerary, trip, view, trip.tasks)
    crowds = _crowds(view, trip.tasks)
    hidden = {task for crowd in crowds for task in crowd}
    no_room = [task for task in trip.tasks if task not in hidden and not drawing.number(task)]
    details = [detail for tasks in (*crowds, no_room) for detail in _details(itinerary, trip, tasks, view)]
    details.sort(key=lambda detail: detail.tasks[0].first)
    # In a crowd, a few numbers show the way and tie each detail map to the overview.
    ends = {detail.tasks[end] for detail in details for end in (0, -1)}
    for task in sorted(hidden, key=lambda task: (task not in ends, task.first)):
        if task in ends or task.first % 10 == 0 or len(hidden) <= _MOST_ON_A_MAP / 2:
            drawing.number(task)
    return drawing.finished(), details


def working_maps(itinerary: Itinerary, trip: Trip, tasks: list[Task], height: float) -> list[list[Map]]:
    """Rows of maps that show a run of tasks as closely as the room allows: one map, or two in turn."""
    whole, price_of_a_map = _Part(tasks, _with_drives(tasks), WIDTH, height), len(tasks) / 12
    cuts = range(2, len(tasks) - 1, max(len(tasks) // 20, 1)) if whole.crowding > price_of_a_map else ()
    pairs = [pair for cut in cuts for pair in _pairs(tasks[:cut], tasks[cut:], height)]
    best = min([[whole], *pairs], key=lambda parts: sum(part.crowding + price_of_a_map for part in parts))
    maps = []
    for part in best:
        drawing = _Drawing(itinerary, trip, part.view, part.tasks)
        first = {part.tasks[0], part.tasks[-1], *trip.likely_fills}
        for task in sorted(part.tasks, key=lambda task: (task not in first, task.first % 5 > 0)):
            drawing.number(task, must=True)
        maps.append(drawing.finished())
    return [maps] if maps[0].width < WIDTH else [[each] for each in maps]


class _Part:
    """Some tasks on a map of one size."""

    def __init__(self, tasks: list[Task], extent: Floats, width: float, height: float) -> None:
        self.tasks, self.view = tasks, View.around(extent, width, height)
        # A street's number lies on its line and hides it, so streets need more room than bins.
        gap = _CROWDED_STREETS if any(task.work for task in tasks) else _CROWDED
        self.crowding = float(np.maximum(1 - _gaps(self.view, tasks) / gap, 0).sum())


def _pairs(first: list[Task], second: list[Task], height: float) -> Iterator[list[_Part]]:
    """Two maps side by side, or one above the other."""
    one, other = (first, _with_drives(first)), (second, _with_drives(second))
    half, room = (WIDTH - BETWEEN_MAPS) / 2, height - BETWEEN_MAPS
    yield [_Part(*one, half, height), _Part(*other, half, height)]
    for share in (0.5, 0.38, 0.62):
        if min(share, 1 - share) * room >= _LEAST_HEIGHT:
            yield [_Part(*one, WIDTH, share * room), _Part(*other, WIDTH, (1 - share) * room)]


def label_yards(itinerary: Itinerary, labels: Labels, view: View, yards: list[Yard]) -> None:
    """Mark those that are on the map."""
    for yard in yards:
        spot = view.project(itinerary.problem.travel.spots[yard.node])
        if view.holds(spot, 16):
            labels.add_badge(yard_name(itinerary.problem, yard), spot, "base", must=True)


class _Drawing:
    """A map of some tasks, with the drives to and from them. The rest of the trip is faint."""

    def __init__(self, itinerary: Itinerary, trip: Trip, view: View, tasks: list[Task]) -> None:
        self._itinerary, self._trip, self._view = itinerary, trip, view
        first, last = trip.tasks.index(tasks[0]), trip.tasks.index(tasks[-1])
        self._before, self._after = trip.tasks[:first], trip.tasks[last + 1 :]
        self._ends = tasks[0], tasks[-1]
        self._way_in = tasks[0].approach
        self._way_out = self._after[0].approach if self._after else trip.endings[0].approach
        self._moves = [move for task in trip.tasks[first : last + 1] for move in task.moves] + self._way_out
        if not self._after:
            self._moves += [move for ending in trip.endings[1:] for move in ending.approach]
        dots = np.array([task.spot for task in tasks if not task.work]).reshape(-1, 2)
        self._strokes = course(view, self._moves, trip.colour, dots, streets=trip.has_streets)
        self._lanes = {
            id(move): stroke.line for move, stroke in zip(self._moves, self._strokes, strict=False)
        }
        self._labels = Labels(view, view.project(dots), [stroke.line for stroke in self._strokes])
        label_yards(itinerary, self._labels, view, trip.yards)

    def number(self, task: Task, *, must: bool = False) -> bool:
        fills = task in self._trip.likely_fills
        words = f"{task.label}{'▲' * fills}{'↶' * task.u_turn}"
        look: Look = "fill" if fills else "stop"
        spot = self._view.project(task.spot)
        if task.work and len(lane := self._lanes[id(task.work)]):
            length = length_along(lane)
            if task.work.kind == "collect" and self._labels.add_badge_on(words, lane, look):
                return True
            spot = points_along(
                lane, np.array([length if task.work.kind == "walk" else min(length / 2, 12)])
            )[0]
        placed = self._labels.add_badge(words, spot, look, must=must)
        return placed or (must and self._labels.add_far_badge(words, spot, look))

    def finished(self) -> Map:
        trip, problem = self._trip, self._itinerary.problem
        origin = self._before[-1].label if self._before else yard_name(problem, trip.start)
        goal = self._after[0].label if self._after else yard_name(problem, trip.site)
        first, last = self._ends
        way_in = [first.spot[None], *(move.line[::-1] for move in self._way_in[::-1])]
        way_out = [last.extent[-1:], *(move.line for move in self._way_out)]
        self._label_way(tr("From {place}", place=origin), way_in, to_a_yard=not self._before)
        self._label_way(tr("To {place}", place=goal), way_out, to_a_yard=not self._after)
        self._name_streets()
        faint = [outline(self._view, trip.line, "#7d878e", 0.6, dashed=True)] * bool(
            self._before or self._after
        )
        return Map(self._itinerary, self._view, faint + self._strokes, self._labels)

    def _label_way(self, words: str, lines: list[Floats], *, to_a_yard: bool) -> None:
        """Say where a drive leads, at its end or where it leaves the map for good. Yards have labels."""
        points = self._view.project(np.vstack(lines))
        if not (to_a_yard and self._view.holds(points[-1], 16)):
            marks = points_along(points, np.linspace(0, length_along(points), 4000))
            inside = marks[self._view.holds(marks, 20)]
            for spot in inside[:: -max(len(inside) // 8, 1)]:
                if self._labels.add_badge(words, spot, "edge", must=True):
                    return

    def _name_streets(self) -> None:
        """Name each street that is driven, once, on the longest stretch that has room."""
        view, stretches = self._view, []
        for street, run in groupby(self._moves, key=lambda move: move.street):
            moves: list[Move] = list(run)
            if street:
                line = shapely.LineString(view.project(np.vstack([move.line for move in moves])))
                shown = shapely.clip_by_rect(line.simplify(2.5, preserve_topology=False), 0, 0, *view.size)
                for part in shapely.get_parts(shown):
                    stretches += [(street, *ends) for ends in pairwise(shapely.get_coordinates(part))]
        stretches.sort(key=lambda found: -np.hypot(*(found[2] - found[1])))
        named: set[str] = set()
        for street, start, end in stretches:
            if street not in named and self._labels.add_street_name(plain(street, 45), start, end):
                named.add(street)


def _extent(tasks: list[Task]) -> Floats:
    return np.vstack([task.extent for task in tasks])


def _with_drives(tasks: list[Task]) -> Floats:
    """Their extent, and that of the drives between them."""
    return np.vstack([_extent(tasks), *(move.line for task in tasks[1:] for move in task.approach)])


def _points(view: View, tasks: list[Task]) -> Floats:
    return np.asarray(shapely.points(view.project(np.array([task.spot for task in tasks]).reshape(-1, 2))))


def _gaps(view: View, tasks: list[Task]) -> Floats:
    """For each task, the points on paper to the nearest that begins elsewhere."""
    points, gaps = _points(view, tasks), np.full(len(tasks), np.inf)
    (found, _), nearest = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    gaps[found] = nearest
    return gaps


def _crowded(view: View, tasks: list[Task], gap: float) -> list[Task]:
    """Those with a neighbour within `gap`, unless the view is already as close as is useful."""
    return [] if view.metres_in_a_point <= _CLOSE_ENOUGH else list(compress(tasks, _gaps(view, tasks) < gap))


def _crowds(view: View, tasks: list[Task]) -> list[list[Task]]:
    """The clusters of tasks that are too tight to follow in this view."""
    tasks = _crowded(view, tasks, _CROWDED)
    points = _points(view, tasks)
    areas = shapely.get_parts(shapely.union_all(shapely.buffer(points, 1.5 * _CROWDED, quad_segs=2)))
    crowds = (list(compress(tasks, shapely.contains(area, points))) for area in areas)
    return [crowd for crowd in crowds if len(crowd) > 3]


def _details(itinerary: Itinerary, trip: Trip, tasks: list[Task], overview: View) -> list[Detail]:
    """Cut the tasks, in driving order, into runs that each fit a map."""
    details = []
    while tasks:
        maps_left = -(-len(tasks) // _MOST_ON_A_MAP)
        count = -(-len(tasks) // maps_left)
        while not (detail := _detail(itinerary, trip, tasks[:count], overview)):
            count = _shorter_run(tasks[:count])
        details.append(detail)
        tasks = tasks[count:]
    return details


def _detail(itinerary: Itinerary, trip: Trip, core: list[Task], overview: View) -> Detail | None:
    """A closer map that numbers all of `core`, if they fit one. A single task always does."""
    view = View.around(_extent(core), WIDTH, _DETAIL_HEIGHT if len(core) > 8 else _SMALL_DETAIL_HEIGHT)
    if len(core) > 1 and view.metres_in_a_point > max(overview.metres_in_a_point / 1.5, _CLOSE_ENOUGH):
        return None
    if len(core) > 3 and len(_crowded(view, core, _CROWDED_IN_DETAIL)) > 0.5 * len(core):
        return None
    between = trip.tasks[trip.tasks.index(core[0]) : trip.tasks.index(core[-1]) + 1]
    tasks = [task for task in between if view.holds(view.project(task.spot), 20)]
    drawing = _Drawing(itinerary, trip, view, tasks)
    if not all(drawing.number(task) for task in tasks) and len(core) > 1:
        return None
    return Detail(tasks, drawing.finished())


def _shorter_run(tasks: list[Task]) -> int:
    """Where to cut a run that is too long for one map: at its widest gap, not too near either end."""
    gaps = np.hypot(*np.diff([task.spot for task in tasks], axis=0).T)
    first, last = len(gaps) // 3, len(gaps) - len(gaps) // 5
    return last - int(np.argmax(gaps[first:last][::-1]))
