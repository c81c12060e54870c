"""How much each street holds: by its length, or by the people who live along it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Bools, Floats, Ints
from engine.domain.point import Point
from engine.domain.street import DoorToDoor
from engine.streets.areas import polygon_of
from engine.streets.blocks import Blocks, Samples
from engine.streets.passes import block_id, by_block, street_of

_REACH_METRES = 1_000
"""People who live farther than this from a street put nothing out on it."""
_BESIDE_METRES = 250
"""Without an outline, a census point belongs to a sector only if one of its streets is this near."""


def with_amount(point: Point, mean: float | None, spread: float) -> Point:
    """All of the spread is common, so that a sector's total has the same share of it as each street."""
    sd = None if mean is None else mean * spread
    return replace(point, mean=mean, sd=sd, common_sd=sd or 0.0, distribution="normal", records=())


def street_means(points: Sequence[Point], choices: DoorToDoor, blocks: Blocks) -> dict[str, float]:
    """By id. A street is missing where neither way of giving amounts reaches it."""
    streets = [point for kerbs in by_block(points).values() for point in kerbs]
    if choices.per_km is not None:
        return {point.id: choices.per_km * street_of(point).road_length / 1000 for point in streets}
    if choices.per_person is None or not choices.people or not streets:
        return {}
    numbers = [blocks.number_of[block_id(point)] for point in streets]
    sectors = {number: street_of(point).sector for number, point in zip(numbers, streets, strict=True)}
    people = _people_on(blocks, sectors, choices)
    peopled = {sector for number, sector in sectors.items() if people[number]}
    return {
        point.id: choices.per_person * people[number] / (2 if street_of(point).one_kerb else 1)
        for number, point in zip(numbers, streets, strict=True)
        if sectors[number] in peopled
    }


def _people_on(blocks: Blocks, sectors: dict[int, str], choices: DoorToDoor) -> list[float]:
    """By block. People who live on streets that are not chosen are not counted."""
    import shapely

    chosen = np.array(list(sectors))
    around = np.unique(blocks.tree.query(_neighbourhoods(blocks, chosen), "intersects")[1])
    areas = [row for row in choices.people if len(row.area[0]) > 1]
    polygons = np.array([polygon_of(row.area, blocks.scale) for row in areas], object)
    touched = polygons[np.unique(shapely.STRtree(polygons).query(blocks.lines[chosen])[1])]
    around = np.union1d(around, blocks.tree.query(touched)[1])
    samples = blocks.samples(np.union1d(chosen, blocks.having("inhabited", around)))
    area, sample = shapely.STRtree(shapely.points(samples.at)).query(polygons, "intersects")
    lengths = np.bincount(area, samples.length[sample], len(areas))
    counts = np.array([row.count for row in areas])
    people = np.zeros(len(samples.owner))
    np.add.at(people, sample, counts[area] * samples.length[sample] / lengths[area])
    # An area that holds no street, such as one block of houses, is served from the streets around it.
    bare = [number for number in np.flatnonzero(lengths == 0) if not polygons[number].is_empty]
    spots = [(*row.area[0][0] * blocks.scale, row.count) for row in choices.people if len(row.area[0]) == 1]
    spots += [(*polygons[number].representative_point().coords[0], counts[number]) for number in bare]
    if spots:
        table = np.array(spots)
        table = table[_are_served(table[:, :2], samples, sectors, choices, blocks.scale)]
        is_chosen = np.isin(samples.owner, chosen)
        people[is_chosen] += _spread(table, Samples._make(part[is_chosen] for part in samples))
    return list(np.bincount(samples.owner, people, len(blocks.all)).tolist())


def _neighbourhoods(blocks: Blocks, chosen: Ints) -> Floats:
    import shapely

    reach = np.array([-1, -1, 1, 1]) * _BESIDE_METRES
    return np.array([shapely.box(*(shapely.total_bounds(blocks.lines[chosen]) + reach))])


def _are_served(
    at: Floats, samples: Samples, sectors: dict[int, str], choices: DoorToDoor, scale: Floats
) -> Bools:
    """Census points inside a sector's outline or, where it has none, nearest to one of its streets."""
    import shapely
    from scipy.spatial import KDTree

    outlined = {
        sector.name: polygon_of(sector.outline, scale) for sector in choices.sectors if sector.outline
    }
    gaps, nearest = KDTree(samples.at).query(at)
    others = [number for number, sector in sectors.items() if sector not in outlined]
    served: Bools = np.isin(samples.owner[nearest], others) & (gaps <= _BESIDE_METRES)
    outlines = np.array(list(outlined.values()), object)
    served[shapely.STRtree(shapely.points(at)).query(outlines, "intersects")[1]] = True
    return served


def _spread(table: Floats, samples: Samples) -> Floats:
    """Each row of (x, y, people) goes, by length, to the samples nearest to it, or else to one."""
    from scipy.spatial import KDTree

    people = np.zeros(len(samples.owner))
    if not len(table):
        return people
    gaps, row = KDTree(table[:, :2]).query(samples.at)
    weights = samples.length * (gaps <= _REACH_METRES)
    lengths = np.bincount(row, weights, len(table))
    people += table[row, 2] * weights / np.maximum(lengths[row], 1e-9)
    left = table[lengths == 0]
    gaps, nearest = KDTree(samples.at).query(left[:, :2])
    return np.asarray(people + np.bincount(nearest, left[:, 2] * (gaps <= _REACH_METRES), len(people)))
