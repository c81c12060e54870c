"""One coordinate or a pair of them, in any of the ways that they are written in a cell."""

import re
import struct
from typing import NamedTuple

from engine.tables.numbers import plain_signs, written
from engine.tables.words import is_blank

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"([NSEWOL])? ?([-+])? ?({_NUMBER})(?:(?: ?[°:D] ?| )(?:({_NUMBER})(?:(?: ?[':M] ?| )({_NUMBER})?)?)?)?"
    r' ?"? ?([NSEWOL])?',
    re.A,
)
_ANGLE_SIGNS = str.maketrans(
    {**dict.fromkeys("º˚", "°"), **dict.fromkeys("′’‘´`", "'"), **dict.fromkeys("″”“", '"')}
)
_SIDES = {"NORTE": "N", "NORTH": "N", "SUL": "S", "SUR": "S", "SOUTH": "S", "OESTE": "W", "WEST": "W"}
_SIDES |= {"LESTE": "E", "ESTE": "E", "EAST": "E"}
_WKT = re.compile(r"(?:SRID=(\d{1,6});)? ?(?:MULTI)?(?:POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)", re.I)
_WKB = re.compile(r"0101000000([0-9A-F]{32})|0101000020([0-9A-F]{8})([0-9A-F]{32})", re.I)
_LINK = re.compile(r"(?:!3d|[@=/:])(-?\d{1,3}\.\d+)(?:!4d|,|%2C)[+ ]?(-?\d{1,3}\.\d+)")
_LABEL = re.compile(r"\b(lat|lon|lng|x|y)[a-z]*['\"]? ?[:=] ?['\"]?(-?[\d.,]*\d)", re.I)


class Coordinate(NamedTuple):
    value: float
    axis: str = ""
    """`y` or `x`, when a letter such as S or W settles it."""


class Pair(NamedTuple):
    """Latitude and longitude, or northing and easting."""

    y: float
    x: float
    crs: str = ""
    is_shape: bool = False
    """This is the middle of a line, an area or several points."""


def has_no_position(cell: str) -> bool:
    return is_blank(cell) or cell.lower() == "nan" or cell.upper().endswith(" EMPTY")


def coordinate_in(cell: str, decimal: str = "") -> Coordinate | None:
    """Decimal degrees, degrees with minutes and seconds, or projected metres."""
    number = written(cell)
    if number and number.suffix in ("", "m"):
        return Coordinate(number.given(decimal or number.mark))
    if len(cell) > 60:
        return None
    text = plain_signs(cell.translate(_ANGLE_SIGNS)).upper().replace("''", '"')
    match = _ANGLE.fullmatch(re.sub("[A-Z]{3,}", lambda word: _SIDES.get(word[0], "?"), text))
    if not match or (match[1] and match[6]):
        return None
    parts = [float(part.replace(",", ".")) for part in match.group(3, 4, 5) if part]
    if any(part > 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        return None
    value = sum(part / 60**place for place, part in enumerate(parts))
    side = match[1] or match[6] or ""
    axis = "y" if side in ("N", "S") else "x" if side else ""
    return Coordinate(-value if match[2] == "-" or side in ("S", "W", "O") else value, axis)


def pair_from(first: Coordinate, second: Coordinate) -> Pair:
    """The first is the latitude, unless their letters say otherwise."""
    if first.axis == "x" or second.axis == "y":
        first, second = second, first
    return Pair(first.value, second.value)


def pair_in(cell: str, *, x_first: bool = False) -> Pair | None:
    """WKT, hexadecimal WKB, a map link, or two coordinates side by side."""
    if match := _WKT.match(cell):
        return _middle(plain_signs(cell[match.end() :]), f"EPSG:{match[1]}" if match[1] else "")
    if match := _WKB.fullmatch(cell):
        x, y = struct.unpack("<dd", bytes.fromhex(match[1] or match[3]))
        code = int.from_bytes(bytes.fromhex(match[2] or ""), "little")
        return Pair(y, x, f"EPSG:{code}" if code else "") if abs(x) + abs(y) < 1e15 else None
    if cell.startswith(("http", "geo:")):
        links = _LINK.findall(cell)
        return Pair(*map(float, links[-1])) if links else None  # type: ignore[arg-type]
    if len(cell) > 200:
        return None
    if len(labelled := _LABEL.findall(cell)) == 2:
        cell, x_first = f"{labelled[0][1]};{labelled[1][1]}", labelled[0][0].lower() not in ("lat", "y")
    halves = _halves(cell.strip("()[] "))
    return halves and pair_from(*(halves[::-1] if x_first else halves))


def _halves(text: str) -> tuple[Coordinate, Coordinate] | None:
    """Split at the strongest kind of separator that gives two coordinates in just one way."""
    for separator in (" ?[;|/] ?", " ?, ", " ", ",", "(?<=[NS])"):
        splits = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(separator, text)]
        read = [(coordinate_in(left.strip()), coordinate_in(right.strip())) for left, right in splits]
        found = [(a, b) for a, b in read if a and b and bool(a.axis) == bool(b.axis)]
        # Two whole numbers are more likely one number with a decimal comma, or a code.
        if len(found) == 1 and (found[0][0].value % 1 or found[0][1].value % 1 or separator != ","):
            return found[0]
    return None


def _middle(shape: str, crs: str) -> Pair | None:
    vertices = [words[:2] for part in re.split(r"[(),]", shape) if len(words := part.split()) >= 2]
    try:
        xs, ys = zip(*{(float(x), float(y)) for x, y in vertices}, strict=True)
    except ValueError:
        return None
    if not all(abs(value) < 1e15 for value in xs + ys):
        return None
    return Pair((min(ys) + max(ys)) / 2, (min(xs) + max(xs)) / 2, crs, is_shape=len(xs) > 1)
