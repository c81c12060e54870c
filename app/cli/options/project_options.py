"""From a command's input and options to the project that they describe."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from app.cli.options import option_values
from app.cli.options.file_options import (
    FILE_OPTIONS,
    choices_from_options,
    mixed_units,
    points_file_from_options,
)
from app.cli.options.fleet_options import CLOCK_OPTIONS, fleet_from_options, rates_from_options
from app.cli.options.model_options import settings_from_options
from app.cli.options.road_options import RULE_OPTIONS
from app.cli.options.street_options import FOR_STREET_FILES, STREET_OPTIONS
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.plan import FRONTIER
from engine.domain.project import Day, Project, revise
from engine.domain.settings import Settings
from engine.points.choices import estimated
from engine.project.from_points import project_from_points
from engine.project.store import SUFFIX, load_project
from engine.streets.carplib_file import is_carplib, read_carplib

_NOT_FOR_BENCHMARKS = (
    *("roads", "matrix", "depot", "garage", "amount", "spread", "date", "cost_per_km", "co2_per_km"),
    *RULE_OPTIONS,
    *CLOCK_OPTIONS,
    *STREET_OPTIONS,
)


def is_points_file(path: Path | None) -> bool:
    """As opposed to a project, a benchmark instance or a sample."""
    return path is not None and path.suffix.lower() not in (SUFFIX, ".vrp") and not is_carplib(path)


def read_input(options: Namespace, progress: Progress) -> tuple[Project, list[str]]:
    """The project as its file has it, and the warnings from reading it."""
    path: Path | None = options.input
    suffix = path.suffix.lower() if path else SUFFIX
    if path:
        option_values.refuse(options, ["sample"], tr("Give a file or a sample, not both."))
    if suffix != ".vrp":
        option_values.refuse(options, ["round"], tr("This is only for a VRPLIB file."))
    if is_points_file(path):
        points_file = points_file_from_options(options, progress)
        return project_from_points(points_file, name=options.input.stem), list(points_file.warnings)
    has_streets = option_values.is_given(options, "streets")
    used = {*(FOR_STREET_FILES if has_streets else ())}
    if option_values.is_given(options, "history"):
        used.add("skip_faulty")
    unused = [name for name in FILE_OPTIONS if name not in used]
    option_values.refuse(options, unused, tr("This is only for a points file."))
    if has_streets and not path and not options.sample:
        option_values.refuse(options, ["amount"], tr("This is for points. For streets, give --per-km 400kg."))
        return Project(name=options.streets.stem), []
    if path and suffix == ".vrp":
        from engine.points.vrplib_file import read_vrplib

        project = read_vrplib(path, rounded=option_values.is_given(options, "round"))
    elif path and suffix != SUFFIX:
        project = read_carplib(path)
    else:
        project = load_project(path) if path else _sample(options)
    if not project.unit:
        option_values.refuse(
            options, _NOT_FOR_BENCHMARKS, tr("A VRPLIB or CARPLIB file has no use for this.")
        )
    return _with_estimates(options, project), list(project.import_warnings)


def with_planning_options(options: Namespace, project: Project) -> tuple[Project, list[str]]:
    """Apply the options for trucks, models, rates and the date."""
    date = option_values.option(options, "date", option_values.date)
    settings = settings_from_options(options, project)
    warnings: list[str] = []
    project = revise(
        _with_same_plans(project, settings),
        fleet=fleet_from_options(options, project, warn=warnings.extend),
        settings=settings,
        rates=rates_from_options(options, project),
        day=project.day if date in (None, project.day.date) else Day(date),
    )
    return project, warnings


def _with_same_plans(project: Project, settings: Settings) -> Project:
    """Judging on more or fewer days, or showing only some of the stored models, needs no new search."""
    dropped = set(project.settings.models) - set(settings.models)
    kept = replace(project.settings, days=settings.days)
    if set(settings.models) <= set(project.settings.models):
        kept = replace(kept, models=settings.models)
    plans = (
        plan
        for plan in project.plans
        if ("rec" if plan.key.startswith(FRONTIER) else plan.key) not in dropped
    )
    return replace(project, settings=kept, plans=tuple(plans))


def _sample(options: Namespace) -> Project:
    from engine.samples import SAMPLES, load_sample

    keys = list(SAMPLES)
    return load_sample(option_values.option(options, "sample", option_values.one_of(keys)) or keys[0])


def _with_estimates(options: Namespace, project: Project) -> Project:
    """`--amount` and `--spread`, for a project's points that still lack them."""
    choices = choices_from_options(options)
    if choices.estimate_unit not in ("", project.unit):
        raise mixed_units()
    return revise(project, points=tuple(p if p.street else estimated(p, choices) for p in project.points))
