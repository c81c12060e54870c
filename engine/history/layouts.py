"""Which columns of a table hold the dates, the points or routes, and the amounts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import MEASURES, Unit
from engine.history.choices import HISTORY_ROLES, HistoryChoices
from engine.history.header_words import WORDS, names
from engine.history.periods import is_period, time_in, whole_period
from engine.history.quantities import level_in
from engine.history.route_stops import RouteStops
from engine.tables.dates import readings
from engine.tables.headers import WHOLE
from engine.tables.numbers import is_number
from engine.tables.point_lookup import Matcher, key_columns
from engine.tables.refusals import QuestionError, listed
from engine.tables.stated_units import unit_in
from engine.tables.table import Table
from engine.tables.words import is_total, words_in

Kind = Literal["id", "route", "truck"]
_Ranked = dict[str, list[int]]


@dataclass(frozen=True, slots=True)
class Layout:
    table: Table
    kind: Kind
    """What an amount belongs to. Those of routes and trucks are tickets."""
    dates: tuple[int | None, ...]
    """The date's column, or those of year, month, day and week. Empty when the headers are dates."""
    keys: tuple[int | None, int | None] | None
    """The columns of id and name, of the route, or of truck and trip. None when the headers are the keys."""
    amounts: tuple[int, ...] = ()
    weighings: tuple[int, int] | None = None
    """The columns of gross and tare."""
    year: int | None = None
    """Beside headers that are months."""
    time: int | None = None
    passed_over: tuple[int, ...] = ()
    """Other columns that look like amounts."""

    @property
    def is_long(self) -> bool:
        return bool(self.dates and self.keys)

    def headers(self) -> dict[str, str]:
        """The header for each role that one single column has."""
        columns = {"date": self.dates, self.kind: (self.keys or ())[:1], "amount": self.amounts}
        columns |= {"trip": self.keys[1:]} if self.keys and self.kind == "truck" else {}
        single = {role: found[0] for role, found in columns.items() if len(found) == 1}
        single |= dict(zip(("gross", "tare"), self.weighings or (), strict=False))
        return {role: self.table.headers[column] for role, column in single.items() if column is not None}


def layout_of(
    table: Table, matcher: Matcher, routes: RouteStops, unit: Unit, choices: HistoryChoices
) -> Layout:
    chosen = table.chosen({r: h for r, h in choices.columns.items() if r != "amount"}, HISTORY_ROLES)
    ranked = WORDS.ranked(table.headers)
    ranked["id"] = [column for column in ranked["id"] if column not in ranked["ticket"]]
    if picked := {role for role in ("id", "route", "truck") if chosen.get(role) is not None}:
        ranked |= {role: [] for role in {"id", "name", "route", "truck"} - picked}
    ranked |= {role: [] if column is None else [column] for role, column in chosen.items() if role != "date"}
    dates = (chosen["date"],) if chosen.get("date") is not None else date_columns(table, ranked)
    others = [column for column in range(len(table.headers)) if column not in dates]
    others = [c for c in others if not is_total(table.headers[c]) and not table.headers[c].startswith("#")]
    if not dates:
        year = next(iter(ranked["year"]), None)
        added = "" if year is None else " 2000"
        if not (
            dated := [
                c for c in others if is_period(table.headers[c]) or whole_period(table.headers[c] + added)
            ]
        ):
            raise _missing(tr("No column holds dates."), "date", table)
        ranked["id"] = ranked["id"] if any(ranked[r] for r in ("id", "name", "route", "truck")) else [0]
        kind, keys = _keys(table, ranked, matcher, routes, others)
        return Layout(table, kind, (), keys, tuple(dated), year=year)
    finders: dict[Kind, Callable[[str], object]] = {"id": matcher.find, "route": routes.knows}
    keyed = [c for role in ("id", "name", "route") for c in ranked[role]]
    if not picked and not any(table.share(c, find) for c in keyed for find in finders.values()):
        for kind, find in finders.items():
            if any(find(table.headers[column]) for column in others):
                return Layout(table, kind, dates, None, tuple(c for c in others if _holds_amounts(table, c)))
    kind, keys = _keys(table, ranked, matcher, routes, others)
    free = [column for column in others if column not in (*keys, *ranked["ticket"], *ranked["trip"])]
    time = next(
        (c for c in ranked["time"] + list(dates[:1]) if c is not None and table.share(c, time_in)), None
    )
    return _with_amounts(Layout(table, kind, dates, keys, time=time), ranked, free, unit, choices)


def date_columns(table: Table, ranked: _Ranked) -> tuple[int | None, ...]:
    def is_spelt(cell: str) -> bool:
        return is_period(cell) and not is_number(cell)

    def is_month(cell: str) -> bool:
        return is_spelt(cell) or bool(readings(f"1 {cell}"))

    tests = {"date": is_period, "day": is_period, "week": is_spelt, "month": is_month}
    for role, test in tests.items():
        for column in ranked[role]:
            if table.share(column, test) > 0.5:
                return (column,)
    parts = {
        part: next((c for c in ranked[part] if WORDS.scores(table.headers[c])[part] > WHOLE), None)
        for part in ("year", "month", "day", "week")
    }
    if parts["year"] is not None and (parts["month"], parts["week"]) != (None, None):
        return tuple(parts.values())
    unnamed = [column for column in range(len(table.headers[:20])) if table.share(column, is_spelt) > 0.5]
    return tuple((unnamed or ranked["date"])[:1])


def _keys(
    table: Table, ranked: _Ranked, matcher: Matcher, routes: RouteStops, others: list[int]
) -> tuple[Kind, tuple[int | None, int | None]]:
    """Points where a column names them; failing that routes, and then trucks."""

    def best(columns: list[int], find: Callable[[str], object]) -> int | None:
        return max(
            (c for c in columns if table.share(c, find)), key=lambda c: table.share(c, find), default=None
        )

    loads = ranked["route"] + ranked["truck"]
    of_points = [c for c in ranked["id"] + ranked["name"] if c not in loads]
    if loads:
        of_points = [c for c in of_points if not _numbers_the_tickets(table, c, ranked, matcher, routes)]
    texts = [c for c in others if not table.share(c, is_number) and c not in loads]
    trip = next(iter(ranked["trip"]), None)
    if best(of_points, matcher.find) is not None:
        keys = key_columns(
            table, {r: [c for c in ranked[r] if c in of_points] for r in ("id", "name")}, matcher
        )
        return "id", (keys.id, keys.name)
    if (route := best(ranked["route"] + of_points, routes.knows)) is not None:
        return "route", (route, None)
    if (truck := best(ranked["truck"], routes.truck_number)) is not None and routes.has_trips:
        return "truck", (truck, trip)
    if not (loads or of_points) and (unnamed := best(texts, matcher.find)) is not None:
        return "id", (unnamed, None)
    if ranked["route"]:
        return "route", (ranked["route"][0], None)
    if ranked["truck"] and not of_points:
        return "truck", (ranked["truck"][0] if truck is None else truck, trip)
    if not of_points:
        raise _missing(tr("No column says which point or route an amount is for."), "id", table)
    return "id", (of_points[0], None)


def _numbers_the_tickets(
    table: Table, column: int, ranked: _Ranked, matcher: Matcher, routes: RouteStops
) -> bool:
    """A weighbridge's running number may be headed `id`, and match some points by chance."""
    cells = table.cells(column) if len(table.rows) < 100_000 else table.sample(column)
    if len(set(cells)) < len(cells) or not table.share(column, is_number):
        return False
    return bool(
        ranked["tare"] or ranked["net"] or routes.is_listed or table.share(column, matcher.find) < 0.5
    )


def _with_amounts(
    layout: Layout, ranked: _Ranked, free: list[int], unit: Unit, choices: HistoryChoices
) -> Layout:
    table = layout.table
    if chosen := choices.columns.get("amount"):
        headers = [chosen] if chosen in table.headers else chosen.split("+")
        return replace(layout, amounts=tuple(table.column(header.strip()) for header in headers))
    if found := [column for column in ranked["found"] if column in free]:
        return replace(layout, amounts=(found[0],))
    filled = [column for column in free if _holds_amounts(table, column)]
    gross, tare, net = ([c for c in ranked[role] if c in filled] for role in ("gross", "tare", "net"))
    if tare and not gross:
        gross = [c for c in ranked["amount"] if c in filled and "in" in words_in(table.headers[c])]
    stated = [column for column in free if unit_in(table.headers[column])]
    named = [c for c in dict.fromkeys(net + ranked["amount"] + ranked["level"] + stated) if c in free]
    named = [c for c in named if c not in gross + tare and not names("no amount", table.headers[c])]
    named.sort(key=lambda c: (c not in filled, MEASURES.get(unit_in(table.headers[c]), (0, unit))[1] != unit))
    if gross and tare:
        net = [] if choices.columns.get("gross") else [column for column in named if column in net][:1]
        return replace(layout, amounts=tuple(net), weighings=(gross[0], tare[0]))
    if named and (net or not tare):
        return replace(layout, amounts=(named[0],), passed_over=tuple(c for c in named[1:] if c in filled))
    numeric = [column for column in free if table.share(column, is_number) > 0.8]
    if len(numeric) == 1 and not (gross or tare):
        return replace(layout, amounts=(numeric[0],))
    headers = [table.headers[column] for column in numeric]
    cause = tr(
        "It is not clear which column holds the amounts: {names}.",
        names=listed(headers or list(table.headers), 20),
    )
    remedy = tr("Choose one, or several to add up (--history-column amount=HEADER+HEADER).")
    if gross or tare:
        remedy = tr(
            "Choose that of the net weight, or those of gross and tare (--history-column gross=HEADER)."
        )
    raise QuestionError(cause, remedy, "amount", headers)


def _holds_amounts(table: Table, column: int) -> bool:
    return table.share(column, lambda cell: level_in(cell) is not None or is_number(cell)) >= 0.5


def _missing(cause: str, role: str, table: Table) -> InputError:
    remedy = tr("Choose it (--history-column {role}=HEADER).", role=role)
    remedy += " " + tr("The columns are: {names}.", names=listed(list(table.headers), 20))
    return QuestionError(cause, remedy, role, table.headers)
