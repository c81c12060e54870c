"""`--depot`, which may be repeated: the sites where trucks unload."""

from argparse import Namespace
from dataclasses import replace

from app.cli.options import option_values
from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.point import Point
from engine.domain.project import Project, revise
from engine.project.from_points import free_id


def site_positions(options: Namespace) -> list[tuple[float, float]]:
    return option_values.option(options, "depot", _positions) or []


def with_sites(options: Namespace, project: Project) -> Project:
    """The positions given replace all the sites. A site that stays where it is keeps its details."""
    if not (places := site_positions(options)):
        return project
    staying = {(site.lat, site.lon): site for site in reversed(project.sites)}
    # A site that moves keeps its id, by which a table of distances knows it.
    spare = [site.id for site in project.sites if (site.lat, site.lon) not in places]
    sites: list[Point] = []
    for number, place in enumerate(places, 1):
        known = replace(project, other_sites=(*project.other_sites, *sites))
        if place in staying:
            sites.append(staying[place])
            continue
        key = spare.pop(0) if spare else free_id(known, "0" if number == 1 else f"depot-{number}")
        name = tr("Depot") if number == 1 else f"{tr('Depot')} {number}"
        sites.append(Point(key, name, *place, type="depot"))
    return revise(project, depot=sites[0], other_sites=tuple(sites[1:]))


def _positions(given: list[str]) -> list[tuple[float, float]]:
    places = list(dict.fromkeys(map(option_values.position, given)))
    if len(places) > limits.YARDS:
        raise InputError(
            tr("There are more sites and garages than the limit of {limit}.", limit=limits.YARDS)
        )
    return places
