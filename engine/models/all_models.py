"""Running the chosen models on one problem, each starting from the others' work where that helps.

`rec` is searched beside the paper's models, which go in turn. `rec` at other levels of risk follows.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.demand.paper_equations import padded_amounts
from engine.domain.plan import FRONTIER, Plan, Route, moved_stops
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.evaluation.risk import RiskLimit, risk_limit
from engine.models import recommended
from engine.models.paper_plans import best_for_own_amounts, finished, planning_amounts
from engine.models.risk_task import risk_task, safe_start
from engine.models.search_context import Routes, SearchContext
from engine.rules.unserved import left_out
from engine.solver.budget import Budget, Outcome, in_parallel, usable_cores, usual_steps
from engine.solver.parts import WHOLE
from engine.solver.search import score_of
from engine.solver.task import Draft, Task, served_by

_SMALL = 200
"""Up to this many points, every model has the full work and a start of its own."""
_SECOND_WORK, _FOLLOWERS_WORK, _LEVELS_WORK, _CORRECTION_WORK = 0.45, 0.09, 0.25, 0.06
"""As shares of the first model's, on a large problem."""
_SMALL_CHANGE, _WORK_AFTER_A_SMALL_CHANGE = 0.05, 0.015
_SECONDS_BETWEEN_SHOWS = 0.4


def make_plans(
    problem: Problem,
    settings: Settings,
    *,
    locked: Sequence[Route] = (),
    earlier: Sequence[Plan] = (),
    familiar: Sequence[Route] = (),
    progress: Progress | None = None,
    threads: int | None = None,
    effort: float = 1.0,
    on_plan: Callable[[Plan], None] | None = None,
) -> tuple[Plan, ...]:
    """A plan for each model, then `rec`'s frontier. Once stopped, each model gives its best so far.

    `earlier` plans are started from if little has changed, and `familiar` routes under a limit on moves.
    `effort` is a share of the usual work, or of the seconds.
    """
    progress, threads = progress or Progress(), threads or usable_cores()
    progress.report(tr("Searching for routes"), 0)
    context = SearchContext(problem, settings, locked)
    budget = Budget(usual_steps(len(problem.points)), settings.seconds, threads, progress).share(effort)
    run = _Run(context, budget, {}, familiar, on_plan)
    if len(problem.points) > _SMALL and _little_has_changed(run, earlier):
        run.earlier = {plan.key: plan.routes for plan in earlier}
        run.budget = replace(budget, steps=int(budget.steps * _WORK_AFTER_A_SMALL_CHANGE))
        if familiar and run.limit.moves is None and not moved_stops(problem, run.earlier.get("rec", ())):
            run.own_limit = replace(run.limit, moves=len(problem.points))
    return run.plans()


@dataclass
class _Run:
    context: SearchContext
    budget: Budget
    """Of a model that leads."""
    earlier: dict[str, Routes]
    familiar: Routes
    on_plan: Callable[[Plan], None] | None

    def __post_init__(self) -> None:
        problem, settings = self.context.problem, self.context.settings
        padded = padded_amounts(problem, settings)
        self.amounts = {key: planning_amounts(self.context, amounts) for key, amounts in padded.items()}
        self.limit = risk_limit(problem, settings)
        self.own_limit = self.limit
        """That of `rec`'s search. Under any limit on moves, a stop changes truck only for a real saving."""
        self.keys = [key for key in ("rec", *padded) if key in settings.models]
        self._shown = 0.0

    def task(self, key: str, limit: RiskLimit | None = None) -> Task:
        if key in self.amounts:
            return self.context.task(self.amounts[key])
        return risk_task(self.context, recommended.aim_for(self.context.problem, limit or self.own_limit))

    def plans(self) -> tuple[Plan, ...]:
        context, keys, size = self.context, self.keys, len(self.context.problem.points)
        timed, rec = self.budget.seconds is not None, "rec" in keys
        papers, more = keys[rec:], 1.0 if timed else min(1.0, (_SMALL / size) ** 1.5)
        work = dict.fromkeys(keys, max(_FOLLOWERS_WORK, more))
        work |= dict.fromkeys(papers[:1], max(_SECOND_WORK, more)) | {keys[0]: 1.0}
        levels_work = _LEVELS_WORK * (0.7 if timed else max(more, 0.5)) * rec
        work[keys[0]] -= levels_work * timed
        self.budget = replace(self.budget, count=_Meter(self.budget, sum(work.values()) + levels_work).count)

        def in_turn(keys: Sequence[str]) -> list[Plan]:
            plans: list[Plan] = []
            for key in keys:
                plans.append(self._search(key, work[key], [plan.routes for plan in plans]))
            return plans

        lanes = [keys[:rec], papers] if size > _SMALL else [[key] for key in keys]
        found = [plan for plans in self._all([partial(in_turn, lane) for lane in lanes]) for plan in plans]
        if rec and (levels := self._other_levels(found[0])):
            starts, share = [plan.routes for plan in found[:2]], levels_work / len(levels)
            found += self._all([partial(self._search, key, share, starts, limit) for key, limit in levels])

        by_key = {plan.key: plan for plan in found}
        plans = [best_for_own_amounts(context.problem, by_key[key], found) for key in self.amounts]
        if rec:
            self.budget.progress.report(tr("Choosing the recommended plan"))
            plans += recommended.choose(context, found[0], found[1:], self.budget.share(_CORRECTION_WORK))
        return tuple(plans)

    def _all(self, jobs: Sequence[Callable[[], Outcome]]) -> list[Outcome]:
        """Fixed work is done side by side. On the clock, each search in turn has every thread."""
        return in_parallel(lambda job: job(), jobs, self.budget.threads if self.budget.seconds is None else 1)

    def _other_levels(self, own: Plan) -> list[tuple[str, RiskLimit]]:
        """Where points are left out, less risk would only leave out more."""
        problem, limit = self.context.problem, self.limit
        if self.budget.progress.stopped:
            return []
        days: Sequence[float] = recommended.FRONTIER_LIMITS
        if left_out(problem, own):
            days = (1.0,)
        elif len(problem.points) > WHOLE or limit.moves is not None:
            days = (0.05, 1.0)
        levels = [(f"{FRONTIER}{day}", replace(limit, trip=1.0, day=day)) for day in days]
        levels = [level for level in levels if not self.earlier or level[0] in self.earlier]
        return levels + [("free", replace(limit, moves=None))] * (limit.moves is not None)

    def _search(
        self, key: str, work: float, others: Sequence[Routes], limit: RiskLimit | None = None
    ) -> Plan:
        started, context, budget = time.monotonic(), self.context, self.budget.share(work)
        task, fresh = self.task(key, limit), False
        if task.stops["familiar"].any():
            others = others[:1] or [self.familiar]
        elif self.earlier:
            others = [self.earlier.get(key) or self.earlier[self.keys[0]]]
        elif len(task.stops) > (_SMALL if limit else WHOLE) or budget.progress.stopped:
            others = others[-1:] if key in self.amounts else others[:1]
        else:
            others, fresh = others[-2:], True
        # A first plan has the largest tables of all, and both lanes build theirs at the same moment.
        lanes = 2 if not others and budget.seconds is None and "rec" in self.keys[:-1] else 1
        draft, warmth = safe_start(context, task, others, max(1, budget.threads // lanes), fresh=fresh)
        show = partial(self._show, task) if self.on_plan and key == self.keys[0] else None
        if show:
            show(draft)
        start = draft, warmth / 3 if self.earlier else warmth
        plan = context.search(key, task, start, budget.less(started), context.settings.seed, show)
        return finished(context, task, plan, self.amounts[key]) if key in self.amounts else plan

    def _show(self, task: Task, draft: Draft) -> None:
        if self.on_plan and time.monotonic() - self._shown > _SECONDS_BETWEEN_SHOWS:
            self.on_plan(Plan(self.keys[0], self.context.routes(task, draft)))
            self._shown = time.monotonic()


def _little_has_changed(run: _Run, earlier: Sequence[Plan]) -> bool:
    """Whether the earlier plan needs little mending, and is then still far better than a new first plan."""
    context, threads = run.context, run.budget.threads
    plan = next((plan for plan in earlier if plan.key == run.keys[0]), None)
    if plan is None or not {plan.key for plan in earlier}.issuperset(run.keys):
        return False
    task = run.task(plan.key, replace(run.limit, moves=None))
    before = task.draft_of(plan.routes)
    (mended, _), (fresh, _) = in_parallel(
        lambda others: context.start(task, others, threads, fresh=False), [[plan.routes], []], threads
    )
    changed = len(set(served_by(before).tolist()) ^ set(served_by(mended).tolist()))
    if changed > _SMALL_CHANGE * len(task.stops) or len(mended) != len(before):
        return False
    return score_of(task, mended)[1:] < score_of(task, fresh)[1:]


class _Meter:
    """Turns the steps of all searches, or the time gone, into a few reports a second."""

    def __init__(self, budget: Budget, work: float) -> None:
        self._budget = budget.share(work)
        self._started = self._reported = time.monotonic()
        self._taken = 0

    def count(self, steps: int) -> None:
        self._taken += steps
        if time.monotonic() - self._reported > 0.2:
            self._reported = time.monotonic()
            share = self._budget.used(self._taken, self._started)
            self._budget.progress.report(tr("Searching for routes"), min(share, 0.99))
