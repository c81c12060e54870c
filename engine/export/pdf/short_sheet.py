"""A trip on one sheet of paper: its map on the front, and its stops running on to the back."""

from functools import partial

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Spacer, Table

from engine.base.i18n import tr
from engine.export import wording
from engine.export.itinerary import Itinerary, TruckDay
from engine.export.pdf.crew_boxes import crew_boxes
from engine.export.pdf.document import BOLD, WIDTH, RunningHead, fitted, padding, text, width_of, write
from engine.export.pdf.listing import Listing, Row
from engine.export.pdf.map_drawing import Map
from engine.export.pdf.short_list import short_rows
from engine.export.pdf.trip_maps import BETWEEN_MAPS, working_maps
from engine.export.plain_text import joined
from engine.export.trip import Trip

_TYPE_AND_LEAST_MAP = ((9.5, 520), (9.0, 470), (8.5, 420), (8.0, 330), (7.5, 230))
"""Sizes of type in the order tried, each with the height of map that it must leave."""
_ROOMY_TYPE = 8.5
_FEW_TASKS, _LEAST_MAP_FOR_FEW = 20, 330
_MOST_ON_A_PAGE_OF_MAP = 80
_LEAST_LIST_ON_THE_FRONT = 100
_UNDER_THE_MAP = 8.0


def short_trip(itinerary: Itinerary, truck: TruckDay, trip: Trip, page: float) -> list[Flowable]:
    """`page` is the height of a page. A trip too long for one sheet gets whole pages of map."""
    head = _head(itinerary, truck, trip)
    legend = _legend(trip, in_parts=True)
    room = page - _UNDER_THE_MAP - 2 - sum(part.wrap(WIDTH, page)[1] for part in (*head, legend))
    # Door to door, the map is what the driver follows, so it never gives way to the list.
    least_share = 0.75 if trip.has_streets and len(trip.tasks) > _FEW_TASKS else 0
    for size, least in _TYPE_AND_LEAST_MAP:
        listing = Listing(short_rows(itinerary, trip, size), columns=2)
        alone = room - listing.wrap(WIDTH, page)[1]
        if len(trip.tasks) <= _FEW_TASKS and alone >= _LEAST_MAP_FOR_FEW:
            heights = [alone]
            break
        front = next((h for h in range(0, int(room), 6) if listing.fits(h - 1, page - 1)), room)
        if 0 < front < _LEAST_LIST_ON_THE_FRONT and size > _ROOMY_TYPE:
            continue  # a little smaller, the whole list goes on the back
        if room - front >= max(least, least_share * room):
            heights = [room - front]
            break
    else:
        listing = Listing(short_rows(itinerary, trip, _ROOMY_TYPE), columns=2)
        heights = [room] + [page - _UNDER_THE_MAP - 2] * ((len(trip.tasks) - 1) // _MOST_ON_A_PAGE_OF_MAP)
    each = -(-len(trip.tasks) // len(heights))
    runs = [(trip.tasks[k * each : (k + 1) * each], height) for k, height in enumerate(heights)]
    pages = [working_maps(itinerary, trip, *run) for run in runs]
    if sum(len(row) for rows in pages for row in rows) == 1:
        legend = _legend(trip, in_parts=False)
    maps = [_table(rows) for rows in pages]
    return [*head, maps[0], legend, *maps[1:], Spacer(0, _UNDER_THE_MAP - 2), listing]


def _legend(trip: Trip, *, in_parts: bool) -> Flowable:
    return text(joined(wording.legend(trip, in_parts=in_parts), wording.turns_key(trip)), 7.5)


def _head(itinerary: Itinerary, truck: TruckDay, trip: Trip) -> list[Flowable]:
    problem, name = itinerary.problem, wording.trip_name(truck, trip)
    outlook = wording.fill_outlook(trip) if trip.likely_fills else ""
    full = f"{wording.when_full(problem, trip)} {outlook}"
    rough = wording.distance_notice(problem)
    return [
        RunningHead(name, titled=True),
        Listing([Row(21, partial(_paint_title, truck.label, name))]),
        text(wording.trip_summary(problem, trip), 9.5),
        Spacer(0, 4),
        crew_boxes(problem, crew=trip.number == 1),
        Spacer(0, 4),
        text(full, 8, lead=tr("If the truck is full") + ":", most=1500),
        *([text("", 8, lead=rough)] if rough else []),
        Spacer(0, 4),
    ]


def _paint_title(truck: str, trip: str, canvas: Canvas) -> None:
    room = WIDTH - width_of(joined("x", trip), 15, BOLD)
    write(canvas, 0, -14, fitted(truck, 15, room, BOLD), 15, font=BOLD)
    write(canvas, WIDTH, -14, trip, 15, font=BOLD, anchor=1)


def _table(rows: list[list[Map]]) -> Table:
    widths = [each.width + BETWEEN_MAPS * (each is not rows[0][-1]) for each in rows[0]]
    heights = [row[0].height + BETWEEN_MAPS * (row is not rows[-1]) for row in rows]
    return Table(rows, widths, heights, style=[*padding(0, 0), ("VALIGN", (0, 0), (-1, -1), "TOP")])
