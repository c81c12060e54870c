"""The amounts of a table in any layout, each with its row, its period and what it is for."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.units import Unit
from engine.history.choices import HistoryChoices
from engine.history.columns import Body, Coded, Faults, together
from engine.history.header_words import names
from engine.history.layouts import Layout
from engine.history.periods import is_period, period_from_parts, period_reader, time_in
from engine.history.quantities import AmountColumn, Quantity
from engine.tables.refusals import listed, rows_listed, shortened
from engine.tables.stated_units import stated_in, unit_in
from engine.tables.words import is_blank, plain_id

_NO_AMOUNT = Quantity(np.nan)
_SCALES_ERROR = 0.02


class Entries(NamedTuple):
    rows: Ints
    periods: Coded
    keys: Coded
    """Pairs of cells, as in `Layout.keys`."""
    times: Coded
    amounts: Floats
    """NaN for a load that was not weighed."""
    levels: Bools
    days: Floats
    """For a rate or a total, the days in which the amount built up; otherwise 0."""


class Reading(NamedTuple):
    entries: Entries
    unmatched: list[tuple[str, str]]
    warnings: list[str]


def read_entries(
    layout: Layout, unit: Unit, choices: HistoryChoices, matches: Callable[[tuple[str, str]], object]
) -> Reading:
    """The entries whose keys match, each once. A record without an amount is none; a ticket is a visit."""
    faults = Faults(skip=choices.skip_faulty)
    body = Body(layout.table, faults)
    places, dates, keys, cells = _cells(layout, body)
    wanted = np.any([~column.where(is_blank) for column in cells], axis=0)
    if layout.is_long and layout.kind != "id":
        wanted |= keys.where(lambda key: key[0] and not key[1])
    matched = keys.where(matches)
    unmatched = keys.take(wanted & ~matched).values
    wanted &= matched
    places, dates, keys = places[wanted], dates.take(wanted), keys.take(wanted)
    rows = body.rows[places]
    (amounts, levels, days), sound, warnings = _amounts(
        layout, [c.take(wanted) for c in cells], rows, unit, choices, faults
    )
    periods = _periods(layout, dates, rows, choices, faults)
    header = layout.table.headers[layout.amounts[0]] if layout.is_long and layout.amounts else ""
    if not names("mean", header):
        lengths = np.array([period.days if period else 1 for period in periods.values], float)[periods.codes]
        # "Monthly" beside a month means that month's own days.
        is_total = ~levels & (lengths > 1) & ((days == 0) | (abs(days - lengths) < 3.1))
        days = np.where(is_total, lengths, days)
    copies = _copies(body, places, periods, keys)
    kept = sound & periods.where(bool) & ~copies
    times = body.column(layout.time).take(places[kept]).mapped(time_in)
    entries = Entries(
        rows[kept], periods.take(kept), keys.take(kept), times, amounts[kept], levels[kept], days[kept]
    )
    if repeated := sorted(set(rows[copies].tolist())):
        warnings.append(
            trn(
                "{count} record repeats another exactly, and is counted once ({rows}).",
                "{count} records repeat others exactly, and are counted once ({rows}).",
                len(repeated),
                rows=rows_listed(repeated),
            )
        )
    if body.cancelled:
        warnings.append(tr("Cancelled entries are left out ({rows}).", rows=rows_listed(body.cancelled)))
    return Reading(entries, unmatched, [*warnings, *faults.warnings()])


def _cells(layout: Layout, body: Body) -> tuple[Ints, Coded, Coded, list[Coded]]:
    """Each entry's place in the body, and its cells of date, key and amounts."""
    headers, count = layout.table.headers, len(body.lines)
    places = np.arange(count)
    dates = together([body.column(c).filled_down() for c in layout.dates or [layout.year]])
    keys = together([body.column(column) for column in layout.keys or (None, None)])
    if layout.is_long:
        return places, dates, keys, [body.column(c) for c in (*layout.amounts, *(layout.weighings or ()))]
    places = places.repeat(len(layout.amounts))
    across = Coded([headers[c] for c in layout.amounts], np.tile(np.arange(len(layout.amounts)), count))
    cells = body.across(layout.amounts)
    if not layout.keys:
        return places, dates.take(places), across.mapped(lambda header: (header, "")), [cells]
    both = together([across, dates.take(places)])
    dates = both.mapped(
        lambda pair: (pair[0] if is_period(pair[0]) else f"{pair[0]} {plain_id(pair[1][0])}",)
    )
    return places, dates, keys.take(places), [cells]


def _periods(layout: Layout, dates: Coded, rows: Ints, choices: HistoryChoices, faults: Faults) -> Coded:
    if len(layout.dates) > 1:
        has_day = layout.dates[2] is not None or layout.dates[3] is not None
        read = faults.read(dates, rows, lambda parts: period_from_parts(parts, has_day=has_day))
        return read.mapped(lambda period: period)
    headers = layout.table.headers
    header = headers[layout.dates[0] or 0] if layout.dates else ""
    monthly = layout.is_long and any(27 < (stated_in(headers[c]).days or 0) < 32 for c in layout.amounts)
    named = "month" if names("month", header) or monthly else "week" * names("week", header)
    reader = period_reader([cell for (cell,) in dates.values], choices.date_order, named)
    return faults.read(dates, rows, lambda cells: reader(cells[0])).mapped(lambda period: period)


def _amounts(
    layout: Layout, cells: list[Coded], rows: Ints, unit: Unit, choices: HistoryChoices, faults: Faults
) -> tuple[tuple[Floats, Bools, Floats], Bools, list[str]]:
    """The amounts, levels and days of `Entries`; which entries have no fault; and warnings."""
    used = (*layout.amounts, *(layout.weighings or ()))
    headers = [layout.table.headers[c] for c in used] if layout.is_long else [tr("Amount")]
    beside = next(filter(None, map(unit_in, headers)), "")
    loads = layout.kind != "id" or bool(layout.weighings)
    sound, guessed, columns = np.ones(len(rows), bool), False, []
    # Columns that are added up share one decimal mark.
    pooled = [cell for column in cells for cell in column.values]
    for column, header in zip(cells, headers, strict=True):
        sample = column.values if layout.weighings else pooled
        reader = AmountColumn(sample, header, unit, choices, loads=loads, beside=beside)
        read = faults.read(column, rows, lambda c, r=reader: _NO_AMOUNT if is_blank(c) else r.read(c))  # type: ignore[misc]
        sound &= read.where(bool)
        guessed |= reader.guessed
        columns.append(np.array([found or _NO_AMOUNT for found in read.values]).reshape(-1, 3)[read.codes].T)
    warnings = []
    if guessed and layout.is_long:
        text = tr(
            "The records state no unit, and are read in {unit} (--history-unit changes that).", unit=unit
        )
        warnings.append(text)
    if layout.passed_over:
        others = listed([layout.table.headers[column] for column in layout.passed_over])
        text = tr(
            "The amounts are those under “{column}”. These columns are not used: {names}.",
            column=shortened(headers[0]),
            names=others,
        )
        warnings.append(text)
    values, levels, days = (np.array([column[part] for column in columns]) for part in range(3))
    if layout.weighings:
        amounts = _net(values, rows, sound, faults, warnings, headers[-2])
    else:
        amounts = np.where(np.isnan(values).all(axis=0), np.nan, np.nansum(values, axis=0))
    return (amounts, np.asarray(levels.any(axis=0)), days.max(axis=0)), sound, warnings


def _net(
    values: Floats, rows: Ints, sound: Bools, faults: Faults, warnings: list[str], header: str
) -> Floats:
    """The net weight as printed, or else gross less tare. A load that lacks a weighing has none."""
    gross, tare = values[-2:]
    net = np.where((gross > 0) & (tare > 0), np.round(gross - tare, 6), np.nan)
    printed = values[0] if len(values) > 2 else np.full(len(rows), np.nan)
    for place in np.flatnonzero((net < 0) & np.isnan(printed) & sound):
        cause = tr("The tare is above the weight under “{column}”.", column=shortened(header))
        faults.add(InputError(cause, tr("Correct the value, or leave the cell empty.")), int(rows[place]))
        sound[place] = False
    if (differs := abs(printed - net) > _SCALES_ERROR * abs(net) + 20).any():
        text = tr(
            "The net weight is used, but it is not gross less tare ({rows}).",
            rows=rows_listed(rows[differs].tolist()),
        )
        warnings.append(text)
    return np.where(np.isnan(printed), net, printed)


def _copies(body: Body, places: Ints, periods: Coded, keys: Coded) -> Bools:
    """An entry is a copy only when its whole row is."""
    pairs = periods.codes.astype(np.int64) * len(keys.values) + keys.codes
    order = np.argsort(pairs, kind="stable")
    same = np.flatnonzero(np.diff(pairs[order]) == 0)
    copies, seen = np.zeros(len(places), bool), set()
    for entry in order[np.union1d(same, same + 1)].tolist():
        cells = body.lines[int(places[entry])].cells
        whole = (int(pairs[entry]), "\n".join(cells).rstrip("\n"))
        copies[entry] = whole in seen
        seen.add(whole)
    return copies
