"""The options that tell `coleta matrix` when trucks are out, for road rules that hold at certain times."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base.i18n import tr
from engine.base.units import parse_clock, parse_duration
from engine.domain.distance_sources import Span
from engine.domain.project import Project


def add_options(parser: ArgumentParser) -> None:
    add = Group(parser, tr("for road rules that hold at certain times"))
    add.value("--date", "2027-01-04", tr("the day on which trucks are out (default: any Monday to Friday)"))
    add.value("--start", "07:00", tr("when trucks leave"))
    add.value("--shift", "8h", tr("the longest working day"))


def span_from_options(options: Namespace, project: Project) -> Span:
    clock = option_values.given(options, start=("start", parse_clock), shift=("shift", parse_duration))
    date = option_values.option(options, "date", option_values.date) or project.day.date
    return Span.of(replace(project.fleet, **clock), date)
