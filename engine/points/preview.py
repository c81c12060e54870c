"""All that can be shown of a file under some choices, whether or not it can be read to the end."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field

from engine.base.errors import InputError
from engine.points.choices import Choices
from engine.points.column_roles import assign_roles
from engine.points.points_file import PointsFile
from engine.points.reader import points_from, points_table
from engine.tables.grid import Grid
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
