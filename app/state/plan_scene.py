"""The scenes of a plan on a project's map: on paper, on one day, or out of date."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Literal

from app.state.drive_lines import drive, route_item
from app.state.map_scene import Item
from app.state.project_scene import project_scene
from app.state.stop_marks import mark_changes, stop_marks
from engine.base.i18n import format_number, tr, trn
from engine.base.progress import Progress
from engine.base.units import format_amount, format_distance
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import trip_ways
from engine.domain.problem import Problem
from engine.domain.project import Project

ShownDay = Literal["average", "bad"] | int | Mapping[str, float]
"""`average`, `bad`, the index of a simulated day, or the amounts recorded on a real one."""

_OUTDATED_COLOUR = "#a3acb6"


def outdated_scene(project: Project, problem: Problem, result: Result, progress: Progress) -> str:
    """The places as they are now, over the grey lines of a plan that was made for others."""
    routes = [{**route, "colour": _OUTDATED_COLOUR} for route in _routes(problem, result, progress)]
    return project_scene(project, routes=routes, caption=tr("out of date"))


def plan_scene(
    project: Project,
    comparison: Comparison,
    result: Result,
    day: ShownDay | None,
    progress: Progress,
    *,
    changes: bool = False,
) -> str:
    """A plan as drawn or, given a day, as it turns out.

    `changes` marks what differs from the last plan or, before there is one, from today's routes.
    """
    problem = comparison.problem
    routes = _routes(problem, result, progress)
    marks, changed = stop_marks(problem, result), ""
    if changes:
        number = mark_changes(problem, result.plan.routes, project.previous or project.current, marks)
        changed = (
            tr("Changed since the last plan: {count}", count=format_number(number))
            if project.previous
            else tr("Changed from today's routes: {count}", count=format_number(number))
        )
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
    return project_scene(project, marks, routes, detours, caption, changed)


def _routes(problem: Problem, result: Result, progress: Progress) -> list[Item]:
    routes = []
    for index, ways in enumerate(trip_ways(problem, result.plan.routes)):
        progress.check()
        routes.append(route_item(problem, index, ways, drive(problem, ways).lines))
    return routes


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
        note = tr(
            "The truck fills up here: {length} more.", length=format_distance(detour.distance, problem.unit)
        )
        site = f" → {problem.place(detour.ways[1]).label}" if len(problem.sites) > 1 else ""
        marks[detour.stop]["full"] = True
        marks[detour.stop]["notes"].append(note + site)
        for leg in pairwise(detour.ways):
            lines += [{"route": detour.route, "line": line} for line in drive(problem, leg).lines]
    return lines, played.final_distance, sum(detour.count for detour in played.detours)
