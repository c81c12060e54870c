"""The options that say how a points file is read: all that the import dialog offers."""

import argparse
from argparse import Namespace
from dataclasses import replace

from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.base.units import parse_amount, parse_share
from engine.points.choices import ROLES, Choices, Estimate
from engine.points.points_file import PointsFile
from engine.tables.numbers import UNITS

FILE_OPTIONS = (
    "crs",
    "sheet",
    "column",
    "where",
    "unit",
    "encoding",
    "swap",
    "geocode",
    "remember",
    "skip_faulty",
    "each",
)
_ALL_TYPES = ""


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("reading a points file"))
    add.values(
        "--amount", "[TYPE=]500kg", tr("for points without one; 80% is that share of their containers")
    )
    add.flag("--each", tr("--amount is for each container, where the file counts them"))
    add.values("--spread", "[TYPE=]25%", tr("for points without a standard deviation"))
    add.value("--crs", "EPSG:31983", tr("the system of projected coordinates"))
    add.value("--sheet", "NAME", tr("the sheet, layer or member of an archive"))
    add.values("--column", "ROLE=HEADER", tr("the column for a role, such as name, lat, lon or mean"))
    add.values("--where", "COLUMN=VALUE", tr("keep only the rows with this value"))
    add.choice("--decimal", (".", ","), tr("the decimal mark"))
    add.value("--unit", "kg|t|L|m3", tr("the unit of amounts that state none"))
    add.value("--encoding", "NAME", tr("the text encoding, such as cp1252"))
    add.flag("--swap", tr("latitude and longitude are the wrong way round"), negatable=True)
    add.flag("--skip-faulty", tr("skip the rows that cannot be read, in place of refusing the file"))
    add.flag("--geocode", tr("look up the addresses of rows without a position, online"))
    add.flag("--remember", tr("use the choices last made for a file with this header, and keep these"))


def points_file_from_options(options: Namespace, progress: Progress) -> PointsFile:
    from engine.points.reader import read_points

    choices = choices_from_options(options)
    if options.geocode:
        from engine.points.geocoding import with_found_addresses

        near = option_values.option(options, "depot", option_values.position)
        choices = with_found_addresses(options.input, choices, near=near, progress=progress)
    points_file = read_points(options.input, choices, remembered=bool(options.remember))
    if options.remember:
        from engine.points.remembered_choices import remember_choices

        remember_choices(points_file)
    return points_file


def choices_from_options(options: Namespace) -> Choices:
    estimates, unit = option_values.option(options, "amount", _amounts) or ({}, "")
    for kind, spread in (option_values.option(options, "spread", _spreads) or {}).items():
        estimates[kind] = replace(estimates.get(kind, Estimate()), spread=spread)
    chosen = option_values.given(
        options,
        sheet=("sheet", str),
        encoding=("encoding", str),
        columns=("column", option_values.headers_for(ROLES)),
        crs=("crs", str),
        decimal=("decimal", str),
        unit=("unit", option_values.one_of(UNITS)),
        swap=("swap", bool),
        where=("where", _filters),
        skip_faulty=("skip_faulty", bool),
    )
    if options.each:
        estimates = {kind: replace(estimate, each=True) for kind, estimate in estimates.items()}
    for_all = estimates.pop(_ALL_TYPES, Estimate())
    return Choices(estimate=for_all, by_type=estimates, estimate_unit=unit, **chosen)


def mixed_units() -> InputError:
    remedy = tr("Give all amounts as weights (kg, t), or all as volumes (L, m3).")
    return InputError(tr("Weights and volumes are mixed."), remedy)


def _amounts(texts: list[str]) -> tuple[dict[str, Estimate], str]:
    """The estimates by type, and the unit that they share."""
    estimates, units = {}, set()
    for kind, text in map(_with_type, texts):
        if text.endswith("%"):
            estimates[kind] = Estimate(fill=parse_share(text))
            continue
        amount, unit = parse_amount(text)
        if not unit:
            raise InputError(tr("“{text}” needs a unit: kg, t, L or m3.", text=text))
        estimates[kind] = Estimate(amount)
        units.add(unit)
    if len(units) > 1:
        raise mixed_units()
    return estimates, "".join(units)


def _spreads(texts: list[str]) -> dict[str, float]:
    return {kind: parse_share(text) for kind, text in map(_with_type, texts)}


def _with_type(text: str) -> tuple[str, str]:
    kind, _, value = text.rpartition("=")
    return kind.strip(), value.strip()


def _filters(texts: list[str]) -> dict[str, tuple[str, ...]]:
    kept: dict[str, tuple[str, ...]] = {}
    for header, value in map(option_values.pair, texts):
        kept[header] = (*kept.get(header, ()), value)
    return kept
