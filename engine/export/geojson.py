"""A plan as one GeoJSON layer. Its keys are the same in every language; distances are in metres."""

import json
from collections.abc import Iterator
from typing import Any

from engine.base.units import format_clock
from engine.domain.point import Point
from engine.export import wording
from engine.export.itinerary import Itinerary, Trip
from engine.export.plain_text import plain, printable

Feature = dict[str, Any]


def plan_geojson(itinerary: Itinerary) -> bytes:
    problem = itinerary.problem
    collection = {
        "type": "FeatureCollection",
        "name": plain(problem.name),
        "plan": itinerary.result.plan.key,
        "date": problem.date.isoformat() if problem.date else None,
        "unit": problem.unit,
        "attribution": wording.credit(problem),
        "features": list(_features(itinerary)),
    }
    return json.dumps(collection, ensure_ascii=False).encode()


def _features(itinerary: Itinerary) -> Iterator[Feature]:
    problem = itinerary.problem
    for trip in itinerary.trips:
        yield _trip(trip, problem.travel.kind)
        for stop in trip.stops:
            yield _place(
                "stop",
                stop.point,
                truck=trip.truck,
                trip=trip.number,
                stop=stop.number,
                arrival=wording.arrival(stop),
                amount=stop.amount,
                load=stop.load,
                overflow_probability=stop.fill_chance,
                u_turn=stop.u_turn,
            )
    for yard in itinerary.yards:
        yield _place("depot" if yard.kind == "site" else yard.kind, yard.point)
    for entry in itinerary.unserved:
        yield _place("unserved", entry.point, reason=plain(entry.reason))


def _trip(trip: Trip, distances: str) -> Feature:
    properties = {
        "kind": "trip",
        "truck": trip.truck,
        "trip": trip.number,
        "distance": trip.measures.distance,
        "distances_from": distances,
        "load": trip.measures.load,
        "overflow_probability": trip.measures.overflow_probability,
        "start": format_clock(trip.times.start) if trip.times else None,
        "end": format_clock(trip.times.end) if trip.times else None,
        "stroke": trip.colour,
    }
    return _feature("LineString", trip.line.round(7).tolist(), properties)


def _place(kind: str, point: Point, **more: object) -> Feature:
    texts = {name: printable(getattr(point, name)) for name in ("id", "name", "address", "notes")}
    return _feature("Point", [point.lon, point.lat], {"kind": kind, **texts, **more})


def _feature(shape: str, coordinates: list[Any], properties: dict[str, Any]) -> Feature:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
