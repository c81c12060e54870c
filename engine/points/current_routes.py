"""The routes that a city drives today, from a file of their own or from columns of the points file."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.domain.fleet import Fleet
from engine.domain.plan import Route
from engine.domain.point import list_points
from engine.domain.project import Project
from engine.points.header_words import POINT_PHRASES
from engine.tables.formats.detect import read_grids
from engine.tables.headers import Vocabulary
from engine.tables.numbers import not_a_number, written
from engine.tables.point_lookup import Matcher, key_columns, unmatched_warning
from engine.tables.refusals import listed, naming, rows_listed, unreadable_cell
from engine.tables.table import Table, choose_table
from engine.tables.words import fold, is_blank, is_total, plain_id


def routes_in(
    table: Table, columns: Mapping[str, int], ids: Mapping[int, str], city: Project | None = None
) -> tuple[Route, ...]:
    """A trip for each value of the truck and route columns. `ids` names the place in each row.

    A row for one of the `city`'s sites ends a trip there. Without a truck column, each route has a truck of
    its own.
    """
    trips: dict[tuple[str, str], list[tuple[float, int]]] = defaultdict(list)
    names: dict[tuple[str, str], str] = {}
    labels = [[plain_id(row.at(columns.get(role))) for role in ("truck", "route")] for row in table.rows]
    # A sheet often names the truck in a route's first row only.
    truck_of = {fold(route): truck for truck, route in reversed(labels) if not is_blank(truck)}
    for row, (truck, route) in zip(table.rows, labels, strict=True):
        if is_blank(truck) and not is_blank(route):
            truck = truck_of.get(fold(route), "")
        elif not is_blank(route):
            truck_of[fold(route)] = truck
        if row.number not in ids or (is_blank(truck) and is_blank(route)):
            continue
        cell = row.at(columns.get("order"))
        if (order := written(cell)) is None and not is_blank(cell):
            error = not_a_number(cell, table.headers[columns["order"]])
            error.row = row.number
            raise error
        key = fold(truck or route), fold(route)
        names.setdefault(key, str(route or truck))
        trips[key].append((order.value if order else math.inf, row.number))
    keys = sorted(trips, key=lambda key: [_natural(label) for label in key])
    fleet = city.fleet if city and "truck" in columns else None
    trucks = _truck_numbers(list(dict.fromkeys(truck for truck, _ in keys)), fleet)
    sites = {site.id for site in city.sites} if city else set()
    return tuple(
        replace(route, name=names[key])
        for key in keys
        for route in _trips(trucks[key[0]], [ids[row] for _, row in sorted(trips[key])], sites)
    )


def _truck_numbers(labels: list[str], fleet: Fleet | None) -> dict[str, int]:
    """Labels that are all names or numbers of the fleet's trucks mean those. Others are numbered from 1."""
    known: dict[str, int] = {}
    if fleet:
        numbers = range(1, len(fleet.trucks) + 1)
        known = {fold(name): n for n in numbers for name in (str(n), fleet.label(n))}
        known |= {fold(fleet.truck(n).name): n for n in numbers if fleet.truck(n).name}
    if len({known.get(label, 0) for label in labels} - {0}) == len(labels):
        return known
    return {label: number for number, label in enumerate(labels, 1)}


def _trips(truck: int, places: list[str], sites: set[str]) -> Iterator[Route]:
    stops: dict[str, None] = {}
    for place in places:
        if place not in sites:
            stops[place] = None
        elif stops:
            yield Route(truck, tuple(stops), site=place)
            stops = {}
    if stops:
        yield Route(truck, tuple(stops))


def within_fleet(routes: Sequence[Route], trucks: int) -> tuple[Route, ...]:
    """Where there are more routes than trucks, the trucks take them in turn."""
    dealt = [replace(route, truck=(route.truck - 1) % trucks + 1) for route in routes]
    return tuple(sorted(dealt, key=lambda route: route.truck))


def _natural(label: str) -> str:
    """A key that puts route 2 before route 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), label)


_FAILED_FORMULA = re.compile(r"#[^\W\d][\w/]*[!?]|NaN|nan|-?(?i:inf|infinity)")
_WORDS = Vocabulary(
    {
        **{role: POINT_PHRASES[role] for role in ("id", "name", "order")},
        "route": f"trip, viagem, viaje, viaggio, fahrt, {POINT_PHRASES['route']}",
        "truck": "truck, caminhao, camiao, camion, vehicle, veiculo, vehiculo, viatura, placa, vehicule, "
        "fahrzeug, veicolo",
    }
)


def read_current_routes(path: Path, project: Project) -> tuple[tuple[Route, ...], list[str]]:
    """Routes from a table with an id or a name, a route or a truck, and an order; and warnings."""
    matcher = Matcher(project)
    with naming(path):
        table = choose_table(read_grids(path), "", _header_score)
        ranked = _WORDS.ranked(table.headers)
        columns = {role: ranked[role][0] for role in ("truck", "route", "order") if ranked[role]}
        if not (columns.keys() & {"truck", "route"} and (ranked["id"] or ranked["name"])):
            cause = tr("Today's routes need the columns id, route and order.")
            raise InputError(cause, tr("The columns are: {names}.", names=listed(list(table.headers), 20)))
        ids, warnings = _ids_by_row(table, ranked, columns, matcher, project)
        if not (routes := routes_in(table, columns, ids, project)):
            raise matcher.nothing_matches()
    if "order" not in columns:
        warnings.append(tr("There is no order column, so stops are taken in the order of the rows."))
    on_routes = set(ids.values())
    if left := [point for point in project.points if point.id not in on_routes and not point.skipped]:
        warnings.append(
            trn(
                "{count} point is on no route: {points}.",
                "{count} points are on no route: {points}.",
                len(left),
                points=list_points(left),
            )
        )
    return within_fleet(routes, len(project.fleet.trucks)), warnings


def _header_score(cells: Sequence[str]) -> int:
    return sum(map(bool, _WORDS.ranked(cells).values()))


def _ids_by_row(
    table: Table, ranked: dict[str, list[int]], columns: dict[str, int], matcher: Matcher, project: Project
) -> tuple[dict[int, str], list[str]]:
    """Only a site, and a point that may not fit in one truck, can be in several rows."""
    keys = key_columns(table, ranked, matcher)
    smallest = min(truck.capacity for truck in project.fleet.trucks)
    shared = {point.id for point in project.points if (point.mean or 0) + 3 * (point.sd or 0) > smallest}
    garages = {garage.id for garage in project.fleet.garages}
    ids: dict[int, str] = {}
    visited: set[str] = set()
    unmatched, repeats = [], []
    for row in table.rows:
        table.check_width(row)
        for column in columns.values():
            if _FAILED_FORMULA.fullmatch(cell := row.at(column)):
                error = unreadable_cell(cell, table.headers[column], "1")
                error.row = row.number
                raise error
        if table.repeats_header(row) or all(
            is_blank(row.at(columns.get(role))) for role in ("truck", "route")
        ):
            continue
        if (found := matcher.find(*keys.of(row))) is None:
            unmatched += [] if any(map(is_total, row.cells)) else [" ".join(keys.of(row)).strip()]
        elif found in visited and found not in shared and found not in matcher.yards:
            repeats.append(row.number)
        elif found not in garages:
            visited.add(found)
            ids[row.number] = found
    warnings = unmatched_warning(unmatched)
    if repeats:
        warnings.append(tr("Second visits to a point are left out ({rows}).", rows=rows_listed(repeats)))
    return ids, warnings
