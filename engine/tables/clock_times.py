"""Times of day in a cell: one, or a span from one to another."""

import re
from functools import lru_cache

from engine.base.errors import InputError
from engine.base.units import DAY, parse_clock
from engine.tables.grid import Number
from engine.tables.words import plain_id, without_accents

_TIME = r"\d\d?(?:[:h.]\d\d(?::\d\d)?)?(?: ?(?:[ap]\.?m\b\.?|(?:horas|hrs|hr|hs|h|uhr)\b\.?))?"
_SPAN = re.compile(
    rf"(?:\b(?:de las|de|das|desde|from|von|dalle|entre) )?(?<![\w:.])({_TIME})"
    rf"(?: ?[-–—] ?| (?:a las|as|a|ate|hasta|to|until|bis|alle|e|y) )({_TIME})(?![\w:])"
)
_MARKED_TIME = re.compile(r"\b\d\d?(?::\d\d|h\d\d\b| ?(?:h|hs|hrs|horas|uhr|[ap]m)\b)")
_ALL_DAY = re.compile(r"24 ?(h|hs|hrs|horas|hours|/7|h/24)\.?")
_DAY_ZERO = re.compile(r"^(?:1899-12-3[01]|1900-01-01|1970-01-01)[ T]")


def clock_in(cell: str) -> int | None:
    """Seconds from midnight. A spreadsheet stores a time as a share of the day."""
    if isinstance(cell, Number) and 0 < float(cell) < 1:
        return round(float(cell) * DAY)
    text = _DAY_ZERO.sub("", plain_id(cell))
    try:
        return parse_clock(f"{text[:-2]}:{text[-2:]}" if text.isdecimal() and len(text) in (3, 4) else text)
    except InputError:
        return None


@lru_cache(maxsize=5_000)
def span_in(cell: str) -> tuple[int, int] | None:
    """The one span of hours in a text, such as `7h às 12h` or `Mon-Fri 22:00-04:00`."""
    text = _plain(cell)
    if _ALL_DAY.fullmatch(text):
        return 0, DAY
    spans = _SPAN.findall(text)
    if len(spans) != 1:
        return None
    start, end = map(clock_in, spans[0])
    if start is None or end is None:
        return None
    # In `1-5 pm`, the afternoon is said once for both.
    if "p" in spans[0][1] and "m" not in spans[0][0] and start + DAY // 2 < end:
        start += DAY // 2
    return start, end


def is_span(cell: str) -> bool:
    """Whether a cell holds a span of hours, and nothing else."""
    return span_in(cell) is not None and not _ALL_DAY.sub("", without_hours(_plain(cell))).strip(" .")


def names_a_time(cell: str) -> bool:
    """Whether a text speaks of a time of day, other than that of a date."""
    return bool(_MARKED_TIME.search(_plain(cell))) and not re.search(r"\d[-/.]\d\d?[-/.]\d\d\b|\d{4}", cell)


def without_hours(text: str) -> str:
    """For a text in lower case and without accents."""
    return _MARKED_TIME.sub(" ", _SPAN.sub(" ", text))


def _plain(cell: str) -> str:
    return without_accents(cell[:300]).casefold()
