"""The unit that a header, or the end of a cell, states for an amount."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.base.units import PER, PERIODS, unit_names, unit_words
from engine.tables.refusals import QuestionError, shortened
from engine.tables.words import split_camel_case, word_set

_AMOUNTS = unit_names("kg", "L", "%")
_LONGEST_NAME = 2
# A container's size in "yards" is in cubic yards.
_ONLY_OF_AMOUNTS = {name: "yd3" for name, symbol in unit_names("m").items() if symbol == "yd"}
_UNCONVERTIBLE = word_set(
    "bags sacks sacos sacolas bolsas sacs sacke sacchi arroba arrobas barrels barris barriles bbl stone "
    "stones cwt quintal quintais quintales quintali bushels tambores drums bales fardos pallets paletes m2 "
    "ml cl mg kt cubic cubicos cubicas"
)
_ONE_COLLECTION = word_set(
    "collection pickup pick lift visit stop point site load trip coleta recolha recoleccion recogida "
    "visita parada ponto punto local viagem viaje collecte leerung raccolta svuotamento"
)
_ONE_CONTAINER = word_set(
    "bin container conteiner contentor contenedor lixeira conteneur bac behalter cassonetto contenitore "
    "unit unidade unidad un"
)
_REMARKS = word_set(
    "mean average avg median media medio promedio moyenne mittel estimated estimate est estimado estimada "
    "approx aprox aproximado expected previsto typical total net liquido neto netto gross bruto brutto "
    "real actual measured medido max min sd std cv optional opcional required obrigatorio peso weight "
    "volume amount value valor number numero de da do in em en of the"
)
_STEMS = {"jahres": "jahr", "monats": "monat", "wochen": "woche", "tages": "daily"}
_COMPOUND = re.compile(rf"\b({'|'.join(_STEMS)})(?=[a-z]{{4}})(?!tag)")
_PLURALS = {
    **dict.fromkeys(word_set("days dias jours tage tagen giorni"), "day"),
    **dict.fromkeys(word_set("weeks semanas semaines wochen settimane"), "week"),
    **dict.fromkeys(word_set("months meses mois monate monaten mesi"), "month"),
}
_SEVERAL = re.compile(rf"\b([1-9][0-9]{{0,2}}) ?({'|'.join(_PLURALS)})\b")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class Stated(NamedTuple):
    unit: str = ""
    """A key of `MEASURES`, or `%`."""
    days: float | None = None
    """For a rate, the days of its period."""
    each: bool = False
    """The amount is that of each container."""
    unknown: str = ""
    """What stands where a unit would, and is none that converts: `sacks`, or `/ hab` in `kg/hab`."""


@lru_cache(maxsize=5_000)
def stated_in(text: str) -> Stated:
    """For the header of a column of amounts, or for what follows the number in one of its cells."""
    text = re.sub(r"\[[^\[\]]{20,}\]", "", text[:200])
    plain = _COMPOUND.sub(lambda match: f"{_STEMS[match[1]]} ", " ".join(unit_words(split_camel_case(text))))
    counted = [int(n) * PERIODS[_PLURALS[word]] for n, word in _SEVERAL.findall(plain)]
    words = _SEVERAL.sub("day", plain).split()
    start, end, unit = _named(words, _AMOUNTS)
    if not unit:
        start, end, unit = _named(words, _ONLY_OF_AMOUNTS)
    periods = counted or [PERIODS[word] for place, word in enumerate(words) if _is_period(words, place, end)]
    divisors = [words[i + 1] for i in range(end, len(words) - 1) if words[i] in PER - {"a", "al", "ao"}]
    each = bool(_ONE_CONTAINER.intersection(divisors))
    unknown = [word for word in words[:start] + words[end:] if word in _UNCONVERTIBLE and not unit]
    if unit:
        known = PERIODS.keys() | _ONE_COLLECTION | _ONE_CONTAINER
        unknown += [f"{unit}/{word}" for word in divisors if word not in known]
    else:
        unknown += [inner.strip() for inner in _BRACKETS.findall(text) if _is_like_a_unit(inner)]
    once = _ONE_COLLECTION.intersection(divisors)
    return Stated(unit, periods[0] if periods and not once else None, each, unknown[0] if unknown else "")


def unit_in(text: str) -> str:
    """The unit of amounts that a text names, as a key of `MEASURES` or `%`, even as part of a rate."""
    return stated_in(text).unit


def leading_unit(suffix: str) -> str:
    """The unit that directly follows a number, unless it is divided by something unknown."""
    stated = stated_in(suffix)
    first = _named(unit_words(suffix), {**_ONLY_OF_AMOUNTS, **_AMOUNTS})[0] == 0
    return stated.unit if first and not stated.unknown else ""


def measure_in(text: str, base: str) -> str:
    """The unit of length (`m`), time (`s`) or speed (`m/s`) that a header names; see `factor_of`."""
    words = unit_words(split_camel_case(text[:200]))
    return _named(words, unit_names(base), anywhere=base == "m")[2]


def without_units(words: list[str]) -> list[str]:
    while (found := _named(words, _AMOUNTS, anywhere=True))[2]:
        words = words[: found[0]] + words[found[1] :]
    return words


def unknown_unit(header: str, option: str = "--unit") -> InputError:
    """The question to ask where `Stated.unknown` is set, and the planner has named no unit."""
    cause = tr(
        "“{column}” states a unit that Coleta cannot convert: {unit}.",
        column=shortened(header),
        unit=shortened(stated_in(header).unknown),
    )
    remedy = tr("Convert the column to kg or litres, or say which unit it is in ({option}).", option=option)
    return QuestionError(cause, remedy, "unit")


def _named(words: list[str], names: Mapping[str, str], *, anywhere: bool = False) -> tuple[int, int, str]:
    """Where the first unit's name starts and ends among some words, and its symbol."""
    for start in range(len(words)):
        for end in range(min(start + _LONGEST_NAME, len(words)), start, -1):
            name = " ".join(words[start:end])
            # A single letter is a unit only at the end, or as part of a rate.
            closed = end == len(words) or words[end] in PER or words[end] in PERIODS or words[end].isdigit()
            if name in names and (len(name) > 1 or name == "%" or closed or anywhere):
                return start, end, names[name]
    return 0, 0, ""


def _is_period(words: list[str], place: int, unit_end: int) -> bool:
    """Short words such as `an` count only after a unit or a "per"."""
    word = words[place]
    follows = place > 0 and (place == unit_end or words[place - 1] in PER)
    return word in PERIODS and (follows or (len(word) > 2 and word != "sem" and word != "tag"))


def _is_like_a_unit(bracketed: str) -> bool:
    words = [word for word in unit_words(bracketed) if not word.isdigit()]
    known = _REMARKS | PER | PERIODS.keys() | _PLURALS.keys() | _ONE_COLLECTION | _ONE_CONTAINER
    return len(words) <= 3 and any(word not in known for word in words)
