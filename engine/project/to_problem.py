"""From a project to the problem of its day."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.base import limits
from engine.base.errors import InputError, NoPlanError
from engine.base.i18n import format_date, format_number, tr
from engine.base.progress import Progress
from engine.base.units import format_clock
from engine.domain.distance_sources import GivenMatrix, Span
from engine.domain.point import Point, Unserved, list_points
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.domain.road_data import RoadData
from engine.roads.direct_travel import check_rows, given_distances
from engine.rules.hours import open_twice
from engine.rules.resuming import with_full_trucks_emptied
from engine.streets.kept_sectors import with_own_trucks
from engine.streets.sector_checks import check_planned_together, check_street_count, list_sectors

_MOST_REASONS = 3


def due_points(project: Project) -> tuple[Point, ...]:
    """The points that are still to be collected on the project's day."""
    day = project.day
    return tuple(
        point
        for point in project.points
        if not point.skipped
        and point.id not in day.done
        and (day.date is None or not point.days or day.date.weekday() in point.days)
    )


def with_roads(project: Project, *, progress: Progress | None = None) -> Project:
    """Download the roads around the points, unless the project has its distances already.

    Streets that were cut from other roads are found again on these.
    """
    if project.roads is None:
        from engine.services.overpass import download_roads

        depot, _ = _checked_places(project)
        roads = download_roads([depot, *project.points, *_yards(project)], progress=progress)
        project = replace(project, roads=roads)
    cut_from = project.door_to_door.roads_digest
    if not cut_from or (isinstance(project.roads, RoadData) and project.roads.digest == cut_from):
        return project
    from engine.streets.choosing import on_its_roads

    project, warnings = on_its_roads(project)
    return replace(project, import_warnings=(*project.import_warnings, *warnings)) if warnings else project


def problem_from_project(
    project: Project, *, progress: Progress | None = None, threads: int | None = None
) -> Problem:
    from engine.roads.any_travel import connect

    absent = _absent_trucks(project)
    project = with_roads(project, progress=progress)
    depot, due = _checked_places(project)
    roads = project.roads
    assert roads is not None
    if isinstance(roads, GivenMatrix) and not roads.ids:
        roads = _rows_of_the_day(roads, project, due)
    connection = connect(
        roads,
        depot,
        due,
        yards=_yards(project),
        rules=project.road_rules,
        span=Span.of(project.fleet, project.day.date),
        progress=progress,
        threads=threads,
    )
    if not connection.served:
        raise NoPlanError(tr("No truck can reach any of the points."), _reasons(connection.unserved))
    problem = Problem(
        depot=depot,
        points=tuple(connection.served),
        travel=connection.travel,
        fleet=project.fleet,
        other_sites=project.other_sites,
        unit=project.unit,
        name=project.name,
        date=project.day.date,
        absent=absent,
        resume_at=project.day.resume_at,
        underway=project.day.underway,
        collected=_collected(project),
        rates=project.rates,
        familiar={stop: route.truck for route in project.current or project.previous for stop in route.stops},
        unreachable=tuple(connection.unserved),
    )
    problem = with_full_trucks_emptied(with_kept_sectors(project, problem))
    warnings = (*connection.warnings, *_amount_warnings(problem), *_clock_warnings(problem))
    return replace(problem, warnings=warnings)


def keeps_sectors(project: Project, problem: Problem) -> bool:
    return project.door_to_door.keep_sectors and any(point.street for point in problem.points)


def with_kept_sectors(project: Project, problem: Problem) -> Problem:
    """The problem's trucks, dealt afresh to the sectors where the project keeps them apart."""
    if not keeps_sectors(project, problem):
        return problem
    order, own = [sector.name for sector in project.door_to_door.sectors], {p.id: p for p in project.points}
    points = [replace(p, trucks=own[p.id].trucks) if p.trucks else p for p in problem.points]
    return replace(
        problem, points=with_own_trucks(points, problem.fleet, problem.working, problem.depot, order)
    )


def _collected(project: Project) -> dict[int, float]:
    """Trucks that have served one point have an equal part of it each."""
    day, means = project.day, {point.id: point.mean or 0.0 for point in project.points}
    visits = Counter(stop for each in day.underway for stop in each.served)
    return {
        each.truck: math.fsum(means.get(stop, 0.0) / visits[stop] for stop in each.served & day.done)
        for each in day.underway
    }


def _reasons(unserved: Sequence[Unserved]) -> str:
    points = defaultdict(list)
    for left in unserved:
        points[left.reason].append(left.point)
    return " ".join(f"{list_points(points[reason])}: {reason}" for reason in list(points)[:_MOST_REASONS])


def _yards(project: Project) -> list[Point]:
    """The places that follow the points, in the order of `Problem.places`."""
    return [*project.other_sites, *project.fleet.garages, *(truck.at for truck in project.day.underway)]


def _rows_of_the_day(matrix: GivenMatrix, project: Project, due: tuple[Point, ...]) -> GivenMatrix:
    """A table without ids has a row for each of the project's points, whether it is due or not."""
    check_rows(matrix, 1 + len(project.points) + len(project.other_sites) + len(project.fleet.garages))
    row_of = {point.id: row for row, point in enumerate(project.points, 1)}
    rows = [
        0,
        *(row_of[point.id] for point in due),
        *range(1 + len(project.points), len(matrix.distances)),
        *(row_of.get(truck.at.id, 0) for truck in project.day.underway),
    ]
    times = matrix.durations
    return replace(
        matrix,
        distances=given_distances(matrix, rows),
        durations=None if times is None else given_distances(replace(matrix, distances=times), rows),
    )


def _checked_places(project: Project) -> tuple[Point, tuple[Point, ...]]:
    if not project.points:
        raise InputError(tr("There are no points."), tr("Open a file of collection points."))
    streets = sum(point.street is not None for point in project.points)
    check_street_count(streets)
    if len(project.points) - streets > limits.POINTS:
        cause = tr("There are more points than the limit of {limit}.", limit=format_number(limits.POINTS))
        raise InputError(cause, tr("Plan one district at a time."))
    if project.depot is None:
        remedy = tr("Add a row whose type is depot, or say where it is (--depot=LAT,LON).")
        raise InputError(tr("There is no depot."), remedy)
    counts = Counter(point.id for point in project.points)
    if repeated := [point for point in project.points if counts[point.id] > 1]:
        raise InputError(tr("These points share an id: {points}.", points=list_points(repeated)))
    due = due_points(project)
    if not due:
        date = project.day.date
        cause = tr("No point is due on {date}.", date=format_date(date)) if date else tr("No point is left.")
        raise NoPlanError(cause, tr("Choose another day, or bring back points that are skipped or done."))
    if any(point.street for point in due):
        check_planned_together(due, apart=project.door_to_door.keep_sectors)
    _check_amounts(project, due)
    return project.depot, due


def _check_amounts(project: Project, due: tuple[Point, ...]) -> None:
    if bare := list(dict.fromkeys(p.street.sector for p in due if p.street and p.mean is None)):
        cause = tr("The streets of {sectors} have no amount.", sectors=list_sectors(bare))
        remedy = tr(
            "Give one for each kilometre (--per-km 400kg), or for each person (--population, --per-person)."
        )
        if project.door_to_door.per_person is not None:
            remedy = tr(
                "Nobody in the population file lives there. Check its positions, or give --per-km 400kg."
            )
        raise InputError(cause, remedy)
    if missing := [point for point in due if point.mean is None]:
        cause = tr("These points have no amount: {points}.", points=list_points(missing))
        raise InputError(cause, tr("Fill it in, or give one for all (--amount 500kg)."))
    if missing := [point for point in due if point.sd is None and point.distribution != "poisson"]:
        cause = tr("These points have no spread: {points}.", points=list_points(missing))
        raise InputError(cause, tr("Fill it in, or give one for all (--spread 25%)."))
    most = limits.TRUCKLOADS_AT_A_POINT * min(truck.capacity for truck in project.fleet.trucks)
    if wild := [
        point for point in due if not (0 <= (point.mean or 0) <= most and 0 <= (point.sd or 0) <= most)
    ]:
        cause = tr(
            "An amount or a spread is below zero, or over the limit of {limit} truckloads, at {points}.",
            limit=format_number(limits.TRUCKLOADS_AT_A_POINT),
            points=list_points(wild),
        )
        raise InputError(cause, tr("Check the units of the amounts and of the trucks' capacity."))


def _absent_trucks(project: Project) -> frozenset[int]:
    day, trucks = project.day, project.fleet.trucks
    absent = frozenset(
        number
        for number, truck in enumerate(trucks, 1)
        if number in day.broken or (day.date is not None and day.date.weekday() in truck.days_off)
    )
    if len(absent) == len(trucks):
        raise NoPlanError(
            tr("Every truck is off or broken on this day."), tr("Add a truck, or choose another day.")
        )
    return absent


def _amount_warnings(problem: Problem) -> list[str]:
    heavy = [point for point in problem.points if (point.mean or 0) > problem.capacity]
    if not heavy:
        return []
    return [
        tr(
            "These points hold more than a truck, so each is shared among several loads: {points}.",
            points=list_points(heavy),
        )
    ]


def _clock_warnings(problem: Problem) -> Iterator[str]:
    for truck, (site, ready) in problem.emptied.items():
        yield tr(
            "{truck} is full. It unloads at {site} first, and its plan begins there at {time}.",
            truck=problem.fleet.label(truck),
            site=problem.places[site].label,
            time=format_clock(ready),
        )
    if twice := open_twice(problem):
        yield tr(
            "Some trucks cannot use {places}, since only one day's opening hours count in a plan. "
            "Plan day and night trucks apart.",
            places=list_points(twice),
        )
