"""From a points file to a project, the same way in the window and on the command line."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.base.i18n import format_number, tr
from engine.domain.fleet import Fleet
from engine.domain.history import History
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.points.points_file import PointsFile, unused_id
from engine.points.warnings import about_rows


def project_from_points(points_file: PointsFile, *, name: str, base: Project | None = None) -> Project:
    """A project of these points.

    From `base` it takes what belongs to the city: roads, streets, trucks, settings, rates, the date, and the
    sites and the garages if the file has none. Whatever names the old points (history, routes, plans) stays
    behind.
    """
    city = base if base and base.unit else Project()
    unit = points_file.unit or city.unit
    taken = {place.id for place in (*points_file.points, *points_file.yards)}
    streets = [point for point in city.points if point.street]
    notes = []
    if streets and unit != city.unit:
        streets = []
        notes.append(tr("The streets are left out, since their amounts are in another unit."))
    streets = _beside(streets, taken)
    sites = [points_file.depot, *points_file.other_sites] if points_file.depot else _beside(city.sites, taken)
    fleet, homeless = _with_garages(city.fleet, points_file.garages, taken)
    if homeless:
        text = tr(
            "These trucks' garage is not in the file, so they use the first: {trucks}.", trucks=homeless
        )
        notes.append(text)
    counted = about_rows([], list(points_file.skipped))  # the rows are listed instead
    warnings = [text for text in points_file.warnings if text not in counted]
    return replace(
        city,
        name=name,
        note="",
        points=(*points_file.points, *streets),
        depot=sites[0] if sites else None,
        other_sites=tuple(sites[1:]),
        door_to_door=city.door_to_door if streets else Project().door_to_door,
        unit=unit,
        fleet=fleet,
        history=History(),
        day=Day(city.day.date),
        locked=(),
        current=points_file.routes,
        plans=(),
        previous=(),
        import_warnings=(*warnings, *notes, *_by_reason(points_file.skipped)),
        ids_given=points_file.ids_given,
        outdated=False,
    )


def free_id(project: Project, wanted: str) -> str:
    """`wanted`, with a suffix if a point, a site or a garage has it."""
    return unused_id(
        wanted, {place.id for place in (*project.points, *project.sites, *project.fleet.garages)}
    )


def _beside(places: Iterable[Point], taken: set[str]) -> list[Point]:
    """The places, with ids that are not yet taken. Their ids are added to `taken`."""
    kept = []
    for place in places:
        taken.add(key := unused_id(place.id, taken))
        kept.append(place if key == place.id else replace(place, id=key))
    return kept


def _with_garages(fleet: Fleet, given: Sequence[Point], taken: set[str]) -> tuple[Fleet, str]:
    """The fleet with the file's garages or else its own, and the numbers of the trucks that lose theirs."""
    first: Point | None
    if given:
        first, others, ids = given[0], list(given[1:]), {garage.id: garage.id for garage in given}
    else:
        kept = _beside(fleet.garages, taken)
        ids = {old.id: new.id for old, new in zip(fleet.garages, kept, strict=True)}
        first, others = (kept[0], kept[1:]) if fleet.garage else (None, kept)
    lost = [str(n) for n, truck in enumerate(fleet.trucks, 1) if truck.garage and truck.garage not in ids]
    trucks = tuple(replace(truck, garage=ids.get(truck.garage, "")) for truck in fleet.trucks)
    return replace(fleet, trucks=trucks, garage=first, other_garages=tuple(others)), ", ".join(lost)


def _by_reason(skipped: Iterable[tuple[int, str]]) -> list[str]:
    """One line for each reason, so that skipped rows do not bury the other warnings."""
    rows: dict[str, list[str]] = {}
    for number, reason in skipped:
        rows.setdefault(reason, []).append(str(number))
    return [
        tr("Row {row} was skipped: {reason}", row=numbers[0], reason=reason)
        if len(numbers) == 1
        else tr(
            "{count} rows were skipped, each for this reason: {reason} Rows: {rows}.",
            count=format_number(len(numbers)),
            rows=", ".join(numbers),
            reason=reason,
        )
        for reason, numbers in rows.items()
    ]
