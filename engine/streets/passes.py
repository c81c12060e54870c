"""From chosen blocks to the points that stand for them: one for each pass of the truck, or walk."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from engine.domain.point import Point
from engine.domain.street import DoorToDoor, Line, Street
from engine.streets.blocks import Blocks

_WALKING_SPEED = 4 / 3.6
_KERBS = "ab"


def block_id(point: Point) -> str:
    return point.id[:-1] if point.street and point.street.one_kerb else point.id


def by_block(points: Iterable[Point]) -> dict[str, list[Point]]:
    """The streets among the points, with the two kerbs of a block together."""
    blocks = defaultdict(list)
    for point in points:
        if point.street and point.street.geometry:
            blocks[block_id(point)].append(point)
    return dict(blocks)


def street_of(point: Point) -> Street:
    assert point.street is not None
    return point.street


def scaled(point: Point, factor: float) -> Point:
    return replace(
        point,
        mean=None if point.mean is None else point.mean * factor,
        sd=None if point.sd is None else point.sd * factor,
        common_sd=point.common_sd * factor,
        records=tuple(record * factor for record in point.records),
    )


def passes_of(blocks: Blocks, number: int, like: Point, choices: DoorToDoor) -> list[Point]:
    """`like` has the whole block's amount, and its sector, days and other rules."""
    block, geometry = blocks.all[number], blocks.geometry(number)
    lon, lat = (blocks.lines[number].interpolate(0.5, normalized=True).coords[0] / blocks.scale).tolist()
    walked = block.dead_end and block.length <= choices.walk
    two_passes = not (walked or block.one_way) and (block.wide or choices.sides == "each")
    old = street_of(like)
    street = replace(
        old, length=block.length, one_way=block.one_way or two_passes, walked=walked, one_kerb=two_passes
    )
    service = round(2 * block.length / _WALKING_SPEED) if walked else None if old.walked else like.service
    point = replace(
        scaled(like, 0.5 if two_passes else 1), name=block.name, lat=lat, lon=lon, service=service
    )
    kerbs: Iterable[tuple[str, Line]] = (
        zip(_KERBS, (geometry, geometry[::-1]), strict=True) if two_passes else [("", geometry)]
    )
    return [replace(point, id=block.id + kerb, street=replace(street, geometry=line)) for kerb, line in kerbs]
