"""Times as the fleet editor shows them, so that each can be typed back."""

import re

from engine.base.units import DAY, format_clock, format_duration


def typed_duration(seconds: int) -> str:
    return f"{seconds} s" if seconds % 60 else format_duration(seconds)


def typed_clock(seconds: int) -> str:
    clock = format_clock(seconds % DAY)
    return f"{clock}:{seconds % 60:02}" if seconds % 60 else clock


def with_unit(text: str, unit: str) -> str:
    """A bare number takes its field's usual unit."""
    return f"{text.strip()} {unit}" if re.fullmatch(r"\d+([.,]\d+)?", text.strip()) else text
