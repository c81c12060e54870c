"""The options that say what is written."""

import argparse
from pathlib import Path

from app.cli.options.option_group import Group
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.project import Project


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("results"))
    add.file("--out", tr("write the report and the drivers' files into this folder"), "DIR")
    add.value("--use", "MODEL", tr("the plan to write (default: rec, or else the best)"), type=str.lower)
    add.file("--save", tr("write the project, plans included"), "FILE.coleta")
    add.file("--current", tr("compare with today's routes: a table with route and order columns"))


def write_exports(
    options: argparse.Namespace, project: Project, comparison: Comparison, key: str, progress: Progress
) -> list[Path]:
    from engine.export.bundle import export_all

    return list(export_all(comparison, key, options.out, rates=project.rates, progress=progress))
