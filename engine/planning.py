"""The way through: project, problem, plans, comparison."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.base.errors import InputError, NoPlanError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison
from engine.domain.plan import CURRENT, FRONTIER, Plan, Route
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.evaluation.compare import compare
from engine.project.to_problem import problem_from_project, with_roads
from engine.rules.unserved import unserved_in, what_would_help


def plan_project(
    project: Project,
    *,
    progress: Progress | None = None,
    threads: int | None = None,
    on_plan: Callable[[Problem, Plan], None] | None = None,
) -> tuple[Project, Comparison]:
    """Plan the project's day with each of its models. Roads are downloaded if it has none.

    Returns the project with its roads and new plans, and their comparison. After `progress.stop()`
    these are the best plans so far; a stop before the search raises `StoppedError`. `on_plan` is shown
    the first full plan and, a few times a second at most, better ones. It is called on the search's threads.
    """
    from engine.models.all_models import make_plans
    from engine.solver.operating import refuse_if_too_large

    progress = progress or Progress()
    project = with_roads(project, progress=progress)
    problem = problem_from_project(project, progress=progress, threads=threads)
    progress.check()
    refuse_if_too_large(problem)
    locked = _on_the_day(problem, [route for route in project.locked if route.truck in problem.working])
    plans = make_plans(problem, project.settings, locked=locked, progress=progress, threads=threads)
    if on_plan:
        on_plan(problem, plans[0])
    if not any(plan.routes for plan in plans):
        reasons = dict.fromkeys(left.reason for left in unserved_in(problem, plans[0]))
        cause = " ".join([tr("No point can be served."), *list(reasons)[:3]])
        raise NoPlanError(cause, what_would_help(problem, plans[0]))
    progress.report(tr("Simulating days"))
    project = replace(project, plans=plans, outdated=False)
    return project, judge_project(project, problem=problem)


def judge_project(
    project: Project,
    *,
    problem: Problem | None = None,
    progress: Progress | None = None,
    threads: int | None = None,
) -> Comparison:
    """Compare the project's stored plans, and today's routes if it has them, without any search."""
    if not project.plans and not project.current:
        raise InputError(tr("The project has no plan yet."), tr("Plan it first."))
    problem = problem or problem_from_project(project, progress=progress, threads=threads)
    plans = [*project.plans, *([Plan(CURRENT, project.current)] if project.current else [])]
    plans = [replace(plan, routes=_on_the_day(problem, plan.routes)) for plan in plans]
    return compare(problem, plans, project.settings, progress=progress)


def take_frontier(project: Project, key: str) -> Project:
    """Make a plan of the frontier the recommended one, and its level of risk the project's limit."""
    taken = replace(next(plan for plan in project.plans if plan.key == key), key="rec")
    return replace(
        project,
        plans=tuple(taken if plan.key == "rec" else plan for plan in project.plans),
        settings=replace(project.settings, max_overflow=float(key.removeprefix(FRONTIER))),
    )


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    from engine.samples import load_sample

    project = load_sample("la-serena")
    settings = replace(project.settings, models=("dm",), days=1, seconds=0.0)
    _, comparison = plan_project(replace(project, settings=settings), threads=1)
    comparison.problem.travel.legs([0, 1])


def is_compiled() -> bool:
    """Whether the next plan can start without compiling the solver."""
    from engine.base.compiled import is_cached
    from engine.solver.annealing import anneal

    return is_cached(anneal)


def _on_the_day(problem: Problem, routes: Sequence[Route]) -> tuple[Route, ...]:
    """Keep the stops that are due and reachable. A truck that has left the fleet hands its trips on."""
    kept = []
    for route in routes:
        if stops := tuple(stop for stop in route.stops if stop in problem.node_of):
            known = 1 <= route.truck <= len(problem.fleet.trucks)
            truck = route.truck if known else problem.working[(route.truck - 1) % len(problem.working)]
            kept.append(Route(truck, stops))
    return tuple(kept)
