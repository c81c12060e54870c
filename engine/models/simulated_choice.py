"""`rec`'s choice among finished plans, made on simulated days of its own."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.demand.moments import all_poisson
from engine.demand.sampling import Stream, blocks_of_days
from engine.domain.comparison import Measures, RouteMeasures
from engine.domain.plan import Plan
from engine.evaluation.risk import RiskLimit
from engine.evaluation.simulation import Tally
from engine.models.search_context import SearchContext
from engine.rules.checker import faults

CHOICE_DAYS = 20_000


@dataclass(frozen=True, slots=True)
class Candidate:
    plan: Plan
    measures: Measures
    routes: tuple[RouteMeasures, ...]
    faults: int
    final_distance: float

    def overshoot(self, limit: RiskLimit) -> float:
        return limit.overshoot(self.measures, self.routes)

    def rank(self, limit: RiskLimit) -> tuple[int, int, float, float]:
        """Keeping the rules comes first, then serving the most points, then the limit, then distance."""
        served = sum(len(route.stops) for route in self.plan.routes)
        return self.faults, -served, self.overshoot(limit), self.final_distance


def try_out(context: SearchContext, plans: Sequence[Plan]) -> list[Candidate]:
    """Measure each distinct plan as one of `rec`'s own: with no planning amounts but the means."""
    problem = context.problem
    distinct = {plan.routes: Plan("rec", plan.routes, {}, plan.unbalanced_distance) for plan in plans}
    tallies = {routes: Tally(problem, routes) for routes in distinct}
    for amounts in blocks_of_days(problem, context.settings.seed, Stream.CHOICE, CHOICE_DAYS):
        for tally in tallies.values():
            tally.add(amounts)

    def candidate(plan: Plan) -> Candidate:
        tally = tallies[plan.routes]
        measures = tally.measures()
        exact = all_poisson(problem)
        final = context.expectation.final_distance(plan.routes) if exact else measures.final_distance
        return Candidate(plan, measures, tally.route_measures(), len(faults(problem, plan)), final)

    return [candidate(plan) for plan in distinct.values()]
