"""Damage files of points, distances and instances at random. Each must give sound values or an `InputError`.

python -m tests.drills.fuzz_points [SECONDS [FIRST_SEED]]
"""

import math
import random
from functools import cache
from pathlib import Path

import numpy as np

from engine.base.errors import InputError
from engine.domain.distance_sources import GivenMatrix
from engine.points.choices import Choices, Estimate
from engine.points.matrix_file import read_matrix
from engine.points.points_file import PointsFile
from engine.points.reader import read_points
from engine.points.vrplib_file import read_vrplib
from tests.drills.fuzzing import damaged, run
from tests.drills.resaved import WAYS

_OTHERS = {
    "every-column.csv": (
        b"id,lat,lon,mean_kg,sd %,capacity kg,bins count,distribution,days,opens,closes,service_min,trucks,"
        b"route,order\n1,-5.1,-42.8,420,25,240,2,lognormal,mon;thu,07:00,2 pm,5,1 3,A,2\n"
        b"2,-5.2,-42.7,50%,10,660,1,,seg a sex,,18h,1.5,,A,1\n"
    ),
    "square.matrix": b"id,a,b,c\na,0,1200.5,300\nb,1100,0,700\nc,350,720,0\n",
    "pairs.matrix": b"from;to;km\na;b;1,2\na;c;0,3\nb;c;0,7\n",
    "coordinates.vrp": (
        b"DIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 9\n"
        b"NODE_COORD_SECTION\n1\t0\t0\n2\t3\t4\n3\t6\t8\n"
        b"DEMAND_SECTION\n1\t0\n2\t4\n3\t5\nDEPOT_SECTION\n1\n-1\nEOF\n"
    ),
    "explicit.vrp": (
        b"CAPACITY: 9\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1\t2\n3\n"
        b"DEMAND_SECTION\n1\t0\n2\t4\n3\t5\n"
    ),
}
_CHOICES = (
    *[Choices()] * 4,
    Choices(skip_faulty=True, decimal=",", crs="EPSG:31983"),
    Choices(estimate=Estimate(500, 0.25, each=True), unit="t", swap=True, skip_faulty=True),
    Choices(estimate=Estimate(fill=0.8), where={"type": ("hotel",)}),
)


def try_one(seed: int, folder: Path) -> str:
    """`read` or `refused`. Any other outcome raises."""
    rng = random.Random(seed)
    name = rng.choice([*WAYS, *_OTHERS, *_OTHERS])
    path = folder / name
    path.write_bytes(damaged(rng, _original(name)))
    try:
        if path.suffix in (".matrix", ".vrp"):
            matrix = read_matrix(path) if path.suffix == ".matrix" else read_vrplib(path).roads
            assert isinstance(matrix, GivenMatrix)
            assert np.isfinite(matrix.distances).all()
            assert matrix.distances.min() == 0
        else:
            _check(read_points(path, rng.choice(_CHOICES)))
    except InputError as error:
        if not error.file:
            raise
        return "refused"
    return "read"


@cache
def _original(name: str) -> bytes:
    return _OTHERS.get(name) or WAYS[name]()


def _check(read: PointsFile) -> None:
    places = [*read.points, *filter(None, [read.depot])]
    assert read.points
    assert len({point.id for point in places} - {""}) == len(places)
    for point in places:
        assert abs(point.lat) <= 90, point
        assert abs(point.lon) <= 180, point
        assert all(value is None or 0 <= value < math.inf for value in (point.mean, point.sd, point.size)), (
            point
        )


if __name__ == "__main__":
    run(try_one)
