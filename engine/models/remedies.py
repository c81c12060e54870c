"""What would serve the points that a plan leaves out. Each remedy is tried, by adding them to the plan."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.base import limits
from engine.base.i18n import tr, trn
from engine.base.units import format_amount, format_duration
from engine.domain.comparison import Remedy
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Plan, Route
from engine.domain.problem import Problem
from engine.domain.settings import MODELS, Settings
from engine.evaluation.risk import risk_limit
from engine.models.recommended import aim_for
from engine.models.risk_task import risk_task
from engine.models.search_context import SearchContext
from engine.rules.hours import has_shifts, work_of
from engine.rules.loads import planned_amounts
from engine.rules.unserved import left_out
from engine.solver.budget import usable_cores
from engine.solver.parts import WHOLE

Deal = Callable[[Problem], Problem]
"""Gives each kept sector its trucks, which more trucks change."""

_MOST_DEALS = 8
_ROUND_TO = 5 * 60
_LONGEST_SHIFT = 16 * 3600


def remedies_for(
    problem: Problem, settings: Settings, locked: Sequence[Route], plan: Plan, *, deal: Deal | None = None
) -> tuple[Remedy, ...]:
    """More trucks like the largest, or a longer shift: whichever serve the most."""
    if plan.key not in MODELS:
        return ()
    trial = _Trial(problem, settings, locked, plan)
    more_trucks = trial.more_trucks_dealt(deal) if deal else trial.more_trucks()
    found = [remedy for remedy in (more_trucks, trial.more_time()) if remedy and remedy.served > 0]
    return tuple(remedy for remedy in found if remedy.served == max(each.served for each in found))


class _Trial:
    def __init__(self, problem: Problem, settings: Settings, locked: Sequence[Route], plan: Plan) -> None:
        self._problem, self._settings, self._locked, self._plan = problem, settings, locked, plan
        self._left = left_out(problem, plan)

    def more_trucks(self) -> Remedy | None:
        fleet, spare = self._problem.fleet, self._spare()
        served, routes = self._with(replace(fleet, trucks=fleet.trucks + spare))
        count = len({route.truck for route in routes if route.truck > len(fleet.trucks)})
        return self._adding(spare[:count], served)

    def more_trucks_dealt(self, deal: Deal) -> Remedy | None:
        """A new truck goes to the busiest sector, which need not be one that leaves streets out."""
        fleet, spare, most, fewest = self._problem.fleet, self._spare(), 0, 0
        for count in range(1, min(_MOST_DEALS if len(self._problem.points) <= WHOLE else 2, len(spare)) + 1):
            served = self._with(replace(fleet, trucks=fleet.trucks + spare[:count]), deal)[0]
            if served > most:
                most, fewest = served, count
            if served == len(self._left):
                break
        return self._adding(spare[:fewest], most)

    def more_time(self) -> Remedy | None:
        """The least that serves as many as the longest shift, to five minutes on a small problem."""
        problem, fleet = self._problem, self._problem.fleet
        if not has_shifts(problem):
            return None
        most = (_LONGEST_SHIFT - max(fleet.shift_of(number) or 0 for number in problem.working)) // _ROUND_TO
        if most < 1 or (served := self._with(_longer(fleet, most * _ROUND_TO))[0]) <= 0:
            return None
        work = float(np.sum(work_of(problem).service[self._left])) * served / len(self._left) + fleet.unload
        too_few, enough = 0, most
        steps = min(most, math.ceil(work / len(problem.working) / _ROUND_TO) + 1)
        for _ in range(12 if len(problem.points) <= WHOLE else 3):
            if self._with(_longer(fleet, steps * _ROUND_TO))[0] >= served:
                enough = steps
            else:
                too_few = steps
            if enough - too_few <= 1:
                break
            steps = min(2 * steps, (too_few + enough) // 2)
        words = tr("{time} to the shift", time=format_duration(enough * _ROUND_TO))
        return _remedy(words, _longer(fleet, enough * _ROUND_TO), served)

    def _spare(self) -> tuple[Truck, ...]:
        fleet = self._problem.fleet
        largest = max(map(fleet.truck, self._problem.working), key=lambda truck: truck.capacity)
        count = min(len(self._left), limits.TRUCKS - len(fleet.trucks))
        return (replace(largest, name="", days_off=frozenset()),) * count

    def _adding(self, trucks: tuple[Truck, ...], served: int) -> Remedy | None:
        if not (count := len(trucks)):
            return None
        fleet, size = self._problem.fleet, format_amount(trucks[0].capacity, self._problem.unit)
        words = trn("one more truck of {capacity}", "{count} more trucks of {capacity}", count, capacity=size)
        return _remedy(words, replace(fleet, trucks=fleet.trucks + trucks), served)

    def _with(self, fleet: Fleet, deal: Deal | None = None) -> tuple[int, Sequence[Route]]:
        """How many more points this fleet serves, and its routes."""
        problem, plan = replace(self._problem, fleet=fleet), self._plan
        problem, earlier = (deal(problem), []) if deal else (problem, [plan.routes])
        context = SearchContext(problem, self._settings, self._locked)
        if plan.key == "rec":
            task = risk_task(
                context, replace(aim_for(problem, risk_limit(problem, self._settings)), moves=None)
            )
        else:
            task = context.task(planned_amounts(problem, plan))
        routes = [
            *task.aside,
            *task.routes_of(context.start(task, earlier, usable_cores(), fresh=False)[0]),
        ]
        return len(self._left) - len(left_out(problem, replace(plan, routes=tuple(routes)))), routes


def _remedy(addition: str, fleet: Fleet, served: int) -> Remedy:
    return Remedy(tr("Add {addition}", addition=addition), fleet, addition, served)


def _longer(fleet: Fleet, seconds: int) -> Fleet:
    trucks = (replace(truck, shift=truck.shift and truck.shift + seconds) for truck in fleet.trucks)
    return replace(fleet, trucks=tuple(trucks), shift=fleet.shift and fleet.shift + seconds)
