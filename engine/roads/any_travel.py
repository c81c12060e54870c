"""Joining a depot and its points by roads, by straight lines, or by a city's own distances."""

from collections.abc import Sequence

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.distance_sources import GivenMatrix, RoadRules, Span, StraightLines
from engine.domain.point import Point, Unserved
from engine.domain.road_data import RoadData
from engine.domain.travel import Connection
from engine.roads.direct_travel import GivenTravel, StraightTravel, rows_in_matrix
from engine.roads.truck.conditions import Visit

_USUAL_RULES = RoadRules()


def connect(
    source: RoadData | GivenMatrix | StraightLines,
    depot: Point,
    points: Sequence[Point],
    *,
    yards: Sequence[Point] = (),
    rules: RoadRules = _USUAL_RULES,
    span: Span | None = None,
    progress: Progress | None = None,
    threads: int | None = None,
) -> Connection:
    progress = progress or Progress()
    home = list(yards)
    if isinstance(source, RoadData):
        from engine.roads.places_on_roads import travel_by_road  # it needs numba and shapely
        from engine.roads.search.labels import Workers

        return travel_by_road(source, depot, points, home, Visit(rules, span), Workers(progress, threads))
    if isinstance(source, GivenMatrix):
        return _connect_by_table(source, depot, points, home)
    travel = StraightTravel([depot, *points, *home])
    warning = tr("Distances are straight lines, so they are rough: real routes are longer and may differ.")
    return Connection(travel, tuple(points), warnings=(warning,))


def _connect_by_table(
    matrix: GivenMatrix, depot: Point, points: Sequence[Point], home: list[Point]
) -> Connection:
    rows = rows_in_matrix(matrix, [depot, *points, *home])
    for place, row in zip([depot, *home], rows[:1] + rows[1 + len(points) :], strict=True):
        if row is None:
            cause = tr("The distance table has no row for {name} (id {id}).", name=place.label, id=place.id)
            raise InputError(cause, tr("Add its row and column, or plan on roads."), matrix.name)
    pairs = list(zip(points, rows[1:], strict=False))
    served = tuple(point for point, row in pairs if row is not None)
    if points and not served:
        remedy = tr("Give the table a first row and column of ids: the depot's and the points'.")
        raise InputError(tr("None of the points is in the distance table."), remedy, matrix.name)
    reason = tr("It is not in the distance table.")
    travel = GivenTravel(matrix, [depot, *served, *home], [row for row in rows if row is not None])
    return Connection(travel, served, tuple(Unserved(point, reason) for point, row in pairs if row is None))
