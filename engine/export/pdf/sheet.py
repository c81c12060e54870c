"""The PDF that one truck's crew takes along."""

from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, PageBreak, Spacer, Table

from engine.base.i18n import format_number, tr
from engine.base.progress import Progress
from engine.base.units import format_amount, format_distance
from engine.export import wording
from engine.export.itinerary import Itinerary, Trip, TruckDay
from engine.export.navigation import navigation_links
from engine.export.pdf.directions import directions
from engine.export.pdf.document import (
    HEIGHT,
    INK,
    MUTED,
    WIDTH,
    NextDocument,
    RunningHead,
    build_pdf,
    key_figures,
    notice,
    padding,
    section,
    text,
    title,
)
from engine.export.pdf.qr_codes import qr_codes
from engine.export.pdf.stop_list import stop_list
from engine.export.pdf.trip_maps import trip_maps
from engine.export.plain_text import joined

_OVERVIEW_HEIGHT = 465.0
_AROUND_OVERVIEW = 100.0
"""The room that a trip's heading and its map's legend need."""


def sheet_pdf(itinerary: Itinerary, truck: TruckDay, progress: Progress) -> bytes:
    """The day in figures and then, for each trip, its maps, stops, directions and QR codes."""
    return _pdf(itinerary, _day(itinerary, truck, progress), truck.label, progress)


def all_sheets_pdf(itinerary: Itinerary, progress: Progress) -> bytes:
    """Every truck's sheet in one file, page for page as in its own."""
    story: list[Flowable] = []
    for truck in itinerary.trucks:
        story += [PageBreak(), NextDocument(truck.label), *_day(itinerary, truck, progress)]
    return _pdf(itinerary, story[1:], tr("Route sheet"), progress)


def _day(itinerary: Itinerary, truck: TruckDay, progress: Progress) -> list[Flowable]:
    story = _opening(itinerary, truck)
    opening = sum(
        part.wrap(WIDTH, HEIGHT)[1] + part.getSpaceBefore() + part.getSpaceAfter() for part in story
    )
    for trip in truck.trips:
        progress.check()
        story += [PageBreak()] if trip.number > 1 else []
        room = HEIGHT - _AROUND_OVERVIEW - (opening if trip.number == 1 else 0)
        story += _trip(itinerary, truck, trip, min(room, _OVERVIEW_HEIGHT))
    return story


def _pdf(itinerary: Itinerary, story: list[Flowable], name: str, progress: Progress) -> bytes:
    problem = itinerary.problem
    foot = wording.credit(problem) or wording.distance_notice(problem)
    return build_pdf(story, name=name, heading=wording.heading(itinerary), foot=foot, progress=progress)


def _opening(itinerary: Itinerary, truck: TruckDay) -> list[Flowable]:
    problem = itinerary.problem
    figures = [
        (tr("Stops"), format_number(truck.stop_count)),
        (tr("Distance"), format_distance(truck.distance)),
        (tr("Expected"), format_amount(truck.load, problem.unit)),
        (tr("Capacity per trip"), format_amount(truck.capacity, problem.unit)),
        (tr("Working hours"), wording.hours(truck.trips)),
    ]
    story = [
        title(truck.label),
        text(joined(tr("Route sheet"), wording.heading(itinerary)), 10, colour=MUTED),
        key_figures([figure for figure in figures if figure[1]]),
        _blanks([tr("Driver"), tr("Number plate"), *([] if problem.date else [tr("Date")])]),
    ]
    if rough := wording.distance_notice(problem):
        story.append(notice("", lead=rough))
    return [*story, notice(wording.when_full(), lead=tr("If the truck is full") + ":")]


def _blanks(captions: list[str]) -> Table:
    """Lines for the crew to write on."""
    cells = [cell for caption in captions for cell in ("", text(caption, 7.5, colour=MUTED))][1:]
    width = (WIDTH - 14 * (len(captions) - 1)) / len(captions)
    lines = [("LINEBELOW", (k, 0), (k, 0), 0.5, INK) for k in range(0, len(cells), 2)]
    return Table([cells], ([14, width] * len(captions))[1:], 26, style=[*padding(0, 2), *lines], spaceAfter=3)


def _trip(itinerary: Itinerary, truck: TruckDay, trip: Trip, map_height: float) -> list[Flowable]:
    problem, name = itinerary.problem, wording.trip_name(truck, trip)
    overview, details = trip_maps(itinerary, trip, map_height)
    legend = joined(
        tr("Stops without a number are on the detail maps.") if details else "",
        "▲ " + tr("The truck may fill up here") if trip.likely_fills else "",
        "↶ " + tr("Turn round here") if any(stop.u_turn for stop in trip.stops) else "",
    )
    story = [
        RunningHead(name),
        text(name, 16, bold=True, spaceBefore=12, spaceAfter=2),
        text(wording.trip_summary(problem, trip), 10.5, spaceAfter=2),
        text(wording.fill_outlook(trip), 10.5, bold=bool(trip.likely_fills), spaceAfter=7),
        overview,
        text(legend, 7.5, colour=MUTED),
        *_part(tr("Stops in order"), 150),
        stop_list(problem, trip),
    ]
    for detail in details:
        caption = section(joined(tr("Detail map"), wording.stops_name(detail.stops)))
        story.append(KeepTogether([caption, detail.map]))
    if any(leg.steps for leg in trip.legs):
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
