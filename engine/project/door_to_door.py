"""Adding sectors to a project, which may first need roads for them."""

from engine.base.progress import Progress
from engine.domain.point import Point
from engine.domain.project import Project, revise
from engine.streets.choosing import with_sectors
from engine.streets.sector_file import SectorFile


def add_sectors(
    project: Project, file: SectorFile, *, skip_faulty: bool = False, progress: Progress | None = None
) -> tuple[Project, list[str]]:
    """The project with the streets of these sectors, and warnings. Roads are downloaded if it has none."""
    if project.roads is None:
        from engine.services.overpass import download_roads

        corners = [
            Point(claim.sector, lat=lat, lon=lon)
            for claim in file.claims
            for lon, lat in (claim.shape.bounds[:2], claim.shape.bounds[2:])
        ]
        places = [*corners, *project.points, *project.sites, *project.fleet.garages]
        project = revise(project, roads=download_roads(places, progress=progress))
    return with_sectors(project, file, skip_faulty=skip_faulty)
