"""How each stop of a plan is marked on a map, and what its tooltip says."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from app.state.drive_lines import drive
from app.state.labels import trip_names
from app.state.map_scene import Item
from engine.base.i18n import tr, trn
from engine.base.units import format_clock
from engine.domain.comparison import Result
from engine.domain.plan import Route, moved_stops, site_of, trip_ways
from engine.domain.problem import Problem
from engine.export.palette import route_colour


def stop_marks(problem: Problem, result: Result) -> dict[str, Item]:
    """By id. A point that trips share has the mark of its first visit, and the others under `also`."""
    marks: dict[str, Item] = {}
    spots = problem.travel.spots.tolist() if problem.travel.kind == "roads" else None
    routes, names = result.plan.routes, trip_names(problem.fleet, result.plan)
    for index, (route, ways) in enumerate(zip(routes, trip_ways(problem, routes), strict=True)):
        u_turns = drive(problem, ways).u_turns
        halts = Counter(problem.halts[ways[1 : len(route.stops) + 1]].tolist())
        for number, stop in enumerate(route.stops, 1):
            way, visit = ways[number], {"route": index, "number": number, "colour": route_colour(index)}
            note = tr("{trip}, stop {number}", trip=names[index], number=number)
            if result.times:
                note += f" · {format_clock(result.times[index].arrivals[number - 1])}"
            if len(problem.sites) > 1:
                note += f" → {problem.places[site_of(problem, route)].label}"
            if stop in marks:
                marks[stop].setdefault("also", []).append(visit)
                marks[stop]["notes"].append(note)
                continue
            mark = marks[stop] = {"kind": "stop", **visit, "notes": [note]}
            if problem.place(way).street:
                mark["turned"] = way != problem.node_at(way)
            elif spots:
                mark["spot"] = spots[problem.node_at(way)]
            if u_turns[number]:
                mark["uTurn"] = True
                mark["notes"].append(tr("The truck turns round here."))
            if (bins := halts[int(problem.halts[way])]) > 1:
                mark["halt"] = True
                mark["notes"].append(trn("{count} bin at this halt", "{count} bins at this halt", bins))
    return marks


def mark_changes(
    problem: Problem, routes: Sequence[Route], before: Sequence[Route], marks: dict[str, Item]
) -> int:
    """Mark the stops that have changed truck or are new, and count them."""
    trucks = {stop: route.truck for route in before for stop in route.stops}
    moved = moved_stops(replace(problem, familiar=trucks), routes)
    changed = [stop for stop in marks if stop in moved or stop not in trucks]
    for stop in changed:
        marks[stop]["changed"] = True
        marks[stop]["notes"].append(
            tr("Before: {truck}", truck=problem.fleet.label(trucks[stop]))
            if stop in moved
            else tr("Before: on no route")
        )
    return len(changed)
