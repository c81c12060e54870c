"""The options for door-to-door collection."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from app.cli.options import option_values
from app.cli.options.file_options import choices_from_options, mixed_units
from app.cli.options.option_group import Group
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.base.units import Unit, format_share, parse_amount, parse_length
from engine.domain.project import Project
from engine.domain.street import Residents
from engine.tables.weekdays import weekdays_in

if TYPE_CHECKING:
    from engine.streets.sector_file import SectorFile

STREET_OPTIONS = (
    *("streets", "per_km", "population", "per_person", "sides", "walk", "street_column"),
    *("keep_sectors", "make_sectors", "sector_days"),
)
FOR_STREET_FILES = ("crs", "sheet", "where", "unit", "encoding", "dashes", "skip_faulty")
"""The options for a points file that apply to the streets' file where there is no points file."""

_ROLES = ("sector", "days", "amount", "people")


def add_options(parser: ArgumentParser) -> None:
    add = Group(parser, tr("door to door"))
    add.file("--streets", tr("sectors as polygons, or their streets as lines; INPUT is then optional"))
    add.value("--per-km", "400kg", tr("the amount on each kilometre of street, for each collection"))
    add.file("--population", tr("people in points or polygons, spread along the streets"))
    add.value("--per-person", "1.6kg", tr("each person's amount, for each collection"))
    add.choice("--sides", ("both", "each"), tr("one pass serves both kerbs (default), or each has its own"))
    add.value("--walk", "50m", tr("dead ends up to this length are walked from the corner"))
    add.values("--street-column", "ROLE=HEADER", tr("the column for sector, days, amount or people"))
    add.flag("--keep-sectors", tr("plan each sector apart, with trucks of its own"), negatable=True)
    add.flag("--make-sectors", tr("cut the streets afresh into a compact, even sector for each truck"))
    add.values("--sector-days", "mon,wed,fri", tr("with --make-sectors: a group of days; repeat for each"))


@dataclass(frozen=True, slots=True)
class StreetInput:
    """What the options and their files say. Reading it is quick, so it comes before the roads."""

    sectors: "SectorFile | None"
    people: tuple[Residents, ...] | None
    per_km: float | None
    per_person: float | None
    unit: Unit
    warnings: tuple[str, ...]


def read_streets(
    options: Namespace, project: Project, *, has_points_file: bool
) -> tuple[Project, StreetInput | None]:
    """The project in the unit of the streets' amounts, and their input: None where there are no streets."""
    if not options.streets and not (project.unit and any(point.street for point in project.points)):
        option_values.refuse(
            options, STREET_OPTIONS, tr("There are no streets. Give them with --streets FILE.")
        )
        return project, None
    from engine.streets.population_file import read_population
    from engine.streets.sector_file import read_sectors

    _check_together(options, project)
    per_km, per_person = (option_values.option(options, name, _amount) for name in ("per_km", "per_person"))
    columns = option_values.option(options, "street_column", option_values.headers_for(_ROLES)) or {}
    counted = {"people": columns.pop("people")} if "people" in columns else {}
    if (columns and not options.streets) or (counted and not options.population):
        option_values.refuse(options, ["street_column"], tr("The file that has this column is not given."))
    names = ("crs", "decimal", "dashes", "skip_faulty") if has_points_file else (*FOR_STREET_FILES, "decimal")
    how = choices_from_options(Namespace(each=None, **{name: getattr(options, name) for name in names}))
    sectors = options.streets and read_sectors(
        options.streets,
        sheet=how.sheet,
        crs=how.crs,
        encoding=how.encoding,
        columns=columns,
        where=how.where,
        unit=how.unit,
        decimal=how.decimal,
        dashes=how.dashes,
        skip_faulty=how.skip_faulty,
    )
    people = None
    warnings: tuple[str, ...] = ()
    if options.population:
        people, warnings = read_population(
            options.population, crs=how.crs, columns=counted, decimal=how.decimal
        )
    units = {given[1] for given in (per_km, per_person) if given} | {sectors.unit if sectors else ""}
    if any(
        point.mean is not None and (not point.street or point.street.own_amount) for point in project.points
    ):
        units.add(project.unit)
    if len(units := units - {""}) > 1:
        raise mixed_units()
    unit = units.pop() if units else project.unit
    given = StreetInput(sectors, people, per_km and per_km[0], per_person and per_person[0], unit, warnings)
    return replace(project, unit=unit), given


def with_streets(
    options: Namespace, project: Project, given: StreetInput, progress: Progress
) -> tuple[Project, list[str]]:
    """The project must have its depot, and the roads that the options name."""
    from engine.project.door_to_door import add_sectors
    from engine.project.to_problem import with_roads
    from engine.streets import edits
    from engine.streets.choosing import on_its_roads

    if not given.sectors:
        project = with_roads(project, progress=progress) if project.roads is None else project
    project, warnings = on_its_roads(project) if project.roads else (project, [])
    walk = option_values.option(options, "walk", parse_length)
    spread = choices_from_options(Namespace(each=None, spread=options.spread)).estimate.spread
    if spread is None and not project.door_to_door.sectors:
        text = tr(
            "A sector's total is taken to vary by {spread} from day to day (--spread changes this).",
            spread=format_share(project.door_to_door.spread),
        )
        warnings.append(text)
    project = edits.set_passes(project, sides=options.sides, walk=walk)
    project = edits.set_amounts(
        project, per_km=given.per_km, per_person=given.per_person, people=given.people, spread=spread
    )
    if given.sectors:
        project, notes = add_sectors(
            project, given.sectors, skip_faulty=bool(options.skip_faulty), progress=progress
        )
        warnings += notes
    if options.keep_sectors is not None:
        project = edits.keep_sectors(project, options.keep_sectors)
    if (given.per_km, given.per_person) != (None, None) and all(
        p.street.own_amount for p in project.points if p.street
    ):
        warnings.append(tr("Every street has its amount from the file, so no other amount is used."))
    return project, [*given.warnings, *warnings]


def with_new_sectors(
    options: Namespace, project: Project, progress: Progress, threads: int | None
) -> tuple[Project, list[str]]:
    if not options.make_sectors:
        return project, []
    from engine.project.new_sectors import make_sectors

    groups = option_values.option(options, "sector_days", _day_groups) or []
    project, sentence = make_sectors(project, day_groups=groups, progress=progress, threads=threads)
    return project, [sentence]


def _check_together(options: Namespace, project: Project) -> None:
    choices = project.door_to_door
    if options.per_km:
        reason = tr("Give an amount for each kilometre or for each person, not both.")
        option_values.refuse(options, ["population", "per_person"], reason)
    if not (options.population or choices.people):
        option_values.refuse(options, ["per_person"], tr("Say where people live too (--population FILE)."))
    if not options.per_person and choices.per_person is None:
        option_values.refuse(
            options, ["population"], tr("Give each person's amount too (--per-person 1.6kg).")
        )
    if not options.make_sectors:
        option_values.refuse(options, ["sector_days"], tr("This is only for --make-sectors."))
    groups = option_values.option(options, "sector_days", _day_groups) or []
    if groups[1:] and not (options.date or project.day.date):
        reason = tr("Each truck gets several sectors, so say which day to plan too (--date).")
        option_values.refuse(options, ["sector_days"], reason)
    option_values.option(options, "walk", parse_length)


def _amount(text: str) -> tuple[float, Unit]:
    value, unit = parse_amount(text.strip().removesuffix("/km"))
    if not unit:
        raise InputError(tr("“{text}” needs a unit: kg, t, L or m3.", text=text))
    if not value:
        raise InputError(tr("The amount must be above zero."))
    return value, unit


def _day_groups(texts: list[str]) -> list[frozenset[int]]:
    groups: list[frozenset[int]] = []
    for text in texts:
        if not (days := weekdays_in(text)):
            remedy = tr("Write it like this: {example}.", example="mon,wed,fri")
            raise InputError(tr("“{text}” cannot be read.", text=text), remedy)
        groups.append(days)
    return groups
