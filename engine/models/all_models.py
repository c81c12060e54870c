"""Running the chosen models on one problem."""

import time
from collections.abc import Sequence

from engine.base.i18n import tr
from engine.base.progress import Progress
from engine.demand.paper_equations import padded_amounts
from engine.domain.plan import Plan, Route
from engine.domain.problem import Problem
from engine.domain.settings import Settings
from engine.models import recommended
from engine.models.paper_plans import best_for_own_amounts, paper_plan
from engine.models.search_context import search_context
from engine.solver.budget import Budget, in_parallel, usable_cores, usual_steps


def make_plans(
    problem: Problem,
    settings: Settings,
    *,
    locked: Sequence[Route] = (),
    progress: Progress | None = None,
    threads: int | None = None,
) -> tuple[Plan, ...]:
    """A plan for each model, then `rec`'s frontier. Once stopped, each model gives its best so far."""
    progress, threads = progress or Progress(), threads or usable_cores()
    progress.report(tr("Searching for routes"), 0)
    context, padded = search_context(problem, settings, locked), padded_amounts(problem, settings)
    keys = [key for key in ("rec", *padded) if key in settings.models]  # the longest search starts first
    steps = usual_steps(len(context.nodes) - 1)
    meter = _Meter(
        progress,
        steps * (len(padded) + recommended.WORK * ("rec" in keys)),
        None if settings.seconds is None else settings.seconds * len(keys),
    )
    # Fixed work is shared out by model. On the clock, each model in turn has every thread.
    at_once = min(threads, len(keys)) if settings.seconds is None else 1
    budget = Budget(steps, settings.seconds, threads // at_once, progress, meter.count)

    def run(key: str) -> list[Plan]:
        if key == "rec":
            return recommended.search_candidates(context, budget)
        return [paper_plan(context, key, padded[key], budget)]

    found = dict(zip(keys, in_parallel(run, keys, at_once), strict=True))
    every = [plan for plans in found.values() for plan in plans]
    plans = [best_for_own_amounts(problem, found[key][0], every) for key in padded]
    if "rec" in keys:
        progress.report(tr("Choosing the recommended plan"))
        plans += recommended.choose(context, every)
    return tuple(plans)


class _Meter:
    """Turns the steps of all searches, or the time gone, into a few reports a second."""

    def __init__(self, progress: Progress, steps: float, seconds: float | None) -> None:
        self._progress, self._steps, self._seconds = progress, steps, seconds
        self._started = self._reported = time.monotonic()
        self._taken = 0

    def count(self, steps: int) -> None:
        self._taken += steps
        now = time.monotonic()
        if now - self._reported > 0.2:
            self._reported = now
            share = (now - self._started) / self._seconds if self._seconds else self._taken / self._steps
            self._progress.report(tr("Searching for routes"), min(share, 0.99))
