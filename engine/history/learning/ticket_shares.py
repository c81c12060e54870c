"""How the weight of a load divides among its stops, from all the loads that they were in."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.arrays import Floats, Ints

_DOUBTS = (0.03, 0.1, 0.25, 0.4, 0.7, 1.5)
"""How far off the amounts known before may be, as a share. Loads that are held back choose among these."""
_USUAL_DOUBT = 0.25
_OWN_SPREAD = 0.25
_DAY_SPREAD = 0.25
_SCALES_ERROR = 0.02
_HELD_BACK = 5
_FEWEST_LOADS = 20
_LEAST_SHARE = 0.05


def fitted_amounts(known: Floats, sure: Floats, loads: Sequence[Ints], weights: Floats, days: Ints) -> Floats:
    """Amounts near `known` whose sums fit the loads' weights, but for a factor for each day.

    `sure` divides the doubt about each amount. Where routes never change, the shares stay those of `known`.
    """
    from scipy import sparse

    rows = np.repeat(np.arange(len(loads)), [len(stops) for stops in loads])
    columns = np.concatenate(loads)
    expected = np.bincount(rows, known[columns])
    scale = weights.sum() / expected.sum() or 1.0
    parts = known[columns] / expected[rows]
    noise = np.sqrt(_OWN_SPREAD**2 * np.bincount(rows, parts**2) + _SCALES_ERROR**2)
    # Each day's own factor is taken out first, so that what is left of it is small enough to be added.
    on_day = (np.bincount(days, weights) + 1e-9) / (np.bincount(days, expected * scale) + 1e-9)
    several = 1 - 1 / np.bincount(days)
    errors = np.minimum(weights / (expected * scale * np.maximum(on_day, 0.1)[days] ** several[days]), 10) - 1
    of_stops = sparse.csr_array(
        (parts / sure[columns] / noise[rows], (rows, columns)), (len(loads), len(known))
    )
    of_days = sparse.csr_array((_DAY_SPREAD / noise, (np.arange(len(loads)), days)))

    def fit(doubt: float, used: Any) -> tuple[Floats, float]:
        both = sparse.hstack([of_stops * doubt, of_days], format="csr")
        found = sparse.linalg.lsqr(both[used], (errors / noise)[used], damp=1.0, atol=1e-4, btol=1e-4)[0]
        missed = (both @ found - errors / noise)[~used]
        return found[: len(known)] * doubt / sure, float(missed @ missed)

    doubt = _USUAL_DOUBT
    if len(loads) >= _FEWEST_LOADS:
        used = np.random.default_rng(0).permutation(len(loads)) % _HELD_BACK > 0
        doubt = min(_DOUBTS, key=lambda doubt: fit(doubt, used)[1])
    return known * np.maximum(1 + fit(doubt, np.ones(len(loads), bool))[0], _LEAST_SHARE)
