"""The scenes of the window's maps: a project's places, with a plan on them, on paper or on one day."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from app.state.edits import is_site, yard_name, yards
from app.state.labels import STATUS_TEXTS, describe, statuses, trip_names
from app.state.map_scene import Item, flat_line, place_item, scene_json
from engine.base.i18n import mark, tr, trn
from engine.base.progress import Progress
from engine.base.units import format_amount, format_clock, format_distance
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import trip_ways
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.export.palette import route_colour

ShownDay = Literal["average", "bad"] | int | Mapping[str, float]
"""`average`, `bad`, the index of a simulated day, or the amounts recorded on a real one."""

_OUTDATED_COLOUR = "#a3acb6"
_KINDS = {"due": "point", "done": "done", "skipped": "idle", "not due": "idle"}
_LEGEND = {
    "depot": mark("Depot"),
    "garage": mark("Garage"),
    "full": mark("Truck fills up"),
    "detour": mark("Detour"),
    "uTurn": mark("U-turn"),
    "unserved": mark("Not served"),
    "done": mark("Done"),
    "idle": mark("Not today"),
    "closed": mark("Closed street"),
}


class _Drive(NamedTuple):
    line: list[float]
    u_turns: list[bool]
    """For each node but the last: whether the truck turns round there."""


# Tracing is the slow part of drawing. What was traced lives as long as its problem does.
_drives: WeakKeyDictionary[Problem, dict[tuple[int, ...], _Drive]] = WeakKeyDictionary()
_MOST_DRIVES = 5_000


def project_scene(project: Project) -> str:
    return _json(project, {}, [], [], "")


def outdated_scene(project: Project, problem: Problem, result: Result, progress: Progress) -> str:
    """The places as they are now, over the grey lines of a plan that was made for others."""
    routes = [{**route, "colour": _OUTDATED_COLOUR} for route in _routes(problem, result, progress)]
    return _json(project, {}, routes, [], tr("out of date"))


def plan_scene(
    project: Project, comparison: Comparison, result: Result, day: ShownDay | None, progress: Progress
) -> str:
    """A plan as drawn or, given a day, as it turns out."""
    problem = comparison.problem
    routes = _routes(problem, result, progress)
    marks = _stop_marks(problem, result)
    for left_out in (*problem.unreachable, *result.unserved):
        marks[left_out.point.id] = {"kind": "unserved", "notes": [left_out.reason]}
    detours: list[Item] = []
    if day is None:
        distance = result.measures.planned_distance
        count = trn("{count} trip", "{count} trips", len(routes))
    else:
        detours, distance, extra = _play(comparison, result, day, marks, progress)
        count = trn("{count} detour", "{count} detours", extra) if extra else tr("no detour")
    rough = [tr("rough")] if problem.travel.kind == "straight" else []
    caption = " · ".join([format_distance(distance, problem.unit), count, *rough])
    return _json(project, marks, routes, detours, caption)


def _routes(problem: Problem, result: Result, progress: Progress) -> list[Item]:
    routes = []
    for index, nodes in enumerate(trip_ways(problem, result.plan.routes)):
        progress.check()
        routes.append({"route": index, "colour": route_colour(index), "line": _drive(problem, nodes).line})
    return routes


def _drive(problem: Problem, nodes: list[int]) -> _Drive:
    known = _drives.setdefault(problem, {})
    if tuple(nodes) not in known:
        if len(known) > _MOST_DRIVES:
            known.clear()
        legs = problem.travel.legs(nodes)
        line = flat_line(np.concatenate([leg.line for leg in legs]))
        known[tuple(nodes)] = _Drive(line, [leg.u_turn for leg in legs])
    return known[tuple(nodes)]


def _stop_marks(problem: Problem, result: Result) -> dict[str, Item]:
    marks: dict[str, Item] = {}
    spots = problem.travel.spots.tolist() if problem.travel.kind == "roads" else None
    routes, names = result.plan.routes, trip_names(problem.fleet, result.plan)
    for index, (route, nodes) in enumerate(zip(routes, trip_ways(problem, routes), strict=True)):
        u_turns = _drive(problem, nodes).u_turns
        for number, stop in enumerate(route.stops, 1):
            note = tr("{trip}, stop {number}", trip=names[index], number=number)
            if result.times:
                note += f" · {format_clock(result.times[index].arrivals[number - 1])}"
            marks[stop] = {
                "kind": "stop",
                "route": index,
                "number": number,
                "colour": route_colour(index),
                "uTurn": u_turns[number],
                "spot": spots[problem.node_at(nodes[number])] if spots else None,
                "notes": [note, tr("The truck turns round here.") if u_turns[number] else ""],
            }
    return marks


def _play(
    comparison: Comparison, result: Result, day: ShownDay, marks: dict[str, Item], progress: Progress
) -> tuple[list[Item], float, int]:
    """Mark a day's loads and fill-ups. Gives the detours' lines, the final distance and their count."""
    from engine.evaluation.replay import amounts_on, recorded_amounts, replay

    problem = comparison.problem
    amounts = (
        recorded_amounts(problem, day) if isinstance(day, Mapping) else amounts_on(comparison, result, day)
    )
    played = replay(problem, result.plan, amounts)
    for route, loads in zip(result.plan.routes, played.loads, strict=True):
        for stop, load in zip(route.stops, loads, strict=True):
            marks[stop]["notes"].append(
                tr("Collected so far: {load}", load=format_amount(load, problem.unit))
            )
    lines = []
    for detour in played.detours:
        progress.check()
        length = format_distance(detour.distance, problem.unit)
        marks[detour.stop]["full"] = True
        marks[detour.stop]["notes"].append(tr("The truck fills up here: {length} more.", length=length))
        for way in (list(detour.ways[:2]), list(detour.ways[1:])):
            lines.append({"route": detour.route, "line": _drive(problem, way).line})
    return lines, played.final_distance, sum(detour.count for detour in played.detours)


def _json(
    project: Project, marks: Mapping[str, Item], routes: list[Item], detours: list[Item], caption: str
) -> str:
    places = []
    status = statuses(project)
    for point in project.points:
        state = status[point.id]
        own = {"kind": _KINDS[state], **marks.get(point.id, {})}
        notes = own.pop("notes", [] if state == "due" else [tr(STATUS_TEXTS[state])])
        places.append(place_item(point, describe(point, project.unit, *notes), **own))
    for key, yard in yards(project).items():
        tip = "\n".join(dict.fromkeys([yard.label, yard_name(key)]))
        places.append(place_item(yard, tip, id=key, kind="depot" if is_site(key) else "garage"))
    roads = project.roads
    closed = _closed_lines(roads, project.road_rules.closed) if isinstance(roads, RoadData) else []
    legend = _legend(places, {"detour": bool(detours), "closed": bool(closed)})
    return scene_json(
        places=places, routes=routes, detours=detours, closed=closed, legend=legend, caption=caption
    )


@lru_cache(maxsize=1)
def _closed_lines(roads: RoadData, closed: frozenset[int]) -> list[list[float]]:
    return [flat_line(line) for way in map(roads.way, closed) if way for line in way.lines]


def _legend(places: Iterable[Item], others: Mapping[str, bool]) -> list[tuple[str, str]]:
    """Only the symbols that are on the map."""
    used = {symbol for symbol, present in others.items() if present}
    for place in places:
        used.add(place["kind"])
        used.update(symbol for symbol in ("full", "uTurn") if place.get(symbol))
    return [(symbol, tr(text)) for symbol, text in _LEGEND.items() if symbol in used]
