"""The five models of Bernardo, Du and Matias (2023). Numbers in brackets are the paper's equations.

`d0` holds the mean amounts and `d` the `z` samples, one in each column; `w` is the paper's omega.
`j0` is the planned distance and `jf` the final distance in each of the `z` scenarios.
"""

from collections.abc import Callable

import numpy as np

from engine.base.arrays import Floats
from engine.demand.sampling import scenarios
from engine.domain.problem import Problem
from engine.domain.settings import Settings

PLANNING_AMOUNT: dict[str, Callable[[Floats, Floats, float, float], Floats]] = {
    "dm": lambda d0, d, w, u: d0,
    "rob": lambda d0, d, w, u: d0 + w * _mean(d - d0[:, None]),  # (31)
    "spr": lambda d0, d, w, u: d0 + _mean(np.maximum(0, d - d0[:, None])),  # (28)
    "sd": lambda d0, d, w, u: d0 + w * np.sqrt(_variance(d - d0[:, None])),  # (33)
    "mv": lambda d0, d, w, u: d0 + w * _variance(d - d0[:, None]) / u,  # (26), with a variance unit u
}

OBJECTIVE: dict[str, Callable[[float, Floats, float], float]] = {
    "dm": lambda j0, jf, w: j0,  # (1)
    "rob": lambda j0, jf, w: float(j0 + w * _mean(jf - j0)),  # (13)
    "spr": lambda j0, jf, w: float(j0 + _mean(jf - j0)),  # (12)
    "sd": lambda j0, jf, w: float(j0 + w * np.sqrt(_variance(jf - j0))),  # (14)
    "mv": lambda j0, jf, w: float(j0 + w * _variance(jf - j0)),  # (24)
}


def _mean(deviations: Floats) -> Floats:
    return np.asarray(deviations.mean(axis=-1))


def _variance(deviations: Floats) -> Floats:
    """About the nominal scenario, not about the samples' own mean: (23)."""
    return np.asarray((deviations**2).sum(axis=-1) / (deviations.shape[-1] - 1))


def default_variance_unit(sds: Floats) -> float:
    """The `u` at which MV pads twice as much as SD in all, whatever the unit of the amounts."""
    spreads = np.asarray(sds, float)
    return float((spreads**2).sum() / (2 * spreads.sum())) if spreads.any() else 1.0


def padded_amounts(problem: Problem, settings: Settings) -> dict[str, Floats]:
    """By node, for each of the paper's models in `settings`, before they are kept within a truckload."""
    samples = scenarios(problem, settings.seed, settings.scenarios)
    unit = settings.variance_unit or (1.0 if problem.is_benchmark else default_variance_unit(problem.sds))
    return {
        key: equation(problem.means, samples, settings.omega, unit)
        for key, equation in PLANNING_AMOUNT.items()
        if key in settings.models
    }
