"""The Recommended model: its aim, its choice among finished plans on simulated days, and its frontier."""

import math
from collections.abc import Sequence
from dataclasses import replace

from engine.base.progress import Progress
from engine.demand.moments import all_poisson
from engine.demand.sampling import Stream
from engine.domain.comparison import Result
from engine.domain.plan import FRONTIER, Plan, exact_routes
from engine.domain.problem import Problem
from engine.evaluation.compare import judge
from engine.evaluation.risk import Rank, RiskLimit, risk_limit, standard_error
from engine.models.risk_task import risk_task, safe_start
from engine.models.search_context import SearchContext
from engine.solver.budget import Budget

FRONTIER_LIMITS = (0.01, 0.05, 0.1, 0.2, 0.5, 1.0)

_CORRECTIONS = 3


def choice_days(problem: Problem) -> int:
    return 20_000 if len(problem.points) <= 500 else 10_000


def aim_for(problem: Problem, limit: RiskLimit) -> RiskLimit:
    """A little inside the limit, so that sampling noise seldom puts a plan, a trip or a truck outside."""

    def inside(share: float, count: float) -> float:
        errors = 1 + math.sqrt(2 * math.log(1 + count))
        return max(share / 2, share - errors * standard_error(share, choice_days(problem)))

    trips, trucks = 1 + problem.means.sum() / problem.capacity, len(problem.working)
    return RiskLimit(
        inside(limit.trip, trips), inside(limit.day, 1), inside(limit.overtime, trucks), limit.moves
    )


def choose(context: SearchContext, own: Plan, others: Sequence[Plan], correction: Budget) -> list[Plan]:
    """The recommended plan, then the best at each level of the frontier. Other models' plans compete too.

    Where the simulated days show that the search has misjudged the risk of its `own` plan, it aims off.
    """
    problem, limit = context.problem, risk_limit(context.problem, context.settings)
    results = _try_out(context, [own, *others])
    aim, latest = aim_for(problem, limit), results[0]
    for _ in range(_CORRECTIONS):
        if (corrected := _corrected_aim(problem, latest, limit, aim)) == aim:
            break
        aim, task = corrected, risk_task(context, corrected)
        start = safe_start(context, task, [latest.plan.routes], correction.threads, fresh=False)
        (latest,) = _try_out(context, [context.search("rec", task, start, correction, context.settings.seed)])
        results.append(latest)
    exact = all_poisson(problem) and problem.is_benchmark and problem.means.max() <= problem.capacity
    costs = {id(each): context.expectation.final_distance(each.plan.routes) for each in results if exact}

    def rank(result: Result, limit: RiskLimit) -> Rank:
        found = limit.rank(problem, result)
        return found._replace(cost=costs.get(id(result), found.cost))

    def best(limit: RiskLimit) -> Result:
        return min(results, key=lambda result: rank(result, limit))

    chosen = best(limit).plan
    if limit.moves is not None:
        chosen = replace(
            chosen, unfamiliar_distance=best(replace(limit, moves=None)).measures.planned_distance
        )
    frontier: dict[int, Plan] = {}
    for day in FRONTIER_LIMITS:
        level = replace(limit, trip=1.0, day=day)
        if not rank(candidate := best(level), level).overflow:
            frontier.setdefault(id(candidate), replace(candidate.plan, key=f"{FRONTIER}{day}"))
    return [chosen, *frontier.values()]


def _try_out(context: SearchContext, plans: Sequence[Plan]) -> list[Result]:
    """Measure each distinct plan as one of `rec`'s own: with no planning amounts but the means."""
    distinct = {
        exact_routes(plan.routes): Plan("rec", plan.routes, {}, plan.unbalanced_distance) for plan in plans
    }
    problem, seed = context.problem, context.settings.seed
    return judge(problem, [*distinct.values()], seed, Stream.CHOICE, choice_days(problem), Progress())


def _corrected_aim(problem: Problem, tried: Result, limit: RiskLimit, aim: RiskLimit) -> RiskLimit:
    """Skewed amounts, days that are heavy everywhere, and sites that close make the search misjudge risk."""
    rank = limit.rank(problem, tried)
    if rank.overtime:
        aim = replace(aim, overtime=aim.overtime * 0.8 * limit.overtime / (limit.overtime + rank.overtime))
    if limit.day == 1:
        over = rank.overflow
        return replace(aim, trip=aim.trip * 0.9 * limit.trip / (limit.trip + over)) if over else aim
    measured = min(tried.measures.overflow_probability, 0.999)
    wasteful = problem.common_sds.any() and measured < 0.8 * limit.day
    if measured <= limit.day and not wasteful:
        return aim
    ratio = math.log1p(-0.9 * limit.day) / math.log1p(-max(measured, limit.day / 5, 1e-9))
    return replace(aim, day=-math.expm1(ratio * math.log1p(-min(aim.day, 1 - 1e-9))))
