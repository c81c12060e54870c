"""Giving each sector that is due trucks of its own, so that it is planned apart."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.errors import InputError
from engine.base.geometry import flat_scale, great_circle
from engine.base.i18n import format_number, tr
from engine.domain.fleet import Fleet
from engine.domain.point import Point
from engine.domain.travel import positions_of

_HAULING_SPEED = 15 / 3.6
"""As the crow flies: a rough figure is enough to share out whole trucks."""


def stop_seconds(point: Point, fleet: Fleet) -> float:
    """The time that collecting it takes."""
    if point.service is not None:
        return point.service
    return point.street.length / fleet.collect_speed if point.street else fleet.service


def sectors_of(points: Sequence[Point]) -> list[str]:
    """Each point's sector. A container is in that of the nearest street."""
    streets = [point for point in points if point.street]
    names = [point.street.sector for point in points if point.street]
    if len(streets) == len(points):
        return names
    from scipy.spatial import KDTree

    scale = flat_scale(streets[0].lat)
    nearest = KDTree(positions_of(streets) * scale).query(positions_of(points) * scale)[1]
    return [p.street.sector if p.street else names[near] for p, near in zip(points, nearest, strict=True)]


def with_own_trucks(
    points: Sequence[Point], fleet: Fleet, working: Sequence[int], depot: Point, order: Sequence[str]
) -> tuple[Point, ...]:
    """Each sector gets one truck, and the rest go where the work is. A point that names trucks keeps them.

    Trucks that are alike are dealt in the `order` of the sectors; else the larger go to the heavier.
    """
    names = sectors_of(points)
    capacity = np.mean([fleet.truck(number).capacity for number in working])
    hauls = fleet.unload + 2 * great_circle(positions_of(points), positions_of([depot])) / _HAULING_SPEED
    due = set(names)
    work = dict.fromkeys([*(name for name in order if name in due), *names], 1e-9)
    for name, point, haul in zip(names, points, hauls.tolist(), strict=True):
        work[name] += stop_seconds(point, fleet) + haul * (point.mean or 0) / capacity
    if len(work) > len(working):
        cause = tr(
            "{sectors} sectors are due, and each needs a truck of its own, but only {trucks} can go out.",
            sectors=format_number(len(work)),
            trucks=format_number(len(working)),
        )
        remedy = tr(
            "Add trucks (--trucks), plan one day (--date), or let sectors share trucks (--no-keep-sectors)."
        )
        raise InputError(cause, remedy)
    counts = dict.fromkeys(work, 1)
    for _ in working[len(work) :]:
        counts[max(work, key=lambda name: work[name] / counts[name])] += 1

    def size(number: int) -> tuple[float, float]:
        return -(fleet.shift_of(number) or np.inf), -fleet.truck(number).capacity

    alike = len(set(map(size, working))) == 1
    trucks = iter(sorted(working, key=size))
    own = {
        name: frozenset(next(trucks) for _ in range(counts[name]))
        for name in (work if alike else sorted(work, key=lambda name: -work[name] / counts[name]))
    }
    return tuple(replace(p, trucks=p.trucks or own[name]) for p, name in zip(points, names, strict=True))
