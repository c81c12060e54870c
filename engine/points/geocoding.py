"""Looks up the addresses of rows that have no position."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import median

from engine.base.errors import InputError
from engine.base.i18n import tr, trn
from engine.base.progress import Progress
from engine.points.choices import Choices
from engine.points.column_roles import assign_roles
from engine.points.optional_columns import search_text
from engine.points.positions import read_positions
from engine.points.reader import points_table
from engine.points.row_selection import depot_rows, filtered, without_clutter
from engine.services.nominatim import Found, geocode, policy_notice
from engine.tables.formats.detect import read_grids
from engine.tables.refusals import check_count, listed, naming
from engine.tables.table import Table

Place = tuple[float, float]


def with_found_addresses(
    path: Path,
    choices: Choices,
    *,
    near: Place | None = None,
    progress: Progress | None = None,
    warn: Callable[[str], object] = lambda _: None,
) -> Choices:
    """The choices with which `read_points` places every address that can be found."""
    with naming(path):
        table = points_table(read_grids(path, encoding=choices.encoding), choices.sheet)
        answers = look_up(table, choices, near=near, progress=progress)
    if answers and (notice := policy_notice()):
        warn(notice)
    if rough := [f"“{address}”" for address, answer in answers.items() if answer and not answer.exact]:
        warn(
            trn(
                "{count} address was found only roughly, as its street or its area, and may be far off: "
                "{addresses}. Check it on the map.",
                "{count} addresses were found only roughly, as their street or their area, so they may be "
                "far off or share one spot: {addresses}. Check them on the map.",
                len(rough),
                addresses=listed(rough),
            )
        )
    found = {address: (answer.lat, answer.lon) for address, answer in answers.items() if answer}
    return replace(choices, found={**choices.found, **found})


def look_up(
    table: Table,
    choices: Choices,
    *,
    town: str = "",
    near: Place | None = None,
    progress: Progress | None = None,
) -> dict[str, Found | None]:
    """The answer for each address without a position. The search keeps near the points that have one."""
    addresses, middle = unplaced_addresses(table, choices)
    check_count(len(addresses))
    queries = [f"{address}, {town}" if town else address for address in addresses]
    return dict(zip(addresses, geocode(queries, near=middle or near, progress=progress), strict=True))


def unplaced_addresses(table: Table, choices: Choices) -> tuple[list[str], Place | None]:
    """Each address that lacks a position, once; and the middle of the rows that have one."""
    columns = assign_roles(table, choices.columns)
    if "address" not in columns:
        raise InputError(tr("No column holds addresses."), tr("Choose one (--column address=HEADER)."))
    table, _ = without_clutter(filtered(table, choices.where, always=depot_rows(table, columns)), columns)
    positions = read_positions(table, columns, choices)
    placed = positions.places.keys() | positions.faults.keys()
    texts = dict.fromkeys(search_text(row, columns) for row in table.rows if row.number not in placed)
    places = positions.places.values()
    middle = (median(lat for lat, _ in places), median(lon for _, lon in places)) if places else None
    return [text for text in texts if text and text not in choices.found], middle
