"""Reading the values of options. Every refusal names its option."""

import datetime as dt
import re
from argparse import Namespace
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypeVar

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import MEASURES, Unit, amount_unit, parse_amount

Value = TypeVar("Value")


def option(options: Namespace, name: str, read: Callable[[Any], Value]) -> Value | None:
    """An option's value, or None when it was not given or the command has no such option."""
    text = getattr(options, name, None)
    try:
        return None if text is None else read(text)
    except InputError as error:
        raise InputError(f"{flag(name)}: {error.cause}", error.remedy, error.file, error.row) from None


def given(options: Namespace, **fields: tuple[str, Callable[[Any], Any]]) -> dict[str, Any]:
    """By field, the values of those options that were given. Each field has an option's name and a reader."""
    present = {field: how for field, how in fields.items() if is_given(options, how[0])}
    return {field: option(options, *how) for field, how in present.items()}


def is_given(options: Namespace, name: str) -> bool:
    return getattr(options, name, None) is not None


def refuse(options: Namespace, names: Iterable[str], reason: str) -> None:
    """An option that would have no effect is an error, never ignored."""
    for name in names:
        if is_given(options, name):
            raise InputError(f"{flag(name)}: {reason}")


def about_idle(options: Namespace, reasons: Mapping[str, str]) -> list[str]:
    """A warning for each option that was given, and has a reason to do nothing with this input."""
    return [
        tr("{option} has no effect. {reason}", option=flag(name), reason=reason)
        for name, reason in reasons.items()
        if reason and is_given(options, name)
    ]


def flag(name: str) -> str:
    return "--break" if name == "break_length" else f"--{name.replace('_', '-')}"


def whole(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,19}", text.strip()):
        raise InputError(tr("“{text}” is not a whole number from 0 up.", text=text))
    return int(text)


def number(text: str) -> float:
    if not re.fullmatch(r"([0-9]{1,15}[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9])?", text.strip().lower()):
        raise InputError(tr("“{text}” is not a number from 0 up.", text=text))
    return float(text.replace(",", "."))


def money(text: str) -> float:
    """`1.200` is twelve hundred to many planners, so it is refused."""
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", text.strip()):
        cause = tr("In “{text}”, the mark could be a decimal or a thousands separator.", text=text)
        raise InputError(cause, tr("Leave out thousands separators, and give fewer or more decimals."))
    return number(text)


def unit_symbol(text: str) -> str:
    """A key of `MEASURES`, from any of its names."""
    if not (symbol := amount_unit(text)):
        cause = tr("“{text}” is not known.", text=text)
        raise InputError(cause, tr("Choose from {models}.", models=", ".join(MEASURES)))
    return symbol


def thread_count(text: str) -> int:
    if not (count := whole(text)):
        raise InputError(tr("At least one thread is needed."))
    return count


def amount_in(unit: Unit) -> Callable[[str], float]:
    """A reader of amounts that must be of the same kind as the points': mass, volume or a bare number."""

    def read(text: str) -> float:
        value, found = parse_amount(text)
        if found == unit:
            return value
        causes = {
            "kg": tr("The points' amounts are weights, so “{text}” needs kg or t.", text=text),
            "L": tr("The points' amounts are volumes, so “{text}” needs L or m3.", text=text),
            "": tr("VRPLIB amounts have no unit, so “{text}” must be a bare number.", text=text),
        }
        raise InputError(causes[unit])

    return read


def weight(text: str) -> float:
    value, unit = parse_amount(text)
    if unit != "kg":
        raise InputError(tr("“{text}” needs kg or t.", text=text))
    return value


def position(text: str) -> tuple[float, float]:
    """`-5.1,-42.8`, or with decimal commas `-5,1;-42,8`."""
    parts = text.replace("−", "-").split(";" if ";" in text else ",")
    remedy = tr("Give latitude and longitude in degrees, such as -5.1,-42.8.")
    try:
        lat, lon = (float(part.replace(",", ".")) for part in parts)
    except ValueError:
        raise InputError(tr("“{text}” cannot be read.", text=text), remedy) from None
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise InputError(tr("“{text}” is no place on Earth.", text=text), remedy)
    return lat, lon


def date(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text.strip())
    except ValueError:
        remedy = tr("Give year, month and day, such as 2027-01-04.")
        raise InputError(tr("“{text}” cannot be read.", text=text), remedy) from None


def pair(text: str) -> tuple[str, str]:
    """`NAME=VALUE`."""
    name, sign, value = text.partition("=")
    if not sign or not name.strip():
        raise InputError(tr("“{text}” needs a name, an equals sign and a value.", text=text))
    return name.strip(), value.strip()


def one_of(allowed: Collection[str]) -> Callable[[str], str]:
    """A reader of one of these words, in any letter case."""

    def read(text: str) -> str:
        for word in allowed:
            if word.lower() == text.strip().lower():
                return word
        cause = tr("“{text}” is not known.", text=text)
        raise InputError(cause, tr("Choose from {models}.", models=", ".join(allowed)))

    return read


def headers_for(roles: Collection[str]) -> Callable[[list[str]], dict[str, str]]:
    """A reader of `ROLE=HEADER` pairs."""
    return lambda texts: {one_of(roles)(role): header for role, header in map(pair, texts)}
