"""From a table of what the trucks found, or of what the weighbridge printed, to a history."""

import datetime as dt
import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from engine.base import limits
from engine.base.arrays import Bools
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import MEASURES, Unit
from engine.domain.history import History, Rate, Record
from engine.domain.point import list_points
from engine.domain.project import Project
from engine.history.choices import NO_HISTORY_CHOICES, HistoryChoices
from engine.history.columns import Coded
from engine.history.entries import Entries, read_entries
from engine.history.header_words import WORDS, header_score, names
from engine.history.layouts import Layout, layout_of
from engine.history.route_list import read_route_list
from engine.history.route_stops import RouteStops
from engine.history.ticket_rows import route_tickets, truck_tickets
from engine.history.typing_slips import slips, slips_warning
from engine.tables.formats.detect import read_grids
from engine.tables.grid import Grid
from engine.tables.numbers import usual_unit, written
from engine.tables.point_lookup import Matcher, unmatched_warning
from engine.tables.refusals import QuestionError, listed, naming, rows_listed
from engine.tables.stated_units import unit_in
from engine.tables.table import Table, choose_table


class Found(NamedTuple):
    history: History
    warnings: list[str]
    layout: Layout


def read_history(
    path: Path, project: Project, choices: HistoryChoices = NO_HISTORY_CHOICES
) -> tuple[History, list[str]]:
    """The amounts that belong to the project's points, and warnings about the rest."""
    with naming(path):
        return history_from(history_table(history_grids(path), choices.sheet), project, choices)[:2]


def history_grids(path: Path) -> list[Grid]:
    with _without_collecting():
        return read_grids(path, most=limits.HISTORY_FILE_BYTES)


def history_table(grids: list[Grid], sheet: str = "") -> Table:
    """Of the sheets that have a column to be filled in, only those that were filled in count."""

    def is_unfilled(grid: Grid) -> bool:
        table = choose_table([grid], "", header_score)
        found = WORDS.ranked(table.headers)["found"]
        return bool(found) and not table.sample(found[0])

    filled = [grid for grid in grids if not is_unfilled(grid)] if len(grids) > 1 and not sheet else grids
    table = choose_table(filled or grids, sheet, header_score)
    was_exported = len(filled) < len(grids) and not WORDS.ranked(table.headers)["found"]
    return choose_table(grids, sheet, header_score) if was_exported else table


def unit_for(table: Table, project: Project, choices: HistoryChoices) -> Unit:
    """The project's unit; but while its points have no amounts, that of records which are all in another."""
    if not project.unit or has_amounts(project):
        return project.unit
    columns = range(len(table.headers[:50]))
    units = [unit_in(table.headers[c]) for c in columns if not names("no amount", table.headers[c])]
    units += [usual_unit([n for n in map(written, table.sample(c)) if n]) for c in columns]
    kinds = {MEASURES[unit][1] for unit in (*units, choices.unit) if unit in MEASURES}
    return kinds.pop() if len(kinds) == 1 else project.unit


def has_amounts(project: Project) -> bool:
    return project.history.has_amounts or any(p.mean is not None or p.size for p in project.points)


def history_from(table: Table, project: Project, choices: HistoryChoices) -> Found:
    matcher = Matcher(project)
    listed_stops, warnings = (
        read_route_list(choices.routes, project, choices) if choices.routes else (None, [])
    )
    routes = RouteStops(project, listed_stops)
    layout = layout_of(table, matcher, routes, project.unit, choices)
    if layout.kind != "route" and choices.routes:
        warnings.append(tr("The records name no routes, so {name} is not used.", name=choices.routes.name))
    with _without_collecting():
        if layout.kind == "id":
            history, notes = _of_points(layout, project, choices, matcher)
        else:
            history, notes = _of_loads(layout, project, choices, routes)
    return Found(history, warnings + notes, layout)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Python would search millions of new rows for cycles again and again, and they have none."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _nothing_filled_in(warnings: list[str]) -> InputError:
    remedy = " ".join(warnings) or tr("Fill in what was found, and save the file.")
    return InputError(tr("No amount is filled in."), remedy)


def _of_loads(
    layout: Layout, project: Project, choices: HistoryChoices, routes: RouteStops
) -> tuple[History, list[str]]:
    knows = routes.knows if layout.kind == "route" else routes.truck_number
    entries, unmatched, warnings = read_entries(layout, project.unit, choices, lambda key: knows(key[0]))
    if entries.levels.any():
        cause = tr("A route or a truck has a weight, not a fill level.")
        raise QuestionError(cause, tr("Choose the unit (--history-unit t)."), "unit")
    if layout.kind == "route":
        tickets, notes = route_tickets(entries, routes)
        remedy = tr("Say which points each route collected (--history-routes FILE).")
    else:
        tickets, notes = truck_tickets(entries, routes, project.fleet)
        remedy = tr("Export or print each day's plan, save the project, and name each truck by its plate.")
    if unmatched:
        known = listed(list(dict.fromkeys(name or "–" for name, _ in unmatched)))
        notes.insert(0, tr("These routes or trucks are not known, and are left out: {names}.", names=known))
    if not any(ticket.amount for ticket in tickets):
        if tickets or not notes:
            raise _nothing_filled_in(warnings)
        cause = " ".join([tr("No ticket can be matched to its stops."), *notes])
        raise QuestionError(cause, remedy, "routes")
    return History(tickets=tuple(sorted(tickets, key=lambda ticket: ticket.date))), warnings + notes


def _of_points(
    layout: Layout, project: Project, choices: HistoryChoices, matcher: Matcher
) -> tuple[History, list[str]]:
    sizes = {point.id: point.size or choices.size or np.nan for point in project.points}
    find = cache(matcher.find)
    entries, unmatched, warnings = read_entries(
        layout, project.unit, choices, lambda key: find(*key) in sizes
    )
    strangers = [" ".join(key).strip() for key in unmatched if find(*key) is None]
    if not len(entries.rows):
        raise matcher.nothing_matches() if strangers and not warnings else _nothing_filled_in(warnings)
    points = entries.keys.mapped(lambda key: find(*key))
    full = np.array([sizes[point] for point in points.values])[points.codes]
    amounts = entries.amounts * np.where(entries.levels, full, 1)
    if (unsized := entries.levels & np.isnan(full)).all():
        cause = tr("Fill levels need to know what a point holds when full.")
        raise QuestionError(cause, tr("Give that amount (--history-size 500kg)."), "size")
    if np.isnan(amounts).all():
        raise _nothing_filled_in(warnings)
    history, notes = _daily(entries._replace(amounts=amounts), points)
    levelled = set(points.take(entries.levels & ~unsized).values)
    history = replace(
        history, sizes={p.id: sizes[p.id] for p in project.points if p.id in levelled and not p.size}
    )
    if unsized.any():
        ids = set(points.take(unsized).values)
        without = list_points([point for point in project.points if point.id in ids])
        notes.append(
            tr("Fill levels are left out for these points, which have no size: {points}.", points=without)
        )
    return history, [*unmatched_warning(strangers), *warnings, *notes]


def _daily(entries: Entries, points: Coded) -> tuple[History, list[str]]:
    """One amount for each point and day: weights add up, and the highest level stands."""
    ids = sorted(points.values)
    who = np.argsort(np.argsort(np.array(points.values, object)))[points.codes]
    is_rate = entries.days > 0
    periods = entries.periods
    first, last = (
        np.array([period[0].toordinal() + end * (period.days - 1) for period in periods.values])
        for end in (0, 1)
    )
    ordinals = np.where(is_rate, last[periods.codes], first[periods.codes])
    spans = np.where(last > first, last - first + 1, 0)[periods.codes]
    spans = np.where(spans, spans, np.rint(entries.days)).astype(int)
    amounts = entries.amounts / np.where(is_rate, entries.days, 1)
    slots = (ordinals * len(ids) + who) * 2 + is_rate
    order = np.flatnonzero(~np.isnan(amounts))
    order = order[np.argsort(slots[order], kind="stable")]
    is_first = np.diff(slots[order], prepend=-1) != 0
    starts, heads = np.flatnonzero(is_first), order[is_first]
    levels = np.where(entries.levels, amounts, 0)[order]
    totals = np.maximum.reduceat(levels, starts) + np.add.reduceat(amounts[order] - levels, starts)
    wild = slips(who[heads], totals)
    dates = {ordinal: dt.date.fromordinal(ordinal) for ordinal in {*first.tolist(), *last.tolist()}}

    def fields(kept: Bools) -> list[Iterable[Any]]:
        places = heads[kept]
        when, where = ordinals[places].tolist(), who[places].tolist()
        return [map(dates.__getitem__, when), map(ids.__getitem__, where), totals[kept].tolist()]

    rated = is_rate[heads] & ~wild
    records = tuple(map(partial(tuple.__new__, Record), zip(*fields(~is_rate[heads] & ~wild), strict=True)))
    rates = tuple(map(Rate, *fields(rated), spans[heads[rated]].tolist()))
    warnings = []
    if not is_first.all():
        text = tr(
            "Some points have several records on one day ({rows}). "
            "Amounts are added up; of fill levels, the highest counts.",
            rows=rows_listed(np.sort(entries.rows[order[~is_first]]).tolist()),
        )
        warnings.append(text)
    if rates:
        warnings.append(
            tr("Rates, and totals of weeks or months, are shared among each point's days of collection.")
        )
    warnings += slips_warning([f"{point} ({date})" for date, point, _ in zip(*fields(wild), strict=True)])
    return History(records, rates), warnings
