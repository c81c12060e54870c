"""Reads which points each route collected: `route`, `id`, and `date` where routes change."""

import datetime as dt
from collections import defaultdict
from pathlib import Path

import numpy as np

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.domain.project import Project
from engine.history.choices import HistoryChoices
from engine.history.columns import Body, Faults, together
from engine.history.header_words import WORDS, header_score
from engine.history.periods import period_reader
from engine.history.route_stops import Listed, route_key
from engine.tables.formats.detect import read_grids
from engine.tables.point_lookup import Matcher, key_columns, unmatched_warning
from engine.tables.refusals import listed, naming, rows_listed
from engine.tables.table import choose_table
from engine.tables.words import is_blank


def read_route_list(path: Path, project: Project, choices: HistoryChoices) -> tuple[Listed, list[str]]:
    with naming(path):
        table = choose_table(read_grids(path, most=limits.HISTORY_FILE_BYTES), "", header_score)
        ranked, matcher, faults = (
            WORDS.ranked(table.headers),
            Matcher(project),
            Faults(skip=choices.skip_faulty),
        )
        route = next(iter(ranked["route"] + ranked["truck"]), None)
        ranked |= {role: [c for c in ranked[role] if c != route] for role in ("id", "name")}
        if route is None or not (ranked["id"] or ranked["name"]):
            cause = tr("A list of routes needs the columns route and id.")
            raise InputError(cause, tr("The columns are: {names}.", names=listed(list(table.headers), 20)))
        body, keys = Body(table, faults), key_columns(table, ranked, matcher)
        days = [column for column in ranked["day"] if table.share(column, lambda cell: cell[0].isdigit())]
        cells = body.column(next(iter(ranked["date"] + days), None))
        names = body.column(route).mapped(lambda cell: "" if is_blank(cell) else route_key(cell))
        read = period_reader(cells.values, choices.date_order)
        dates = faults.read(cells, body.rows, lambda cell: "" if is_blank(cell) else read(cell).first)
        texts = together([body.column(keys.id), body.column(keys.name)])
        points = texts.mapped(lambda key: matcher.find(*key))
        on_route = names.where(bool) & dates.where(lambda date: date is not None)
        matched = points.where(lambda point: point not in (None, matcher.depot))
        stops: dict[tuple[str, dt.date | None], list[str]] = defaultdict(list)
        routes = together([names, dates])
        kept = np.flatnonzero(on_route & matched)
        for place, point in zip(routes.codes[kept].tolist(), points.codes[kept].tolist(), strict=True):
            name, date = routes.values[place]
            stops[name, date or None].append(points.values[point])
        if not stops:
            raise matcher.nothing_matches()
    unmatched = texts.take(on_route & points.where(lambda point: point is None)).values
    warnings = [*unmatched_warning(" ".join(key).strip() for key in unmatched), *faults.warnings()]
    if not (named := names.where(bool)).all():
        rows = rows_listed(body.rows[~named].tolist())
        warnings.append(tr("These rows name no route, and are left out: {rows}.", rows=rows))
    return {key: tuple(dict.fromkeys(ids)) for key, ids in stops.items()}, [
        f"{path.name}: {w}" for w in warnings
    ]
