"""The keys of the project file for the records."""

import datetime as dt
from typing import Any, get_args

from engine.domain.history import Figures, History, Rate, Record, SentTrip, Ticket
from engine.domain.point import Distribution
from engine.project.codec import (
    DATE,
    TEXT,
    Codec,
    dict_of,
    number,
    one_of,
    optional,
    record,
    require,
    set_of,
    tuple_of,
    whole,
)

_AMOUNTS_BY_DATE = dict_of(DATE, dict_of(TEXT, number()))
_ID_LISTS = tuple_of(tuple_of(TEXT))
_FIGURES = record(
    Figures,
    {
        "mean": optional(number()),
        "sd": optional(number()),
        "common_sd": number(),
        "distribution": one_of(*get_args(Distribution)),
    },
)


def _write_records(records: tuple[Record, ...]) -> Any:
    by_date: dict[dt.date, dict[str, float]] = {}
    for date, point, amount in records:
        by_date.setdefault(date, {})[point] = amount
    return _AMOUNTS_BY_DATE.write(by_date)


def _read_records(stored: Any) -> tuple[Record, ...]:
    days = sorted(_AMOUNTS_BY_DATE.read(stored).items())
    return tuple(Record(date, *item) for date, amounts in days for item in amounts.items())


def _by_date(entry: Codec) -> Codec:
    entries = tuple_of(entry)
    return Codec(entries.write, lambda stored: tuple(sorted(entries.read(stored), key=lambda e: e.date)))


def _with_shared_stops(kind: Any, fields: dict[str, Codec]) -> Codec:
    """Routes repeat from day to day, so each list of stops is stored once, and entries give its place."""
    entry = record(kind, {"date": DATE, "stops": whole(), **fields})
    both = record(dict, {"stops": _ID_LISTS, "entries": _by_date(entry)})

    def write(entries: Any) -> Any:
        places: dict[tuple[str, ...], int] = {}
        short = [entry.write(e._replace(stops=places.setdefault(e.stops, len(places)))) for e in entries]
        return {"stops": _ID_LISTS.write(places), "entries": short}

    def read(stored: Any) -> Any:
        parts = both.read(stored)
        require(all(e.stops < len(parts["stops"]) for e in parts["entries"]), "entries")
        return tuple(e._replace(stops=parts["stops"][e.stops]) for e in parts["entries"])

    return Codec(write, read)


HISTORY = record(
    History,
    {
        "records": Codec(_write_records, _read_records),
        "rates": _by_date(
            record(Rate, {"date": DATE, "id": TEXT, "amount": number(), "days": whole(1, 366)})
        ),
        "tickets": _with_shared_stops(
            Ticket,
            {
                "amount": optional(number()),
                "route": TEXT,
                "truck": whole(),
                "trip": optional(whole()),
                "days": number(0, 366),
            },
        ),
        "sent": _with_shared_stops(SentTrip, {"truck": whole(), "number": whole(), "capacity": number()}),
        "unusual": dict_of(DATE, number(-0.99, 100)),
        "ignored": set_of(DATE),
        "idle": set_of(DATE),
        "sizes": dict_of(TEXT, number()),
        "stated": dict_of(TEXT, _FIGURES),
        "written": dict_of(TEXT, _FIGURES),
    },
)


def history_from_version_1(stored: Any) -> Any:
    """Version 1 held the records alone."""
    return {**HISTORY.write(History()), "records": stored}
