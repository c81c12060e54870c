"""The options that say what is written."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from app.cli import terminal
from app.cli.options.option_group import Group
from engine.base.errors import NoPlanError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.project import Project
from engine.export.paper import FORMS, PAPERS


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("results"))
    add.file("--out", tr("write the report and the drivers' files into this folder"), "DIR")
    add.value("--use", "MODEL", tr("the plan to write (default: rec, or else the best)"), type=str.lower)
    add.choice(
        "--sheets", list(FORMS), tr("the drivers' sheets: one sheet of paper a trip (default), or in full")
    )
    add.choice("--paper", list(PAPERS), tr("the paper of the PDFs (default: that of the system's region)"))
    add.file("--save", tr("write the project, plans included"), "FILE.coleta")
    add.file("--current", tr("compare with today's routes: a table with route and order columns"))
    from_phone = tr("load the ticks and weights that a driver's phone page handed back; may be repeated")
    add.value("--from-phone", "FILE", from_phone, type=Path, action="append")


def with_phone_files(options: argparse.Namespace, project: Project) -> tuple[Project, list[str]]:
    if not options.from_phone:
        return project, []
    from engine.export.web import phone_file

    return phone_file.with_phone_files(project, options.from_phone)


@contextmanager
def keeping_phone_files(options: argparse.Namespace, project: Project) -> Iterator[None]:
    """Drivers hand their files in when nothing is left to plan. Their weights are saved all the same."""
    try:
        yield
    except NoPlanError:
        if options.from_phone and options.save:
            from engine.project.store import save_project

            save_project(project, options.save)
            terminal.tell(tr("Wrote {path}", path=options.save))
        raise


def with_sent_trips(
    options: argparse.Namespace, project: Project, comparison: Comparison, key: str
) -> Project:
    """A project that is saved beside an export remembers which trips went out."""
    if not options.out or comparison.problem.is_benchmark or comparison.results[key].faults:
        return project
    from engine.history.trips import remember_trips

    return remember_trips(project, comparison.results[key].plan.routes, emptied=comparison.problem.emptied)


def write_exports(
    options: argparse.Namespace, project: Project, comparison: Comparison, key: str, progress: Progress
) -> list[Path]:
    from engine.export.bundle import export_all

    return export_all(
        comparison,
        key,
        options.out,
        progress=progress,
        sheets=options.sheets or "short",
        paper=options.paper,
        project=project,
    )
