"""Quantities as people type and read them. Inside, all is metres, seconds, and kg or litres."""

import re
from collections.abc import Mapping
from typing import Literal

from engine.base.errors import InputError
from engine.base.i18n import format_number, tr

Unit = Literal["kg", "L", ""]
"""What a problem's amounts are in. VRPLIB amounts have no unit."""

MASSES = {"kg": 1.0, "t": 1000.0}
VOLUMES = {"l": 1.0, "m3": 1000.0, "m³": 1000.0}
DAY = 24 * 3600

_QUANTITY = re.compile(r"(\d{1,15}(?:[.,]\d{0,20})?|[.,]\d{1,20})\s*(\D.*)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_CLOCK = re.compile(r"(\d{1,2})(?:[:h.](\d\d)?(?::(\d\d))?)?\s*h?\s*(?:([ap])\.?m\.?)?")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,3})\s*[h:]\s*([0-5]?\d)\s*(?:min|m)?")


def parse_amount(text: str) -> tuple[float, Unit]:
    """`10t`, `500 kg`, `240L` or `2,5 m3`, in kg or litres. A bare number has no unit."""
    value, suffix = _parse(text, {**MASSES, **VOLUMES, "": 1.0}, "10t, 500kg, 240L, 15m3")
    return value, "kg" if suffix in MASSES else "L" if suffix in VOLUMES else ""


def parse_share(text: str) -> float:
    """`5%` or `0.05`. A bare number from 1 up could mean either, and is refused."""
    value, suffix = _parse(text, {"%": 0.01, "": 1.0}, "5%")
    if not suffix and value >= 1:
        raise _unreadable(text, "5%")
    return value


def parse_length(text: str) -> float:
    """`3.5m` or `350cm`, in metres."""
    return _parse(text, {"m": 1.0, "cm": 0.01, "": 1.0}, "3.5m")[0]


def parse_duration(text: str) -> int:
    """`8h`, `7h30`, `20min` or `45s`, in seconds."""
    if match := _HOURS_AND_MINUTES.fullmatch(text.strip().lower()):
        return int(match[1]) * 3600 + int(match[2]) * 60
    factors = {"h": 3600.0, "min": 60.0, "m": 60.0, "s": 1.0}
    return 0 if text.strip() == "0" else round(_parse(text, factors, "8h, 7h30, 20min")[0])


def parse_clock(text: str) -> int:
    """`07:00`, `7h30` or `2 pm`, in seconds from midnight."""
    if match := _CLOCK.fullmatch(text.strip().lower()):
        hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
        if match[4] and 1 <= hours <= 12:
            hours = hours % 12 + (12 if match[4] == "p" else 0)
        time = hours * 3600 + minutes * 60 + seconds
        if minutes < 60 and seconds < 60 and time <= DAY:
            return time
    raise _unreadable(text, "07:00")


def format_amount(value: float, unit: Unit) -> str:
    """`420 kg`, `19.0 t`, `240 L` or `15.0 m³`."""
    if unit and abs(value) >= 2000:
        return f"{format_number(value / 1000, 1)} {'t' if unit == 'kg' else 'm³'}"
    return f"{format_number(value, 1 if abs(value) < 10 and value % 1 else 0)} {unit}".strip()


def format_distance(metres: float, unit: Unit = "kg") -> str:
    """`350 m` or `12.4 km`; a plain number for a problem without units."""
    if not unit:
        return format_number(metres, 2)
    return f"{format_number(metres)} m" if abs(metres) < 999.5 else f"{format_number(metres / 1000, 1)} km"


def format_share(share: float) -> str:
    """A percentage that never rounds a small chance to none."""
    if 0 < share < 0.001:
        return f"<{format_number(0.1, 1)}%"
    return f"{format_number(share * 100, 1 if 0 < share < 0.0995 else 0)}%"


def format_clock(seconds: float) -> str:
    """`07:05`. Hours run on past midnight (`25:30`), so that times of one plan always ascend."""
    hours, minutes = divmod(int(seconds + 1e-6) // 60, 60)
    return f"{hours:02}:{minutes:02}"


def format_duration(seconds: float) -> str:
    """`40 min`, `8 h` or `7 h 30 min`."""
    hours, minutes = divmod(round(seconds / 60), 60)
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min" if minutes else f"{hours} h"


def _parse(text: str, factors: Mapping[str, float], example: str) -> tuple[float, str]:
    match = _QUANTITY.fullmatch(text.strip().lower())
    if not match or (suffix := match[2] or "") not in factors:
        raise _unreadable(text, example)
    if _THOUSANDS.fullmatch(match[1]):
        cause = tr("In “{text}”, the mark could be a decimal or a thousands separator.", text=text)
        raise InputError(cause, tr("Leave out thousands separators, and give fewer or more decimals."))
    return float(match[1].replace(",", ".")) * factors[suffix], suffix


def _unreadable(text: str, example: str) -> InputError:
    cause = tr("“{text}” cannot be read.", text=text)
    return InputError(cause, tr("Write it like this: {example}.", example=example))
