"""A planner's edits to a plan. The plan that was edited stays, and the edit becomes a plan of its own."""

from collections.abc import Sequence

import numpy as np

from app.state.edits import with_stops, without_stops
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.plan import EDITED, Plan, Route, site_of, stop_ways
from engine.domain.problem import Problem
from engine.domain.project import Project, revise
from engine.project.to_problem import due_points


def move_stop(
    project: Project, plan: Plan, stop: str, trip: int, position: int, source: int | None = None
) -> Project:
    """Put a stop into a trip, before the one that is now at `position`.

    Of a point that several trips share, only the share of the trip `source` moves.
    """
    target = plan.routes[trip]
    _check_unlocked(project, [target])
    before, after = (
        [other for other in part if other != stop]
        for part in (target.stops[:position], target.stops[position:])
    )
    elsewhere = source is not None and stop in plan.routes[source].stops
    routes = _taken_out(project, plan, stop, trip if stop in target.stops and not elsewhere else source)
    routes[trip] = with_stops(target, [*before, stop, *after])
    return _with_edit(project, plan, routes)


def move_halt_after(
    project: Project, plan: Plan, problem: Problem, stop: str, other: str, source: int | None = None
) -> Project:
    """A map shows the bins of a halt as one, so they move together, and follow the whole other halt."""

    def halt(route: Route, member: str) -> list[str]:
        halts, node_of = problem.halts, problem.node_of
        return [each for each in route.stops if halts[node_of[each]] == halts[node_of[member]]]

    origin, trip = _trip_with(plan, stop, source), _trip_with(plan, other, source)
    moving, anchor = halt(plan.routes[origin], stop), halt(plan.routes[trip], other)[-1]
    if anchor in moving:
        return project
    routes = list(plan.routes)
    _check_unlocked(project, [routes[origin], routes[trip]])
    for index in (origin, trip):
        routes[index] = with_stops(routes[index], [s for s in routes[index].stops if s not in moving])
    stops = routes[trip].stops
    position = stops.index(anchor) + 1
    routes[trip] = with_stops(routes[trip], [*stops[:position], *moving, *stops[position:]])
    return _with_edit(project, plan, routes)


def cheapest_position(problem: Problem, route: Route, stop: str) -> int:
    """Where in a trip a stop adds the least distance, served either way, without parting a halt."""
    if stop in route.stops:
        return route.stops.index(stop)
    travel, node = problem.travel, problem.node_of[stop]
    ways = np.array([problem.origin(route.truck), *stop_ways(problem, route), site_of(problem, route)])
    before, after = ways[:-1], ways[1:]
    through = [
        travel.between(before, way)[0] + travel.between(way, after)[0]
        for way in (np.full(len(before), each) for each in {node, int(travel.other_way[node])})
    ]
    halts = problem.halts
    parts_a_halt = (halts[before] == halts[after]) & (halts[before] != halts[node])
    added = np.min(through, axis=0) - travel.between(before, after)[0]
    return int(np.where(parts_a_halt, np.inf, added).argmin())


def move_to_new_trip(
    project: Project, plan: Plan, stop: str, truck: int, source: int | None = None
) -> Project:
    return _with_edit(project, plan, [*_taken_out(project, plan, stop, source), Route(truck, (stop,))])


def give_trip(project: Project, plan: Plan, trip: int, truck: int) -> Project:
    """Make a trip the last one of a truck."""
    route = plan.routes[trip]
    _check_unlocked(project, [route])
    return _with_edit(
        project, plan, [*plan.routes[:trip], *plan.routes[trip + 1 :], Route(truck, route.stops)]
    )


def set_site(project: Project, plan: Plan, trip: int, site: str) -> Project:
    """Have a trip unload at the site with this id."""
    route = plan.routes[trip]
    _check_unlocked(project, [route])
    if site == route.site:
        return project
    return _with_edit(
        project, plan, [*plan.routes[:trip], Route(route.truck, route.stops, site), *plan.routes[trip + 1 :]]
    )


def set_locked(project: Project, route: Route, locked: bool) -> Project:
    """A lock replaces any that shares a stop with it, but for the other loads of a shared point."""
    planned = {other for plan in project.plans if route in plan.routes for other in plan.routes}
    others = tuple(
        other
        for other in project.locked
        if set(other.stops).isdisjoint(route.stops) or (other != route and other in planned)
    )
    return revise(project, locked=(*others, route) if locked else others)


def locked_trips(project: Project) -> set[Route]:
    """The locked trips as they appear in the day's plans: without the stops that are not due."""
    due = {point.id for point in due_points(project)}
    return set(without_stops(project.locked, {point.id for point in project.points} - due))


def _trip_with(plan: Plan, stop: str, preferred: int | None) -> int:
    having = [index for index, route in enumerate(plan.routes) if stop in route.stops]
    return preferred if preferred is not None and preferred in having else having[0]


def _taken_out(project: Project, plan: Plan, stop: str, source: int | None) -> list[Route]:
    """The plan's trips, with a stop gone from `source`, or else from the first that has it."""
    routes = list(plan.routes)
    if any(stop in route.stops for route in routes):
        index = _trip_with(plan, stop, source)
        _check_unlocked(project, [routes[index]])
        routes[index] = with_stops(routes[index], [other for other in routes[index].stops if other != stop])
    return routes


def _check_unlocked(project: Project, routes: Sequence[Route]) -> None:
    if locked_trips(project).intersection(routes):
        raise InputError(tr("This trip is locked."), tr("Unlock it in the Routes tab, then edit it."))


def _with_edit(project: Project, plan: Plan, routes: Sequence[Route]) -> Project:
    routes = [route for route in routes if route.stops]
    if [(route, route.site) for route in routes] == [(route, route.site) for route in plan.routes]:
        return project
    others = (other for other in project.plans if other.key != EDITED)
    return revise(project, plans=(*others, Plan(EDITED, tuple(routes))))
