"""The limit on risk that the recommended plan keeps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from engine.domain.comparison import Measures, RouteMeasures
from engine.domain.problem import Problem
from engine.domain.settings import Settings

DEFAULT_TRIP_LIMIT = 0.10


@dataclass(frozen=True, slots=True)
class RiskLimit:
    """The largest share of days on which one trip, and on which any trip, may overflow."""

    trip: float = 1.0
    day: float = 1.0

    def overshoot(self, measures: Measures, routes: Sequence[RouteMeasures], days: float = math.inf) -> float:
        """How far a plan is over the limit, less two standard errors of a share measured on `days` days.

        A point that is too uncertain for the trip limit keeps it by riding alone.
        """
        riskiest = max((route.overflow_probability for route in routes if len(route.fills_at) > 1), default=0)
        pairs = ((riskiest, self.trip), (measures.overflow_probability, self.day))
        return max(0.0, *(share - limit - 2 * standard_error(limit, days) for share, limit in pairs))


def risk_limit(problem: Problem, settings: Settings) -> RiskLimit:
    if settings.max_overflow is not None:
        return RiskLimit(day=settings.max_overflow)
    return RiskLimit() if problem.is_benchmark else RiskLimit(trip=DEFAULT_TRIP_LIMIT)


def standard_error(share: float, days: float) -> float:
    return math.sqrt(share * (1 - share) / days)
