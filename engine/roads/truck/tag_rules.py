"""What a way's, a barrier's or a restriction's tags mean for a truck."""

import re
from enum import IntEnum
from typing import NamedTuple

from engine.domain.distance_sources import RoadRules
from engine.domain.road_data import Tags
from engine.roads.truck.tag_values import height_limit, speed_limit, weight_limit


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

VEHICLE_KEYS = ("hgv", "motor_vehicle", "vehicle")
"""From the most specific to the least; `access` comes after them."""

BARRIER_KEYS = ("barrier", "maxheight", "maxheight:physical", "maxweight")

_KEPT_KEYS = {
    *VEHICLE_KEYS, "access", "motorcar", "highway", "service", "junction", "oneway", "tunnel", "barrier",
    "locked", "maxweight", "maxweightrating", "maxheight", "maxspeed", "restriction", "bridge", "layer",
    "lanes", "width", "motorroad", "maxwidth", "maxlength", "maxaxleload", "impassable", "status",
    "smoothness",
}  # fmt: skip
_KEPT_PLAIN_KEYS = {"name", "ref", "area", "type", "except"}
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
_WEIGHT_KEYS = ("maxweight", "maxweightrating")
_BAN_ABOVE = re.compile(r"(?:^|;)\s*(\w+)\s*@[\s(]*weight(?:rating)?\s*>=?([^;)]*)")
_LOCAL_EXEMPTION = re.compile(r"none\s*@[\s(]*(?:destination|delivery)")


def kept_tags(tags: Tags) -> Tags:
    """The tags that bear on trucks and directions."""
    return {
        key: value[:_LONGEST_VALUE]
        for key, value in sorted(tags.items())
        if key in _KEPT_PLAIN_KEYS or key.partition(":")[0] in _KEPT_KEYS
    }


def is_road(tags: Tags) -> bool:
    """Whether some truck could drive this way."""
    kind = tags.get("highway")
    if tags.get("area") == "yes":
        return False
    return kind in ROAD_SPEEDS or (kind in SPEEDS_BY_LEAVE and bool(_tagged_access(tags, VEHICLE_KEYS, "")))


def is_on_ground(tags: Tags) -> bool:
    """Whether the way runs past the doors beside it, and not over or under them."""
    is_raised = tags.get("bridge", "no") != "no" or re.fullmatch(r"\+?[1-9]", tags.get("layer", ""))
    return not is_raised and tags.get("tunnel", "no") in ("no", "building_passage")


def is_restriction(tags: Tags) -> bool:
    return tags.get("type", "").partition(":")[0] == "restriction"


def passage(tags: Tags, rules: RoadRules, *, forward: bool) -> Passage:
    """What holds along a way, or against the order of its nodes."""
    kind, side = tags.get("highway", ""), ":forward" if forward else ":backward"
    usual = Access.CLOSED if tags.get("service") == "emergency_access" else Access.OPEN
    access = _access(tags, rules, side, usual) if is_road(tags) and _runs(tags, forward) else Access.CLOSED
    may_stop = kind not in _MOTORWAYS and tags.get("tunnel", "no") in ("no", "building_passage")
    return Passage(access, _speed(tags, kind, side), may_stop)


def barrier_access(tags: Tags, rules: RoadRules) -> Access:
    """Gates open and bollards do not, unless their tags say otherwise."""
    if tags.get("barrier", "") not in _PASSABLE_BARRIERS:
        # `access=yes` or `private` on a bollard is seldom meant for anything as wide as a truck.
        return _access(
            {key: value for key, value in tags.items() if key != "access"}, rules, "", Access.CLOSED
        )
    return _access(tags, rules, "", Access.LOCAL if tags.get("locked") == "yes" else Access.OPEN)


def turn_rule(tags: Tags) -> str:
    """A restriction's value for trucks, such as `no_left_turn`. Empty where it spares them."""
    spared = {part.strip() for part in re.split("[;,]", tags.get("except", ""))}
    keys = [*(f"restriction:{vehicle}" for vehicle in VEHICLE_KEYS), "restriction"]
    if spared & set(VEHICLE_KEYS) or tags.get("type", "restriction") not in keys:
        return ""
    rule = next((tags[key] for key in keys if key in tags), "")
    return rule if rule.startswith(("no_", "only_")) else ""


def access_of(value: str) -> Access | None:
    """`agricultural;delivery` names two groups that may pass, so the most lenient counts."""
    parts = (_ACCESS.get(part.strip()) for part in value.lower().split(";"))
    return max((part for part in parts if part is not None), default=None)


def _tagged_access(tags: Tags, keys: tuple[str, ...], side: str) -> Access | None:
    found = (access_of(tags[key]) for plain in keys for key in (plain + side, plain) if key in tags)
    return next((access for access in found if access is not None), None)


def _access(tags: Tags, rules: RoadRules, side: str, usual: Access) -> Access:
    tagged = _tagged_access(tags, (*VEHICLE_KEYS, "access"), side)
    if tags.get("motorcar") == "no" and "hgv" not in tags:  # closed to cars is closed to trucks
        tagged = Access.CLOSED
    if rules.truck_height > height_limit(_values(tags, ("maxheight", "maxheight:physical"), side)) + 1e-9:
        return Access.CLOSED
    return min(usual if tagged is None else tagged, _access_by_weight(tags, rules.truck_weight, side))


def _access_by_weight(tags: Tags, weight: float, side: str) -> Access:
    access = Access.OPEN
    for key in _WEIGHT_KEYS:
        if weight > weight_limit(_values(tags, (key,), side)) + 1e-6:
            exempt = _LOCAL_EXEMPTION.search(_values(tags, (key,), ":conditional"))
            access = min(access, Access.LOCAL if exempt else Access.CLOSED)
    for key in (*VEHICLE_KEYS, "access"):
        for value, limit in _BAN_ABOVE.findall(tags.get(f"{key}:conditional", "")):
            if weight > weight_limit(limit):
                access = min(access, _ACCESS.get(value, access))
    return access


def _values(tags: Tags, keys: tuple[str, ...], side: str) -> str:
    """Every value that these keys give for trucks in one direction, as one list."""
    suffixes = ("", side, ":hgv", ":hgv" + side)
    return ";".join(tags[key + suffix] for key in keys for suffix in suffixes if key + suffix in tags)


def _runs(tags: Tags, forward: bool) -> bool:
    keys = [*(f"oneway:{vehicle}" for vehicle in VEHICLE_KEYS), "oneway"]
    value = next((tags[key].lower() for key in keys if key in tags), "")
    if value in ("no", "false", "0", "alternating"):
        return True
    if value in ("-1", "reverse"):
        return not forward
    if value == "reversible":  # the direction changes with the hour
        return False
    implied = tags.get("highway") in _MOTORWAYS or tags.get("junction") in ("roundabout", "circular")
    return forward or not (implied or value in ("yes", "true", "1"))


def _speed(tags: Tags, kind: str, side: str) -> float:
    usual = ROAD_SPEEDS.get(kind) or SPEEDS_BY_LEAVE.get(kind, 10)
    return speed_limit(_values(tags, ("maxspeed",), side)) or usual
