"""The limits on streets and sectors, and how messages name sectors."""

from collections import Counter
from collections.abc import Sequence

from engine.base import limits
from engine.base.errors import InputError
from engine.base.i18n import format_number, tr, trn
from engine.domain.point import Point
from engine.streets.kept_sectors import sectors_of
from engine.tables.refusals import listed


def check_street_count(count: int) -> None:
    if count > limits.STREETS:
        cause = tr(
            "There are {count} streets, and the limit for a project is {limit}.",
            count=format_number(count),
            limit=format_number(limits.STREETS),
        )
        raise InputError(cause, tr("Keep some of the sectors (--where COLUMN=VALUE)."))


def check_sector_count(count: int) -> None:
    if count > limits.SECTORS:
        cause = tr(
            "There are {count} sectors, and the limit is {limit}.",
            count=format_number(count),
            limit=format_number(limits.SECTORS),
        )
        raise InputError(cause, tr("Check which column names them (--street-column sector=HEADER)."))


def check_planned_together(points: Sequence[Point], *, apart: bool) -> None:
    sector, count = Counter(sectors_of(points)).most_common(1)[0] if apart else ("", len(points))
    if count <= limits.STREETS_TOGETHER:
        return
    sizes = {"count": format_number(count), "limit": format_number(limits.STREETS_TOGETHER)}
    if apart:
        cause = tr("Sector “{name}” has {count} stops, and the limit is {limit}.", name=sector, **sizes)
        raise InputError(cause, tr("Divide it into smaller sectors."))
    cause = tr("{count} streets and points are due, and at most {limit} can be planned together.", **sizes)
    raise InputError(cause, tr("Plan each sector apart (--keep-sectors), or one day at a time (--date)."))


def check_cut_together(count: int) -> None:
    if count > limits.STREETS_TOGETHER:
        cause = tr(
            "{count} streets and points are due, and at most {limit} can be planned together.",
            count=format_number(count),
            limit=format_number(limits.STREETS_TOGETHER),
        )
        raise InputError(cause, tr("Make sectors for one day (--date) or one district (--where) at a time."))


def list_sectors(names: list[str]) -> str:
    return trn("sector {names}", "sectors {names}", len(names), names=listed([f"“{name}”" for name in names]))
