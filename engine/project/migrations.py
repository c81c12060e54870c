"""The steps that bring the document of an older project file up to date."""

from collections.abc import Callable
from typing import Any

from engine.project.history_schema import history_from_version_1
from engine.project.street_schema import door_to_door_from_version_1

Document = dict[str, Any]


def _from_version_1(document: Document) -> Document:
    """Each new rule gets the value under which stored plans keep their figures."""

    def yard(stored: Any) -> Any:
        # Version 1 gave a yard's hours and time no meaning.
        return _with(stored, opens=None, closes=None, service=None, fee_per_t=0, accrues=False, street=None)

    def routes(stored: Any) -> Any:
        return _each(stored, lambda route: _with(route, site=None, turned=[], name=""))

    def plan(stored: Any) -> Any:
        return _changed(_with(stored, unfamiliar_distance=None), routes=routes)

    def fleet(stored: Any) -> Any:
        grown = _with(
            stored,
            other_garages=[],
            break_window=None,
            max_daily=None,
            collect_speed=5 / 3.6,
            service_each_bin=True,
        )
        return _changed(
            grown,
            garage=yard,
            trucks=lambda trucks: _each(
                trucks, lambda truck: _with(truck, garage="", start=None, shift=None)
            ),
        )

    migrated: Document = _changed(
        _with(
            document,
            other_sites=[],
            previous=[],
            import_warnings=[],
            ids_given=True,
            door_to_door=door_to_door_from_version_1(),
        ),
        depot=yard,
        points=lambda points: _each(
            points, lambda point: _with(point, fee_per_t=0, accrues=False, street=None)
        ),
        roads=lambda roads: _with(roads, timed=False),
        road_rules=lambda rules: _with(
            rules, truck_width=2.5, truck_length=9.0, opened_ways=[], u_turns="anywhere"
        ),
        fleet=fleet,
        settings=lambda settings: _with(settings, max_overtime=0.1, max_moves=None),
        history=history_from_version_1,
        day=lambda day: _with(day, underway=[]),
        rates=lambda rates: _with(rates, money_per_hour=0, money_per_truck=0),
        locked=routes,
        current=routes,
        plans=lambda plans: _each(plans, plan),
    )
    return migrated


MIGRATIONS: dict[int, Callable[[Document], Document]] = {1: _from_version_1}
"""By version: the step that turns a document of that version into one of the next."""


# A damaged value passes through these three untouched, for the schema to refuse by name.


def _with(stored: Any, **added: Any) -> Any:
    return {**stored, **added} if isinstance(stored, dict) else stored


def _changed(stored: Any, **steps: Callable[[Any], Any]) -> Any:
    if not isinstance(stored, dict):
        return stored
    return {key: steps[key](value) if key in steps else value for key, value in stored.items()}


def _each(stored: Any, step: Callable[[Any], Any]) -> Any:
    return [step(item) for item in stored] if isinstance(stored, list) else stored
