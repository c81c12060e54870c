"""Quantities as people type and read them. Inside, all is metres, seconds, and kg or litres."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Literal, NamedTuple

from engine.base.errors import InputError
from engine.base.i18n import format_number, tr

Unit = Literal["kg", "L", ""]
"""What a problem's amounts are in. VRPLIB amounts have no unit."""

DAY = 24 * 3600

# Each unit's symbol: how many of which base unit it is, and its other names, without accents.
_TABLE = {
    "kg": (1, "kg", "kgs, kilo, kilos, quilo, quilos, kilogram, kilograms, kilogramos, quilogramas, "
           "kilogramm, kilogrammes, chilogrammi"),
    "t": (1000, "kg", "ton, tons, tonne, tonnes, tonelada, toneladas, tn, tonnen, tonnellate, metric tons"),
    "g": (0.001, "kg", "gramas, gramos, grams, gramm, grammes, grammi"),
    "lb": (0.45359237, "kg", "lbs, pound, pounds, libra, libras"),
    "oz": (0.028349523125, "kg", "ounces"),
    "short ton": (907.18474, "kg", "short tons, us ton, us tons, toneladas cortas"),
    "long ton": (1016.0469088, "kg", "long tons, imperial ton, imperial tons, uk tons"),
    "L": (1, "L", "lt, lts, ltr, litro, litros, litre, litres, liter, liters, litres3, litri, dm3"),
    "hL": (100, "L", "hectolitres, hectolitros"),
    "m3": (1000, "L", "m 3, kl, cbm, cu m, cubic m, cubic metre, cubic metres, cubic meter, "
           "cubic meters, metro cubico, metros cubicos, m cubicos, metres cubes, kubikmeter, "
           "metri cubi"),
    "yd3": (764.554857984, "L", "yd 3, yds3, cy, cuyd, cu yd, cu yds, cubic yd, cubic yds, cubic yard, "
            "cubic yards, yardas cubicas, jardas cubicas"),
    "ft3": (28.316846592, "L", "ft 3, cuft, cu ft, cubic ft, cubic feet, pies cubicos, pes cubicos"),
    "gal": (3.785411784, "L", "gals, gallon, gallons, galon, galones, galao, galoes, us gal, us gallons"),
    "imp gal": (4.54609, "L", "imp gallons, imperial gal, imperial gallon, imperial gallons, uk gal, "
                "uk gallons, gal uk, gallons uk, gal imp"),
    "%": (0.01, "%", "pct, percent, percentage, percentual, porcentagem, porcentaje, prozent, pourcentage"),
    "m": (1, "m", "metre, metres, meter, meters, metro, metros, metri"),
    "cm": (0.01, "m", ""),
    "km": (1000, "m", "kms, kilometre, kilometres, kilometer, kilometers, kilometros, quilometros"),
    "ft": (0.3048, "m", "foot, feet, pies, pes"),
    "yd": (0.9144, "m", "yds, yard, yards"),
    "mi": (1609.344, "m", "mile, miles, milhas, millas"),
    "km/h": (1 / 3.6, "m/s", "kmh, kph"),
    "mph": (0.44704, "m/s", "mi h"),
    "m/s": (1, "m/s", ""),
    "s": (1, "s", "sec, secs, seg, second, seconds, segundos, secondes, sekunden, secondi"),
    "min": (60, "s", "mins, minute, minutes, minuto, minutos, minuten, minuti"),
    "h": (3600, "s", "hr, hrs, hour, hours, hora, horas, heures, stunden, ore"),
}  # fmt: skip
_PERIODS = {
    1: "day d daily dia diario diaria diarios diarias jour journalier journaliere tag taglich tagliche "
    "giorno giornaliero giornaliera giornalieri",
    7: "week wk weekly semana sem semanal semanais semanales semaine hebdomadaire hebdo woche wochentlich "
    "wochentliche settimana settimanale settimanali",
    14: "fortnight fortnightly quinzena quinzenal quincena quincenal",
    365.25 / 12: "month mo monthly mes mensal mensais mensual mensuales mois mensuel mensuelle mensuels "
    "monat monatlich monatliche mese mensile mensili",
    365.25 / 4: "quarter quarterly trimestre trimestral quartal",
    365.25 / 2: "semestre semestral",
    365.25: "year yr yearly annual annually annum ano anio anual anuais anuales an annee annuel annuelle "
    "annuels annuelles jahr jahrlich jahrliche anno annuo annua annue annui annuale",
}
PERIODS = {word: float(days) for days, words in _PERIODS.items() for word in words.split()}
"""The days in the period that a word names, as in `kg/mês` or `weekly`."""
PER = frozenset({"/", "per", "por", "par", "pro", "al", "ao", "a", "je"})

MEASURES: dict[str, tuple[float, Unit]] = {
    symbol: (factor, "kg" if base == "kg" else "L")
    for symbol, (factor, base, _) in _TABLE.items()
    if base in ("kg", "L")
}
"""The units of amounts: how many kg or litres each is."""

_QUANTITY = re.compile(r"(\d{1,15}(?:[.,]\d{0,20})?|[.,]\d{1,20})\s*(\D.*)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:h.](\d\d)?(?::(\d\d))?)?\s*(?:h|hs|hrs?|horas|uhr)?\.?\s*(?:([ap])\.? ?m\.?)?"
)
_HOURS_AND_MINUTES = re.compile(r"(\d{1,3})\s*[h:]\s*([0-5]?\d)\s*(?:min|m)?")


class Rate(NamedTuple):
    value: float
    unit: Unit
    days: float | None
    """The period in which `value` builds up. None for a plain amount, which is that of one collection."""


def unit_words(text: str) -> list[str]:
    """The words of a text as the table spells them. `/` and `%` are words too."""
    plain = "".join(sign for sign in unicodedata.normalize("NFKD", text) if not unicodedata.combining(sign))
    return re.findall(r"[^\W_]+|[%/]", plain.casefold())


def unit_names(*bases: str) -> dict[str, str]:
    """The symbol for each name of the units that measure one of `kg`, `L`, `%`, `m`, `m/s` and `s`."""
    return {
        _spelling(name): symbol
        for symbol, (_, base, names) in _TABLE.items()
        for name in (symbol, *names.split(", "))
        if name and base in bases
    }


def factor_of(symbol: str) -> float:
    """How many of its base unit a unit is."""
    return _TABLE[symbol][0]


def amount_unit(text: str) -> str:
    """The key of `MEASURES` that the whole of a text names, such as `yd3` for `cubic yards`; else empty."""
    return _AMOUNT_NAMES.get(_spelling(text), "")


def _spelling(text: str) -> str:
    return " ".join(word for word in unit_words(text) if word != "/")


def _factors(*bases: str) -> dict[str, float]:
    return {name: factor_of(symbol) for name, symbol in unit_names(*bases).items()}


_AMOUNT_NAMES = unit_names("kg", "L")
_AMOUNTS, _LENGTHS, _SPEEDS, _DURATIONS = _factors("kg", "L"), _factors("m"), _factors("m/s"), _factors("s")


def parse_amount(text: str) -> tuple[float, Unit]:
    """`10t`, `500 lb`, `240L` or `2,5 m3`, in kg or litres. A bare number has no unit; a rate is refused."""
    value, unit, days = parse_rate(text)
    if days:
        raise InputError(
            tr("“{text}” is a rate, where a plain amount is needed.", text=text),
            tr("Write it like this: {example}.", example="10t, 500kg, 240L, 15m3"),
        )
    return value, unit


def parse_rate(text: str) -> Rate:
    """`30kg/dia`, `2 t per week`, or a plain amount."""
    match = _QUANTITY.fullmatch(text.strip())
    words = unit_words(match[2] or "") if match else []
    days = PERIODS.get(words[-1]) if len(words) > 1 else None
    if days:
        words = words[: -2 if words[-2] in PER else -1]
    value, name = _parse(text, {**_AMOUNTS, "": 1.0}, "10t, 500kg, 240L, 15m3", words if days else None)
    return Rate(value, MEASURES[_AMOUNT_NAMES[name]][1] if name else "", days)


def parse_share(text: str) -> float:
    """`5%` or `0.05`. A bare number from 1 up could mean either, and is refused."""
    value, suffix = _parse(text, {"%": 0.01, "": 1.0}, "5%")
    if not suffix and value >= 1:
        raise _unreadable(text, "5%")
    return value


def parse_length(text: str) -> float:
    """`3.5m`, `350cm` or `12 ft`, in metres."""
    return _parse(text, {**_LENGTHS, "": 1.0}, "3.5m")[0]


def parse_speed(text: str) -> float:
    """`5km/h` or `3 mph`, in metres a second."""
    return _parse(text, _SPEEDS, "5km/h")[0]


def parse_duration(text: str) -> int:
    """`8h`, `7h30`, `20min` or `45s`, in seconds."""
    if match := _HOURS_AND_MINUTES.fullmatch(text.strip().lower()):
        return int(match[1]) * 3600 + int(match[2]) * 60
    factors = {**_DURATIONS, "m": 60.0}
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


def parse_clock_span(text: str) -> tuple[int, int]:
    """`11:00-12:00`, in seconds from midnight. An end that is earlier than the start is on the next day."""
    parts = re.split("[-–—]", text)
    if len(parts) != 2:
        raise _unreadable(text, "11:00-12:00")
    start, end = map(parse_clock, parts)
    return start, end + DAY * (end < start)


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


def _parse(
    text: str, factors: Mapping[str, float], example: str, words: list[str] | None = None
) -> tuple[float, str]:
    """The value in its base unit, and the name of its unit. `words` stand in for all after the number."""
    if not (match := _QUANTITY.fullmatch(text.strip())):
        raise _unreadable(text, example)
    suffix = _spelling(match[2] or "") if words is None else " ".join(words)
    if suffix not in factors or (match[2] and not (suffix and re.match(r"%|[^\W_]", match[2]))):
        raise _unreadable(text, example)
    if _THOUSANDS.fullmatch(match[1]):
        cause = tr("In “{text}”, the mark could be a decimal or a thousands separator.", text=text)
        raise InputError(cause, tr("Leave out thousands separators, and give fewer or more decimals."))
    return float(match[1].replace(",", ".")) * factors[suffix], suffix


def _unreadable(text: str, example: str) -> InputError:
    cause = tr("“{text}” cannot be read.", text=text)
    return InputError(cause, tr("Write it like this: {example}.", example=example))
