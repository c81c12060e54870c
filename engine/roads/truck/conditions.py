"""Tags such as `hgv:conditional=no @ (Mo-Fr 07:00-09:00)`: which of their values hold for a truck, and when.

A set of minutes of the shift is a whole number with one bit for each.
"""

import datetime as dt
import operator
import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from engine.domain.distance_sources import RoadRules, Span
from engine.domain.road_data import Tags
from engine.roads.truck.tag_values import size_limit, weight_limit

Value = TypeVar("Value")

PURPOSES = ("destination", "delivery")
"""What a truck that collects on a road comes there for."""

_OPEN_ENDED_SECONDS = 12 * 3600
"""How long a day without a shift is taken to last."""
_WEEKS_WITHOUT_A_DATE = 52
"""A plan without a date is for any Monday to Friday of the year ahead."""
_DAY_MINUTES = 24 * 60
_ALWAYS, _NEVER = -1, 0

_REAR_AXLE_SHARE = 0.625
_HEAVIEST_AXLE = 11_500
"""A heavier truck has more axles."""

_RULE = re.compile(r"([^;@()]+)@((?:\([^()]*\)|[^;()@]|;(?![^;@]*@))*)")
_AND = re.compile(r"\s+and\s+", re.I)
_COMPARISON = re.compile(r"(weight|weightrating|axleload|length|width|height)\s*([<>]=?)(.*)")
_SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Visit(NamedTuple):
    """A truck on a road: which truck, when, and whether it has a stop there."""

    rules: RoadRules
    span: Span | None = None
    """Without one, rules for certain times are passed over."""
    is_local: bool = False

    def measure(self, name: str) -> float:
        """In kg or metres."""
        rules = self.rules
        if name == "axleload":
            return min(_REAR_AXLE_SHARE * rules.truck_weight, _HEAVIEST_AXLE)
        sizes = {"length": rules.truck_length, "width": rules.truck_width, "height": rules.truck_height}
        return sizes.get(name, rules.truck_weight)


def values_in_force(
    tags: Tags, keys: Iterable[str], visit: Visit, read: Callable[[str], Value | None], usual: Value
) -> Iterator[Value]:
    """Each value that holds at some time of the visit. The first key to speak of a minute decides it.

    `read` gives None for a value that says nothing.
    """
    undecided = _ALWAYS
    for key in keys:
        rules = _RULE.findall(tags[f"{key}:conditional"])[::-1] if f"{key}:conditional" in tags else []
        for text, condition in [*rules, (tags[key], None)] if key in tags else rules:
            if (value := read(text.strip())) is None:
                continue
            minutes = _ALWAYS if condition is None else _minutes(condition, visit)
            if minutes is None:  # it may hold at any time, and so may the others
                yield value
            elif minutes & undecided:
                yield value
                undecided &= ~minutes
                if not undecided & _whole(visit.span):
                    return
    yield usual


def _minutes(condition: str, visit: Visit) -> int | None:
    """When a condition holds. None for times that cannot be read."""
    parts = [_part(part.strip(), visit) for part in _AND.split(re.sub("[()]", " ", condition))]
    minutes = _ALWAYS
    for part in parts:
        minutes &= _ALWAYS if part is None else part
    return None if minutes and None in parts else minutes


def _part(text: str, visit: Visit) -> int | None:
    if match := _COMPARISON.fullmatch(text.lower()):
        name, sign, limit = match.groups()
        value = (size_limit if name in ("length", "width", "height") else weight_limit)(limit)
        return _ALWAYS if _SIGNS[sign](visit.measure(name), value) else _NEVER
    if set(re.split(r"\s*[,;]\s*", text.lower())) & set(PURPOSES):
        return _ALWAYS if visit.is_local else _NEVER
    return _NEVER if visit.span is None else _times(text, visit.span)


@lru_cache(maxsize=500)
def _times(text: str, span: Span) -> int | None:
    """Weather, permits and the like never hold."""
    from opening_hours import OpeningHours, ParserError, State  # type: ignore[attr-defined]

    days, length = _extent(span)
    today = dt.date.today()
    midnight = dt.datetime.combine(span.date or today - dt.timedelta(today.weekday()), dt.time())
    holds = np.zeros(days[-1] * _DAY_MINUTES + length, bool)
    try:
        begin = midnight + dt.timedelta(minutes=span.start // 60)
        for start, end, state, _ in OpeningHours(text).intervals(
            begin, begin + dt.timedelta(minutes=len(holds))
        ):
            first, last = (
                int((time - begin).total_seconds() // 60) if time else None for time in (start, end)
            )
            holds[first:last] = state != State.CLOSED
    except (ParserError, ValueError, OverflowError):
        return None if re.search(r"\d", text) else _NEVER
    shifts = np.lib.stride_tricks.sliding_window_view(holds, length)[::_DAY_MINUTES][days]
    return int.from_bytes(np.packbits(shifts, bitorder="little").tobytes(), "little")


def _extent(span: Span) -> tuple[list[int], int]:
    """The days on which the shift may fall, counted from the date or from a Monday; and its minutes."""
    end = span.start + _OPEN_ENDED_SECONDS if span.end is None else span.end
    minutes = -(-end // 60) - span.start // 60
    days = [0] if span.date else [7 * week + day for week in range(_WEEKS_WITHOUT_A_DATE) for day in range(5)]
    return days, min(max(minutes, 1), 7 * _DAY_MINUTES)


@lru_cache(maxsize=10)
def _whole(span: Span | None) -> int:
    if span is None:
        return _ALWAYS
    days, length = _extent(span)
    return (1 << len(days) * length) - 1
