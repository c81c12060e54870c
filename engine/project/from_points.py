"""From a points file to a project, the same way in the window and on the command line."""

from dataclasses import replace

from engine.domain.project import Day, Project
from engine.points.points_file import PointsFile


def project_from_points(points_file: PointsFile, *, name: str, base: Project | None = None) -> Project:
    """A project of these points.

    From `base` it takes what belongs to the city: roads, trucks, settings, rates, the date, and the depot if
    the file has none. Whatever names the old points (history, routes, plans) stays behind.
    """
    city = base if base and base.unit else Project()
    depot = points_file.depot or city.depot
    project = Project(
        name=name,
        points=points_file.points,
        unit=points_file.unit or city.unit,
        roads=city.roads,
        road_rules=city.road_rules,
        fleet=city.fleet,
        settings=city.settings,
        day=Day(city.day.date),
        rates=city.rates,
        current=points_file.routes,
        ids_given=points_file.ids_given,
    )
    return replace(project, depot=depot and replace(depot, id=free_id(project, depot.id)))


def free_id(project: Project, wanted: str) -> str:
    """`wanted`, with a suffix if one of the points has it."""
    taken = {point.id for point in project.points}
    candidates = (wanted, *(f"{wanted}-{number}" for number in range(2, len(taken) + 2)))
    return next(candidate for candidate in candidates if candidate not in taken)
