"""The keys of the project file for door-to-door collection."""

from typing import Any

from engine.domain.street import DoorToDoor, Street
from engine.project.codec import FLAG, TEXT, number, optional, pair_of, record, tuple_of

LINE = tuple_of(pair_of(number(-180, 180), number(-90, 90)))

STREET = record(
    Street,
    {
        "length": number(),
        "geometry": LINE,
        "sector": TEXT,
        "one_way": FLAG,
        "walked": FLAG,
        "ends": optional(pair_of(TEXT, TEXT)),
    },
)

DOOR_TO_DOOR = record(DoorToDoor, {"keep_sectors": FLAG})


def door_to_door_from_version_1() -> Any:
    return {"keep_sectors": False}
