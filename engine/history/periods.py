"""The day, week or month that a record is for."""

import calendar
import datetime as dt
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.dates import ORDERS, date_from_parts, readings
from engine.tables.refusals import QuestionError, shortened
from engine.tables.words import fold, plain_id

_WEEK = re.compile(r"([12]\d{3}) ?(?:w|s|kw) ?(\d\d?)")
_TIME = re.compile(r"(?<![\d.:+-])(\d\d?)[:h](\d\d)(?::\d\d)?\s*(?:([ap])\.? ?m)?", re.IGNORECASE)


class Period(NamedTuple):
    first: dt.date
    days: int = 1

    @property
    def last(self) -> dt.date:
        return self.first + dt.timedelta(self.days - 1)


def whole_period(cell: str) -> Period | None:
    """A month such as `2027-01` or `enero 2027`, or a numbered week such as `2027-W03`."""
    if len(cell) > 40 or not re.search(r"(?<!\d)[12]\d{3}(?!\d)", cell) or readings(cell):
        return None
    if match := _WEEK.fullmatch(fold(cell)):
        return _numbered_week(int(match[1]), int(match[2]))
    if cell[:4].isdigit() and "." in cell:
        return None  # an amount, such as 2027.5
    found = readings(f"{cell}-01" if cell[:4].isdigit() else f"1 {cell}").get("dmy")
    return month_of(found) if found else None


def is_period(cell: str) -> bool:
    return bool(readings(cell) or whole_period(cell))


def month_of(date: dt.date) -> Period:
    return Period(date.replace(day=1), calendar.monthrange(date.year, date.month)[1])


def period_from_parts(parts: Sequence[str], *, has_day: bool) -> Period:
    """From the cells of year, month, day and week. A week is one of its month, or else of its year."""
    year, month, day, week = map(plain_id, parts)
    text = date_from_parts(year, month, day if has_day or week else "1", week)
    if week.isdecimal() and year.isdecimal() and not (month or day):
        period = _numbered_week(int(year[:5]), int(week[:3]))
    elif not (date := readings(text).get("dmy") if len(year) == 4 else None):
        period = None
    elif day:
        period = Period(date)
    else:
        period = Period(date.replace(day=1) + dt.timedelta(7 * int(week) - 7), 7) if week else month_of(date)
    if period is None:
        raise _no_date(" ".join(filter(None, parts)))
    return period


def period_reader(cells: Sequence[str], order: str, named: str = "") -> Callable[[str], Period]:
    """One order of day and month holds for all the cells. The header may have `named` a month or a week."""
    if order not in ("", *ORDERS):
        cause = tr("“{text}” cannot be read.", text=order)
        raise InputError(cause, tr("Use one of these: {names}.", names="dmy, mdy"))
    meanings = [found for cell in cells if (found := readings(cell))]
    order = order or next((next(iter(found)) for found in meanings if len(found) == 1), "")
    # A spreadsheet turns a month into its first day.
    firsts = [each for each in ORDERS if all(each in found and found[each].day == 1 for found in meanings)]
    months = named == "month" and bool(firsts) and order in ("", *firsts)
    order = order or (firsts[0] if months else "")
    dates = sorted({found.get(order or "dmy", dt.date.min) for found in meanings})
    weeks = named == "week" and len({date.weekday() for date in dates}) == 1

    def read(cell: str) -> Period:
        if not (found := readings(cell)):
            short = readings(f"1 {cell}").get("dmy") if named == "month" else None
            if period := whole_period(cell) or (short and month_of(short)):
                return period
            raise _no_date(cell)
        if order and order not in found:
            cause = tr("“{text}” has day and month in another order than the other dates.", text=cell)
            raise InputError(cause, tr("Write all dates alike, or choose the order (--date-order)."))
        if not order and found["dmy"] != found["mdy"]:
            cause = tr("In “{text}”, either the day or the month could come first.", text=cell)
            remedy = tr("Choose the order (--date-order dmy or --date-order mdy).")
            raise QuestionError(cause, remedy, "date_order", ORDERS)
        date = found[order or "dmy"]
        return month_of(date) if months else Period(date, 7 if weeks else 1)

    return read


def time_in(cell: str) -> int | None:
    """The time of day in a cell, in seconds."""
    if not (match := _TIME.search(cell[:80])):
        return None
    hours = int(match[1]) % 12 + 12 * (match[3].lower() == "p") if match[3] else int(match[1])
    return hours * 3600 + int(match[2]) * 60


def _numbered_week(year: int, week: int) -> Period | None:
    if not (1970 <= year < 2100 and 1 <= week <= 53):
        return None
    return Period(dt.date.fromisocalendar(year, 1, 1) + dt.timedelta(7 * week - 7), 7)


def _no_date(cell: str) -> InputError:
    cause = tr("“{text}” is not a date.", text=shortened(cell))
    return InputError(cause, tr("Write it like this: {example}.", example="2027-01-31"))
