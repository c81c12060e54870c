"""Which blocks a sector's polygons hold, and which ones its lines run along."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.streets.blocks import Blocks, Samples, samples_along

_BORDER_METRES = 8
"""An outline drawn along a street is seldom drawn on its centre line."""
_LINE_METRES = 20
_OVERHANG_METRES = 2
_AS_NEAR_METRES = 3
_PARALLEL = np.cos(np.radians(40))


class Cover(NamedTuple):
    """The shape numbered `shape` covers `length` metres of `block`, from `gap` metres away."""

    shape: Ints
    block: Ints
    sample: Ints
    length: Floats
    gap: Floats


class Match(NamedTuple):
    sector_of: dict[int, int]
    """By block."""
    lengths: list[dict[int, float]]
    """For each shape: the metres that it covers of each of its chosen blocks."""
    contested: set[int]
    """The blocks that more than one sector would have taken."""


def match_shapes(blocks: Blocks, shapes: Any, sectors: Sequence[int], opened: Collection[int] = ()) -> Match:
    """Give each block to the sector that covers most of it, if that is over half. The lower number wins ties.

    `shapes` are Shapely polygons and lines in metres, and `sectors` numbers the sector of each. A polygon
    takes a street that is shut only if its way is among those `opened`.
    """
    import shapely

    is_area = shapely.get_dimensions(shapes) == 2
    near = np.unique(blocks.tree.query(shapes, "dwithin", _LINE_METRES)[1])
    samples = blocks.samples(blocks.having("may_stop", near))
    covers = _inside(blocks, samples, shapes, is_area, opened), _along(blocks, samples, shapes, ~is_area)
    cover = Cover._make(np.concatenate(parts) for parts in zip(*covers, strict=True))
    cover = Cover._make(part[np.argsort(cover.gap, kind="stable")] for part in cover)
    sector = np.asarray(sectors)[cover.shape]
    sector_of, contested = _winners(cover, sector, np.bincount(samples.owner))
    own: list[dict[int, float]] = [defaultdict(float) for _ in shapes]
    lost: list[dict[int, float]] = [defaultdict(float) for _ in shapes]
    once = _firsts(cover.sample, cover.shape)
    for shape, block, length in zip(
        *(p[once].tolist() for p in (cover.shape, cover.block, cover.length)), strict=True
    ):
        if block in sector_of:
            (own if sector_of[block] == sectors[shape] else lost)[shape][block] += length
    return Match(sector_of, [mine or others for mine, others in zip(own, lost, strict=True)], contested)


def stray_lengths(blocks: Blocks, lines: Any, chosen: Ints) -> Floats:
    """For each line: the metres that run along no chosen block, nor along a bridge or tunnel."""
    import shapely

    samples = samples_along(lines)
    spot, block = blocks.tree.query(shapely.points(samples.at), "dwithin", _LINE_METRES)
    near = np.unique(block)
    passed = np.setdiff1d(near, np.setdiff1d(blocks.having("may_stop", near), chosen))
    stray = np.ones(len(samples.owner), bool)
    stray[spot[np.isin(block, passed)]] = False
    return np.asarray(np.bincount(samples.owner, samples.length * stray, len(lines)), float)


def _firsts(first: Ints, second: Ints) -> Ints:
    """Where each pair of numbers first stands."""
    return np.unique(first * (second.max(initial=0) + 1) + second, return_index=True)[1]


def _winners(cover: Cover, sector: Ints, sample_counts: Ints) -> tuple[dict[int, int], set[int]]:
    gaps = defaultdict(list)
    once = _firsts(cover.sample, sector)
    for block, number, gap in zip(*(p[once].tolist() for p in (cover.block, sector, cover.gap)), strict=True):
        gaps[block, number].append(gap)
    covered = np.bincount(cover.block[_firsts(cover.sample, cover.block)], minlength=len(sample_counts))
    ranked = sorted((b, -len(found), round(sum(found) / len(found)), n) for (b, n), found in gaps.items())
    sector_of: dict[int, int] = {}
    contested = set()
    for block, count, gap, number in ranked:
        if block in sector_of:
            if -count == sample_counts[block] and not gap:
                contested.add(block)
        elif 2 * covered[block] > sample_counts[block]:
            sector_of[block] = number
    return sector_of, contested


def _cover(samples: Samples, shape: Ints, sample: Ints, gap: Floats) -> Cover:
    return Cover(shape, samples.owner[sample], sample, samples.length[sample], gap)


def _inside(blocks: Blocks, samples: Samples, shapes: Any, is_area: Bools, opened: Collection[int]) -> Cover:
    import shapely

    areas = np.flatnonzero(is_area)
    near = np.unique(samples.owner)
    let_in = [number for number in blocks.having("shut", near) if blocks.all[number].way in opened]
    homes = np.flatnonzero(np.isin(samples.owner, [*blocks.having("inhabited", near), *let_in]))
    spots = shapely.points(samples.at[homes])
    area, spot = shapely.STRtree(spots).query(shapely.buffer(shapes[areas], _BORDER_METRES), "intersects")
    shapely.prepare(shapes[areas])
    gap = np.where(shapely.contains(shapes[areas[area]], spots[spot]), 0.0, _BORDER_METRES)
    return _cover(samples, areas[area], homes[spot], gap)


def _along(blocks: Blocks, samples: Samples, shapes: Any, is_line: Bools) -> Cover:
    """A line takes the nearest road that runs its way, and the other carriageway of a divided one."""
    import shapely

    lines = np.flatnonzero(is_line)
    parts, line = shapely.get_parts(shapes[lines], return_index=True)
    vertices, part = shapely.get_coordinates(parts, return_index=True)
    first = np.flatnonzero((part[:-1] == part[1:]) & (vertices[:-1] != vertices[1:]).any(axis=1))
    segments = shapely.linestrings(np.stack([vertices[first], vertices[first + 1]], axis=1))
    sample, segment = shapely.STRtree(segments).query(shapely.points(samples.at), "dwithin", _LINE_METRES)
    start, end = vertices[first[segment]], vertices[first[segment] + 1]
    length = np.hypot(*(end - start).T)
    direction = (end - start) / length[:, None]
    along = ((samples.at[sample] - start) * direction).sum(axis=1)
    parallel = np.abs((samples.direction[sample] * direction).sum(axis=1)) > _PARALLEL
    kept = parallel & (along > -_OVERHANG_METRES) & (along < length + _OVERHANG_METRES)
    foot = (start + direction * np.clip(along, 0, length)[:, None])[kept]
    sample, segment = sample[kept], segment[kept]
    gap = np.hypot(*(samples.at[sample] - foot).T)
    far = np.flatnonzero(gap > _AS_NEAR_METRES)
    kept = np.ones(len(gap), bool)
    kept[far] = _is_nearest(blocks, samples, sample[far], foot[far], gap[far])
    return _cover(samples, lines[line[part[first[segment[kept]]]]], sample[kept], gap[kept])


def _is_nearest(blocks: Blocks, samples: Samples, sample: Ints, foot: Floats, gap: Floats) -> Bools:
    """Whether no other road that runs the same way lies nearer to the line, its own twin apart."""
    import shapely

    feet = shapely.points(foot)
    pair, rival = blocks.tree.query(feet, "dwithin", gap - _AS_NEAR_METRES)
    along = shapely.line_locate_point(blocks.lines[rival], feet[pair])
    before, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(blocks.lines[rival], np.maximum(along + s, 0)))
        for s in (-1, 1)
    )
    step = after - before
    alike = np.abs((step * samples.direction[sample[pair]]).sum(axis=1)) > _PARALLEL * np.hypot(*step.T)
    nearest = np.ones(len(sample), bool)
    for index, number in zip(pair[alike].tolist(), rival[alike].tolist(), strict=True):
        mine, other = blocks.all[samples.owner[sample[index]]], blocks.all[number]
        twins = mine.one_way and other.one_way and mine.name == other.name
        if other.may_stop and not twins and (other.inhabited or not mine.inhabited):
            nearest[index] = False
    return nearest
