"""The report's two maps of a whole plan: as planned, and on a bad day."""

import numpy as np
from reportlab.platypus import Flowable, KeepTogether

from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.base.units import format_distance
from engine.evaluation.replay import Replay, amounts_on, replay
from engine.export.itinerary import Itinerary
from engine.export.pdf.document import INK, MUTED, WIDTH, section, text
from engine.export.pdf.map_drawing import Map, Stroke, outline
from engine.export.pdf.map_labels import Labels
from engine.export.pdf.map_view import View
from engine.export.pdf.trip_maps import label_yards
from engine.export.trip import Trip

_ALONE, _AROUND_A_MAP = 440.0, 61.0
"""The height of a single map, and the room that each of two on a page leaves for its words."""
_MOST_LABELLED = 40


def plan_maps(itinerary: Itinerary, page: float, progress: Progress) -> list[Flowable]:
    problem, trips = itinerary.problem, itinerary.trips
    day = replay(problem, itinerary.result.plan, amounts_on(itinerary.comparison, itinerary.result, "bad"))
    positions = np.vstack([problem.travel.spots, *(trip.line for trip in trips)])
    view = View.around(positions, WIDTH, page / 2 - _AROUND_A_MAP if day.detours else _ALONE)
    width = 1.4 if len(problem.points) <= 200 else 0.7
    strokes = [stroke for trip in trips for stroke in _strokes(view, trip, width)]
    planned = _planned(itinerary, day, view, strokes)
    return [planned, _bad_day(itinerary, day, view, strokes, progress)] if day.detours else [planned]


def _strokes(view: View, trip: Trip, width: float) -> list[Stroke]:
    dots = np.array([task.spot for task in trip.tasks if not task.work]).reshape(-1, 2)
    collected = [outline(view, task.work.line, trip.colour, 2 * width) for task in trip.tasks if task.work]
    drive = outline(view, trip.line, trip.colour, 0.4 if collected else width)
    return [drive, *collected, Stroke(dots[:0], trip.colour, width, view.project(dots))]


def _planned(itinerary: Itinerary, day: Replay, view: View, strokes: list[Stroke]) -> Flowable:
    labels, problem = _labels(itinerary, view), itinerary.problem
    caption = tr(
        "{distance} as planned.",
        distance=format_distance(itinerary.result.measures.planned_distance, problem.unit),
    )
    if any(trip.has_streets for trip in itinerary.trips):
        caption += " " + tr("Thick lines are collected; thin ones are only driven.")
    if not day.detours:
        caption += " " + tr("Even on a bad day, one in twenty, no truck fills up.")
    if len(itinerary.trips) <= _MOST_LABELLED and not problem.is_benchmark:
        for trip in itinerary.trips:
            _label_trip(itinerary, trip, labels, view)
        caption += " " + tr("A label gives the truck and its trip: 2.1 is the first trip of truck 2.")
    return _figure(tr("Planned routes"), caption, Map(itinerary, view, strokes, labels))


def _label_trip(itinerary: Itinerary, trip: Trip, labels: Labels, view: View) -> None:
    """At the stop farthest from the site that has room, where trips are most apart."""
    spots = view.project(np.array([task.spot for task in trip.tasks]))
    site = view.project(itinerary.problem.travel.spots[trip.site.node])
    for spot in spots[np.argsort(-np.hypot(*(spots - site).T))]:
        if labels.add_badge(f"{trip.truck}.{trip.number}", spot, "stop", must=True):
            return


def _bad_day(
    itinerary: Itinerary, day: Replay, view: View, strokes: list[Stroke], progress: Progress
) -> Flowable:
    problem = itinerary.problem
    distance = format_distance(day.final_distance, problem.unit)
    labels, detours = _labels(itinerary, view), []
    for detour in day.detours:
        progress.check()
        node = problem.node_of[detour.stop]
        detours.append(outline(view, problem.travel.legs(detour.ways[:2])[0].line, INK, 1.2, dashed=True))
        if len(day.detours) <= _MOST_LABELLED:
            labels.add_badge("▲", view.project(problem.travel.spots[node]), "fill", must=True)
    caption = trn(
        "{distance} with {count} detour. A dashed line leads from where the truck fills up to the site.",
        "{distance} with {count} detours. Dashed lines lead from where trucks fill up to the site.",
        sum(detour.count for detour in day.detours),
        distance=distance,
    )
    return _figure(tr("A bad day, one in twenty"), caption, Map(itinerary, view, strokes + detours, labels))


def _labels(itinerary: Itinerary, view: View) -> Labels:
    labels = Labels(view, view.project(itinerary.problem.travel.spots))
    label_yards(itinerary, labels, view, itinerary.yards)
    return labels


def _figure(heading: str, caption: str, drawing: Map) -> Flowable:
    return KeepTogether([section(heading), text(caption, 8.5, colour=MUTED, spaceAfter=5), drawing])
