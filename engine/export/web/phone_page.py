"""One truck's day as a page for the driver's phone. `phone_file.py` reads what it hands back."""

from typing import Any

import numpy as np

from engine.base.i18n import tr
from engine.export import wording
from engine.export.itinerary import Itinerary, TruckDay
from engine.export.navigation import link_to
from engine.export.plain_text import joined, plain
from engine.export.trip import Move, Task, Trip, Yard
from engine.export.web.phone_file import HEAVIEST_LOAD, SIGNATURE
from engine.export.web.rendering import base_map, drawn_moves, lat_lon, render

_MOST_STREETS = 6_000
_MARGIN_DEGREES = 0.004

Item = dict[str, Any]
"""What the driver answers with one tap: a task, or an unloading."""


def phone_page(itinerary: Itinerary, truck: TruckDay) -> bytes:
    problem = itinerary.problem
    visited = {yard.node for trip in truck.trips for yard in trip.yards}
    yards = [yard for yard in itinerary.yards if yard.kind == "site" or yard.node in visited]
    around = np.vstack([trip.line for trip in truck.trips])
    last = truck.trips[-1]
    date = problem.date.isoformat() if problem.date else None
    day = {
        "key": f"coleta-{itinerary.fingerprint[:20]}-{truck.number}",
        "file": {
            **SIGNATURE,
            "project": plain(problem.name),
            "date": date,
            "truck": truck.number,
            "aboard": problem.aboard(truck.number),
        },
        "heaviest": min(3 * truck.capacity, HEAVIEST_LOAD) if problem.unit == "kg" else HEAVIEST_LOAD,
        "map": base_map(itinerary, around, yards, margin=_MARGIN_DEGREES, most=_MOST_STREETS),
        "sites": {yard.node: _yard(itinerary, yard) for yard in yards if yard.kind == "site"},
        "trips": {trip.number: wording.trip_name(truck, trip) for trip in truck.trips},
        "items": [item for trip in truck.trips for item in _items(itinerary, trip)],
        "home": _ending(itinerary, last, 1) if len(last.endings) > 1 else None,
        "texts": _texts(itinerary),
    }
    reasons = [
        tr("Blocked by a vehicle"),
        tr("Street closed"),
        tr("Missing or broken"),
        tr("Wrong kind of waste"),
    ]
    return render("phone.html", itinerary, truck=truck, day=day, texts=day["texts"], reasons=reasons)


def _items(itinerary: Itinerary, trip: Trip) -> list[Item]:
    items = [*(_task(itinerary, trip, task) for task in trip.tasks), _ending(itinerary, trip, 0)]
    if trip.break_after is not None:
        words, begins = wording.pause(trip)
        items[min(trip.break_after, len(items) - 1)]["pause"] = joined(begins, words)
    return items


def _task(itinerary: Itinerary, trip: Trip, task: Task) -> Item:
    labels = [wording.stop_label(itinerary, task, stop) for stop in task.stops]
    title, where = labels[0]
    if task.work:
        title = wording.street_order(task, arrow=True)
    elif len(labels) > 1:
        title, where = wording.halt_title(task), "; ".join(joined(*label) for label in labels)
    stops = [
        {"stop": stop.point.id, "at": [stop.point.lat, stop.point.lon], "amount": round(stop.amount, 1)}
        | ({"part": stop.part} if stop.part[1] > 1 else {})
        for stop in task.stops
    ]
    end = task.work.line[-1] if task.work and task.work.kind == "collect" else task.spot
    return {
        "trip": trip.number,
        "label": task.label,
        "title": title,
        "where": where,
        "notes": wording.notes_of(task),
        "flags": wording.task_flags(itinerary, trip, task),
        "time": wording.clock(task.stops[0].arrival),
        "turns": _turns(task.approach),
        "moves": drawn_moves(task.moves),
        "marker": lat_lon(task.marker),
        "end": lat_lon(end),
        "link": link_to([task.spot]),
        "stops": stops,
        "bins": [joined(*label) for label in labels] if len(labels) > 1 and not task.work else [],
        "site": task.stops[0].site_when_full.node,
    }


def _ending(itinerary: Itinerary, trip: Trip, index: int) -> Item:
    yard, approach = trip.endings[index]
    title, time = wording.endings(itinerary.problem, trip, with_hours=False)[index]
    return {
        **_yard(itinerary, yard),
        "trip": trip.number,
        "label": "■",
        "title": title,
        "notes": plain(yard.point.notes, 600),
        "flags": wording.opening_hours(yard.point),
        "time": time,
        "turns": _turns(approach),
        "moves": drawn_moves(approach),
        "site": yard.node,
    }


def _yard(itinerary: Itinerary, yard: Yard) -> Item:
    point = yard.point
    return {
        "id": point.id,
        "title": wording.yard_title(itinerary.problem, yard),
        "where": plain(point.address, 200),
        "marker": [point.lat, point.lon],
        "link": link_to([itinerary.problem.travel.spots[yard.node]]),
    }


def _turns(moves: list[Move]) -> str:
    return "\n".join(" ".join(wording.move_words(move)) for move in wording.told_moves(moves, None))


def _texts(itinerary: Itinerary) -> dict[str, str]:
    return {
        "done": tr("Collected"),
        "cannot": tr("Cannot collect"),
        "navigate": tr("Navigate"),
        "undo": tr("Undo"),
        "list": tr("All stops"),
        "whole": tr("Whole trip"),
        "full": tr("Truck is full"),
        "when_full": wording.when_full(itinerary.problem),
        "unloaded": tr("Unloaded"),
        "weight": wording.weighbridge_title(),
        "bad_weight": tr("Type the net weight in whole kg, such as 8200, or leave it empty."),
        "other": tr("Another reason"),
        "ok": tr("OK"),
        "cancel": tr("Cancel"),
        "close": tr("Close"),
        "finished": tr("That was the last stop. Send the day's file to the office."),
        "send": tr("Send to the office"),
        "save": tr("Save the file"),
        "saved": tr("Saved among this phone's downloads. Send that file to the office."),
        "restart": tr("Start the day again"),
        "sure": tr("Erase all that was ticked on this page?"),
        "forgetful": tr("This phone will forget the ticks when the page is closed. Keep it open."),
        "no_script": tr("To tick stops, open this file in a browser."),
        "caution": wording.navigation_caution(),
    }
