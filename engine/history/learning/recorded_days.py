"""A history as arrays, day by day, with each ticket shared among its stops."""

import datetime as dt
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.domain.history import History, Ticket
from engine.domain.point import Point
from engine.history.learning.ticket_shares import fitted_amounts
from engine.tables.words import fold

USUAL_SPREAD = 0.25
_DAYS_OF_RECORDS = 1000
_DAYS_FOR_SHARES = 365
_DAYS_FOR_PARTS = 28
_NONE: Ints = np.zeros(0, int)


class RecordedDay(NamedTuple):
    """The first five arrays have an entry for each group with an amount."""

    date: dt.date
    groups: Ints
    amounts: Floats
    parts: Floats
    """The group's part of what was weighed together: 1 for a record."""
    loads: Ints
    """Which of the day's tickets the amount comes from, or -1."""
    averaged: Bools
    """The amount is a mean over a period, and says nothing of this day."""
    collected: Ints
    """All groups that were collected, weighed or not."""
    change: float
    """The planner's mark: 0.3 for a day that was 30% heavier."""


@dataclass(frozen=True, slots=True, eq=False)
class Groups:
    """What is forecast: a point, or the points that have only ever been weighed together."""

    of_point: Ints
    """-1 for a point without any amount."""
    shares: Floats
    """Each point's share of its group."""
    whole: Floats
    """Each group's usual share of what it is weighed with."""
    types: Ints
    on_tickets: Bools
    stated_spreads: Floats
    weekdays: Bools
    """A row for each group: its days of collection, all False where the planner gave none."""


class _Load(NamedTuple):
    points: Ints
    amount: float
    averaged: bool


def recorded_days(
    points: Sequence[Point], history: History, before: dt.date | None, shares_before: dt.date | None = None
) -> tuple[Groups, Iterator[RecordedDay]]:
    """The days before a date. Only tickets before `shares_before` decide how loads are shared."""
    index = {point.id: number for number, point in enumerate(points)}
    records, rates = (_by_date(earlier(kept, before), index) for kept in (history.records, history.rates))
    records = _latest(records, len(points))
    tickets, sent = earlier(history.tickets, before), earlier(history.sent, before)
    lists: dict[tuple[str, ...], Ints] = {}

    def numbers(stops: tuple[str, ...]) -> Ints:
        if (found := lists.get(stops)) is None:
            found = lists[stops] = np.unique([index[stop] for stop in stops if stop in index]).astype(int)
        return found

    interval = np.array([7 / (len(point.days) or 7) for point in points])
    visits: dict[dt.date, list[Ints]] = defaultdict(list)
    weighed: dict[dt.date, list[_Load]] = defaultdict(list)
    for entry in (*tickets, *sent):
        visits[entry.date] += [] if isinstance(entry, Ticket) and entry.days else [numbers(entry.stops)]
        if isinstance(entry, Ticket) and entry.amount is not None and entry.date not in history.ignored:
            stops = numbers(entry.stops)
            each = interval[stops].mean() / entry.days if entry.days and len(stops) else 1.0
            weighed[entry.date].append(_Load(stops, entry.amount * each, bool(entry.days)))
    loads = {date: _apart(found, records.get(date), len(points)) for date, found in weighed.items()}
    rates = {date: (who, amounts * interval[who]) for date, (who, amounts) in rates.items()}
    own = [found for kept in (records, rates) for date, found in kept.items() if date not in history.ignored]
    groups, sizes = _groups(points, own, loads, shares_before)

    def day(date: dt.date) -> RecordedDay:
        exact, averaged = (kept.get(date, (_NONE, np.zeros(0))) for kept in (records, rates))
        columns = [_whole(groups, *exact, averaged=False)]
        columns += [_shared(groups, sizes, load, n) for n, load in enumerate(loads.get(date, ()))]
        collected = groups.of_point[np.concatenate([exact[0], *visits.get(date, ())])]
        if len(averaged[0]):
            free = ~np.isin(groups.of_point[averaged[0]], collected)
            columns.append(_whole(groups, averaged[0][free], averaged[1][free], averaged=True))
        arrays = [np.concatenate(column) for column in zip(*columns, strict=True)]
        if date in history.ignored:
            arrays = [array[:0] for array in arrays]
        collected = np.flatnonzero(np.bincount(collected[collected >= 0]))
        return RecordedDay._make([date, *arrays, collected, history.unusual.get(date, 0.0)])

    return groups, map(day, sorted({*records, *rates, *visits}))


def earlier(entries: Sequence[Any], before: dt.date | None) -> Sequence[Any]:
    """Those of a history's entries that lie before a date."""
    return entries if before is None else entries[: bisect_left(entries, before, key=itemgetter(0))]


def _by_date(entries: Sequence[Any], index: dict[str, int]) -> dict[dt.date, tuple[Ints, Floats]]:
    points = np.fromiter(map(index.get, map(itemgetter(1), entries), repeat(-1)), int, len(entries))
    amounts = np.fromiter(map(itemgetter(2), entries), float, len(entries))
    days, start = {}, 0
    while start < len(entries):
        date = entries[start].date
        end = bisect_left(entries, date.toordinal() + 1, start, key=lambda entry: entry.date.toordinal())
        if (known := points[start:end] >= 0).any():
            days[date] = points[start:end][known], amounts[start:end][known]
        start = end
    return days


def _latest(days: dict[dt.date, tuple[Ints, Floats]], count: int) -> dict[dt.date, tuple[Ints, Floats]]:
    """Records from years ago count only for the points that have none since."""
    dates, lacking = list(days), np.ones(count, bool)
    kept = {date: days[date] for date in dates[-_DAYS_OF_RECORDS:]}
    for points, _ in kept.values():
        lacking[points] = False
    for date in dates[:-_DAYS_OF_RECORDS]:
        points, amounts = days[date]
        if (needed := lacking[points]).any():
            kept[date] = points[needed], amounts[needed]
    return kept


def _apart(loads: list[_Load], records: tuple[Ints, Floats] | None, count: int) -> list[_Load]:
    """A day's loads with no point in two of them, and less the points that have a record of their own."""
    kept: dict[int, _Load] = {}
    holder = np.full(count, -1)
    for number, load in enumerate(loads):
        joined = [load, *(kept.pop(other) for other in set(holder[load.points].tolist()) - {-1})]
        points = np.unique(np.concatenate([each.points for each in joined])) if joined[1:] else load.points
        kept[number], holder[points] = (
            load._replace(points=points, amount=sum(each.amount for each in joined)),
            number,
        )
    if records:
        found = np.full(count, np.nan)
        found[records[0]] = records[1]
        for number, (points, amount, averaged) in kept.items():
            rest = max(0.0, amount - float(np.nansum(found[points])))
            kept[number] = _Load(points[np.isnan(found[points])], rest, averaged)
    return [load for load in kept.values() if len(load.points)]


def _groups(
    points: Sequence[Point],
    own: list[tuple[Ints, Floats]],
    loads: dict[dt.date, list[_Load]],
    shares_before: dt.date | None,
) -> tuple[Groups, Floats]:
    """The groups, and an amount for each by which tickets are shared."""
    counts, sums = np.zeros(len(points)), np.zeros(len(points))
    for who, amounts in own:
        counts[who] += 1
        sums[who] += amounts
    # Points get the same mark when they were in the same loads.
    rng = np.random.default_rng(0)
    marks = np.where(counts > 0, rng.integers(1, 2**40, len(points)), 0)
    for stops in {load.points.tobytes(): load.points for day in loads.values() for load in day}.values():
        marks[stops] += rng.integers(1, 2**40)
    has = marks > 0
    _, first, inverse = np.unique(marks[has], return_index=True, return_inverse=True)
    rank = np.argsort(np.argsort(first))
    of_point = np.full(len(points), -1)
    of_point[has] = rank[inverse]
    leaders = np.flatnonzero(has)[np.sort(first)]
    known = _known_amounts(points, counts, sums)
    sizes: Floats = np.bincount(of_point[has], known[has], len(leaders)).astype(float)
    shares = np.ones(len(points))
    shares[has] = known[has] / sizes[of_point[has]]
    on_tickets = counts[leaders] == 0
    dates = [date for date in sorted(loads) if loads[date] and not (shares_before and date >= shares_before)]
    if used := [(n, load) for n, date in enumerate(dates[-_DAYS_FOR_SHARES:]) for load in loads[date]]:
        members = [np.unique(of_point[load.points]) for _, load in used]
        weights, days = np.array([load.amount for _, load in used]), np.array([day for day, _ in used])
        sizes = fitted_amounts(sizes, np.sqrt(1 + counts[leaders]), members, weights, days)
    whole = np.ones(len(leaders))
    for load in (load for date in sorted(loads)[-_DAYS_FOR_PARTS:] for load in loads[date]):
        together = np.unique(of_point[load.points])
        whole[together] = sizes[together] / sizes[together].sum()
    kinds = [f"{ticketed} {fold(points[n].type)}" for n, ticketed in zip(leaders, on_tickets, strict=True)]
    types = np.unique(kinds, return_inverse=True)[1].astype(int)
    spreads = [_stated_spread([points[n] for n in leaders[types == kind]]) for kind in np.unique(types)]
    weekdays = np.array([[day in points[n].days for day in range(7)] for n in leaders], bool).reshape(-1, 7)
    return Groups(of_point, shares, whole, types, on_tickets, np.array(spreads), weekdays), sizes


def _known_amounts(points: Sequence[Point], counts: Floats, sums: Floats) -> Floats:
    """A point's own records, or the amount stated for it; failing those, the usual one for its size."""
    stated = np.array([np.nan if point.mean is None else point.mean for point in points])
    known = np.where(counts > 0, sums / np.maximum(counts, 1), stated)
    for streets in (False, True):
        kind = np.array([bool(point.street) == streets for point in points])
        sizes = np.array([point.street.length if point.street else point.size or 0 for point in points])[kind]
        sizes = np.where(sizes > 0, sizes, np.median(sizes[sizes > 0]) if sizes.any() else 1.0)
        given = known[kind] > 0
        usual = (
            np.median(known[kind][given] / sizes[given]) if given.any() else len(sizes) / (sizes.sum() or 1)
        )
        known[kind] = np.where(np.isnan(known[kind]), usual * sizes, known[kind])
    return np.asarray(np.maximum(known, 1e-3 * known.mean() + 1e-9))


def _stated_spread(points: list[Point]) -> float:
    shares = [point.sd / point.mean for point in points if point.mean and point.sd]
    return min(float(np.median(shares)), 3.0) if shares else USUAL_SPREAD


def _whole(groups: Groups, points: Ints, amounts: Floats, *, averaged: bool) -> tuple[Any, ...]:
    count = len(points)
    return groups.of_point[points], amounts, np.ones(count), np.full(count, -1), np.full(count, averaged)


def _shared(groups: Groups, sizes: Floats, load: _Load, number: int) -> tuple[Any, ...]:
    members = np.unique(groups.of_point[load.points])
    parts = sizes[members] / sizes[members].sum()
    return (
        members,
        parts * load.amount,
        parts,
        np.full(len(members), number),
        np.full(len(members), load.averaged),
    )
