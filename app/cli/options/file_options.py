"""The options that say how a points file is read: all that the import dialog offers."""

import argparse
from argparse import Namespace
from dataclasses import replace

from app.cli.options import option_values
from app.cli.options.option_group import Group
from app.cli.options.site_options import site_positions
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.base.units import parse_rate, parse_share
from engine.points.choices import ROLES, Choices, Estimate
from engine.points.points_file import PointsFile
from engine.tables.numbers import UNITS
from engine.tables.refusals import listed
from engine.tables.weekdays import DASHES
from engine.tables.words import fold

FILE_OPTIONS = (
    "crs",
    "sheet",
    "column",
    "where",
    "unit",
    "encoding",
    "swap",
    "dashes",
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
    add.value("--unit", "|".join(UNITS), tr("the unit of amounts that state none"))
    add.choice("--dashes", DASHES, tr("whether mon-thu means four days or two"))
    add.value("--encoding", "NAME", tr("the text encoding, such as cp1252"))
    add.flag("--swap", tr("latitude and longitude are the wrong way round"), negatable=True)
    add.flag("--skip-faulty", tr("skip the rows that cannot be read, in place of refusing the file"))
    add.flag("--geocode", tr("look up the addresses of rows without a position, online"))
    add.flag("--remember", tr("use the choices last made for a file with this header, and keep these"))


def points_file_from_options(options: Namespace, progress: Progress) -> PointsFile:
    from engine.points.reader import read_points

    choices = choices_from_options(options)
    notes: list[str] = []
    if options.geocode:
        from engine.points.geocoding import with_found_addresses

        near = next(iter(site_positions(options)), None)
        choices = with_found_addresses(
            options.input, choices, near=near, progress=progress, warn=notes.append
        )
    points_file = read_points(options.input, choices, remembered=bool(options.remember))
    if options.remember:
        from engine.points.remembered_choices import remember_choices

        remember_choices(points_file)
    idle = _about_idle(options, choices, points_file)
    return replace(points_file, warnings=(*notes, *points_file.warnings, *idle))


def _about_idle(options: Namespace, choices: Choices, read: PointsFile) -> list[str]:
    if not any(point.mean is None for point in read.points):
        no_amount = tr("Every point has an amount in the file.")
    else:
        no_amount = tr("No point without an amount has such a type or a container size.")
    if read.choices.columns.get("count"):
        no_count = tr("No point with a count takes its amount from --amount.")
    else:
        no_count = tr("No column counts containers (--column count=HEADER).")
    reasons = {"amount": no_amount, "each": no_count, "dashes": tr("No days are joined by a dash.")}
    if not option_values.is_given(options, "streets"):  # Streets take these too.
        reasons |= {
            "spread": tr("Every point has a spread in the file."),
            "unit": tr("No column of amounts lacks a unit."),
            "crs": tr("The positions are in degrees."),
        }
    warnings = option_values.about_idle(
        options, {name: why for name, why in reasons.items() if name in read.idle}
    )
    types = {fold(point.type) for point in read.points}
    if strangers := [kind for kind in choices.by_type if fold(kind) not in types]:
        warnings.append(
            tr("No point has the type given for an amount or a spread: {names}.", names=listed(strangers))
        )
    return warnings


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
        unit=("unit", option_values.unit_symbol),
        dashes=("dashes", str),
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
        amount, unit, days = parse_rate(text)
        if not unit:
            raise InputError(tr("“{text}” needs a unit: kg, t, L or m3.", text=text))
        estimates[kind] = Estimate(amount, days=days)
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
