"""A planner's edits to a plan. The plan that was edited stays, and the edit becomes a plan of its own."""

from collections.abc import Sequence

from app.state.edits import without_stops
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.plan import EDITED, Plan, Route, stop_nodes
from engine.domain.problem import DEPOT, Problem
from engine.domain.project import Project, revise
from engine.project.to_problem import due_points


def move_stop(project: Project, plan: Plan, stop: str, trip: int, position: int) -> Project:
    """Put a stop into a trip, before the one that is now at `position`."""
    target = plan.routes[trip]
    _check_unlocked(project, [target, *(route for route in plan.routes if stop in route.stops)])
    before, after = (
        [other for other in part if other != stop]
        for part in (target.stops[:position], target.stops[position:])
    )
    routes = [
        *without_stops(plan.routes[:trip], {stop}),
        Route(target.truck, (*before, stop, *after)),
        *without_stops(plan.routes[trip + 1 :], {stop}),
    ]
    return _with_edit(project, plan, routes)


def move_after(project: Project, plan: Plan, stop: str, other: str) -> Project:
    """Visit a stop straight after another."""
    trip = next(index for index, route in enumerate(plan.routes) if other in route.stops)
    return move_stop(project, plan, stop, trip, plan.routes[trip].stops.index(other) + 1)


def cheapest_position(problem: Problem, route: Route, stop: str) -> int:
    """Where in a trip a stop adds the least distance."""
    if stop in route.stops:
        return route.stops.index(stop)
    node, nodes, distances = (
        problem.node_of[stop],
        [DEPOT, *stop_nodes(problem, route), DEPOT],
        problem.distances,
    )
    before, after = nodes[:-1], nodes[1:]
    return int((distances[before, node] + distances[node, after] - distances[before, after]).argmin())


def move_to_new_trip(project: Project, plan: Plan, stop: str, truck: int) -> Project:
    _check_unlocked(project, [route for route in plan.routes if stop in route.stops])
    return _with_edit(project, plan, [*without_stops(plan.routes, {stop}), Route(truck, (stop,))])


def give_trip(project: Project, plan: Plan, trip: int, truck: int) -> Project:
    """Make a trip the last one of a truck."""
    route = plan.routes[trip]
    _check_unlocked(project, [route])
    return _with_edit(
        project, plan, [*plan.routes[:trip], *plan.routes[trip + 1 :], Route(truck, route.stops)]
    )


def set_locked(project: Project, route: Route, locked: bool) -> Project:
    """A stop is in one locked trip at most, so a lock replaces any that shares a stop with it."""
    others = tuple(other for other in project.locked if set(other.stops).isdisjoint(route.stops))
    return revise(project, locked=(*others, route) if locked else others)


def locked_trips(project: Project) -> set[Route]:
    """The locked trips as they appear in the day's plans: without the stops that are not due."""
    due = {point.id for point in due_points(project)}
    return set(without_stops(project.locked, {point.id for point in project.points} - due))


def _check_unlocked(project: Project, routes: Sequence[Route]) -> None:
    if locked_trips(project).intersection(routes):
        raise InputError(tr("This trip is locked."), tr("Unlock it in the Routes tab, then edit it."))


def _with_edit(project: Project, plan: Plan, routes: Sequence[Route]) -> Project:
    if tuple(routes) == plan.routes:
        return project
    others = (other for other in project.plans if other.key != EDITED)
    return revise(project, plans=(*others, Plan(EDITED, tuple(routes))))
