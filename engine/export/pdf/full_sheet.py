"""A trip at length: its maps, every stop with its amounts, each turn, and QR codes."""

from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, Spacer

from engine.base.i18n import tr
from engine.base.units import format_amount, format_distance
from engine.export import wording
from engine.export.itinerary import Itinerary, TruckDay
from engine.export.navigation import navigation_links
from engine.export.pdf.crew_boxes import crew_boxes
from engine.export.pdf.directions import directions
from engine.export.pdf.document import (
    MUTED,
    WIDTH,
    RunningHead,
    key_figures,
    notice,
    section,
    text,
    title,
)
from engine.export.pdf.qr_codes import qr_codes
from engine.export.pdf.stop_list import stop_list
from engine.export.pdf.trip_maps import trip_maps
from engine.export.plain_text import joined
from engine.export.trip import Trip

_OVERVIEW_HEIGHT = 465.0
_AROUND_OVERVIEW = 150.0
"""The room that a trip's heading, its boxes and its map's legend need."""


def full_trip(itinerary: Itinerary, truck: TruckDay, trip: Trip, page: float) -> list[Flowable]:
    """`page` is the height of a page. The first trip opens with the day in figures."""
    story = _opening(itinerary, truck) if trip.number == 1 else []
    opening = sum(part.wrap(WIDTH, page)[1] + part.getSpaceBefore() + part.getSpaceAfter() for part in story)
    return story + _trip(itinerary, truck, trip, min(page - _AROUND_OVERVIEW - opening, _OVERVIEW_HEIGHT))


def _opening(itinerary: Itinerary, truck: TruckDay) -> list[Flowable]:
    problem = itinerary.problem
    figures = [
        *wording.work_figures(truck.trips),
        (tr("Distance"), format_distance(truck.distance)),
        (tr("Expected"), format_amount(truck.load, problem.unit)),
        (tr("Capacity per trip"), format_amount(truck.capacity, problem.unit)),
        (tr("Working hours"), wording.hours(truck.trips)),
    ]
    story = [
        title(truck.label),
        text(joined(tr("Route sheet"), wording.heading(itinerary)), 10, colour=MUTED),
        key_figures([figure for figure in figures if figure[1]]),
    ]
    if rough := wording.distance_notice(problem):
        story.append(notice("", lead=rough))
    return [*story, notice(wording.when_full(problem), lead=tr("If the truck is full") + ":")]


def _trip(itinerary: Itinerary, truck: TruckDay, trip: Trip, map_height: float) -> list[Flowable]:
    problem, name = itinerary.problem, wording.trip_name(truck, trip)
    overview, details = trip_maps(itinerary, trip, map_height)
    legend = joined(
        tr("Stops without a number are on the detail maps.") if details else "",
        wording.legend(trip, in_parts=False),
    )
    story = [
        RunningHead(name),
        text(name, 16, bold=True, spaceBefore=12, spaceAfter=2),
        text(wording.trip_summary(problem, trip), 10.5, spaceAfter=2),
        text(wording.fill_outlook(trip), 10.5, bold=bool(trip.likely_fills), spaceAfter=2),
        text(wording.where_to_unload(problem, trip), 9.5, most=1500, spaceAfter=3),
        crew_boxes(problem, crew=trip.number == 1),
        Spacer(0, 7),
        overview,
        text(legend, 7.5, colour=MUTED),
        *_part(tr("Stops in order"), 150),
        stop_list(itinerary, trip),
    ]
    for detail in details:
        caption = section(joined(tr("Detail map"), wording.stops_name(detail.tasks)))
        story.append(KeepTogether([caption, detail.map]))
    if problem.travel.kind == "roads":
        story += [*_part(tr("Street by street"), 130), directions(problem, trip)]
    advice = tr("Scan the codes in order. Each leads from where you are to the next few stops.")
    return [
        *story,
        *_part(tr("Navigate with a phone"), 205),
        text(f"{advice} {wording.navigation_caution()}", 8.5, colour=MUTED),
        Spacer(0, 2),
        qr_codes(navigation_links(problem, trip)),
    ]


def _part(words: str, room: float) -> list[Flowable]:
    """A heading, on a new page unless there is `room` for it and the start of what follows."""
    return [CondPageBreak(room), section(words)]
