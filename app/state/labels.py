"""How the window describes a point, and what it calls a plan's trips."""

from collections import Counter
from typing import Literal

from engine.base.i18n import format_number, mark, tr, weekday_name
from engine.base.units import Unit, format_amount, format_clock, format_distance, format_duration
from engine.domain.fleet import Fleet
from engine.domain.plan import Plan
from engine.domain.point import Point
from engine.domain.project import Project
from engine.project.to_problem import due_points
from engine.tables.words import without_accents

Status = Literal["due", "done", "skipped", "not due"]

STATUS_TEXTS: dict[Status, str] = {
    "done": mark("Already collected"),
    "skipped": mark("Skipped"),
    "not due": mark("Not due on this day"),
}


def statuses(project: Project) -> dict[str, Status]:
    """Each point's status, by its id."""
    due = {point.id for point in due_points(project)}

    def status(point: Point) -> Status:
        if point.id in due:
            return "due"
        return "skipped" if point.skipped else "done" if point.id in project.day.done else "not due"

    return {point.id: status(point) for point in project.points}


def lacks_figures(point: Point) -> bool:
    return point.mean is None or (point.sd is None and point.distribution != "poisson")


def describe(point: Point, unit: Unit, *more: str) -> str:
    """A few lines for a tooltip, the first being the name."""
    lines = [point.label, point.address if point.address != point.name else ""]
    if point.street:
        lines.append(" · ".join(filter(None, [point.street.sector, format_distance(point.street.length)])))
    if point.mean is not None:
        spread = f" ± {format_amount(point.sd, unit)}" if point.sd else ""
        lines.append(format_amount(point.mean, unit) + spread)
    lines.append(", ".join(weekday_name(day) for day in sorted(point.days)))
    if point.opens is not None:
        lines.append(tr("Opens at {time}", time=format_clock(point.opens)))
    if point.closes is not None:
        lines.append(tr("Closes at {time}", time=format_clock(point.closes)))
    return "\n".join(line for line in [*lines, *more] if line)


def describe_yard(yard: Point, kind: str, unit: Unit) -> str:
    """The same for a site or a garage."""
    lines = [kind if kind != yard.label else ""]
    if yard.service is not None:
        lines.append(tr("Unloading takes {time}", time=format_duration(yard.service)))
    if yard.fee_per_t:
        lines.append(f"{fee_title(unit)}: {format_number(yard.fee_per_t, 2)}")
    return describe(yard, unit, *lines)


def fee_title(unit: Unit) -> str:
    return tr("Fee for each m³") if unit == "L" else tr("Fee for each tonne")


def searchable(text: str) -> str:
    """Text as a search compares it: without case or accents."""
    return without_accents(text).casefold()


def trip_names(fleet: Fleet, plan: Plan) -> list[str]:
    """`Truck 1, trip 2` for each trip."""
    made: Counter[int] = Counter()
    names = []
    for route in plan.routes:
        made[route.truck] += 1
        names.append(tr("{truck}, trip {number}", truck=fleet.label(route.truck), number=made[route.truck]))
    return names
