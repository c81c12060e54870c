"""The options for the date, and for the records of earlier days."""

import argparse
import datetime as dt
from argparse import Namespace
from dataclasses import replace
from typing import TYPE_CHECKING

from app.cli.options import option_values
from app.cli.options.option_group import Group
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import parse_amount, parse_share
from engine.domain.project import Project, revise
from engine.tables.refusals import naming

if TYPE_CHECKING:
    from engine.history.choices import HistoryChoices
    from engine.tables.table import Table

_HISTORY_OPTIONS = (
    *("date_order", "history_unit", "history_size", "history_sheet", "history_column", "history_routes"),
)


def add_options(parser: argparse.ArgumentParser) -> None:
    add = Group(parser, tr("the day and its history"))
    add.value("--date", "2027-01-04", tr("plan the points that are due on this day, with its forecast"))
    add.file("--history", tr("recorded amounts (date, id, amount) or tickets (date, route, amount)"))
    add.file("--history-routes", tr("which points each route of the tickets collected: route, id, date"))
    add.choice("--date-order", ("dmy", "mdy"), tr("whether the history's dates begin with day or month"))
    add.value("--history-unit", "kg|t|lb|L|m3|%|tenths", tr("the unit of the history's amounts"))
    add.value(
        "--history-size", "500kg", tr("what a full point holds, for fill levels at points without a size")
    )
    add.value("--history-sheet", "NAME", tr("the history's sheet in a workbook"))
    add.values(
        "--history-column",
        "ROLE=HEADER",
        tr("the history's column for date, id, amount, route, truck, trip, gross or tare"),
    )
    add.values("--unusual-day", "2027-02-10=+30%", tr("a day that is heavier or lighter, such as a feast"))
    add.values("--ignore-day", "2027-02-10", tr("a day whose records are left out of the learning"))
    add.values("--no-collection", "2027-01-01", tr("a day on which nothing was collected"))


def with_records_unit(options: Namespace, project: Project) -> Project:
    """Points without amounts take the unit of the trucks or, failing that, of their records."""
    if not options.history or not project.unit:
        return project
    from engine.history.reader import has_amounts, unit_for

    if has_amounts(project):
        return project
    for name in ("capacity", "history_size"):
        given = getattr(options, name, None)
        try:
            if given and (unit := parse_amount(given if isinstance(given, str) else given[0])[1]):
                return revise(project, unit=unit)
        except InputError:
            pass  # the option's own reader says what is wrong
    return revise(project, unit=unit_for(_table(options), project, _choices(options, None)))


def with_records(options: Namespace, project: Project) -> tuple[Project, list[str]]:
    """Add today's routes, the history and the marked days, and say what was odd in their files."""
    warnings: list[str] = []
    if options.current:
        from engine.points.current_routes import read_current_routes

        routes, warnings = read_current_routes(options.current, project)
        project = revise(project, current=routes)
    project = _with_marked_days(options, project)
    if not options.history:
        option_values.refuse(options, _HISTORY_OPTIONS, tr("This needs --history."))
        return project, warnings
    from engine.history.forecast import forecast_warnings, with_history
    from engine.history.reader import history_from

    choices = _choices(options, project)
    with naming(options.history):
        history, notes = history_from(_table(options), project, choices)[:2]
    del options.history_table
    project = with_history(project, history)
    return project, [*warnings, *notes, *forecast_warnings(project)]


def _table(options: Namespace) -> "Table":
    """The file is read once, and kept with the options until its records are taken."""
    from engine.history.reader import history_grids, history_table

    if not hasattr(options, "history_table"):
        with naming(options.history):
            options.history_table = history_table(history_grids(options.history), options.history_sheet or "")
    table: Table = options.history_table
    return table


def _choices(options: Namespace, project: Project | None) -> "HistoryChoices":
    from engine.history.choices import HISTORY_ROLES, HistoryChoices, history_unit

    chosen = option_values.given(
        options,
        date_order=("date_order", str),
        decimal=("decimal", str),
        unit=("history_unit", history_unit),
        columns=("history_column", option_values.headers_for(HISTORY_ROLES)),
        routes=("history_routes", lambda path: path),
        skip_faulty=("skip_faulty", bool),
    )
    size = project and option_values.option(options, "history_size", option_values.amount_in(project.unit))
    return HistoryChoices(**chosen, size=size or None)


def _with_marked_days(options: Namespace, project: Project) -> Project:
    def dates(name: str) -> set[dt.date]:
        return option_values.option(options, name, lambda texts: set(map(option_values.date, texts))) or set()

    unusual = option_values.option(options, "unusual_day", lambda texts: dict(map(_unusual, texts))) or {}
    old = project.history
    history = replace(
        old,
        unusual={date: change for date, change in {**old.unusual, **unusual}.items() if change},
        ignored=old.ignored | dates("ignore_day"),
        idle=old.idle | dates("no_collection"),
    )
    if (history.unusual, history.ignored, history.idle) == (old.unusual, old.ignored, old.idle):
        return project
    from engine.history.forecast import with_forecast

    return with_forecast(replace(project, history=history))


def _unusual(text: str) -> tuple[dt.date, float]:
    from engine.history.forecast import HEAVIEST_DAY, LIGHTEST_DAY

    date, share = option_values.pair(text)
    change = parse_share(share.lstrip("+-−")) * (-1 if share[0] in "-−" else 1)
    if not LIGHTEST_DAY <= change <= HEAVIEST_DAY:
        raise InputError(tr("A day can be from 90% lighter to 900% heavier."))
    return option_values.date(date), change
