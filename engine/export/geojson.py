"""A plan as one GeoJSON layer. Its keys are the same in every language; distances are in metres."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from engine.base.units import format_clock
from engine.domain.point import Point
from engine.export import wording
from engine.export.itinerary import Itinerary
from engine.export.plain_text import plain, printable
from engine.export.trip import Trip

Feature = dict[str, Any]


def plan_geojson(itinerary: Itinerary) -> bytes:
    problem = itinerary.problem
    collection = {
        "type": "FeatureCollection",
        "name": plain(problem.name),
        "plan": itinerary.result.plan.key,
        "date": problem.date.isoformat() if problem.date else None,
        "unit": problem.unit,
        "cost": itinerary.result.measures.cost,
        "currency": printable(problem.rates.currency),
        "attribution": wording.credit(problem),
        "features": list(_features(itinerary)),
    }
    return json.dumps(collection, ensure_ascii=False).encode()


def _features(itinerary: Itinerary) -> Iterator[Feature]:
    problem = itinerary.problem
    for trip in itinerary.trips:
        yield _trip(trip, problem.travel.kind)
        yield from _stops(trip)
        if trip.has_streets:
            yield from _lines(trip)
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
        "starts_at": printable(trip.start.point.id),
        "unloads_at": printable(trip.site.point.id),
        "ends_at": printable(trip.endings[-1].yard.point.id),
        "fee": trip.fee,
        "break_start": format_clock(trip.times.pause[0]) if trip.times and trip.times.pause else None,
        "stroke": trip.colour,
        "stroke-width": 1 if trip.has_streets else 2,
    }
    return feature("LineString", trip.line.round(7).tolist(), properties)


def _stops(trip: Trip) -> Iterator[Feature]:
    numbered = ((task, *pair) for task in trip.tasks for pair in zip(task.numbers, task.stops, strict=True))
    for position, (task, number, stop) in enumerate(numbered, 1):
        yield _place(
            "stop",
            stop.point,
            truck=trip.truck,
            trip=trip.number,
            stop=position,
            number=number,
            road=task.road,
            arrival="" if stop.arrival is None else format_clock(stop.arrival),
            amount=stop.amount,
            parts=stop.part[1],
            load=stop.load,
            overflow_probability=stop.fill_chance,
            u_turn=stop.u_turn,
            site_when_full=printable(stop.site_when_full.point.id),
        )


def _lines(trip: Trip) -> Iterator[Feature]:
    """What is collected or walked, in its direction, to lie over the trip's thin line."""
    for task in trip.tasks:
        if task.work:
            street = task.stops[0].point.street
            properties = {
                "kind": task.work.kind,
                "truck": trip.truck,
                "trip": trip.number,
                "number": task.first,
                "name": task.road,
                "sector": printable(street.sector if street else ""),
                "directions": wording.street_order(task),
                "distance": task.work.length,
                "amount": task.amount,
                "stroke": trip.colour,
                "stroke-width": 4 if task.work.kind == "collect" else 2,
            }
            yield feature("LineString", task.work.line.round(7).tolist(), properties)


def _place(kind: str, point: Point, **more: object) -> Feature:
    texts = {name: printable(getattr(point, name)) for name in ("id", "name", "address", "notes")}
    return feature("Point", [point.lon, point.lat], {"kind": kind, **texts, **more})


def feature(shape: str, coordinates: Sequence[Any], properties: dict[str, Any]) -> Feature:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
