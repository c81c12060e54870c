"""What a planner can say about how a points file is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engine.base.i18n import mark
from engine.domain.point import Point
from engine.tables.words import fold

ROLES = {
    "id": mark("Id"),
    "name": mark("Name"),
    "type": mark("Type"),
    "lat": mark("Latitude or Y"),
    "lon": mark("Longitude or X"),
    "position": mark("Position in one cell"),
    "mean": mark("Amount"),
    "sd": mark("Spread"),
    "unit": mark("Unit of the amount"),
    "size": mark("Container size"),
    "count": mark("Number of containers"),
    "address": mark("Address"),
    "number": mark("House number"),
    "district": mark("District"),
    "city": mark("City"),
    "notes": mark("Notes"),
    "distribution": mark("Distribution"),
    "days": mark("Collection days"),
    "opens": mark("Opens"),
    "closes": mark("Closes"),
    "hours": mark("Hours in one cell"),
    "service": mark("Minutes at the stop"),
    "fee": mark("A site's fee for a tonne"),
    "trucks": mark("Allowed trucks"),
    "route": mark("Today's route"),
    "order": mark("Order in the route"),
}
"""What a column can stand for, with the name that the planner sees."""


@dataclass(frozen=True, slots=True)
class Estimate:
    """What to take where the file gives no mean or no standard deviation."""

    amount: float | None = None
    """In kg or litres."""
    spread: float | None = None
    """The standard deviation as a share of the mean."""
    fill: float | None = None
    """The share of its containers' size that a point holds. It comes before `amount`."""
    each: bool = False
    """`amount` is what each of a point's containers holds, not the point as a whole."""
    days: float | None = None
    """Where `amount` is a rate: the days in which it builds up."""

    def mean(self, size: float | None, containers: float = 1, gap: float = 1) -> float | None:
        """`gap` is the usual number of days between two collections."""
        if self.fill is not None and size is not None:
            return self.fill * size
        if self.amount is None:
            return None
        return self.amount * (containers if self.each else 1) * (gap / self.days if self.days else 1)

    def sd(self, mean: float | None) -> float | None:
        return None if mean is None or self.spread is None else self.spread * mean


@dataclass(frozen=True, slots=True, kw_only=True)
class Choices:
    """Whatever is left empty is found from the file."""

    sheet: str = ""
    """A workbook's sheet, a GIS file's layer or an archive's member."""
    encoding: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header for a role in `ROLES`. An empty header means that no column has the role."""
    crs: str = ""
    """Such as `EPSG:31983`."""
    decimal: str = ""
    """The decimal mark: `.` or `,`."""
    unit: str = ""
    """A key of `MEASURES`, for the file's amounts and sizes that state none."""
    dashes: str = ""
    """One of `DASHES`: how a dash between two weekdays is read."""
    swap: bool | None = None
    """Whether the file has latitude and longitude the wrong way round."""
    where: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Keep the rows that have, under each of these headers, one of its values."""
    estimate: Estimate = Estimate()
    by_type: Mapping[str, Estimate] = field(default_factory=dict)
    """Estimates for single types, which come before the one for all."""
    estimate_unit: str = ""
    """`kg` or `L`: the unit of the estimates' amounts, if it was stated."""
    skip_faulty: bool = False
    """List rows that cannot be read as skipped, rather than refuse the file."""
    found: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """The latitude and longitude of addresses, for rows without a position."""


NO_CHOICES = Choices()


def estimate_for(kind: str, choices: Choices) -> Estimate:
    """The estimate for a type of point, with the one for all filling its gaps."""
    general = choices.estimate
    own = next((each for name, each in choices.by_type.items() if fold(name) == fold(kind)), general)
    spread = general.spread if own.spread is None else own.spread
    return replace(general if own.amount is None and own.fill is None else own, spread=spread)


def usual_gap(point: Point) -> float:
    """The mean number of days from one of a point's collections to the next."""
    return 7 / (len(point.days) or 7)


def estimated(point: Point, choices: Choices) -> Point:
    """A point of a project, with the planner's estimates for the figures that it lacks."""
    estimate = estimate_for(point.type, choices)
    if point.mean is None:
        mean = estimate.mean(point.size, gap=usual_gap(point))
        point = replace(point, mean=mean, accrues=mean is not None and bool(estimate.days))
    return point if point.sd is not None else replace(point, sd=estimate.sd(point.mean))
