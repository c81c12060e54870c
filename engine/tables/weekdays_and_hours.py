"""Weekdays and times of day in a cell."""

import re
from functools import lru_cache

from engine.base.errors import InputError
from engine.base.units import DAY, parse_clock
from engine.tables.grid import Number
from engine.tables.words import fold, plain_id

_NAMES = (
    "monday mondays mon mo segunda segundas seg 2a lunes lun",
    "tuesday tuesdays tue tues tu terca tercas ter 3a martes mar",
    "wednesday wednesdays wed we quarta quartas qua 4a miercoles mie",
    "thursday thursdays thu thur thurs th quinta quintas qui 5a jueves jue",
    "friday fridays fri fr sexta sextas sex 6a viernes vie",
    "saturday saturdays sat sa sabado sabados sab",
    "sunday sundays sun su domingo domingos dom",
)
WEEKDAYS = {name: day for day, names in enumerate(_NAMES) for name in names.split()}
_DAILY = {"daily", "diaria", "diario", "diariamente", "todos", "all", "everyday"}
_WORKDAYS = {"weekdays", "uteis", "habiles"}
_THROUGH = {"a", "to", "ate", "al", "through"}
_FILLERS = fold(
    "and e y de from feira feiras dia dias os los every day days con feriados laborables "
    "noturna noturno nocturno nocturna diurna diurno matutino vespertino manhã tarde noite"
).split()


@lru_cache(maxsize=1_000)
def weekdays_in(cell: str) -> frozenset[int] | None:
    """`mon,thu`, `seg a sex` or `Martes y Jueves`; none for every day, and None for anything else."""
    text = re.split(r"[:(]", re.sub(r"-feiras?", "", cell.lower()))[0].replace("–", "-")
    # One dash makes a range (`mon-fri`); more make a list (`mon-wed-fri`).
    if not re.search(r"-[^,;/-]*-", text):
        text = text.replace("-", " to ")
    words = [word for word in fold(text).split() if word not in _FILLERS]
    days: set[int] = set()
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        if word in WEEKDAYS:
            days.add(WEEKDAYS[word])
        elif word in _THROUGH and before in WEEKDAYS and after in WEEKDAYS:
            first, last = WEEKDAYS[before], WEEKDAYS[after]
            days.update((first + step) % 7 for step in range((last - first) % 7))
        elif word in _WORKDAYS:
            days.update(range(5))
        elif word not in _DAILY | _THROUGH:
            return None
    return frozenset(days) if days or _DAILY & set(words) or fold(text) == "every day" else None


def clock_in(cell: str) -> int | None:
    """Seconds from midnight. A spreadsheet stores a time as a share of the day."""
    if isinstance(cell, Number) and 0 < float(cell) < 1:
        return round(float(cell) * DAY)
    try:
        return parse_clock(plain_id(cell))
    except InputError:
        return None
