"""What the points that are left out are called, so that a planner can find them."""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.base.geometry import flat_scale
from engine.base.i18n import tr
from engine.domain.point import Unserved
from engine.domain.problem import Problem

_NEAR_METRES = 300


def names_and_reasons(problem: Problem, left_out: Iterable[Unserved]) -> Iterator[tuple[str, str]]:
    """A street without a name is placed by the nearest one that has one, among those to be collected."""
    named = [point for point in problem.points if point.street and point.name]
    spots = np.array([(point.lon, point.lat) for point in named])
    for left in left_out:
        point, name = left.point, left.point.label
        if named and point.street and not point.name:
            gaps = np.hypot(*((spots - (point.lon, point.lat)) * flat_scale(point.lat)).T)
            if gaps.min() <= _NEAR_METRES:
                name = tr("{road}, near {corner}", road=name, corner=named[int(gaps.argmin())].name)
        yield name, left.reason
