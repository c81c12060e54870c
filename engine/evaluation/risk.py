"""The limits that the recommended plan keeps, and its order of what matters."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from engine.domain.comparison import Result
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.rules.hours import has_shifts
from engine.rules.loads import allowed_trucks, is_shared
from engine.rules.resuming import ways_home

DEFAULT_TRIP_LIMIT = 0.10


class Rank(NamedTuple):
    """Less is better, and each field counts only where those before it are equal."""

    faults: int
    moves: int
    overtime: float
    left_out: int
    overflow: float
    """`moves`, `overtime` and `overflow` are how far the plan is over each limit."""
    cost: float
    """Money where the rates steer the plan, and otherwise the final distance."""


@dataclass(frozen=True, slots=True)
class RiskLimit:
    """The largest share of days on which one trip may overflow, any trip may, and one truck may be late."""

    trip: float = 1.0
    day: float = 1.0
    overtime: float = 1.0
    moves: int | None = None

    def overshoot(self, problem: Problem, result: Result, days: float = math.inf) -> float:
        """How far a plan is over the limit on overflow, less two standard errors on `days` days.

        A point that is too uncertain for the trip limit keeps it by riding alone, unless it is shared: that
        one could have more loads.
        """
        shared = {problem.places[node].id for node in is_shared(problem).nonzero()[0]}
        riskiest = max(
            (
                trip.overflow_probability
                for route, trip in zip(result.plan.routes, result.routes, strict=True)
                if route.stops[1:] or route.stops[0] in shared
            ),
            default=0,
        )
        any_trip = result.measures.overflow_probability
        return max(_over(riskiest, self.trip, days), _over(any_trip, self.day, days))

    def rank(self, problem: Problem, result: Result, days: float = math.inf) -> Rank:
        measures, times = result.measures, result.time_risk
        by_cost = measures.cost is not None and goes_by_cost(problem)
        metres = measures.final_distance + sum(way.metres for way in ways_home(problem, result.plan.routes))
        return Rank(
            len(result.faults),
            0 if self.moves is None else max(0, (measures.moved_stops or 0) - self.moves),
            _over(times.riskiest_truck_probability, self.overtime, days) if times else 0.0,
            len(result.unserved),
            self.overshoot(problem, result, days),
            (measures.cost or 0.0) if by_cost else metres,
        )


def risk_limit(problem: Problem, settings: Settings) -> RiskLimit:
    """Stops whose truck cannot come today must move, even if there are more of them than the limit."""
    overtime = settings.max_overtime if has_shifts(problem) else 1.0
    moves = settings.max_moves if problem.familiar else None
    moves = None if moves is None else max(moves, len(forced_moves(problem)))
    if settings.max_overflow is not None:
        return RiskLimit(1.0, settings.max_overflow, overtime, moves)
    return RiskLimit(1.0 if problem.is_benchmark else DEFAULT_TRIP_LIMIT, 1.0, overtime, moves)


def forced_moves(problem: Problem) -> set[str]:
    return {
        point.id
        for point in problem.points
        if point.id in problem.familiar and problem.familiar[point.id] not in allowed_trucks(problem, point)
    }


def goes_by_cost(problem: Problem) -> bool:
    return not problem.is_benchmark and problem.rates.steer(problem.places[site] for site in problem.sites)


def standard_error(share: float, days: float) -> float:
    return math.sqrt(share * (1 - share) / days)


def _over(share: float, limit: float, days: float) -> float:
    return max(0.0, share - limit - 2 * standard_error(limit, days))
