"""From the loads that a weighbridge printed to tickets for routes' days and for trips."""

import datetime as dt
import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.base.i18n import tr
from engine.base.units import DAY
from engine.domain.fleet import Fleet
from engine.domain.history import SentTrip, Ticket
from engine.history.entries import Entries
from engine.history.periods import Period
from engine.history.route_stops import RouteStops, route_key
from engine.history.typing_slips import slips, slips_warning
from engine.tables.numbers import written
from engine.tables.refusals import rows_listed

_EVENING = 16 * 3600


class _Load(NamedTuple):
    time: int
    row: int
    amount: float
    """NaN where the weighing is missing."""
    name: str
    days: float


def route_tickets(entries: Entries, routes: RouteStops) -> tuple[list[Ticket], list[str]]:
    """A route's loads of one day, week or month are added up."""
    loads, warnings = _loads(entries)
    by_route: dict[tuple[Period, str], list[_Load]] = defaultdict(list)
    for place, load in enumerate(loads):
        by_route[entries.periods.at(place), route_key(load.name)].append(load)
    tickets, unlisted = [], []
    for (period, _), found in by_route.items():
        if stops := routes.stops(found[0].name, period.last):
            tickets.append(Ticket(period.last, stops, _total(found), found[0].name, days=found[0].days))
        else:
            unlisted += found
    text = tr(
        "No stops are listed for the route on that date, so these loads are left out: {rows}.",
        rows=_rows(unlisted),
    )
    return tickets, warnings + [text] * bool(unlisted)


def truck_tickets(entries: Entries, routes: RouteStops, fleet: Fleet) -> tuple[list[Ticket], list[str]]:
    """Loads go to the trips that were sent out: by their number, or else in the order of their times."""
    loads, warnings = _loads(entries)
    by_truck: dict[tuple[dt.date, int], dict[int | None, list[_Load]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for place, load in enumerate(loads):
        truck, typed = routes.truck_number(load.name) or 0, written(entries.keys.at(place)[1])
        date = entries.periods.at(place).first
        if _is_after_midnight(entries.times.at(place), fleet.start_of(truck)):
            date, load = date - dt.timedelta(1), load._replace(time=load.time + DAY)
        by_truck[date, truck][round(typed.value) if typed else None].append(load)
    tickets = []
    unsent: list[_Load] = []
    uneven: list[_Load] = []
    for (date, truck), by_trip in by_truck.items():
        trips = {trip.number: trip for trip in routes.trips(truck, date)}
        loose = sorted(by_trip.pop(None, []))
        for number, found in by_trip.items():
            if trip := trips.pop(number or 0, None):
                tickets.append(_of_trip(trip, found))
            else:
                unsent += found
        if len(loose) == len(trips):
            tickets += [_of_trip(trip, [load]) for trip, load in zip(trips.values(), loose, strict=True)]
        elif len(loose) > len(trips) > 0:
            stops = tuple(dict.fromkeys(stop for trip in trips.values() for stop in trip.stops))
            only = next(iter(trips)) if len(trips) == 1 else None
            tickets.append(Ticket(date, stops, _total(loose), truck=truck, trip=only))
        else:
            (uneven if trips else unsent).extend(loose)
    if unsent:
        text = tr(
            "No such trip was sent out on that date, so these loads are left out: {rows}.", rows=_rows(unsent)
        )
        warnings.append(text)
    if uneven:
        text = tr(
            "A truck has fewer loads than it had trips, so these are left out: {rows}. Add a trip column.",
            rows=_rows(uneven),
        )
        warnings.append(text)
    return tickets, warnings


def _loads(entries: Entries) -> tuple[list[_Load], list[str]]:
    names = entries.keys.mapped(lambda key: key[0])
    wild = slips(names.codes, entries.amounts)
    missing = ~(entries.amounts > 0)
    amounts = np.where(wild | missing, np.nan, entries.amounts).tolist()
    rows, days = entries.rows.tolist(), entries.days.tolist()
    loads = [
        _Load(entries.times.at(n) or 0, rows[n], amounts[n], names.at(n), days[n]) for n in range(len(rows))
    ]
    warnings = slips_warning(
        [f"{names.at(n)} ({entries.periods.at(n).first})" for n in np.flatnonzero(wild).tolist()]
    )
    if missing.any():
        text = tr(
            "A load without a weight counts as collected but not weighed ({rows}).",
            rows=rows_listed(entries.rows[missing].tolist()),
        )
        warnings.append(text)
    return loads, warnings


def _is_after_midnight(time: int | None, start: int) -> bool:
    """A night shift's early hours belong to the date on which it set off."""
    return time is not None and start >= _EVENING and time < start - 8 * 3600


def _total(loads: list[_Load]) -> float | None:
    total = math.fsum(load.amount for load in loads)
    return None if math.isnan(total) else total


def _of_trip(trip: SentTrip, loads: list[_Load]) -> Ticket:
    return Ticket(trip.date, trip.stops, _total(loads), truck=trip.truck, trip=trip.number)


def _rows(loads: list[_Load]) -> str:
    return rows_listed(sorted({load.row for load in loads}))
