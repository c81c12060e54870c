"""Damage files of points, trucks, routes, distances and instances. Each gives sound values or is refused.

python -m tests.drills.fuzz_points [SECONDS [FIRST_SEED]]
"""

import math
import random
from functools import cache
from pathlib import Path

import numpy as np

from engine.base.errors import InputError
from engine.base.units import DAY
from engine.domain.distance_sources import GivenMatrix
from engine.domain.fleet import Fleet
from engine.domain.point import Point
from engine.domain.project import Project
from engine.points.choices import Choices, Estimate
from engine.points.current_routes import read_current_routes
from engine.points.fleet_file import read_fleet
from engine.points.matrix_file import read_matrix, with_times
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
    "city-days.csv": (
        "FID;BINID;Tipo;Nome;Lote;Frequência;Horário;Peso "
        "(kg/mês);Anzahl;fee_per_t;Descrição;Latitude;Longitude\n"
        "1;a;depot;Rua A;1;;6h às 18h;;;R$ 45,5;;-5.100.123;-42.800.123\n"
        "2;b;garage;Rua A;2;;;;;;<p>gate</p>;-5,11;-42,81\n"
        "3;c;bin;Rua B;3;SEG - QUI;22:00-04:00;900;2;;"
        "<table><tr><td>Rua</td><td>C</td></tr></table>;-5,12;-42,8\n"
        "4;d;bin;Rua B;4;diário exceto domingo;9-5 pm;30 lb/day;1;;Endereço: Rua D;-5,13;-42,8\n"
    ).encode(),
    "full.fleet": b"name,capacity,garage,start,shift,days_off,count\nA,8t,g,22:00,7h30,sun,2\nB,9t,0,,,,\n",
    "hours.fleet": b"Placa;Capacidade;Horario;Fim;Dias\nA;8,5;6h-14h;;seg a sex\nB;12;;15:00;ter-qui\n",
    "today.routes": b"id,truck,route,order\ng,1,A,0\na,1,A,1\n0,1,A,2\nb,1,A,3\nb,2,B,1\n",
    "minutes.times": b"min,c,b,a\nc,0,2.5,3\nb,4,0,7\na,3,7,0\n",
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
_CITY = Project(
    points=(Point("a", mean=5), Point("b", mean=15_000)), depot=Point("0"), fleet=Fleet(garage=Point("g"))
)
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
        elif path.suffix == ".times":
            times = with_times(GivenMatrix(("a", "b", "c"), np.zeros((3, 3))), path).durations
            assert times is not None
            assert (times.shape, times.min(), bool(np.isfinite(times).all())) == ((3, 3), 0, True)
        elif path.suffix == ".fleet":
            fleet, _ = read_fleet(path, _CITY)
            assert {truck.garage for truck in fleet.trucks} <= {"", *(garage.id for garage in fleet.garages)}
            assert all(
                0 < (truck.shift or 1) <= DAY and 0 <= (truck.start or 0) <= DAY for truck in fleet.trucks
            )
        elif path.suffix == ".routes":
            for route in read_current_routes(path, _CITY)[0]:
                assert route.stops
                assert (route.truck in (1, 2), set(route.stops) <= {"a", "b"}) == (True, True)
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
    places = [*read.points, *read.yards]
    assert read.points
    assert len({point.id for point in places} - {""}) == len(places)
    for point in places:
        assert abs(point.lat) <= 90, point
        assert abs(point.lon) <= 180, point
        assert all(
            value is None or 0 <= value < math.inf
            for value in (point.mean, point.sd, point.size, point.fee_per_t)
        ), point


if __name__ == "__main__":
    run(try_one)
