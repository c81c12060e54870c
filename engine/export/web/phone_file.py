"""The file that a driver's phone hands back, loaded as ticks, the truck's place and weighbridge tickets."""

import datetime as dt
import json
import math
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from engine.base import limits
from engine.base.errors import InputError
from engine.base.files import check_readable
from engine.base.geometry import great_circle
from engine.base.i18n import format_date, tr, trn
from engine.domain.fleet import Underway
from engine.domain.history import History, Ticket
from engine.domain.point import Point, list_points
from engine.domain.project import Project, revise
from engine.export.plain_text import plain
from engine.history.forecast import with_history
from engine.history.trips import trips_on

SIGNATURE = {"coleta": "from a driver's phone", "version": 1}
HEAVIEST_LOAD = 100_000

_SAME_PLACE_METRES = 300
_SAME_SHIFT = dt.timedelta(hours=6)
_MOST_NAMED = 20


class Entry(NamedTuple):
    """One thing that the driver noted: a stop, or an unloading at the site `id`."""

    trip: int
    id: str
    at: tuple[float, float]
    """(lat, lon)."""
    unloading: bool
    amount: float | None
    """What a stop was expected to hold, or what the weighbridge said."""
    reason: str | None = None
    """Why a stop was not collected."""
    part: tuple[int, int] = (1, 1)

    @property
    def collected(self) -> bool:
        return not self.unloading and self.reason is None


@dataclass(frozen=True, slots=True)
class PhoneFile:
    path: Path
    project: str
    date: dt.date
    """The day that was planned or, for a plan without a date, the day on which the driver began."""
    saved: dt.datetime
    truck: int
    aboard: float
    """What the truck carried when the page's plan began."""
    at: tuple[float, float]
    log: tuple[Entry, ...]


def is_phone_file(path: Path) -> bool:
    """Whether a file, of whatever name, says that it comes from a driver's page."""
    try:
        with path.open("rb") as file:
            return str(SIGNATURE["coleta"]).encode() in file.read(160).replace(b"\0", b"")
    except OSError:
        return False


def with_phone_files(
    project: Project, paths: Sequence[Path], now: dt.datetime | None = None
) -> tuple[Project, list[str]]:
    """The project with all that the files hold, and what to tell the planner. One bad file stops all."""
    files = sorted(map(read_phone_file, paths), key=lambda file: file.saved)
    notes: list[str] = []
    for file in files:
        notes += _check_belongs(project, file)
    todays = [file for file in files if _is_todays(project, file, now or dt.datetime.now())]
    project = _with_ticks(project, todays, notes) if todays else project
    for file in files:
        if file not in todays:
            other_day = tr(
                "{file} is of {date}, which is not the day being planned, so only its weights were loaded.",
                file=file.path.name,
                date=format_date(file.date),
            )
            notes.append(other_day)
        project = _with_tickets(project, file, notes)
        notes += _missed(project, file)
    return project, list(dict.fromkeys(notes))


def read_phone_file(path: Path) -> PhoneFile:
    check_readable(path, limits.PHONE_FILE_BYTES)
    again = tr("On the driver's page, press “Send to the office”, and load the file that it makes.")
    if not is_phone_file(path):
        raise InputError(tr("This file does not come from a driver's phone page."), again, path)
    try:
        stored = json.loads(path.read_bytes())
        if _whole(stored["version"]) > 1:
            raise InputError(
                tr("This file comes from a newer Coleta."), tr("Update Coleta to load it."), path
            )
        if not stored["log"]:
            raise InputError(tr("The driver had ticked nothing when this file was saved."), again, path)
        return PhoneFile(
            path,
            plain(stored["project"], 80),
            dt.date.fromisoformat(stored["date"] or stored["begun"]),
            dt.datetime.fromisoformat(stored["saved"]).replace(tzinfo=None),
            _whole(stored["truck"]),
            _number(stored["aboard"], 0, 1e12),
            _position(stored["at"]),
            tuple(map(_entry, stored["log"])),
        )
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, OSError) as error:
        raise InputError(tr("This driver's file is damaged or cut short."), again, path) from error


def _entry(stored: dict[str, Any]) -> Entry:
    trip, at, name = _whole(stored["trip"]), _position(stored["at"]), stored.get("stop", stored.get("site"))
    if not isinstance(name, str):
        raise TypeError
    name.encode()  # refuses half of a character, which no project file could keep
    if "site" in stored:
        weight = stored["weight"]
        return Entry(trip, name, at, True, None if weight is None else _number(weight, 1, HEAVIEST_LOAD))
    reason = plain(stored["reason"], 200) if "reason" in stored else None
    turn, parts = map(_whole, stored.get("part", (1, 1)))
    return Entry(trip, name, at, False, _number(stored["amount"], 0, 1e12), reason, (turn, parts))


def _number(value: Any, least: float, most: float) -> float:
    if isinstance(value, bool) or not least <= value <= most:
        raise ValueError
    return float(value)


def _whole(value: Any) -> int:
    if _number(value, 1, 1e6) % 1:
        raise ValueError
    return int(value)


def _position(value: Any) -> tuple[float, float]:
    lat, lon = value
    return _number(lat, -90, 90), _number(lon, -180, 180)


def _check_belongs(project: Project, file: PhoneFile) -> list[str]:
    """Two cities' ids are often alike, so stops must also lie where the project has them."""
    points, sites = ({place.id: place for place in places} for places in (project.points, project.sites))
    entries = [entry for entry in file.log if not entry.unloading] or file.log
    known = [
        (entry, place) for entry in entries if (place := (sites if entry.unloading else points).get(entry.id))
    ]
    pairs = np.array([(entry.at[::-1], (place.lon, place.lat)) for entry, place in known]).reshape(-1, 2, 2)
    if 2 * np.sum(great_circle(pairs[:, 0], pairs[:, 1]) <= _SAME_PLACE_METRES) <= len(entries) - 1:
        cause = tr("This file's stops are not this project's: it was made for “{name}”.", name=file.project)
        raise InputError(cause, tr("Open the project from which the driver's page was exported."), file.path)
    if file.truck > len(project.fleet.trucks):
        cause = tr("This file is of truck {number}, which the fleet does not have.", number=file.truck)
        raise InputError(cause, tr("Add the truck, or open the project that it was planned in."), file.path)
    gone = [Point(plain(entry.id, 40)) for entry in entries if not entry.unloading and entry.id not in points]
    note = tr(
        "{file} names stops that are no longer in the project: {ids}.",
        file=file.path.name,
        ids=list_points(gone),
    )
    return [note] if gone else []


def _is_todays(project: Project, file: PhoneFile, now: dt.datetime) -> bool:
    if project.day.date:
        return file.date == project.day.date
    return file.date == now.date() or abs(now - file.saved) <= _SAME_SHIFT


def _with_ticks(project: Project, files: list[PhoneFile], notes: list[str]) -> Project:
    """The rest of the day then begins when the newest file was saved, with each truck where it last was."""
    points, day = {point.id: point for point in project.points}, project.day
    taken: dict[str, set[tuple[int, int]]] = {}
    for entry in (entry for file in files for entry in file.log if entry.collected and entry.id in points):
        taken.setdefault(entry.id, set()).add(entry.part)
    done = {stop for stop, parts in taken.items() if len(parts) >= max(count for _, count in parts)}
    if partly := [points[stop] for stop in taken if stop not in done and stop not in day.done]:
        text = tr(
            "These files show only a part of these points as taken, so they stay to be collected: {names}.",
            names=list_points(partly),
        )
        notes.append(text)
    underway = {truck.truck: truck for truck in day.underway}
    for file in files:
        underway[file.truck] = _underway(project, file, underway.get(file.truck))
    saved = files[-1].saved
    resume_at = saved.hour * 3600 + saved.minute * 60
    notes += _unheard(project, underway.keys(), resume_at)
    resumed = replace(
        day,
        done=day.done | done,
        underway=tuple(underway[truck] for truck in sorted(underway)),
        resume_at=resume_at,
    )
    notes.insert(0, trn("{count} stop is ticked as done.", "{count} stops are ticked as done.", len(done)))
    return revise(project, day=resumed)


def _unheard(project: Project, heard: Set[int], now: int) -> list[str]:
    fleet = project.fleet
    sent = {trip.truck for trip in trips_on(project, project.day.date or dt.date.today())}
    out = [n for n in sorted(sent - heard - project.day.broken) if fleet.has_set_off(n, now)]
    note = tr(
        "No file has come from {trucks}. Until one does, Coleta takes each to be at the depot, empty.",
        trucks=", ".join(map(fleet.label, out)),
    )
    return [note] if out else []


def _underway(project: Project, file: PhoneFile, before: Underway | None) -> Underway:
    load, last = file.aboard, file.log[-1]
    for entry in file.log:
        load = 0.0 if entry.unloading else load + (entry.amount or 0) * entry.collected
    places = project.sites if last.unloading else project.points
    name = next((place.name for place in places if place.id == last.id), "")
    # It keeps the place's id, by which a table of distances knows it.
    at = Point(last.id, name, *file.at)
    served = frozenset(entry.id for entry in file.log if entry.collected).union(
        before.served if before else ()
    )
    return Underway(file.truck, at, min(load, project.fleet.truck(file.truck).capacity), served)


def _with_tickets(project: Project, file: PhoneFile, notes: list[str]) -> Project:
    """A trip gives a ticket for all that was aboard at its unloadings, if each of them was weighed."""
    stops: dict[int, list[str]] = {}
    weights: dict[int, float] = {}
    aboard = _carried_over(project, file)
    for entry in file.log:
        if entry.unloading:
            stops.setdefault(entry.trip, []).extend(aboard)
            weights[entry.trip] = weights.get(entry.trip, 0) + (entry.amount or math.nan)
            aboard = []
        elif entry.collected:
            aboard.append(entry.id)
    known = {point.id for point in project.points}
    tickets = [
        _ticket(project, file, number, tuple(dict.fromkeys(own)), weights[number])
        for number, own in stops.items()
        if own and known.issuperset(own) and not math.isnan(weights[number])
    ]
    if tickets and project.unit != "kg":
        notes.append(tr("The weighbridge figures were not recorded, because this project counts volumes."))
    elif tickets:
        count = trn(
            "{count} weighbridge figure is recorded.",
            "{count} weighbridge figures are recorded.",
            len(tickets),
        )
        notes.append(f"{project.fleet.label(file.truck)}: {count}")
        return with_history(project, History(tickets=tuple(tickets)))
    return project


def _carried_over(project: Project, file: PhoneFile) -> list[str]:
    """The stops that were aboard when the day was planned anew, which the first weighing includes."""
    own = {entry.id for entry in file.log if not entry.unloading}
    sent = (trip for trip in trips_on(project, file.date) if (trip.truck, trip.number) == (file.truck, 1))
    return [stop for trip in sent for stop in trip.stops if stop not in own] if file.aboard else []


def _ticket(project: Project, file: PhoneFile, number: int, stops: tuple[str, ...], weight: float) -> Ticket:
    """A day that is planned anew counts its trips from 1 again, so a number may belong to an earlier load."""
    earlier = {
        ticket.trip: set(ticket.stops)
        for ticket in project.history.tickets
        if (ticket.date, ticket.truck) == (file.date, file.truck)
    }
    while number in earlier and earlier[number].isdisjoint(stops):
        number += 100
    return Ticket(file.date, stops, weight, truck=file.truck, trip=number)


def _missed(project: Project, file: PhoneFile) -> list[str]:
    points = {point.id: point for point in project.points}
    latest = {entry.id: entry for entry in file.log if not entry.unloading and entry.id in points}
    by_reason: dict[str, list[Point]] = {}
    for entry in latest.values():
        if entry.reason is not None:
            by_reason.setdefault(entry.reason, []).append(points[entry.id])
    truck = project.fleet.label(file.truck)
    return [
        tr(
            "{truck} could not collect {names}: {reason}",
            truck=truck,
            names=list_points(own, _MOST_NAMED),
            reason=reason,
        )
        for reason, own in by_reason.items()
    ]
