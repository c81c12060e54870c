"""The kinds of file that an export can hold."""

from typing import NamedTuple

from engine.base.i18n import mark
from engine.domain.problem import Problem
from engine.domain.project import Project


class Kind(NamedTuple):
    title: str
    description: str
    needs_a_city: bool
    """It makes no sense for a benchmark instance, which has no drivers and no real positions."""


KINDS = {
    "sheets": Kind(mark("Drivers' sheets (PDF)"), mark("For each truck: maps, stops and turns."), True),
    "phone": Kind(
        mark("Drivers' phones (HTML)"), mark("Send each driver a page to tick, and load its file back."), True
    ),
    "report": Kind(mark("Manager's report (PDF)"), mark("The comparison, with charts and maps."), False),
    "workbook": Kind(
        mark("Workbook (XLSX)"), mark("Fill in the amounts found, and load it back as history."), False
    ),
    "page": Kind(
        mark("Web page (HTML)"), mark("The map and the stops, in one file that opens offline."), True
    ),
    "gpx": Kind(mark("Tracks (GPX)"), mark("For each truck's navigation device."), True),
    "geojson": Kind(mark("Map layer (GeoJSON)"), mark("Trips and stops, for a GIS."), True),
    "sectors": Kind(mark("Sectors (GeoJSON)"), mark("As polygons and as lines, with their days."), True),
    "charts": Kind(mark("Charts (PNG)"), mark("Each chart as a picture."), False),
}
ALL = tuple(KINDS)


def kinds_for(problem: Problem, project: Project | None = None) -> list[str]:
    kinds = [name for name, kind in KINDS.items() if not (kind.needs_a_city and problem.is_benchmark)]
    return [name for name in kinds if name != "sectors" or (project and has_sectors(project))]


def has_sectors(project: Project) -> bool:
    return any(point.street and point.street.sector for point in project.points)
