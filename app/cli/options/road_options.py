"""The options that say where distances come from, and what the trucks may drive on."""

import argparse
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from app.cli.options import option_values
from app.cli.options.option_group import Group
from app.cli.options.site_options import with_sites
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.base.units import parse_length
from engine.domain.distance_sources import GivenMatrix, RoadRules, StraightLines
from engine.domain.project import Project, revise
from engine.project.store import Roads

RULE_OPTIONS = ("truck_weight", "truck_height", "truck_width", "truck_length", "kerb", "close", "open")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("roads"))
    add.value(
        "--roads",
        "FILE",
        tr("an OpenStreetMap file, a GIS file of street lines, or “straight” (default: download)"),
    )
    add.file("--matrix", tr("your own table of distances, in place of roads"))
    add.file("--times", tr("with --matrix: your own table of driving times, in seconds"))
    add.values(
        "--depot",
        "LAT,LON",
        tr("where trucks unload; repeat for each site (default: the rows of type depot)"),
    )
    add.value("--truck-weight", "16t", tr("for weight limits on roads"))
    add.value("--truck-height", "3.5m", tr("for height limits on roads"))
    add.value("--truck-width", "2.5m", tr("for width limits on roads"))
    add.value("--truck-length", "9m", tr("for length limits on roads"))
    add.choice(
        "--u-turns", ("avoid", "anywhere"), tr("whether a truck may turn round at any stop (default: avoid)")
    )
    add.choice("--kerb", ("any", "right", "left"), tr("the side on which a point must lie"))
    add.values("--close", "WAY,WAY", tr("close these OpenStreetMap ways; “none” opens all"))
    add.values(
        "--open", "WAY,WAY", tr("let trucks use these ways, whatever the map says; “none” takes that back")
    )
    add.flag("--round", tr("VRPLIB only: round distances to whole numbers"))
    add.value("--threads", "N", tr("default: all cores"))


def with_places(options: Namespace, project: Project, progress: Progress) -> Project:
    """Apply the options that bear on distances."""
    project = revise(with_sites(options, project), road_rules=_rules(options, project.road_rules))
    if project.depot is None:
        remedy = tr("Place it on the map, add a row whose type is depot, or give --depot=LAT,LON.")
        raise InputError(tr("There is no depot."), remedy, options.input)
    return revise(project, roads=_timed(options, _roads(options, project.roads, progress)))


def _timed(options: Namespace, roads: Roads) -> Roads:
    if options.times and isinstance(roads, GivenMatrix):
        from engine.points.matrix_file import with_times

        return with_times(roads, options.times)
    option_values.refuse(options, ["times"], tr("Driving times go with a table of distances: give --matrix."))
    return roads


def _roads(options: Namespace, old: Roads, progress: Progress) -> Roads:
    if options.matrix:
        from engine.points.matrix_file import read_matrix

        unused = ["roads", *RULE_OPTIONS, *(["u_turns"] if options.u_turns == "avoid" else [])]
        option_values.refuse(options, unused, tr("With --matrix, no roads are used."))
        new = read_matrix(options.matrix)
        if not isinstance(old, GivenMatrix) or old.durations is None or options.times:
            return new
        if (new.ids, new.distances.shape) != (old.ids, old.distances.shape):
            cause = tr("The project's driving times do not match this table's rows.")
            raise InputError(cause, tr("Give new ones with --times."), options.matrix)
        return replace(new, durations=old.durations)
    if options.roads is None:
        return old
    if options.roads.lower() == "straight":
        return StraightLines()
    from engine.roads.formats.detect import read_roads

    return read_roads(Path(options.roads), progress=progress, crs=options.crs or "")


def _rules(options: Namespace, old: RoadRules) -> RoadRules:
    closing, opening = (
        option_values.option(options, name, _ways) or frozenset() for name in ("close", "open")
    )
    if both := closing & opening:
        raise InputError(tr("Way {id} is given to both --open and --close.", id=min(both)))
    closed = frozenset() if "none" in (options.close or ()) else old.closed
    opened = frozenset() if "none" in (options.open or ()) else old.opened
    changes = option_values.given(
        options,
        truck_weight=("truck_weight", option_values.weight),
        truck_height=("truck_height", parse_length),
        truck_width=("truck_width", parse_length),
        truck_length=("truck_length", parse_length),
        kerb=("kerb", str),
        u_turns=("u_turns", str),
    )
    return replace(old, closed=closed - opening | closing, opened=opened - closing | opening, **changes)


def _ways(texts: list[str]) -> frozenset[int]:
    return frozenset(option_values.whole(way) for text in texts if text != "none" for way in text.split(","))
