"""Building blocks that turn values into JSON and check them on the way back."""

import datetime as dt
import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from engine.base.errors import InputError


class BadValueError(Exception):
    """A stored value is missing, of the wrong kind or out of range. `place` is the keys that lead to it."""

    def __init__(self, *place: str | int) -> None:
        super().__init__(*place)
        self.place = place


class Codec(NamedTuple):
    write: Callable[[Any], Any]
    read: Callable[[Any], Any]


def require(condition: object, *place: str | int) -> None:
    if not condition:
        raise BadValueError(*place)


def read_at(key: str | int, codec: Codec, stored: Any) -> Any:
    """Read a part of something larger, so that an error says which part."""
    try:
        return codec.read(stored)
    except BadValueError as error:
        raise BadValueError(key, *error.place) from None


def _read_text(stored: Any) -> str:
    require(isinstance(stored, str))
    return str(stored.encode(errors="replace").decode())  # JSON can spell half a character


def _read_date(stored: Any) -> dt.date:
    try:
        return dt.date.fromisoformat(_read_text(stored))
    except ValueError:
        raise BadValueError from None


TEXT = Codec(str, _read_text)
DATE = Codec(dt.date.isoformat, _read_date)


def one_of(*allowed: str | bool) -> Codec:
    def read(stored: Any) -> Any:
        require(isinstance(stored, str | bool) and stored in allowed)
        return stored

    return Codec(type(allowed[0]), read)


FLAG = one_of(False, True)


def number(least: float = 0, most: float = 1e30) -> Codec:
    def read(stored: Any) -> float:
        require(type(stored) in (int, float) and least <= stored <= most)
        return float(stored)

    return Codec(float, read)


def whole(least: int = 0, most: int = 2**63 - 1) -> Codec:
    def read(stored: Any) -> int:
        require(type(stored) is int and least <= stored <= most)
        return int(stored)

    return Codec(int, read)


def optional(codec: Codec) -> Codec:
    return Codec(
        lambda value: None if value is None else codec.write(value),
        lambda stored: None if stored is None else codec.read(stored),
    )


def tuple_of(codec: Codec, most: float = math.inf) -> Codec:
    def read(stored: Any) -> tuple[Any, ...]:
        require(isinstance(stored, list) and len(stored) <= most)
        return tuple(read_at(index, codec, item) for index, item in enumerate(stored))

    return Codec(lambda values: [codec.write(value) for value in values], read)


def pair_of(first: Codec, second: Codec) -> Codec:
    def read(stored: Any) -> tuple[Any, Any]:
        require(isinstance(stored, list) and len(stored) == 2)
        return read_at(0, first, stored[0]), read_at(1, second, stored[1])

    return Codec(lambda pair: [first.write(pair[0]), second.write(pair[1])], read)


def set_of(codec: Codec) -> Codec:
    items = tuple_of(codec)
    return Codec(lambda values: items.write(sorted(values)), lambda stored: frozenset(items.read(stored)))


def dict_of(keys: Codec, values: Codec) -> Codec:
    def read(stored: Any) -> dict[Any, Any]:
        require(isinstance(stored, dict))
        return {keys.read(key): read_at(key, values, item) for key, item in stored.items()}

    return Codec(lambda items: {keys.write(key): values.write(item) for key, item in items.items()}, read)


def record(kind: Callable[..., Any], fields: Mapping[str, Codec | tuple[str, Codec]]) -> Codec:
    """An object with fixed keys. Where a key is not the attribute's name, give `(attribute, codec)`."""
    table = {key: (key, field) if isinstance(field, Codec) else field for key, field in fields.items()}

    def write(value: Any) -> dict[str, Any]:
        return {key: codec.write(getattr(value, name)) for key, (name, codec) in table.items()}

    def read(stored: Any) -> Any:
        require(isinstance(stored, dict))
        for key in table:
            require(key in stored, key)
        try:
            return kind(**{name: read_at(key, codec, stored[key]) for key, (name, codec) in table.items()})
        except InputError:
            raise BadValueError from None

    return Codec(write, read)
