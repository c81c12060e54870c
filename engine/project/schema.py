"""The keys of the project file, as `docs/project-file.md` lists them.

They are spelt out here so that they outlive any renaming in the code. To change one, raise `VERSION` and
add a step to `migrations.py`.
"""

from dataclasses import replace

from engine.base import limits
from engine.domain.distance_sources import RoadRules
from engine.domain.fleet import Fleet, Truck, Underway
from engine.domain.plan import CURRENT, EDITED, FRONTIER, Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.settings import MODELS, Rates, Settings
from engine.project.codec import (
    DATE,
    FLAG,
    TEXT,
    dict_of,
    number,
    one_of,
    optional,
    pair_of,
    record,
    require,
    set_of,
    tuple_of,
    whole,
)
from engine.project.history_schema import HISTORY
from engine.project.migrations import MIGRATIONS, Document
from engine.project.street_schema import DOOR_TO_DOOR, STREET

VERSION = 2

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
        "skipped": FLAG,
        "fee_per_t": number(),
        "accrues": FLAG,
        "street": optional(STREET),
    },
)

_ROAD_RULES = record(
    RoadRules,
    {
        "truck_weight": number(),
        "truck_height": number(),
        "kerb": one_of("any", "right", "left"),
        "closed_ways": ("closed", set_of(whole(-(2**63)))),
        "truck_width": number(),
        "truck_length": number(),
        "opened_ways": ("opened", set_of(whole(-(2**63)))),
        "u_turns": one_of("avoid", "anywhere"),
    },
)

_TRUCK = record(
    Truck,
    {
        "capacity": _AMOUNT,
        "name": TEXT,
        "days_off": _WEEKDAYS,
        "garage": TEXT,
        "start": optional(_SECONDS),
        "shift": optional(_SECONDS),
    },
)

_FLEET = record(
    Fleet,
    {
        "trucks": tuple_of(_TRUCK),
        "garage": optional(_POINT),
        "start": _SECONDS,
        "shift": optional(_SECONDS),
        "break_length": _SECONDS,
        "break_after": _SECONDS,
        "service": _SECONDS,
        "unload": _SECONDS,
        "speed_factor": number(),
        "balance": FLAG,
        "other_garages": tuple_of(_POINT, limits.YARDS),
        "break_window": optional(pair_of(_SECONDS, _SECONDS)),
        "max_daily": optional(_AMOUNT),
        "collect_speed": number(),
        "service_each_bin": FLAG,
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
        "max_overtime": number(),
        "max_moves": optional(whole()),
    },
)

_DAY = record(
    Day,
    {
        "date": optional(DATE),
        "done": set_of(TEXT),
        "broken": set_of(_TRUCK_NUMBER),
        "resume_at": optional(_SECONDS),
        "underway": tuple_of(
            record(Underway, {"truck": _TRUCK_NUMBER, "at": _POINT, "load": _AMOUNT, "served": set_of(TEXT)})
        ),
    },
)

_ROUTES = tuple_of(
    record(
        Route,
        {
            "truck": _TRUCK_NUMBER,
            "stops": tuple_of(TEXT),
            "site": optional(TEXT),
            "turned": tuple_of(FLAG),
            "name": TEXT,
        },
    )
)

_PLAN = record(
    Plan,
    {
        "key": TEXT,
        "routes": _ROUTES,
        "planning_amounts": dict_of(TEXT, _AMOUNT),
        "unbalanced_distance": optional(number()),
        "unfamiliar_distance": optional(number()),
    },
)

_PROJECT = record(
    Project,
    {
        "name": TEXT,
        "note": TEXT,
        "unit": one_of("kg", "L", ""),
        "depot": optional(_POINT),
        "points": tuple_of(_POINT, limits.POINTS + limits.STREETS),
        "other_sites": tuple_of(_POINT, limits.YARDS),
        "door_to_door": DOOR_TO_DOOR,
        "road_rules": _ROAD_RULES,
        "fleet": _FLEET,
        "settings": _SETTINGS,
        "history": HISTORY,
        "day": _DAY,
        "rates": record(
            Rates,
            {
                "money_per_km": number(),
                "co2_per_km": number(),
                "currency": TEXT,
                "money_per_hour": number(),
                "money_per_truck": number(),
            },
        ),
        "locked": _ROUTES,
        "current": _ROUTES,
        "plans": tuple_of(_PLAN),
        "previous": _ROUTES,
        "import_warnings": tuple_of(TEXT),
        "ids_given": FLAG,
        "outdated": FLAG,
    },
)


def document_from_project(project: Project) -> Document:
    """All but the roads, which are stored beside the document."""
    return {"format": "coleta", "version": VERSION, **_PROJECT.write(project)}


def migrated(document: Document) -> Document:
    """Bring a document of this or an earlier version up to date."""
    for version in range(document["version"], VERSION):
        document = MIGRATIONS[version](document)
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
