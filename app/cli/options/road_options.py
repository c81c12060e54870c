"""The options that say where distances come from, and what the trucks may drive on."""

import argparse
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.base.units import parse_length
from engine.domain.distance_sources import RoadRules, StraightLines
from engine.domain.point import Point
from engine.domain.project import Project, revise
from engine.project.from_points import free_id
from engine.project.store import Roads

RULE_OPTIONS = ("truck_weight", "truck_height", "kerb", "close")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("roads"))
    add.value(
        "--roads", "FILE", tr("an OpenStreetMap file, or “straight” for rough lines (default: download)")
    )
    add.file("--matrix", tr("your own table of distances, in place of roads"))
    add.value("--depot", "LAT,LON", tr("where trucks unload (default: the row of type depot)"))
    add.value("--truck-weight", "16t", tr("for weight limits on roads"))
    add.value("--truck-height", "3.5m", tr("for height limits on roads"))
    add.choice("--kerb", ("any", "right", "left"), tr("the side on which a point must lie"))
    add.values("--close", "WAY,WAY", tr("close these OpenStreetMap ways; “none” opens all"))
    add.flag("--round", tr("VRPLIB only: round distances to whole numbers"))
    add.value("--threads", "N", tr("default: all cores"))


def with_places(options: Namespace, project: Project, progress: Progress) -> Project:
    """Apply the options that bear on distances."""
    project = revise(project, depot=_depot(options, project), road_rules=_rules(options, project.road_rules))
    if project.depot is None:
        remedy = tr("Place it on the map, add a row whose type is depot, or give --depot=LAT,LON.")
        raise InputError(tr("There is no depot."), remedy, options.input)
    return revise(project, roads=_roads(options, project.roads, progress))


def _depot(options: Namespace, project: Project) -> Point | None:
    place, old = option_values.option(options, "depot", option_values.position), project.depot
    if place is None or (old and (old.lat, old.lon) == place):
        return old
    return Point(old.id if old else free_id(project, "0"), tr("Depot"), *place, type="depot")


def _roads(options: Namespace, old: Roads, progress: Progress) -> Roads:
    if options.matrix:
        from engine.points.matrix_file import read_matrix

        option_values.refuse(options, ("roads", *RULE_OPTIONS), tr("With --matrix, no roads are used."))
        return read_matrix(options.matrix)
    if options.roads is None:
        return old
    if options.roads.lower() == "straight":
        return StraightLines()
    from engine.roads.formats.detect import read_roads

    return read_roads(Path(options.roads), progress=progress, crs=options.crs or "")


def _rules(options: Namespace, old: RoadRules) -> RoadRules:
    def closed(texts: list[str]) -> frozenset[int]:
        ways = frozenset() if "none" in texts else old.closed
        return ways | {
            option_values.whole(way) for text in texts if text != "none" for way in text.split(",")
        }

    changes = option_values.given(
        options,
        truck_weight=("truck_weight", option_values.weight),
        truck_height=("truck_height", parse_length),
        kerb=("kerb", str),
        closed=("close", closed),
    )
    return replace(old, **changes)
