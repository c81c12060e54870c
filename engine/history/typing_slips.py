"""Records that can only be slips of the hand, such as grams typed for kilograms."""

from collections import defaultdict
from statistics import median

from engine.base.i18n import tr
from engine.domain.history import Record
from engine.tables.refusals import listed

_TIMES_THE_MEDIAN = 100
_FEWEST_RECORDS = 5


def without_slips(records: tuple[Record, ...]) -> tuple[tuple[Record, ...], list[str]]:
    """The likely records, and a warning that names the others. One of those would swamp its point's mean."""
    found: dict[str, list[float]] = defaultdict(list)
    for record in records:
        if record.amount:
            found[record.id].append(record.amount)
    most = {
        point: _TIMES_THE_MEDIAN * median(amounts)
        for point, amounts in found.items()
        if len(amounts) >= _FEWEST_RECORDS
    }
    slips = dict.fromkeys(record for record in records if record.amount > most.get(record.id, record.amount))
    if not slips:
        return records, []
    warning = tr(
        "Records over {times} times their point's usual amount are left out: {records}. Check their digits.",
        times=_TIMES_THE_MEDIAN,
        records=listed([f"{record.id} ({record.date})" for record in slips]),
    )
    return tuple(record for record in records if record not in slips), [warning]
