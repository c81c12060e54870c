"""Adds to a project's history, and writes the forecast for its date into its points."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np

from engine.base.i18n import format_date, tr
from engine.domain.history import Figures, History, Ticket
from engine.domain.point import Point
from engine.domain.project import Project, revise
from engine.history.learning.forecaster import Forecast, Forecaster
from engine.history.learning.recorded_days import USUAL_SPREAD, Groups, earlier, recorded_days
from engine.history.learning.spreads import SKEWED
from engine.tables.words import fold

LIGHTEST_DAY, HEAVIEST_DAY = -0.9, 9.0
"""How far a day can be marked from an ordinary one."""


def with_history(project: Project, added: History) -> Project:
    """Add amounts, which replace older ones of the same day and place, and forecast afresh.

    Figures that the planner typed over a forecast give way at the points that get new amounts.
    """
    old = project.history
    if typed := {point.id for point in project.points if _is_typed(point, old)}:
        typed &= added.ids
    history = replace(
        old,
        records=_merged(old.records, added.records),
        rates=_merged(old.rates, added.rates),
        tickets=_merged_tickets(old.tickets, added.tickets),
        sizes={**old.sizes, **added.sizes},
        stated={key: figures for key, figures in old.stated.items() if key not in typed},
        written={key: figures for key, figures in old.written.items() if key not in typed},
    )
    return with_forecast(replace(project, history=history))


def with_marked_day(
    project: Project, date: dt.date, *, change: float = 0.0, ignored: bool = False, idle: bool = False
) -> Project:
    """Say that a day is heavier by the share `change`, teaches nothing, or had no collection."""
    old = project.history
    unusual = {day: share for day, share in sorted({**old.unusual, date: change}.items()) if share}
    history = replace(
        old,
        unusual=unusual,
        ignored=old.ignored | {date} if ignored else old.ignored - {date},
        idle=old.idle | {date} if idle else old.idle - {date},
    )
    return with_forecast(replace(project, history=history))


def with_forecast(project: Project) -> Project:
    """The project with each point's figures for its date, from earlier records only.

    A point keeps figures that the planner typed over the last forecast.
    """
    history, date = project.history, project.day.date
    if not (
        history.has_amounts or history.unusual or history.written or any(p.accrues for p in project.points)
    ):
        return project
    stated = stated_points(project)
    records: dict[str, list[float]] = defaultdict(list)
    for day, entries in groupby(earlier(history.records, date), itemgetter(0)):
        for record in () if day in history.ignored else entries:
            records[record[1]].append(record[2])
    points, before, written = [], {}, {}
    for point, plain, figures in zip(project.points, stated, _forecast(stated, history, date), strict=True):
        if _is_typed(point, history):
            points.append(point)
            before[point.id], written[point.id] = (
                history.stated.get(point.id, figures),
                history.written[point.id],
            )
            continue
        kept = tuple(records.get(point.id, ()))
        if date and figures.distribution == "history" and any(kept):
            # The records give the shape, and the forecast says how heavy this day is.
            kept = tuple((np.array(kept) * (figures.mean or 0) / np.mean(kept)).tolist())
        kept = kept or point.records
        points.append(replace(point, **figures._asdict(), records=kept))
        if figures != _figures(plain):
            before[point.id], written[point.id] = _figures(plain), figures
    if tuple(points) == project.points and (before, written) == (history.stated, history.written):
        return project
    return revise(project, points=tuple(points), history=replace(history, stated=before, written=written))


def forecast_warnings(project: Project) -> list[str]:
    """What a planner might not expect of the forecast for the project's date."""
    history, date = project.history, project.day.date
    dates = [entries[-1].date for entries in (history.records, history.rates, history.tickets) if entries]
    if date is None or not dates or max(dates) < date:
        return []
    return [
        tr("The forecast for {date} leaves out the records of that day and later.", date=format_date(date))
    ]


def stated_points(project: Project) -> list[Point]:
    """The points with the figures that the planner gave them."""
    history, points = project.history, []
    for point in project.points:
        stated, written = history.stated.get(point.id), history.written.get(point.id)
        if stated and written and not _is_typed(point, history):
            if point.distribution != written.distribution:
                stated = stated._replace(distribution=point.distribution)
            point = replace(point, **stated._asdict())
        points.append(point)
    return points


def _point_figures(points: Sequence[Point], groups: Groups, forecast: Forecast) -> list[Figures | None]:
    """Each group's forecast, shared among its points so that they add up to it. None without a record."""
    mean, own, common = (np.append(values, np.nan)[groups.of_point] * groups.shares for values in forecast)
    # A ticket says nothing of how its stops differ. What would be too much for each alone moves together.
    most = np.where(np.append(groups.on_tickets, False)[groups.of_point], (SKEWED / 2 * mean) ** 2, np.inf)
    whole = np.append(groups.whole, 1.0)[groups.of_point]
    common = np.sqrt(common**2 + np.maximum(own - most, 0) * groups.shares * whole)
    sds = np.sqrt(np.minimum(own, most) + common**2)
    return [
        None if np.isnan(m) else _drawn(point, m, sd, shared)
        for point, m, sd, shared in zip(points, mean.tolist(), sds.tolist(), common.tolist(), strict=True)
    ]


def _forecast(points: Sequence[Point], history: History, date: dt.date | None) -> list[Figures]:
    groups, days = recorded_days(points, history, date)
    forecaster = Forecaster(groups, history.idle)
    for day in days if len(groups.types) else ():
        forecaster.learn(day)
    return figures_on(date, points, history, forecaster)


def figures_on(
    date: dt.date | None, points: Sequence[Point], history: History, forecaster: Forecaster
) -> list[Figures]:
    """Each point's figures for a date that lies after all that the forecaster has learnt."""
    groups = forecaster.groups
    learnt: list[Figures | None] = [None] * len(points)
    averaged = np.zeros(len(points), bool)
    if len(groups.types):
        learnt = _point_figures(points, groups, forecaster.forecast(date))
        averaged = np.append(forecaster.averaged, False)[groups.of_point]
    by_type: dict[str, list[Figures]] = defaultdict(list)
    for point, found in zip(points, learnt, strict=True):
        if found and not point.street:
            by_type[fold(point.type)].append(found)
    types = {name: _of_type(members) for name, members in by_type.items()}
    shares = [found.common_sd / found.sd for found in learnt if found and found.sd]
    usual_share = float(np.median(shares)) if shares else 0.0
    change = 1 + (history.unusual.get(date, 0.0) if date else 0.0)
    figures = []
    for point, found, is_mean in zip(points, learnt, averaged.tolist(), strict=True):
        piles_up = is_mean if found else point.accrues
        if found and is_mean:
            found = _no_steadier_than_stated(point, found)
        found = found or _without_records(point, types.get(fold(point.type)), usual_share)
        figures.append(_scaled(found, change * (_piled_up(point, date, history.idle) if piles_up else 1)))
    return figures


def _figures(point: Point) -> Figures:
    return Figures(point.mean, point.sd, point.common_sd, point.distribution)


def _is_typed(point: Point, history: History) -> bool:
    return point.id in history.written and history.written[point.id][:2] != (point.mean, point.sd)


def _drawn(point: Point, mean: float, sd: float, common: float) -> Figures:
    """A Poisson amount's spread could not be learnt, and a wide normal one would often fall below zero."""
    distribution = point.distribution
    if distribution in ("normal", "poisson"):
        distribution = "lognormal" if sd > SKEWED * mean > 0 else "normal"
    mean, sd, common = (float(f"{value:.7g}") for value in (mean, sd, min(common, sd)))
    return Figures(mean, sd, common, distribution)


def _of_type(members: list[Figures]) -> tuple[float, float, float]:
    """The mean of some points, the variance between them, and their usual spread as a share."""
    means = np.array([member.mean or 0.0 for member in members])
    spreads = [(member.sd or 0) / member.mean for member in members if member.mean]
    variety = float(means.var(ddof=1)) if len(means) > 1 else 0.0
    return float(means.mean()), variety, float(np.median(spreads or [USUAL_SPREAD]))


def _without_records(point: Point, kind: tuple[float, float, float] | None, usual_share: float) -> Figures:
    """A point keeps its own figures; if it has none, it takes those of its type."""
    mean, sd = point.mean, point.sd
    if kind:
        mean, unknown = kind[:2] if mean is None else (mean, 0.0)
        sd = ((kind[2] * mean) ** 2 + unknown) ** 0.5 if sd is None else sd
    common = point.common_sd if point.street or not usual_share else (sd or 0) * usual_share
    return Figures(mean, sd, common, point.distribution)


def _no_steadier_than_stated(point: Point, found: Figures) -> Figures:
    """Means over periods hide how much single collections vary."""
    share = point.sd / point.mean if point.mean and point.sd is not None else USUAL_SPREAD
    return _drawn(point, found.mean or 0, max(found.sd or 0, share * (found.mean or 0)), found.common_sd)


def _piled_up(point: Point, date: dt.date | None, idle: Collection[dt.date]) -> float:
    """The days since the point's last day of collection, over their usual number."""
    if date is None:
        return 1.0
    weekdays, today = point.days or range(7), date.toordinal()
    before = (dt.date.fromordinal(day) for day in range(today - 1, max(today - 60, 0), -1))
    last = next((day for day in before if day.weekday() in weekdays and day not in idle), None)
    return (date - last).days * len(weekdays) / 7 if last else 1.0


def _scaled(figures: Figures, factor: float) -> Figures:
    if factor == 1:
        return figures
    mean, sd = (value and value * factor for value in figures[:2])
    return Figures(mean, sd, figures.common_sd * factor, figures.distribution)


def _merged(old: tuple[Any, ...], new: tuple[Any, ...]) -> tuple[Any, ...]:
    if not (old and new):
        return old or new
    kept = len(earlier(old, new[0].date))
    return (*old[:kept], *sorted({entry[:2]: entry for entry in (*old[kept:], *new)}.values()))


def _merged_tickets(old: tuple[Ticket, ...], new: tuple[Ticket, ...]) -> tuple[Ticket, ...]:
    by_date: dict[dt.date, list[Ticket]] = defaultdict(list)
    for ticket in new:
        by_date[ticket.date].append(ticket)
    kept = [ticket for ticket in old if not any(_replaces(later, ticket) for later in by_date[ticket.date])]
    return tuple(sorted([*kept, *new], key=lambda t: (t.date, t.truck, t.trip or 0, t.route, t.stops)))


def _replaces(new: Ticket, old: Ticket) -> bool:
    """Two trips may share a large point. Otherwise tickets with a stop in common are of the same load."""
    if new.trip is not None and old.trip is not None:
        return (new.truck, new.trip) == (old.truck, old.trip)
    return not set(new.stops).isdisjoint(old.stops)
