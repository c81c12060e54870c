"""Judging plans, whoever made them, on the same simulated days."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from engine.base.progress import Progress
from engine.demand.paper_equations import OBJECTIVE
from engine.demand.sampling import Stream, blocks_of_days, scenarios
from engine.domain.comparison import Comparison, Remedy, Result
from engine.domain.plan import FRONTIER, Plan, exact_routes
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.evaluation.risk import goes_by_cost
from engine.evaluation.simulation import Tally
from engine.evaluation.verdict import best_key, verdict
from engine.evaluation.warnings import plan_warnings
from engine.rules.checker import faults
from engine.rules.completion import completed
from engine.rules.timetable import timetable
from engine.rules.unserved import unserved_in


def compare(
    problem: Problem,
    plans: Sequence[Plan],
    settings: Settings,
    *,
    progress: Progress | None = None,
    find_remedies: Callable[[Plan], tuple[Remedy, ...]] = lambda plan: (),
) -> Comparison:
    """`find_remedies` is asked about the best plan, if that leaves points out."""
    plans = [replace(plan, routes=completed(problem, plan.routes)) for plan in plans]
    judged = judge(problem, plans, settings.seed, Stream.EVALUATION, settings.days, progress or Progress())
    results = _with_paper_measures(problem, judged, settings)
    rows = {result.plan.key: result for result in results if not result.plan.key.startswith(FRONTIER)}
    frontier = [result for result in results if result.plan.key not in rows]
    rivals = [result for result in results if result.plan.key == "rec"] + frontier
    frontier = [result for result in frontier if not any(_beats(problem, rival, result) for rival in rivals)]
    best = best_key(problem, rows, settings)
    remedies = find_remedies(rows[best].plan) if rows[best].unserved else ()
    return Comparison(
        problem=problem,
        settings=settings,
        results=rows,
        frontier=tuple(sorted(frontier, key=lambda result: result.measures.overflow_probability)),
        best=best,
        verdict=verdict(problem, rows, best, settings, remedies),
        remedies=remedies,
        warnings=(*problem.warnings, *plan_warnings(problem, rows, best, settings, remedies)),
    )


def judge(
    problem: Problem, plans: Sequence[Plan], seed: int, stream: Stream, days: int, progress: Progress
) -> list[Result]:
    """Of plans whose routes are complete."""
    timed = not problem.is_benchmark
    distinct = {exact_routes(plan.routes): plan.routes for plan in plans}
    tallies = {key: Tally(problem, routes) for key, routes in distinct.items()}
    blocks = blocks_of_days(problem, seed, stream, days)
    with ThreadPoolExecutor(1) as drawing:  # the next days are drawn while these are driven
        coming = drawing.submit(next, blocks, None)
        while (amounts := coming.result()) is not None:
            progress.check()
            coming = drawing.submit(next, blocks, None)
            for tally in tallies.values():
                tally.add(amounts)

    def result(plan: Plan) -> Result:
        tally = tallies[exact_routes(plan.routes)]
        return Result(
            plan=plan,
            measures=tally.measures(),
            routes=tally.route_measures(),
            daily_distances=tally.daily_distances(),
            times=timetable(problem, plan.routes) if timed else None,
            time_risk=tally.time_risk() if timed else None,
            faults=faults(problem, plan),
            unserved=unserved_in(problem, plan),
        )

    return [result(plan) for plan in plans]


def _beats(problem: Problem, first: Result, second: Result) -> bool:
    """Shorter, or cheaper where that is the aim; no riskier; and serving as many."""
    a, b = first.measures, second.measures
    no_worse = a.overflow_probability <= b.overflow_probability and len(first.unserved) <= len(
        second.unserved
    )
    better = (a.cost or 0) < (b.cost or 0) if goes_by_cost(problem) else a.final_distance < b.final_distance
    return better and no_worse


def _with_paper_measures(problem: Problem, results: list[Result], settings: Settings) -> list[Result]:
    """Add the price of robustness (34), and each model's own objective on its own scenarios."""
    samples = scenarios(problem, settings.seed, settings.scenarios)
    baseline = next((r.measures.planned_distance for r in results if r.plan.key == "dm"), None)

    def complete(result: Result) -> Result:
        planned, objective = result.measures.planned_distance, None
        if equation := OBJECTIVE.get(result.plan.key):
            tally = Tally(problem, result.plan.routes)
            tally.add(samples)
            objective = equation(planned, tally.daily_distances(), settings.omega)
        price = None if baseline is None else planned - baseline
        return replace(
            result, measures=replace(result.measures, price_of_robustness=price, objective=objective)
        )

    return [complete(result) for result in results]
