"""The keys of the project file for the records."""

import datetime as dt
from typing import Any

from engine.domain.history import History, Record
from engine.project.codec import DATE, TEXT, Codec, dict_of, number

_AMOUNTS_BY_DATE = dict_of(DATE, dict_of(TEXT, number()))


def _write_history(history: History) -> Any:
    by_date: dict[dt.date, dict[str, float]] = {}
    for date, point, amount in history.records:
        by_date.setdefault(date, {})[point] = amount
    return _AMOUNTS_BY_DATE.write(by_date)


def _read_history(stored: Any) -> History:
    days = sorted(_AMOUNTS_BY_DATE.read(stored).items())
    return History(tuple(Record(date, *item) for date, amounts in days for item in amounts.items()))


HISTORY = Codec(_write_history, _read_history)


def history_from_version_1(stored: Any) -> Any:
    return stored
