"""`coleta plan`."""

from argparse import Namespace

from app.cli import json_output, terminal
from app.cli.options import option_values
from app.cli.options.history_options import with_records, with_records_unit
from app.cli.options.model_options import about_idle_options
from app.cli.options.project_options import (
    is_points_file,
    read_input,
    with_planning_options,
)
from app.cli.options.result_options import (
    keeping_phone_files,
    with_phone_files,
    with_sent_trips,
    write_exports,
)
from app.cli.options.road_options import with_places
from app.cli.options.street_options import read_streets, with_new_sectors, with_streets
from app.cli.output_checks import check_folder, reserved
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.plan import CURRENT
from engine.domain.project import Project
from engine.project.store import save_project


def run(options: Namespace, progress: Progress) -> None:
    threads = option_values.option(options, "threads", option_values.thread_count)
    if options.out:
        check_folder(options.out)
    with reserved(options.save):
        project, warnings = _project(options, progress)
        project, notes = with_new_sectors(options, project, progress, threads)
        warnings += notes
        terminal.warn(warnings)
        with keeping_phone_files(options, project):
            project, comparison = _compare(project, progress, threads)
        key = options.use or ("rec" if "rec" in comparison.results else comparison.best)
        _check_use(key, list(comparison.results))
        terminal.warn(comparison.warnings)
        if options.json:
            terminal.write(json_output.plan(project, comparison, key, warnings))
        else:
            from app.cli.plan_text import plan_text

            terminal.write([plan_text(project, comparison, key, terminal.width())])
        if options.save:
            save_project(with_sent_trips(options, project, comparison, key), options.save)
            terminal.tell(tr("Wrote {path}", path=options.save))
    if options.out:
        for path in write_exports(options, project, comparison, key, progress):
            terminal.tell(tr("Wrote {path}", path=path))


def _project(options: Namespace, progress: Progress) -> tuple[Project, list[str]]:
    """Whatever is quick to check comes before the roads, which are slow to read."""
    project, warnings = read_input(options, progress)
    has_points_file, unit = is_points_file(options.input), project.unit
    project, streets = read_streets(options, project, has_points_file=has_points_file)
    project = with_records_unit(options, project)
    trucks_given = options.capacity is not None or options.fleet is not None
    if (has_points_file or project.unit != unit) and project.unit == "L" and not trucks_given:
        cause = tr("The points' amounts are volumes, and the trucks' volume is not known.")
        raise InputError(cause, tr("Give it with, say, --capacity 15m3."), options.input)
    project, notes = with_planning_options(options, project)
    warnings += notes
    if streets:  # Records may name their sectors, so the streets cannot wait.
        project, notes = with_streets(options, with_places(options, project, progress), streets, progress)
        warnings += notes
    project, notes = with_records(options, project)
    project, heard = with_phone_files(options, project)
    if options.use:
        others = [*(plan.key for plan in project.plans), *([CURRENT] if project.current else [])]
        _check_use(options.use, list(dict.fromkeys([*project.settings.models, *others])))
    if not streets:
        project = with_places(options, project, progress)
    return project, warnings + notes + heard + about_idle_options(options, project)


def _check_use(key: str, keys: list[str]) -> None:
    option_values.option(Namespace(use=key), "use", option_values.one_of(keys))


def _compare(project: Project, progress: Progress, threads: int | None) -> tuple[Project, Comparison]:
    from engine import planning

    if not planning.is_compiled():
        terminal.tell(tr("Compiling the solver. This happens once, and can take a minute."))
    if project.plans and not project.outdated:
        terminal.tell(tr("These are the plans stored in the project."))
        return project, planning.judge_project(project, progress=progress, threads=threads)
    if project.plans:
        terminal.tell(tr("The stored plans were made for other inputs, so the project is planned again."))
    return planning.plan_project(project, progress=progress, threads=threads)
