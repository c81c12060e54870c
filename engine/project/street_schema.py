"""The keys of the project file for door-to-door collection."""

from typing import Any

from engine.base import limits
from engine.domain.street import DoorToDoor, Line, Residents, Sector, Street
from engine.project.codec import (
    FLAG,
    TEXT,
    Codec,
    number,
    one_of,
    optional,
    pair_of,
    record,
    require,
    set_of,
    tuple_of,
    whole,
)

LINE = tuple_of(pair_of(number(-180, 180), number(-90, 90)))


def _line_where(lengths: tuple[int, ...], or_more: int) -> Codec:
    def read(stored: Any) -> Line:
        line: Line = LINE.read(stored)
        require(len(line) in lengths or len(line) >= or_more)
        return line

    return Codec(LINE.write, read)


def _residents(count: float, area: tuple[Line, ...]) -> Residents:
    require(area and (len(area) == 1 or min(map(len, area)) > 1), "area")
    return Residents(count, area)


STREET = record(
    Street,
    {
        "length": number(),
        "geometry": _line_where((0,), or_more=2),
        "sector": TEXT,
        "one_way": FLAG,
        "walked": FLAG,
        "ends": optional(pair_of(TEXT, TEXT)),
        "one_kerb": FLAG,
        "own_amount": FLAG,
    },
)

_SECTOR = record(
    Sector, {"name": TEXT, "days": set_of(whole(0, 6)), "outline": tuple_of(_line_where((), or_more=4))}
)
_RESIDENTS = record(_residents, {"count": number(), "area": tuple_of(_line_where((1,), or_more=4))})

DOOR_TO_DOOR = record(
    DoorToDoor,
    {
        "keep_sectors": FLAG,
        "sectors": tuple_of(_SECTOR, limits.SECTORS),
        "per_km": optional(number()),
        "per_person": optional(number()),
        "people": tuple_of(_RESIDENTS, limits.CENSUS_ROWS),
        "spread": number(0, 10),
        "sides": one_of("both", "each"),
        "walk": number(),
        "roads_digest": TEXT,
    },
)


def door_to_door_from_version_1() -> Any:
    return DOOR_TO_DOOR.write(DoorToDoor())
