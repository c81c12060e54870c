"""A truck's day for a navigation device: its stops as waypoints, and a track for each trip.

A track begins a new segment wherever the truck changes between driving and collecting.
"""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from gpxpy.gpx import GPX, GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.export import wording
from engine.export.itinerary import Itinerary, TruckDay
from engine.export.plain_text import joined, plain
from engine.export.trip import Task, Trip


def truck_gpx(itinerary: Itinerary, truck: TruckDay) -> bytes:
    problem = itinerary.problem
    gpx = GPX()
    gpx.creator = "Coleta"
    gpx.name = joined(truck.label, wording.heading(itinerary))
    gpx.description = joined(wording.distance_notice(problem), wording.credit(problem))
    visited = {yard.node for trip in truck.trips for yard in trip.yards}
    for yard in itinerary.yards:
        if yard.kind == "site" or yard.node in visited:
            gpx.waypoints.append(
                _waypoint(yard.point, wording.yard_title(problem, yard), wording.opening_hours(yard.point))
            )
    for trip in truck.trips:
        gpx.waypoints += (point for task in trip.tasks for point in _task(itinerary, trip, task))
        track = GPXTrack(name=joined(truck.label, wording.trip_name(truck, trip)), number=trip.number)
        track.description = _outline(problem, trip)
        driven = (move for move in trip.moves if move.kind != "walk")
        for _, moves in groupby(driven, lambda move: move.kind):
            line = np.vstack([move.line for move in moves]).round(7).tolist()
            track.segments.append(
                GPXTrackSegment([GPXTrackPoint(lat, lon) for (lon, lat), _ in groupby(line)])
            )
        gpx.tracks.append(track)
    return gpx.to_xml(version="1.1").encode()


def _outline(problem: Problem, trip: Trip) -> str:
    """Where a trip begins and ends, and its break."""
    events = [wording.leaving(problem, trip), *wording.endings(problem, trip)]
    if trip.break_after is not None:
        events.insert(1 + max(trip.break_after - len(trip.tasks), 0), wording.pause(trip))
    return "\n".join(f"{time} {words}".strip() for words, time in events)


def _task(itinerary: Itinerary, trip: Trip, task: Task) -> Iterator[GPXWaypoint]:
    """A street's waypoint lies where collecting begins."""
    time = wording.clock(task.stops[0].arrival)
    if task.work:
        lon, lat = task.spot.tolist()
        start = Point("", lat=lat, lon=lon, notes=wording.notes_of(task))
        name = f"{trip.number}.{task.first} {wording.street_order(task)}"
        yield _waypoint(start, name, joined(time, wording.task_flags(itinerary, trip, task)))
        return
    for number, stop in zip(task.numbers, task.stops, strict=True):
        name, where = wording.stop_label(itinerary, task, stop)
        remarks = joined(
            "" if stop.point.address else where, time, wording.task_flags(itinerary, trip, task, stop)
        )
        yield _waypoint(stop.point, f"{trip.number}.{number} {name}", remarks)


def _waypoint(point: Point, name: str, remarks: str = "") -> GPXWaypoint:
    description = joined(plain(point.address), plain(point.notes), remarks)
    return GPXWaypoint(point.lat, point.lon, name=name, description=description or None)
