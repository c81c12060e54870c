"""Amounts that can only be slips of the hand, such as grams typed for kilograms."""

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.base.i18n import tr
from engine.tables.refusals import listed

_TIMES_THE_MEDIAN = 100
_FEWEST_RECORDS = 5


def slips(owners: Ints, amounts: Floats) -> Bools:
    """The amounts far above those of the same point or route. One of them would swamp its mean."""
    filled = amounts > 0
    least = np.full(owners.max(initial=0) + 1, np.inf)
    np.minimum.at(least, owners[filled], amounts[filled])
    found = np.zeros(len(amounts), bool)
    suspects = np.flatnonzero(filled & np.isin(owners, owners[amounts > _TIMES_THE_MEDIAN * least[owners]]))
    suspects = suspects[np.argsort(owners[suspects], kind="stable")]
    for own in np.split(suspects, np.flatnonzero(np.diff(owners[suspects])) + 1):
        if len(own) >= _FEWEST_RECORDS:
            found[own] = amounts[own] > _TIMES_THE_MEDIAN * np.median(amounts[own])
    return found


def slips_warning(names: list[str]) -> list[str]:
    text = tr(
        "Records over {times} times their point's usual amount are left out: {records}. Check their digits.",
        times=_TIMES_THE_MEDIAN,
        records=listed(names),
    )
    return [text] * bool(names)
