"""What a way's, a barrier's or a restriction's tags mean for a truck."""

import math
import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from engine.domain.road_data import Tags
from engine.roads.truck.conditions import PURPOSES, Visit, values_in_force
from engine.roads.truck.tag_values import size_limit, speed_limit, weight_limit


class Access(IntEnum):
    CLOSED = 0
    LOCAL = 1
    """For the road's own stops, but no short cut."""
    OPEN = 2


class Passage(NamedTuple):
    """A way in one direction."""

    access: Access
    km_per_hour: float
    may_stop: bool


ROAD_SPEEDS = {
    "motorway": 90, "motorway_link": 50, "trunk": 70, "trunk_link": 45, "primary": 55, "primary_link": 40,
    "secondary": 50, "secondary_link": 35, "tertiary": 40, "tertiary_link": 30, "unclassified": 35,
    "residential": 30, "road": 30, "service": 15, "living_street": 10,
}  # fmt: skip
"""The classes of road that trucks drive, with their speeds in km/h where no limit is tagged."""

SPEEDS_BY_LEAVE = {"track": 15, "pedestrian": 7, "busway": 30}
"""Classes that a truck may use only where a tag for vehicles lets it."""

WANTED_WAYS = {
    "highway": (*ROAD_SPEEDS, *SPEEDS_BY_LEAVE),
    "waterway": ("river", "canal"),
    "natural": ("water", "coastline"),
    "route": ("ferry",),
}
"""The ways to read or download: roads, and what shows that water lies between two of them."""

VEHICLE_KEYS = ("hgv", "motor_vehicle", "vehicle")
"""From the most specific to the least; `access` comes after them."""

_LIMITS = {
    "maxweight": "weight", "maxweightrating": "weight", "maxaxleload": "axleload", "maxlength": "length",
    "maxheight": "height", "maxheight:physical": "height", "maxwidth": "width", "maxwidth:physical": "width",
    "width": "width",
}  # fmt: skip
"""Each key, and the measure of the truck that it limits."""

BARRIER_KEYS = ("barrier", *(key for key in _LIMITS if key != "width"))

_KEPT_KEYS = {
    *VEHICLE_KEYS, *_LIMITS, "access", "motorcar", "highway", "service", "junction", "oneway", "tunnel",
    "barrier", "locked", "maxspeed", "restriction",
}  # fmt: skip
_KEPT_PLAIN_KEYS = {
    "name", "ref", "area", "type", "except", "bridge", "layer", "lanes", "motorroad", "impassable", "status",
    "smoothness",
}  # fmt: skip
_LONGEST_VALUE = 255  # OpenStreetMap's own limit

_ACCESS = {
    **dict.fromkeys(("yes", "permissive", "designated", "official", "public"), Access.OPEN),
    **dict.fromkeys(("destination", "delivery", "private", "customers", "permit"), Access.LOCAL),
    **dict.fromkeys(("residents", "discouraged", "local"), Access.LOCAL),
    **dict.fromkeys(("no", "agricultural", "forestry", "emergency", "military", "psv", "bus"), Access.CLOSED),
}
_PASSABLE_BARRIERS = {
    "", "no", "gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "hampshire_gate", "entrance",
    "toll_booth", "border_control", "checkpoint", "cattle_grid", "sally_port", "arch", "height_restrictor",
    "kerb", "bump_gate", "spikes",
}  # fmt: skip
_MOTORWAYS = ("motorway", "motorway_link")
_SERVICES = {
    "emergency_access": Access.CLOSED,
    **dict.fromkeys(("driveway", "parking_aisle", "parking", "drive-through", "drive_through"), Access.LOCAL),
}
_IMPASSABLE = {
    ("impassable", "yes"), ("status", "impassable"), ("smoothness", "impassable"),
    ("smoothness", "very_horrible"),
}  # fmt: skip


def kept_tags(tags: Tags) -> Tags:
    """The tags that bear on trucks and directions."""
    return {
        key: value[:_LONGEST_VALUE]
        for key, value in sorted(tags.items())
        if key in _KEPT_PLAIN_KEYS or key.partition(":")[0] in _KEPT_KEYS
    }


def is_road(tags: Tags) -> bool:
    """Whether some truck could drive this way, if need be by the planner's leave."""
    return tags.get("highway") in WANTED_WAYS["highway"] and tags.get("area") != "yes"


def is_conditional(tags: Tags) -> bool:
    return any(key.endswith(":conditional") for key in tags)


def is_on_ground(tags: Tags) -> bool:
    """Whether the way runs past the doors beside it, and not over or under them."""
    is_raised = tags.get("bridge", "no") != "no" or re.fullmatch(r"\+?[1-9]", tags.get("layer", ""))
    return not is_raised and tags.get("tunnel", "no") in ("no", "building_passage")


def is_restriction(tags: Tags) -> bool:
    return tags.get("type", "").partition(":")[0] == "restriction"


def passage(tags: Tags, visit: Visit, *, forward: bool, opened: bool = False) -> Passage:
    """What holds along a way, or against the order of its nodes. The planner may have `opened` it."""
    kind, side = tags.get("highway", ""), ":forward" if forward else ":backward"
    service = _SERVICES.get(tags.get("service", ""), Access.OPEN)
    if not is_road(tags) or not _runs(tags, visit, forward):
        access = Access.CLOSED
    elif opened:
        access = _access(tags, visit, side, (), Access.OPEN)
    elif not _IMPASSABLE.isdisjoint(tags.items()):
        access = Access.CLOSED
    elif kind in SPEEDS_BY_LEAVE:
        access = _access(tags, visit, side, VEHICLE_KEYS, Access.CLOSED)
    else:
        access = _access(tags, visit, side, (*VEHICLE_KEYS, "access"), service)
        access = min(access, service or Access.OPEN)  # a car park is no short cut, though all may enter
    return Passage(access, _speed(tags, kind, side), kind not in _MOTORWAYS and is_on_ground(tags))


def barrier_access(tags: Tags, visit: Visit, *, opened: bool = False) -> Access:
    """Gates open and bollards do not, unless their tags say otherwise."""
    if opened:
        return _access(tags, visit, "", (), Access.OPEN)
    if tags.get("barrier", "") not in _PASSABLE_BARRIERS:
        # `access=yes` or `private` on a bollard is seldom meant for anything as wide as a truck.
        return _access(tags, visit, "", VEHICLE_KEYS, Access.CLOSED)
    usual = Access.LOCAL if tags.get("locked") == "yes" else Access.OPEN
    return _access(tags, visit, "", (*VEHICLE_KEYS, "access"), usual)


def turn_rule(tags: Tags, visit: Visit) -> str:
    """A restriction's value for trucks, such as `no_left_turn`. Empty where it spares them."""
    spared = {part.strip() for part in re.split("[;,]", tags.get("except", ""))}
    keys = [*(f"restriction:{vehicle}" for vehicle in VEHICLE_KEYS), "restriction"]
    if spared & set(VEHICLE_KEYS) or tags.get("type", "restriction") not in keys:
        return ""
    rules = values_in_force(tags, keys, visit, str, "")
    return next((rule for rule in rules if rule.startswith(("no_", "only_")) and "_on_red" not in rule), "")


def access_of(value: str) -> Access | None:
    """`agricultural;delivery` names two groups that may pass, so the most lenient counts."""
    parts = (_ACCESS.get(part.strip()) for part in value.lower().split(";"))
    return max((part for part in parts if part is not None), default=None)


def _access(tags: Tags, visit: Visit, side: str, vehicles: Iterable[str], usual: Access) -> Access:
    """The strictest that holds during the visit, by the access tags for `vehicles` and by the limits."""
    if tags.get("motorcar") == "no":  # closed to cars is closed to trucks
        vehicles = ["hgv", "motorcar"] if vehicles else []
    keys = [key for vehicle in vehicles for key in (vehicle + side, vehicle)]

    def strictest(visit: Visit) -> Access:
        if not _fits(tags, visit, side):
            return Access.CLOSED
        return min(values_in_force(tags, keys, visit, access_of, usual))

    return strictest(visit) or min(strictest(visit._replace(is_local=True)), Access.LOCAL)


def _fits(tags: Tags, visit: Visit, side: str) -> bool:
    """A limit for trucks, or for those that stop here, replaces the one for all."""
    stems = {key.partition(":")[0] for key in tags}
    suffixes = [f":{purpose}" for purpose in PURPOSES if visit.is_local] + [":hgv" + side, ":hgv", side, ""]
    for key, measure in _LIMITS.items():
        if key.partition(":")[0] in stems:
            read = _read_weight if measure in ("weight", "axleload") else _read_size
            limits = values_in_force(tags, [key + suffix for suffix in suffixes], visit, read, math.inf)
            if visit.measure(measure) > min(limits) + 1e-6:
                return False
    return True


def _read_weight(text: str) -> float | None:
    return limit if (limit := weight_limit(text)) < math.inf or text in ("none", "no") else None


def _read_size(text: str) -> float | None:
    return limit if (limit := size_limit(text)) < math.inf or text in ("none", "no") else None


def _runs(tags: Tags, visit: Visit, forward: bool) -> bool:
    def allows(value: str) -> bool:
        if value in ("no", "false", "0", "alternating"):
            return True
        if value in ("-1", "reverse"):
            return not forward
        if value == "reversible":  # the direction changes with the hour
            return False
        implied = tags.get("highway") in _MOTORWAYS or tags.get("junction") in ("roundabout", "circular")
        return forward or not (implied or value in ("yes", "true", "1"))

    keys = [*(f"oneway:{vehicle}" for vehicle in VEHICLE_KEYS), "oneway"]
    return all(map(allows, values_in_force(tags, keys, visit, str.lower, "")))


def _speed(tags: Tags, kind: str, side: str) -> float:
    usual = ROAD_SPEEDS.get(kind) or SPEEDS_BY_LEAVE.get(kind, 10)
    keys = [f"maxspeed{suffix}" for suffix in ("", side, ":hgv", ":hgv" + side)]
    return speed_limit(";".join(tags[key] for key in keys if key in tags)) or usual
