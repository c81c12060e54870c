"""One HTML file with the map and every stop. It holds Leaflet and the streets, so it opens offline."""

from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from xstatic.pkg import leaflet

import resources
from engine.base.i18n import format_number, language, tr
from engine.base.units import format_clock
from engine.domain.plan_names import plan_title
from engine.evaluation.columns import columns
from engine.export import wording
from engine.export.itinerary import Itinerary
from engine.export.navigation import navigation_links
from engine.export.plain_text import printable

_MOST_STREETS = 80_000
_MARGIN_DEGREES = 0.02


def plan_page(itinerary: Itinerary) -> bytes:
    problem = itinerary.problem
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(resources.FOLDER / "export"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(
        printable=printable, clock=format_clock, number=format_number, plan_title=plan_title
    )
    page = templates.get_template("page.html").render(
        itinerary=itinerary,
        problem=problem,
        wording=wording,
        navigation_links=navigation_links,
        columns=columns(itinerary.comparison),
        language=language().replace("_", "-"),
        texts=_texts(),
        drawing=_drawing(itinerary),
        leaflet_script=Path(leaflet.BASE_DIR, "leaflet.js").read_text(encoding="utf-8"),
        leaflet_style=Path(leaflet.BASE_DIR, "leaflet.css").read_text(encoding="utf-8"),
    )
    return page.encode(errors="replace")


def _texts() -> dict[str, str]:
    return {
        "title": tr("Routes"),
        "stop": tr("Stop and notes"),
        "arrival": tr("Arrival"),
        "load": tr("Running load"),
        "break": tr("Break"),
        "full": tr("If the truck is full"),
        "navigate": tr("Navigate with a phone"),
        "unserved": tr("Not served"),
        "warnings": tr("Warnings"),
        "comparison": tr("Comparison"),
    }


def _drawing(itinerary: Itinerary) -> dict[str, Any]:
    """What the page's script draws, with positions as (lat, lon)."""
    problem = itinerary.problem
    spots = problem.travel.spots
    low, high = spots.min(axis=0) - _MARGIN_DEGREES, spots.max(axis=0) + _MARGIN_DEGREES
    vertices, owners = itinerary.backdrop.within(low, high, tolerance=2e-5, most=_MOST_STREETS)
    streets = np.split(vertices[:, ::-1].round(5), np.flatnonzero(np.diff(owners)) + 1) if len(owners) else []
    return {
        "credit": wording.credit(problem),
        "streets": [street.tolist() for street in streets],
        "bases": [
            {"name": wording.yard_name(problem, yard), "at": [yard.point.lat, yard.point.lon]}
            for yard in itinerary.yards
        ],
        "trips": [
            {
                "colour": trip.colour,
                "line": trip.line[:, ::-1].round(6).tolist(),
                "stops": [[stop.point.lat, stop.point.lon] for stop in trip.stops],
            }
            for trip in itinerary.trips
        ],
    }
