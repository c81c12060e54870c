"""The fourth stage of the method: savings, then 2-opt, then simulated annealing."""

import math
import time
from dataclasses import replace

import numpy as np

from engine.base.arrays import Floats
from engine.base.progress import Progress
from engine.solver import squeeze
from engine.solver.budget import Budget, in_parallel, usual_steps
from engine.solver.chain import Cooling, Found, run_chain
from engine.solver.instance import Instance, Trips, make_instance
from engine.solver.parts import anneal_in_parts, count_parts
from engine.solver.savings import savings_trips
from engine.solver.two_opt import two_opt

_STEPS_A_SECOND = 500_000
"""A rough speed, used only to choose temperatures and the number of chains for a budget in seconds."""
_CHAIN_STEPS = 30
"""Times the square of the number of points: past this length, another chain does more than a longer one."""
_HOT, _COLD = 3.0, 0.02
_HEATS = (1, 1, 4, 12)
"""Where there are chains to spare, some start hotter, to leave a first plan of the wrong shape."""


def solve(
    distances: Floats,
    amounts: Floats,
    capacity: float,
    *,
    seed: int = 0,
    seconds: float | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Trips:
    """Short trips from node 0 that visit every other node of `amounts`, each within `capacity`."""
    started = time.monotonic()
    budget = Budget(usual_steps(len(amounts) - 1), seconds, threads, progress or Progress())
    instance = make_instance(distances, np.asarray(amounts, float), capacity)
    return search(instance, budget.less(started), seed)


def search(instance: Instance, budget: Budget, seed: int) -> Trips:
    started = time.monotonic()
    return improve(instance, first_trips(instance), budget.less(started), seed)


def first_trips(instance: Instance) -> Trips:
    return [two_opt(instance.distances, trip) for trip in savings_trips(instance)]


def improve(instance: Instance, trips: Trips, budget: Budget, seed: int) -> Trips:
    """Anneal from `trips`, which come back unchanged if no plan within the limits is found."""
    points = len(instance.amounts) - 1
    if points < 2:
        return trips
    if budget.seconds is not None:
        budget = replace(budget, steps=int(budget.seconds * budget.threads * _STEPS_A_SECOND))
    if squeeze.worth_squeezing(instance, trips, budget):
        started = time.monotonic()
        trips = squeeze.squeeze(instance, trips, _cooling(instance, trips, budget.steps // 16), budget, seed)
        budget = replace(budget.less(started), steps=int(budget.steps * (1 - squeeze.SHARE)))
    if instance.risk.hazard == math.inf and count_parts(instance, trips):
        found = anneal_in_parts(instance, trips, _cooling(instance, trips, budget.steps), budget, seed)
        return min(found, trips, key=lambda plan: cost_of(instance, plan))

    chains = max(1, min(64, budget.steps // (_CHAIN_STEPS * points**2)))
    if budget.seconds is not None:
        chains = -(-chains // budget.threads) * budget.threads
    each = replace(budget.share(min(1, budget.threads / chains)), steps=budget.steps // chains)
    cooling = _cooling(instance, trips, each.steps)

    seeds = np.random.default_rng(seed).integers(2**63, size=chains).tolist()

    def run(index: int) -> Found:
        heat = _HEATS[index % len(_HEATS)]
        return run_chain(instance, trips, replace(cooling, hot=heat * cooling.hot), each, seeds[index])

    results = in_parallel(run, range(chains), min(chains, budget.threads))
    return min(results, key=lambda found: found.cost).trips


def cost_of(instance: Instance, trips: Trips) -> float:
    """Length plus any expected detours; infinite if a limit is broken."""
    return run_chain(instance, trips, Cooling(1.0, 1.0, 1.0), Budget(0), 0).cost


def _cooling(instance: Instance, trips: Trips, steps: int) -> Cooling:
    """The more steps there are for each point, the hotter the search can afford to start.

    A small plan melts at a lower temperature than a large one.
    """
    tour = np.array([0, *(node for trip in trips for node in (*trip, 0))])
    legs = instance.distances[tour[:-1], tour[1:]].astype(float)
    inner = legs[(tour[:-1] > 0) & (tour[1:] > 0)]
    # Legs to the depot can dwarf those between points; the scale lies between the two.
    scale = math.sqrt(legs.mean() * (inner.mean() if inner.any() else legs.mean()))
    size = len(instance.amounts)
    hot = _HOT * min(2.0, max(0.1, (steps / size / 10_000) ** 0.3)) * min(1.0, max(0.25, size / 300))
    return Cooling(max(hot, 5 * _COLD), _COLD, scale or 1.0)
