"""Judging plans, whoever made them, on the same simulated days."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.progress import Progress
from engine.demand.paper_equations import OBJECTIVE
from engine.demand.sampling import Stream, blocks_of_days, scenarios
from engine.domain.comparison import Comparison, Result
from engine.domain.plan import FRONTIER, Plan, planned_distance
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.evaluation.simulation import Tally
from engine.evaluation.verdict import best_key, verdict
from engine.evaluation.warnings import plan_warnings
from engine.rules.checker import faults
from engine.rules.time_risk import TimeTally
from engine.rules.timetable import timetable
from engine.rules.unserved import unserved_in


def compare(
    problem: Problem, plans: Sequence[Plan], settings: Settings, *, progress: Progress | None = None
) -> Comparison:
    results = _with_paper_measures(
        problem, _simulate(problem, plans, settings, progress or Progress()), settings
    )
    rows = {result.plan.key: result for result in results if not result.plan.key.startswith(FRONTIER)}
    frontier = [result for result in results if result.plan.key not in rows]
    rivals = [result for result in results if result.plan.key == "rec"] + frontier
    frontier = [result for result in frontier if not any(_beats(rival, result) for rival in rivals)]
    best = best_key(problem, rows, settings)
    return Comparison(
        problem=problem,
        settings=settings,
        results=rows,
        frontier=tuple(sorted(frontier, key=lambda result: result.measures.overflow_probability)),
        best=best,
        verdict=verdict(problem, rows, best),
        warnings=(*problem.warnings, *plan_warnings(problem, rows, best, settings)),
    )


def _beats(first: Result, second: Result) -> bool:
    """Shorter and no riskier."""
    a, b = first.measures, second.measures
    return a.final_distance < b.final_distance and a.overflow_probability <= b.overflow_probability


def _simulate(
    problem: Problem, plans: Sequence[Plan], settings: Settings, progress: Progress
) -> list[Result]:
    timed = not problem.is_benchmark
    tallies = {plan.routes: Tally(problem, plan.routes) for plan in plans}
    clocks = {routes: TimeTally(problem, routes) for routes in tallies if timed}
    for amounts in blocks_of_days(problem, settings.seed, Stream.EVALUATION, settings.days):
        progress.check()
        for routes, tally in tallies.items():
            detours = np.zeros(amounts.shape, np.int16) if timed else None
            tally.add(amounts, detours)
            if detours is not None:
                clocks[routes].add(detours.T)
    return [
        Result(
            plan=plan,
            measures=tallies[plan.routes].measures(),
            routes=tallies[plan.routes].route_measures(),
            daily_distances=tallies[plan.routes].daily_distances(),
            times=timetable(problem, plan.routes) if timed else None,
            time_risk=clocks[plan.routes].result() if timed else None,
            faults=faults(problem, plan),
            unserved=unserved_in(problem, plan),
        )
        for plan in plans
    ]


def _with_paper_measures(problem: Problem, results: list[Result], settings: Settings) -> list[Result]:
    """Add the price of robustness (34), and each model's own objective on its own scenarios."""
    samples = scenarios(problem, settings.seed, settings.scenarios)
    baseline = next((r.measures.planned_distance for r in results if r.plan.key == "dm"), None)

    def complete(result: Result) -> Result:
        planned, objective = planned_distance(problem, result.plan.routes), None
        if equation := OBJECTIVE.get(result.plan.key):
            tally = Tally(problem, result.plan.routes)
            tally.add(samples)
            objective = equation(planned, tally.daily_distances(), settings.omega)
        price = None if baseline is None else planned - baseline
        return replace(
            result, measures=replace(result.measures, price_of_robustness=price, objective=objective)
        )

    return [complete(result) for result in results]
