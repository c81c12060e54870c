"""One HTML file with the map and every stop of every truck."""

from typing import Any

from engine.base.i18n import tr
from engine.evaluation.columns import columns
from engine.export.itinerary import Itinerary
from engine.export.navigation import navigation_links
from engine.export.web.rendering import base_map, drawn_moves, lat_lon, render

_MOST_STREETS = 80_000
_MARGIN_DEGREES = 0.02


def plan_page(itinerary: Itinerary) -> bytes:
    return render(
        "page.html",
        itinerary,
        navigation_links=navigation_links,
        columns=columns(itinerary.comparison),
        texts=_texts(),
        drawing=_drawing(itinerary),
    )


def _texts() -> dict[str, str]:
    return {
        "title": tr("Routes"),
        "stop": tr("Stop and notes"),
        "arrival": tr("Arrival"),
        "load": tr("Running load"),
        "full": tr("If the truck is full"),
        "navigate": tr("Navigate with a phone"),
        "unserved": tr("Not served"),
        "warnings": tr("Warnings"),
        "comparison": tr("Comparison"),
    }


def _drawing(itinerary: Itinerary) -> dict[str, Any]:
    spots = itinerary.problem.travel.spots
    trips = [
        {
            "colour": trip.colour,
            "moves": drawn_moves(trip.moves),
            "tasks": [[task.label, lat_lon(task.marker), bool(task.work)] for task in trip.tasks],
        }
        for trip in itinerary.trips
    ]
    return {
        **base_map(itinerary, spots, itinerary.yards, margin=_MARGIN_DEGREES, most=_MOST_STREETS),
        "trips": trips,
    }
