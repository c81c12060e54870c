"""What a way's tags say about collecting from its kerbs."""

import re

from engine.domain.road_data import Tags

_MAIN = {"trunk", "primary"}
_INHABITED = {
    *_MAIN,
    "secondary",
    "tertiary",
    "unclassified",
    "residential",
    "living_street",
    "road",
    "pedestrian",
}
_NOT_HOMES = {"bridge": ("no",), "tunnel": ("no", "building_passage"), "motorroad": ("no",)}
_WIDE_LANES = 4
_WIDE_METRES = 14


def is_minor(tags: Tags) -> bool:
    """A driveway, a car park's aisle or the like. Where it meets a street, a crew sees no junction."""
    return tags.get("highway") in ("service", "track", "busway") and tags.get("service") != "alley"


def is_inhabited(tags: Tags) -> bool:
    """Whether people live along it."""
    return (
        (tags.get("highway") in _INHABITED or tags.get("service") == "alley")
        and all(tags.get(key, "no") in allowed for key, allowed in _NOT_HOMES.items())
        and tags.get("junction") not in ("roundabout", "circular")
    )


def is_private(tags: Tags) -> bool:
    return tags.get("access") in ("private", "customers")


def is_wide(tags: Tags) -> bool:
    """Too wide for a crew to cross with bags. A main road counts as wide unless its tags say otherwise."""
    lanes, width = _number(tags.get("lanes", "")), _number(tags.get("width", ""))
    if lanes or width:
        return lanes >= _WIDE_LANES or width >= _WIDE_METRES
    return tags.get("highway") in _MAIN


def _number(text: str) -> float:
    match = re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]+)?) ?m?", text)
    return float(match[1].replace(",", ".")) if match else 0.0
