"""Drawing amounts. Each purpose has a stream of its own, so no plan is judged on days it was made for."""

import enum
from collections.abc import Iterator

import numpy as np

from engine.base.arrays import Floats
from engine.domain.problem import Problem

BLOCK = 500
"""Days are drawn in blocks of this many, so that memory does not grow with their number."""


class Stream(enum.IntEnum):
    SCENARIOS = 1
    """The samples that the paper's models plan on."""
    CHOICE = 2
    """The days on which `rec` chooses among its candidates."""
    EVALUATION = 3
    """The days on which every plan is judged."""


def blocks_of_days(problem: Problem, seed: int, stream: Stream, days: int) -> Iterator[Floats]:
    """Arrays with a row for each node and a column for each day, `days` columns in all."""
    for first in range(0, days, BLOCK):
        yield _draw_block(problem, seed, stream, first // BLOCK)[:, : days - first]


def one_day(problem: Problem, seed: int, stream: Stream, day: int) -> Floats:
    """The amounts, by node, of one of the days that `blocks_of_days` yields."""
    return _draw_block(problem, seed, stream, day // BLOCK)[:, day % BLOCK].copy()


def scenarios(problem: Problem, seed: int, count: int) -> Floats:
    """Stages 1 and 2: the `z` samples of all amounts, one in each column. Scenario 0 is `problem.means`."""
    return np.hstack(list(blocks_of_days(problem, seed, Stream.SCENARIOS, count)))


def _draw_block(problem: Problem, seed: int, stream: Stream, block: int) -> Floats:
    rng = np.random.default_rng([seed, stream, block])
    means, sds = problem.means[:, None], problem.sds[:, None]
    kinds = np.array(["normal", *(point.distribution for point in problem.points)])

    # A standard normal score for each point and day. Its common part is one draw for the whole city.
    shared = np.divide(problem.common_sds[:, None], sds, out=np.zeros_like(sds), where=sds > 0)
    city = rng.standard_normal(BLOCK)
    scores = rng.standard_normal((len(means), BLOCK))
    if shared.any():
        scores = scores * np.sqrt(1 - shared**2) + shared * city

    amounts: Floats = sds * scores
    amounts += means
    np.maximum(0, amounts, out=amounts)
    poisson = kinds == "poisson"
    amounts[poisson] = rng.poisson(means[poisson], (poisson.sum(), BLOCK))
    lognormal = (kinds == "lognormal") & (problem.means > 0)
    sigma = np.sqrt(np.log1p((sds[lognormal] / means[lognormal]) ** 2))
    amounts[lognormal] = means[lognormal] * np.exp(sigma * scores[lognormal] - sigma**2 / 2)
    for node in np.flatnonzero(kinds == "history"):
        if records := problem.points[node - 1].records:
            amounts[node] = _records_at(records, scores[node])
    return amounts


def _records_at(records: tuple[float, ...], scores: Floats) -> Floats:
    """Each record is equally likely, and a high score picks a high one."""
    from scipy.special import ndtr

    ranks = np.minimum((ndtr(scores) * len(records)).astype(int), len(records) - 1)
    return np.asarray(np.sort(records)[ranks])
