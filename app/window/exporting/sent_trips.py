"""Noting which trips went to the drivers, so that the day's tickets can be typed by truck and trip."""

from app.window.session import Session
from engine.base.i18n import mark
from engine.domain.comparison import Comparison
from engine.export.itinerary import exportable_result


def note_sent(session: Session | None, comparison: Comparison, key: str) -> None:
    from engine.history.trips import remember_trips

    problem = comparison.problem
    if session and not problem.is_benchmark:
        routes = exportable_result(comparison, key).plan.routes
        session.edit(mark("Note the trips sent out"), remember_trips, routes, problem.date, problem.emptied)
