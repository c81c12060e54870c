"""All that can be shown of a file under some choices, whether or not it can be read to the end."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from engine.base.errors import InputError
from engine.base.i18n import tr, trn, weekday_name
from engine.base.units import format_clock
from engine.domain.point import Point
from engine.points.choices import Choices
from engine.points.column_roles import assign_roles
from engine.points.points_file import PointsFile
from engine.points.reader import points_from, points_table
from engine.tables.grid import Grid
from engine.tables.refusals import shortened
from engine.tables.table import Table


@dataclass(frozen=True, slots=True)
class Preview:
    """Either `read` or `error` is set."""

    table: Table
    columns: dict[str, str] = field(default_factory=dict)
    """The header for each role that has a column."""
    read: PointsFile | None = None
    error: InputError | None = None

    @property
    def types(self) -> dict[str, int]:
        """The number of points of each type, the commonest first."""
        return dict(Counter(p.type for p in self.read.points if p.type).most_common()) if self.read else {}


def preview_of(grids: list[Grid], choices: Choices) -> Preview:
    table, columns = points_table(grids, choices.sheet), {}
    with suppress(InputError):
        columns = {role: table.headers[c] for role, c in assign_roles(table, choices.columns).items()}
    try:
        return Preview(table, columns, read=points_from(table, choices))
    except InputError as error:
        return Preview(table, columns, error=error)


def details_of(places: Sequence[Point]) -> dict[str, list[str]]:
    """By title, a text for each place, of those details that any of them has."""
    columns = {
        tr("Address"): ["" if place.address == place.name else place.address for place in places],
        tr("Collection days"): [" ".join(map(weekday_name, sorted(place.days))) for place in places],
        tr("Open hours"): [_hours(place) for place in places],
    }
    return {title: texts for title, texts in columns.items() if any(texts)}


def _hours(place: Point) -> str:
    times = ["" if time is None else format_clock(time) for time in (place.opens, place.closes)]
    return "–".join(times) if any(times) else ""


def yard_counts(read: PointsFile) -> list[str]:
    """The depot's name or the number of sites, and that of the garages if there are any."""
    if read.other_sites:
        sites = tr("{count} unloading sites", count=1 + len(read.other_sites))
    else:
        sites = tr("depot: {name}", name=shortened(read.depot.label)) if read.depot else tr("no depot")
    return [sites, trn("{count} garage", "{count} garages", len(read.garages))] if read.garages else [sites]
