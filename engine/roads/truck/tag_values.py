"""Weights, sizes and speeds as mappers write them."""

import math
import re
from collections.abc import Callable, Mapping

_NUMBER = r"(\d{1,9}(?:[.,]\d{0,9})?|\.\d{1,9})"
_QUANTITY = re.compile(_NUMBER + r"\s*([a-z/]*)\.?")
_FEET_AND_INCHES = re.compile(
    rf"{_NUMBER}\s*(?:'|′|’|ft|feet)[\s-]*(?:{_NUMBER}\s*(?:\"|''|″|”|in|inches)?)?"
)
_THOUSANDS_MARK = re.compile(r"(?<=\d)[.,](?=\d{3}\s*(?:kg|lb))")

_POUND = 0.45359237
_KILOGRAMS = {
    **dict.fromkeys(("", "t", "to", "ton", "tons", "tonne", "tonnes"), 1000.0),
    "kg": 1.0,
    "lb": _POUND,
    "lbs": _POUND,
    "st": 2000 * _POUND,
    "lt": 2240 * _POUND,
}
_METRES = {"cm": 0.01, **dict.fromkeys(("", "m", "meter", "meters", "metre", "metres", "metros"), 1.0)}
_KM_PER_HOUR = {"mph": 1.609344, "knots": 1.852, **dict.fromkeys(("", "km/h", "kmh", "kph"), 1.0)}
_SLOWEST, _FASTEST = 5.0, 130.0
_NAMED_SPEEDS = {"walk": 7.0, "living_street": 15.0, "urban": 50.0, "zone20": 20.0, "zone30": 30.0}


def weight_limit(text: str) -> float:
    """In kg. Infinite for `none`, `default` and whatever cannot be read."""
    return _least(text, lambda part: _quantity(_THOUSANDS_MARK.sub("", part), _KILOGRAMS))


def size_limit(text: str) -> float:
    """In metres. `below_default` or `narrow` says that a truck may not fit, so none is sent."""
    return _least(text, _size)


def speed_limit(text: str) -> float | None:
    """In km/h, within what a truck can do. None where the text sets no limit."""
    limit = _least(text, _speed)
    return min(max(limit, _SLOWEST), _FASTEST) if 0 < limit < math.inf else None


def _least(text: str, read: Callable[[str], float]) -> float:
    """Of several values, for several lanes or merged ways, the strictest holds."""
    return min(read(" ".join(part.split())) for part in re.split("[;|]", text.lower()))


def _quantity(text: str, units: Mapping[str, float]) -> float:
    match = _QUANTITY.fullmatch(text)
    return _number(match[1]) * units[match[2]] if match and match[2] in units else math.inf


def _size(text: str) -> float:
    if match := _FEET_AND_INCHES.fullmatch(text):
        return _number(match[1]) * 0.3048 + _number(match[2] or "0") * 0.0254
    return 0.0 if text in ("below_default", "narrow") else _quantity(text, _METRES)


def _speed(text: str) -> float:
    text = text.rpartition(":")[2]  # BR:urban, DE:zone:30
    return _NAMED_SPEEDS.get(text) or _quantity(text, _KM_PER_HOUR)


def _number(text: str) -> float:
    return float(text.replace(",", "."))
