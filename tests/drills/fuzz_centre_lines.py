"""Damage GIS files of street centre lines. Each must give roads that can be stored, or an `InputError`.

python -m tests.drills.fuzz_centre_lines [SECONDS [FIRST_SEED]]
"""

import json
import random
import warnings
from pathlib import Path

import numpy as np

from engine.base.errors import InputError
from engine.domain.road_data import RoadData
from engine.roads.formats.detect import read_roads
from tests.drills.fuzzing import damaged, mutated, run
from tests.street_town import line

_LINES = [
    line([(0, 1), (3, 1)], logradouro="Rua A", sentido="único", ponte="não"),
    line([(1, 0), (1, 2), (2.99, 2)], logradouro="Rua B", sentido="duplo", ponte=""),
    line([(3, 0), (3, 3)], logradouro="Viaduto", sentido="-1", ponte="sim"),
]
_ORIGINALS = {
    "lines.geojson": json.dumps({"type": "FeatureCollection", "features": _LINES}, indent=1),
    "lines.csv": 'name,oneway,highway,maxweight,wkt\nA,yes,primary,7.5,"LINESTRING (0 0, 0.003 0)"\n'
    'B,no,service,,"MULTILINESTRING ((0.001 -0.001, 0.001 0.001), (0 0, 0 0.002))"\n',
    "lines.kml": "<kml><Placemark><name>A</name><LineString><coordinates>0,0 0.002,0 0.002,0.001"
    "</coordinates></LineString></Placemark></kml>",
}


def try_one(seed: int, folder: Path) -> str:
    """`read` or `refused`. Any other outcome raises."""
    rng = random.Random(seed)
    name, content = rng.choice(list(_ORIGINALS.items()))
    path = folder / name
    damage = mutated if name.endswith("json") and rng.random() < 0.5 else damaged
    path.write_bytes(damage(rng, content.encode()))
    try:
        with warnings.catch_warnings(action="error"):
            roads = read_roads(path)
    except InputError as error:
        if not error.file:
            raise
        return "refused"
    assert (np.abs(np.concatenate(roads.streets())) <= (180, 90)).all()
    assert RoadData.from_bytes(roads.to_bytes()) == roads
    return "read"


if __name__ == "__main__":
    run(try_one)
