"""The way through: project, problem, plans, comparison."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

from engine.base.errors import InputError, NoPlanError
from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.domain.comparison import Comparison, Remedy
from engine.domain.plan import CURRENT, EDITED, FRONTIER, Plan, Route
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.evaluation.compare import compare
from engine.evaluation.verdict import remedy_sentence
from engine.models.all_models import make_plans
from engine.models.remedies import remedies_for
from engine.project.to_problem import keeps_sectors, problem_from_project, with_kept_sectors, with_roads
from engine.rules.completion import completed
from engine.rules.unserved import unserved_in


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
    from engine.history.forecast import with_forecast
    from engine.project.new_sectors import plan_in_patches, wants_patches

    progress = progress or Progress()
    project = replace(project, previous=_last_routes(project))
    project = with_roads(with_forecast(project), progress=progress)
    problem = problem_from_project(project, progress=progress, threads=threads)
    progress.check()
    locked = _locked(project, problem)

    def plan(problem: Problem) -> tuple[Plan, ...]:
        earlier = project.plans if project.outdated else ()
        return make_plans(
            problem,
            project.settings,
            locked=locked,
            earlier=[replace(plan, routes=_on_the_day(problem, plan.routes)) for plan in earlier],
            familiar=_on_the_day(problem, project.current or project.previous),
            progress=progress,
            threads=threads,
            on_plan=on_plan and partial(on_plan, problem),
        )

    if wants_patches(problem) and not locked:
        plans = plan_in_patches(problem, project.settings, progress=progress, threads=threads, plan=plan)
    else:
        plans = plan(problem)
    if not any(plan.routes for plan in plans):
        left = unserved_in(problem, plans[0])
        cause = " ".join(
            [tr("No point can be served."), *list(dict.fromkeys(each.reason for each in left))[:3]]
        )
        raise NoPlanError(cause, remedy_sentence(_remedies(project, problem, plans[0]), len(left)))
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
    remedies = partial(_remedies, project, problem)
    return compare(problem, plans, project.settings, progress=progress, find_remedies=remedies)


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
    settings = replace(project.settings, models=("dm",), days=1)
    _, comparison = plan_project(replace(project, settings=settings), threads=1)
    comparison.problem.travel.legs([0, 1])


def is_compiled() -> bool:
    """Whether the next plan can start without compiling the solver."""
    from engine.base.compiled import is_cached
    from engine.solver.annealing import anneal

    return is_cached(anneal)


def _last_routes(project: Project) -> tuple[Route, ...]:
    """Those that the drivers were most likely given: the planner's own edit, or else the recommended plan."""
    plans = sorted(project.plans, key=lambda plan: (plan.key != EDITED, plan.key != "rec"))
    return plans[0].routes if plans else project.previous


def _remedies(project: Project, problem: Problem, plan: Plan) -> tuple[Remedy, ...]:
    deal = partial(with_kept_sectors, project) if keeps_sectors(project, problem) else None
    return remedies_for(problem, project.settings, _locked(project, problem), plan, deal=deal)


def _locked(project: Project, problem: Problem) -> tuple[Route, ...]:
    return _on_the_day(problem, [route for route in project.locked if route.truck in problem.working])


def _on_the_day(problem: Problem, routes: Sequence[Route]) -> tuple[Route, ...]:
    """Keep the stops that are due and reachable. A truck that has left the fleet hands its trips on."""
    kept = []
    for route in routes:
        due = [stop in problem.node_of for stop in route.stops]
        if any(due):
            known = 1 <= route.truck <= len(problem.fleet.trucks)
            truck = route.truck if known else problem.working[(route.truck - 1) % len(problem.working)]
            stops, turned = tuple(compress(route.stops, due)), tuple(compress(route.turned, due))
            kept.append(replace(route, truck=truck, stops=stops, turned=turned))
    return completed(problem, kept)
