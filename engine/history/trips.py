"""The trips that were sent out on each date, and the weighbridge's figures for them."""

import datetime as dt
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from engine.base.errors import InputError
from engine.base.i18n import format_date, tr
from engine.base.units import Unit, format_amount
from engine.domain.history import History, SentTrip, Ticket
from engine.domain.plan import Route
from engine.domain.project import Project
from engine.history.choices import NO_HISTORY_CHOICES
from engine.history.forecast import with_history
from engine.history.quantities import AmountColumn
from engine.tables.refusals import QuestionError

_MOST_LOADS = 4
"""A trip that overflows is weighed more than once, but never this often."""


def remember_trips(
    project: Project, routes: Sequence[Route], date: dt.date | None = None, emptied: Collection[int] = ()
) -> Project:
    """Note that these trips go out on a date: by default the project's, or else today.

    They replace those noted for that date, except for the stops that are done. Plans stay up to date.
    The `emptied` trucks unload what they carry before these trips.
    """
    date = date or project.day.date or dt.date.today()
    earlier: dict[int, list[tuple[str, ...]]] = {}
    for trip in trips_on(project, date):
        if done := tuple(stop for stop in trip.stops if stop in project.day.done):
            earlier.setdefault(trip.truck, []).append(done)
    loaded = {truck.truck for truck in project.day.underway if truck.load}.difference(emptied)
    planned = {stop for route in routes for stop in route.stops}
    numbers: Counter[int] = Counter()
    trips = []
    for route in routes:
        numbers[route.truck] += 1
        aboard = numbers[route.truck] == 1 and route.truck in loaded and earlier.get(route.truck)
        stops = dict.fromkeys((*(aboard.pop() if aboard else ()), *route.stops))
        trips.append(_sent(project, date, route.truck, numbers[route.truck], tuple(stops)))
    for truck, parts in earlier.items():
        if before := tuple(stop for part in parts for stop in part if stop not in planned):
            trips.append(_sent(project, date, truck, 0, before))
    sent = tuple(sorted([*(trip for trip in project.history.sent if trip.date != date), *trips]))
    if sent == project.history.sent:
        return project
    return replace(project, history=replace(project.history, sent=sent))


def trips_on(project: Project, date: dt.date) -> list[SentTrip]:
    return [trip for trip in project.history.sent if trip.date == date]


def weights_on(project: Project, date: dt.date) -> dict[tuple[int, int], float]:
    """The figures that a date's trips have so far, by truck and trip."""
    return {
        (ticket.truck, ticket.trip): ticket.amount
        for ticket in project.history.tickets
        if ticket.date == date and ticket.trip is not None and ticket.amount is not None
    }


def typed_weight(text: str, trip: SentTrip, unit: Unit) -> float | None:
    """A figure as a planner copies it from a ticket: `8420`, `8.420` or `8,42 t`. None for an empty one."""
    if not (text := text.strip()):
        return None
    try:
        reader = AmountColumn([text], tr("Amount"), unit, NO_HISTORY_CHOICES, loads=True)
    except QuestionError:
        reader = None
    found = reader.read(text) if reader else None
    if not found or found.is_level or found.days or found.value > _MOST_LOADS * trip.capacity:
        cause = tr(
            "“{text}” is no load for a truck of {capacity}.",
            text=text,
            capacity=format_amount(trip.capacity, unit),
        )
        example = f"{trip.capacity * 0.8:.0f} {unit}"
        raise InputError(cause, tr("Write it like this: {example}.", example=example))
    return found.value or None


def add_tickets(project: Project, date: dt.date, weights: Mapping[tuple[int, int], float | None]) -> Project:
    """Learn from net weights by truck and trip, both counted from 1. None or 0 takes a figure back.

    Stops that are skipped on the project's own date were not in the load, and are left out of it.
    """
    trips = {(trip.truck, trip.number): trip.stops for trip in trips_on(project, date)}
    skipped = {point.id for point in project.points if point.skipped and project.day.date in (date, None)}
    tickets = []
    for (truck, number), amount in sorted(weights.items()):
        if (truck, number) not in trips:
            cause = tr(
                "No trip {trip} of truck {truck} was sent out on {date}.",
                trip=number,
                truck=truck,
                date=format_date(date),
            )
            raise InputError(cause, tr("Export or print that day's plan first."))
        if amount is not None and not 0 <= amount < 1e15:
            raise InputError(tr("A load's weight must be a number from 0 up."))
        stops = tuple(stop for stop in trips[truck, number] if stop not in skipped - project.day.done)
        tickets.append(Ticket(date, stops, amount or None, truck=truck, trip=number))
    return with_history(project, History(tickets=tuple(tickets)))


def _sent(project: Project, date: dt.date, truck: int, number: int, stops: tuple[str, ...]) -> SentTrip:
    trucks = project.fleet.trucks
    return SentTrip(date, truck, number, stops, trucks[(truck - 1) % len(trucks)].capacity)
