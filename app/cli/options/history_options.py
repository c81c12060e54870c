"""The options for the date, and for the records of earlier days."""

import argparse
from argparse import Namespace

from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base.i18n import tr
from engine.domain.project import Project, revise

_HISTORY_OPTIONS = ("date_order", "history_unit", "history_size", "history_sheet", "history_column")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("the day and its history"))
    add.value("--date", "2027-01-04", tr("plan only the points that are due on this day"))
    add.file("--history", tr("recorded amounts: date, id, amount"))
    add.choice("--date-order", ("dmy", "mdy"), tr("whether the history's dates begin with day or month"))
    add.value("--history-unit", "kg|t|L|m3|%|tenths", tr("the unit of the history's amounts"))
    add.value(
        "--history-size", "500kg", tr("what a full point holds, for fill levels at points without a size")
    )
    add.value("--history-sheet", "NAME", tr("the history's sheet in a workbook"))
    add.values("--history-column", "ROLE=HEADER", tr("the history's column for date, id or amount"))


def with_records(options: Namespace, project: Project) -> tuple[Project, list[str]]:
    """Add the history and today's routes, and say what was odd in their files."""
    warnings: list[str] = []
    if options.history:
        from engine.history.choices import HISTORY_ROLES, HISTORY_UNITS, HistoryChoices
        from engine.history.forecast import with_history
        from engine.history.reader import read_history

        chosen = option_values.given(
            options,
            date_order=("date_order", str),
            decimal=("decimal", str),
            unit=("history_unit", option_values.one_of(HISTORY_UNITS)),
            size=("history_size", option_values.amount_in(project.unit)),
            sheet=("history_sheet", str),
            columns=("history_column", option_values.headers_for(HISTORY_ROLES)),
        )
        history, notes = read_history(options.history, project, HistoryChoices(**chosen))
        project = with_history(project, history)
        warnings += notes
    else:
        option_values.refuse(options, _HISTORY_OPTIONS, tr("This needs --history."))
    if options.current:
        from engine.points.current_routes import read_current_routes

        routes, notes = read_current_routes(options.current, project)
        project = revise(project, current=routes)
        warnings += notes
    return project, warnings
