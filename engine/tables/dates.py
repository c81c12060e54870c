"""Dates as people spell them, in Portuguese, Spanish and English."""

import calendar
import datetime as dt
import re
from functools import lru_cache

from engine.tables.numbers import plain_signs
from engine.tables.weekdays import WEEKDAYS
from engine.tables.words import fold, plain_id

ORDERS = ("dmy", "mdy")

_MONTH_NAMES = (
    "january janeiro enero",
    "february fevereiro febrero",
    "march marco marzo",
    "april abril",
    "may maio mayo",
    "june junho junio",
    "july julho julio",
    "august agosto",
    "september setembro septiembre setiembre sept",
    "october outubro octubre",
    "november novembro noviembre",
    "december dezembro diciembre",
)
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_FILLERS = {"de", "del", "of", "the", "feira", "st", "nd", "rd", "th", "o", "as", "at", "a", "las"}
_TIME = re.compile(r"(?:T|[ ,]+)\d{1,2}(?::\d\d|h\d?\d?\b).*", re.IGNORECASE)
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
_EPOCH = re.compile(r"([12][0-9]{9})(?:[0-9]{3}|\.[0-9]+)?")
_SPREADSHEET_ORIGIN = dt.date(1899, 12, 30)
_YEARS = range(1970, 2100)


def readings(cell: str) -> dict[str, dt.date]:
    """What a cell means in each of `ORDERS`. Both mean the same unless it is ambiguous."""
    return _readings(_TIME.sub("", plain_signs(cell))) if len(cell) < 80 else {}


def date_from_parts(year: str, month: str, day: str, week: str) -> str:
    """One cell for a date that is spread over columns. A week of the month stands as its first day."""
    year, month, day, week = map(plain_id, (year, month, day, week))
    number = _MONTHS.get(fold(month), int(month) if month.isdecimal() and len(month) < 3 else 0)
    if (
        week in ("1", "2", "3", "4", "5")
        and not day
        and 1 <= number <= 12
        and re.fullmatch(r"[12]\d{3}", year)
    ):
        day = str(min(7 * int(week) - 6, calendar.monthrange(int(year), number)[1]))
    return f"{year}-{number or month}-{day}" if year or month or day else ""


@lru_cache(maxsize=20_000)
def _readings(text: str) -> dict[str, dt.date]:
    if match := _SERIAL.fullmatch(text):
        return _either(*(_SPREADSHEET_ORIGIN + dt.timedelta(int(match[1]))).timetuple()[:3])
    if match := _EPOCH.fullmatch(text):
        return _either(*dt.datetime.fromtimestamp(int(match[1]), dt.UTC).timetuple()[:3])
    if re.fullmatch(r"[0-9]{8}", text := plain_id(text)):
        return _either(int(text[:4]), int(text[4:6]), int(text[6:]))
    parts = re.findall(r"[0-9]+|[^\W0-9]+", fold(text))
    numbers = [part for part in parts if part[0] in "0123456789"]
    words = [part for part in parts if part not in numbers]
    # "mar" is March, but also the Spanish Tuesday, which comes before the month.
    months = [_MONTHS[word] for word in words if word in _MONTHS][-1:] if len(numbers) == 2 else []
    if any(word not in (*_MONTHS, *WEEKDAYS, *_FILLERS) for word in words) or len(numbers + months) != 3:
        return {}
    if len(numbers[0]) == 4:
        return _either(int(numbers[0]), months[0] if months else int(numbers[1]), int(numbers[-1]))
    if len(numbers[-1]) not in (2, 4):
        return {}
    year, first = int(numbers[-1]) + (2000 if len(numbers[-1]) == 2 else 0), int(numbers[0])
    if months:
        return _either(year, months[0], first)
    dates = (_date(year, int(numbers[1]), first), _date(year, first, int(numbers[1])))
    return {order: date for order, date in zip(ORDERS, dates, strict=True) if date}


def _either(year: int, month: int, day: int) -> dict[str, dt.date]:
    return dict.fromkeys(ORDERS, date) if (date := _date(year, month, day)) else {}


def _date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day) if year in _YEARS else None
    except (ValueError, OverflowError):
        return None
