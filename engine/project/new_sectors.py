"""Cutting a town into truck-days: patches by estimated hours, corrected by the days that get planned."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Floats, Ints
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.base.units import format_distance, format_duration, format_share
from engine.domain.plan import Plan, planned_distance
from engine.domain.point import Point
from engine.domain.problem import DEPOT, Problem
from engine.domain.project import Day, Project, revise
from engine.domain.settings import Settings
from engine.domain.street import Sector
from engine.history.forecast import with_forecast
from engine.project.to_problem import due_points, problem_from_project, with_roads
from engine.rules.timetable import timetable
from engine.streets.kept_sectors import sectors_of, stop_seconds
from engine.streets.passes import block_id, street_of
from engine.streets.patches import Town
from engine.streets.sector_checks import check_cut_together, check_sector_count

_TRIALS = 5
_TRIAL_EFFORT = 0.1
_EVEN_ENOUGH = 0.04
"""How far the longest day may lie above the mean, for no further trial to be made."""
_DRIVING_SPEED = 15 / 3.6
_DRIVEN_AGAIN = 0.4
"""The share of a patch's streets that a truck is expected to drive a second time, to get on."""


class _Trial(NamedTuple):
    problem: Problem
    """Each point names the truck of its patch."""
    distance: float
    days: Floats
    """The seconds of each working truck."""
    excess: float


def wants_patches(problem: Problem) -> bool:
    """Balanced days are patches too, where streets are collected and nothing says which truck goes where."""
    return (
        problem.fleet.balance
        and problem.resume_at is None
        and 1 < len(problem.working) <= sum(bool(p.street and p.street.geometry) for p in problem.points)
        and not any(point.trucks for point in problem.points)
    )


def plan_in_patches(
    problem: Problem,
    settings: Settings,
    *,
    plan: Callable[[Problem], tuple[Plan, ...]],
    progress: Progress,
    threads: int | None = None,
) -> tuple[Plan, ...]:
    """What `plan` makes of the problem once each truck has its patch."""
    trial, free = _even_patches(problem, settings, progress, threads)
    plans = plan(replace(problem, points=trial.problem.points))
    if free is None:
        return plans
    # Trial plans are rougher than real ones, so it is their ratio that tells what the patches cost.
    share = min(free / trial.distance, 1)
    return tuple(replace(p, unbalanced_distance=share * planned_distance(problem, p.routes)) for p in plans)


def make_sectors(
    project: Project,
    *,
    day_groups: Sequence[frozenset[int]] = (),
    progress: Progress | None = None,
    threads: int | None = None,
) -> tuple[Project, str]:
    """Cut streets afresh into a kept sector for each truck, and say what that costs.

    With `day_groups`, all streets are cut, into a sector for each truck and group. Without, those that are
    due on the project's day are cut, and keep their days.
    """
    progress = progress or Progress()
    project = with_roads(project, progress=progress)
    whole = with_forecast(_as_one_day(project, len(day_groups)))
    if not any(point.street and point.street.geometry for point in due_points(whole)):
        raise InputError(tr("There are no streets to make sectors of."), tr("Draw a sector, or load some."))
    check_cut_together(len(due_points(whole)))
    problem = problem_from_project(whole, progress=progress, threads=threads)
    check_sector_count(len(problem.working))
    if len(problem.working) > len({block_id(point) for point in problem.points if point.street}):
        raise InputError(tr("There are more trucks than streets."), tr("Give fewer trucks."))
    trial, free = _even_patches(problem, project.settings, progress, threads)
    cut = {point.id for point in due_points(whole) if point.street}
    project = _with_new_sectors(project, trial.problem, cut, day_groups)
    return project, _summary(trial, free)


def _as_one_day(project: Project, groups: int) -> Project:
    """Each truck counts once for each group of days. Containers have days of their own, and stay out then."""
    points = tuple(
        replace(point, trucks=frozenset()) for point in project.points if point.street or not groups
    )
    return replace(
        project,
        points=points,
        fleet=replace(project.fleet, trucks=project.fleet.trucks * (groups or 1)),
        day=Day(None if groups else project.day.date),
        door_to_door=replace(project.door_to_door, keep_sectors=False),
    )


def _even_patches(
    problem: Problem, settings: Settings, progress: Progress, threads: int | None
) -> tuple[_Trial, float | None]:
    """The most even trial, and the distance of a trial without patches, if that serves every point."""
    progress.report(tr("Making sectors"), 0)
    fleet, trucks = problem.fleet, problem.working
    shifts = [fleet.shift_of(truck) for truck in trucks]
    shares = np.array(shifts if all(shifts) else [1] * len(trucks), float)
    # A patch that is too large must show as a long day, and not as streets that are left out.
    endless = tuple(replace(truck, shift=None) for truck in fleet.trucks)
    unbound = replace(
        problem, fleet=replace(fleet, trucks=endless, shift=None, max_daily=None, balance=False)
    )
    town, work = Town(problem.points, settings.seed), _estimated_seconds(problem)
    patches = town.cut(work, shares, progress)
    trials: list[_Trial] = []
    while True:
        progress.report(tr("Making sectors"), (len(trials) + 1) / (_TRIALS + 2))
        trials.append(trial := _try(unbound, patches, shares, settings, progress, threads))
        if trial.excess <= _EVEN_ENOUGH or len(trials) == _TRIALS:
            break
        work = work * (trial.days / np.maximum(np.bincount(patches, work, len(trucks)), 1))[patches]
        patches = town.even_out(patches, work, shares, progress)
    best = min(trials, key=lambda trial: trial.excess)
    # The free plan keeps to days as long as the patches' longest, so that both use the whole fleet.
    bound = replace(
        unbound, fleet=replace(unbound.fleet, shift=round(best.days.max() * 1.1) + fleet.break_length + 1)
    )
    free = _trial_plan(bound, settings, progress, threads)
    served = {stop for route in free.routes for stop in route.stops}
    is_whole = len(served) == len(problem.points)
    return best, planned_distance(problem, free.routes) if is_whole else None


def _estimated_seconds(problem: Problem) -> Floats:
    """For each point: collecting it, driving on, and its part of a drive to the depot and back."""
    fleet, nodes = problem.fleet, np.arange(1, len(problem.points) + 1)
    depot = np.full_like(nodes, DEPOT)
    drives = problem.travel.between(nodes, depot)[1] + problem.travel.between(depot, nodes)[1]
    hauling = (drives / fleet.speed_factor + fleet.unload) * problem.means[nodes] / problem.capacity
    driving = problem.street_lengths[nodes] * _DRIVEN_AGAIN / _DRIVING_SPEED
    return np.asarray(
        np.array([stop_seconds(point, fleet) for point in problem.points]) + driving + hauling + 1
    )


def _try(
    problem: Problem,
    patches: Ints,
    shares: Floats,
    settings: Settings,
    progress: Progress,
    threads: int | None,
) -> _Trial:
    trucks = problem.working
    own = [frozenset([truck]) for truck in trucks]
    points = tuple(
        replace(point, trucks=own[patch]) for point, patch in zip(problem.points, patches, strict=True)
    )
    problem = replace(problem, points=points)
    routes = _trial_plan(problem, settings, progress, threads).routes
    days = np.zeros(len(trucks))
    for route, times in zip(routes, timetable(problem, routes), strict=True):
        days[trucks.index(route.truck)] = times.end - problem.fleet.start_of(route.truck)
    excess = (days / shares).max() / max(days.sum() / shares.sum(), 1e-9) - 1
    return _Trial(problem, planned_distance(problem, routes), days, float(excess))


def _trial_plan(problem: Problem, settings: Settings, progress: Progress, threads: int | None) -> Plan:
    from engine.models.all_models import make_plans

    model = "rec" if "rec" in settings.models else settings.models[0]
    quick = replace(settings, models=(model,), max_moves=None)
    plans = make_plans(problem, quick, threads=threads, effort=_TRIAL_EFFORT)
    progress.check()
    return plans[0]


def _with_new_sectors(
    project: Project, problem: Problem, cut: set[str], day_groups: Sequence[frozenset[int]]
) -> Project:
    """A street that no truck can reach goes with its nearest neighbour."""
    staying = {point.street.sector for point in project.points if point.street and point.id not in cut}
    free = (name for number in count(1) if (name := tr("Sector {number}", number=number)) not in staying)
    names = dict(zip(problem.working, free, strict=False))
    reached = [_in_sector(point, names[min(point.trucks)]) for point in problem.points if point.street]
    known = [*reached, *(replace(left.point, street=None) for left in problem.unreachable)]
    sector_of = {point.id: name for point, name in zip(known, sectors_of(known), strict=True)}
    days = {
        name: day_groups[(truck - 1) // len(project.fleet.trucks)]
        for truck, name in names.items()
        if day_groups
    }
    points = tuple(
        replace(_in_sector(point, sector_of[point.id]), days=days.get(sector_of[point.id], point.days))
        if point.id in cut
        else point
        for point in project.points
    )
    weekdays: dict[str, set[frozenset[int]]] = {}
    for point in points:
        if point.id in cut:
            weekdays.setdefault(sector_of[point.id], set()).add(point.days)
    sectors = [
        replace(sector, outline=()) for sector in project.door_to_door.sectors if sector.name in staying
    ]
    sectors += [
        Sector(name, frozenset().union(*weekdays[name]) if all(weekdays[name]) else frozenset())
        for name in names.values()
        if name in weekdays
    ]
    choices = replace(project.door_to_door, sectors=tuple(sectors), keep_sectors=True)
    return revise(project, points=points, door_to_door=choices)


def _in_sector(point: Point, name: str) -> Point:
    return replace(point, street=replace(street_of(point), sector=name))


def _summary(trial: _Trial, free: float | None) -> str:
    days = trial.days
    made = trn(
        "{count} sector is made, with a day of about {longest}.",
        "{count} sectors are made, with days of about {shortest} to {longest}.",
        len(days),
        shortest=format_duration(days.min()),
        longest=format_duration(days.max()),
    )
    if free is None:
        return made
    if (extra := trial.distance - free) <= 0:
        return f"{made} {tr('They add no distance to a plan without sectors.')}"
    cost = tr(
        "They add about {distance} ({share}) to a plan without sectors.",
        distance=format_distance(extra),
        share=format_share(extra / free),
    )
    return f"{made} {cost}"
