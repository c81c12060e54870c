"""Damage files of sectors and people, and CARPLIB files. Each must give sound streets or an `InputError`.

python -m tests.drills.fuzz_streets [SECONDS [FIRST_SEED]]
"""

import json
import math
import random
import warnings
from functools import cache
from pathlib import Path

from engine.base.errors import InputError
from engine.domain.project import Project
from engine.project.store import load_project, save_project
from engine.streets.carplib_file import read_carplib
from engine.streets.choosing import with_sectors
from engine.streets.edits import set_amounts
from engine.streets.population_file import read_population
from engine.streets.sector_file import read_sectors
from engine.streets.sector_shapes import sector_shapes
from tests.drills.fuzzing import damaged, run
from tests.street_town import box, grid, line, town

_RING = "0 0, 0.002 0, 0.002 0.002, 0 0.002, 0 0"
_AREAS = [box(0, 0, 2, 3, SETOR="A", dias="seg, qui", pop=30), box(2, 0, 3, 3, SETOR="B", dias="ter", pop=9)]
_LINES = [line([(0, n), (2, n), (2, n + 1)], sector=f"S{n}", days="mon", kg=50) for n in range(3)]
_ORIGINALS = {
    "sectors.geojson": json.dumps({"features": _AREAS}, indent=1),
    "sectors-lines.geojson": json.dumps({"features": _LINES}),
    "sectors.csv": f'setor;kg/km;wkt\nA;400;"POLYGON (({_RING}))"\nB;2,5;"LINESTRING (0 0, 0.003 0)"\n',
    "sectors.kml": "<kml><Folder><name>SEG/QUA</name><Placemark><name>A</name>"
    + "<Polygon><LinearRing><coordinates>"
    + " ".join(vertex.replace(" ", ",") for vertex in _RING.split(", "))
    + "</coordinates></LinearRing></Polygon></Placemark></Folder></kml>",
    "people.geojson": json.dumps({"features": _AREAS}, indent=1),
    "people.csv": "id,lat,lon,population\n1,0.001,0.001,40\n2,0.002,0.0025,7\n3,0.0001,0.003,0\n",
    "instance.dat": "NOMBRE : a\nARISTAS_REQ : 2\nCAPACIDAD : 9\nLISTA_ARISTAS_REQ :\n"
    "( 1, 2) coste 3 demanda 4\n"
    "( 3, 4) coste 1 demanda 2\nLISTA_ARISTAS_NOREQ :\n( 2, 3) coste 5\nDEPOSITO : 1\n",
}


def try_one(seed: int, folder: Path) -> str:
    """`read` or `refused`. Any other outcome raises."""
    rng = random.Random(seed)
    name, content = rng.choice(list(_ORIGINALS.items()))
    path = folder / f"damaged-{name}"
    path.write_bytes(damaged(rng, content.encode()))
    try:
        with warnings.catch_warnings(action="error"):
            if name.startswith("sectors"):
                bare = Project(roads=_town(folder).roads, door_to_door=_town(folder).door_to_door)
                project, _ = with_sectors(bare, read_sectors(path, skip_faulty=rng.random() < 0.3))
            elif name.startswith("people"):
                project = set_amounts(_town(folder), per_person=1, people=read_population(path)[0])
            else:
                project = read_carplib(path)
            sector_shapes(project)
    except InputError as error:
        if not error.file:
            raise
        return "refused"
    assert len({point.id for point in project.points}) == len(project.points) > 0
    for point in project.points:
        assert 0 <= (point.mean or 0) < math.inf, point
        assert 0 <= point.common_sd <= (point.sd or 0) < math.inf, point
    save_project(project, folder / "saved.coleta")
    assert load_project(folder / "saved.coleta") == project
    return "read"


@cache
def _town(folder: Path) -> Project:
    return town(folder, grid(4))[0]


if __name__ == "__main__":
    run(try_one)
