"""Evening out the trucks' days, at some cost in distance."""

import time
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.rules.timetable import timetable
from engine.solver.budget import Budget
from engine.solver.first_plan import mend
from engine.solver.parts import districts
from engine.solver.search import improve
from engine.solver.task import Draft, Task, served_by

_EVEN_ENOUGH = 1.05
"""The longest day against the mean."""
_ROUNDS = 4
_UNEVEN_PRICE = 60.0
"""In metres, of each second by which a day is longer than the aim."""


def evened(task: Task, draft: Draft, budget: Budget, seed: int) -> Draft:
    """A plan for as many stops, whose longest day is as short as can be found.

    Each round cuts the days down to an aim near their mean, puts the stops that this frees wherever they
    lengthen the long days least, and anneals.
    """
    if not draft or all(len(trucks) < 2 for _, trucks in districts(task)):
        return draft
    started, reach = time.monotonic(), 0.0
    for done in range(_ROUNDS):
        hours = _hours(task, draft)
        if _is_even(hours):
            break
        aim = max(hours.mean() * (1 + _EVEN_ENOUGH) / 2, hours.mean() + reach * (hours.max() - hours.mean()))
        shortened = task.trucks.copy()
        shortened["end"] = np.minimum(shortened["end"], shortened["start"] + aim)
        uneven = task.rules._replace(even_day=float(aim), uneven_price=_UNEVEN_PRICE)
        evening = replace(task, rules=uneven)
        start = mend(evening, mend(replace(task, trucks=shortened), draft, budget.threads), budget.threads)
        share = replace(budget.less(started).share(1 / (_ROUNDS - done)), steps=budget.steps // 2)
        found = improve(evening, start, share, seed + done, warmth=0.5)
        if len(served_by(found)) >= len(served_by(draft)) and _hours(task, found).max() < hours.max():
            draft = found
        else:
            reach = (reach + 1) / 2  # some trucks may have no way to the mean, so later rounds ask for less
    return draft


def _hours(task: Task, draft: Draft) -> Floats:
    """Each truck's seconds, on the search's clock: a break without a window is not counted."""
    routes, rows = (
        task.routes_of(draft),
        {number: row for row, number in enumerate(task.trucks["number"].tolist())},
    )
    ends, pauses = task.trucks["start"].copy(), np.zeros(len(task.trucks))
    for route, trip in zip(routes, timetable(task.problem, routes), strict=True):
        ends[rows[route.truck]] = trip.end
        pauses[rows[route.truck]] += trip.pause is not None
    return np.asarray(
        ends - task.trucks["start"] - pauses * np.isfinite(task.trucks["due"]) * task.rules.break_length
    )


def _is_even(hours: Floats) -> bool:
    return bool(hours.max() <= _EVEN_ENOUGH * hours.mean())
