"""A truck's day for a navigation device: its stops as waypoints, and a track for each trip."""

from gpxpy.gpx import GPX, GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

from engine.domain.point import Point
from engine.export import wording
from engine.export.itinerary import Itinerary, TruckDay
from engine.export.plain_text import joined, plain


def truck_gpx(itinerary: Itinerary, truck: TruckDay) -> bytes:
    problem = itinerary.problem
    gpx = GPX()
    gpx.creator = "Coleta"
    gpx.name = joined(truck.label, wording.heading(itinerary))
    gpx.description = joined(wording.distance_notice(problem), wording.credit(problem))
    visited = {yard.node for trip in truck.trips for yard in trip.yards}
    for yard in itinerary.yards:
        if yard.kind == "site" or yard.node in visited:
            gpx.waypoints.append(_waypoint(yard.point, wording.yard_title(problem, yard)))
    for trip in truck.trips:
        for stop in trip.stops:
            name = f"{trip.number}.{stop.number} {plain(stop.point.label)}"
            remarks = joined(wording.arrival(stop), wording.stop_flags(trip, stop))
            gpx.waypoints.append(_waypoint(stop.point, name, remarks))
        track = GPXTrack(name=joined(truck.label, wording.trip_name(truck, trip)), number=trip.number)
        points = [GPXTrackPoint(lat, lon) for lon, lat in trip.line.round(7).tolist()]
        track.segments.append(GPXTrackSegment(points))
        gpx.tracks.append(track)
    return gpx.to_xml(version="1.1").encode()


def _waypoint(point: Point, name: str, remarks: str = "") -> GPXWaypoint:
    description = joined(plain(point.address), plain(point.notes), remarks)
    return GPXWaypoint(point.lat, point.lon, name=name, description=description or None)
