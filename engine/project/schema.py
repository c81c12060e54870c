"""The keys of the project file, as `docs/project-file.md` lists them.

They are spelt out here so that they outlive any renaming in the code. To change one, raise `VERSION` and
add a step to `_MIGRATIONS`.
"""

import datetime as dt
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from engine.base import limits
from engine.domain.distance_sources import RoadRules
from engine.domain.fleet import Fleet, Truck
from engine.domain.history import History, Record
from engine.domain.plan import CURRENT, EDITED, FRONTIER, Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project, Rates
from engine.domain.settings import MODELS, Settings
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

Document = dict[str, Any]

VERSION = 1
_MIGRATIONS: dict[int, Callable[[Document], Document]] = {}
"""By version: the step that turns a document of that version into one of the next."""

_FLAG = one_of(False, True)
_AMOUNT = number()
_SECONDS = whole(0, 10**10)
_WEEKDAYS = set_of(whole(0, 6))
_TRUCK_NUMBER = whole(1, 10**9)

_POINT = record(
    Point,
    {
        "id": TEXT,
        "name": TEXT,
        "lat": number(-90, 90),
        "lon": number(-180, 180),
        "mean": optional(_AMOUNT),
        "sd": optional(_AMOUNT),
        "common_sd": _AMOUNT,
        "distribution": one_of("normal", "poisson", "lognormal", "history"),
        "records": tuple_of(_AMOUNT),
        "size": optional(_AMOUNT),
        "type": TEXT,
        "address": TEXT,
        "notes": TEXT,
        "days": _WEEKDAYS,
        "opens": optional(_SECONDS),
        "closes": optional(_SECONDS),
        "service": optional(_SECONDS),
        "trucks": set_of(_TRUCK_NUMBER),
        "skipped": _FLAG,
    },
)

_ROAD_RULES = record(
    RoadRules,
    {
        "truck_weight": number(),
        "truck_height": number(),
        "kerb": one_of("any", "right", "left"),
        "closed_ways": ("closed", set_of(whole(-(2**63)))),
    },
)

_FLEET = record(
    Fleet,
    {
        "trucks": tuple_of(record(Truck, {"capacity": _AMOUNT, "name": TEXT, "days_off": _WEEKDAYS})),
        "garage": optional(_POINT),
        "start": _SECONDS,
        "shift": optional(_SECONDS),
        "break_length": _SECONDS,
        "break_after": _SECONDS,
        "service": _SECONDS,
        "unload": _SECONDS,
        "speed_factor": number(),
        "balance": _FLAG,
    },
)

_SETTINGS = record(
    Settings,
    {
        "models": tuple_of(TEXT),
        "omega": number(),
        "scenarios": whole(),
        "days": whole(),
        "seed": whole(),
        "variance_unit": optional(number()),
        "max_overflow": optional(number()),
        "seconds": optional(number()),
    },
)

_DAY = record(
    Day,
    {
        "date": optional(DATE),
        "done": set_of(TEXT),
        "broken": set_of(_TRUCK_NUMBER),
        "resume_at": optional(_SECONDS),
    },
)

_ROUTES = tuple_of(record(Route, {"truck": _TRUCK_NUMBER, "stops": tuple_of(TEXT)}))

_PLAN = record(
    Plan,
    {
        "key": TEXT,
        "routes": _ROUTES,
        "planning_amounts": dict_of(TEXT, _AMOUNT),
        "unbalanced_distance": optional(number()),
    },
)

_AMOUNTS_BY_DATE = dict_of(DATE, dict_of(TEXT, _AMOUNT))


def _write_history(history: History) -> Any:
    by_date: dict[dt.date, dict[str, float]] = {}
    for date, point, amount in history.records:
        by_date.setdefault(date, {})[point] = amount
    return _AMOUNTS_BY_DATE.write(by_date)


def _read_history(stored: Any) -> History:
    days = sorted(_AMOUNTS_BY_DATE.read(stored).items())
    return History(tuple(Record(date, *item) for date, amounts in days for item in amounts.items()))


_PROJECT = record(
    Project,
    {
        "name": TEXT,
        "note": TEXT,
        "unit": one_of("kg", "L", ""),
        "depot": optional(_POINT),
        "points": tuple_of(_POINT, limits.POINTS),
        "road_rules": _ROAD_RULES,
        "fleet": _FLEET,
        "settings": _SETTINGS,
        "history": Codec(_write_history, _read_history),
        "day": _DAY,
        "rates": record(Rates, {"money_per_km": number(), "co2_per_km": number(), "currency": TEXT}),
        "locked": _ROUTES,
        "current": _ROUTES,
        "plans": tuple_of(_PLAN),
        "outdated": _FLAG,
    },
)


def document_from_project(project: Project) -> Document:
    """All but the roads, which are stored beside the document."""
    return {"format": "coleta", "version": VERSION, **_PROJECT.write(project)}


def migrated(document: Document) -> Document:
    """Bring a document of this or an earlier version up to date."""
    for version in range(document["version"], VERSION):
        document = _MIGRATIONS[version](document)
    return document


def project_from_document(document: Document) -> Project:
    """A project without roads. Raises `BadValueError`."""
    project: Project = _PROJECT.read(document)
    ids = {point.id for point in project.points}
    require(len(ids) == len(project.points), "points")
    keys = {plan.key for plan in project.plans}
    known = all(key in (*MODELS, EDITED, CURRENT) or key.startswith(FRONTIER) for key in keys)
    require(known and len(keys) == len(project.plans), "plans")
    # Plans for other points or trucks are no reason to refuse the rest, but must not look current.
    fit = all(_fits(plan, ids, len(project.fleet.trucks)) for plan in project.plans)
    return project if fit else replace(project, outdated=True)


def _fits(plan: Plan, ids: set[str], trucks: int) -> bool:
    by_planner = plan.key in (EDITED, CURRENT)
    return all(ids.issuperset(route.stops) and (by_planner or route.truck <= trucks) for route in plan.routes)
