"""Damage the files that drivers' phones hand back. Each must give a project that saves, or an `InputError`.

python -m tests.drills.fuzz_phone [SECONDS [FIRST_SEED]]
"""

import datetime as dt
import json
import random
import warnings
from pathlib import Path

from engine.base.errors import InputError
from engine.domain.point import Point
from engine.domain.project import Project
from engine.export.web.phone_file import SIGNATURE, with_phone_files
from engine.project.store import load_project, save_project
from tests.drills.fuzzing import damaged, mutated, run

_AT = [-5.1, -42.8]
_PROJECT = Project(
    points=tuple(Point(key, "", *_AT, mean=400, sd=80) for key in ("1", "2", "b")), depot=Point("0", "", *_AT)
)
_NOW = dt.datetime(2027, 1, 4, 10)
ORIGINAL = {
    **SIGNATURE,
    "project": "Monday",
    "date": None,
    "begun": "2027-01-04",
    "saved": "2027-01-04T09:30",
    "truck": 1,
    "aboard": 250,
    "at": _AT,
    "log": [
        {"trip": 1, "stop": "1", "at": _AT, "amount": 400},
        {"trip": 1, "stop": "2", "at": _AT, "amount": 400, "reason": "Blocked"},
        {"trip": 1, "site": "0", "at": _AT, "weight": 700},
        {"trip": 2, "stop": "b", "at": _AT, "amount": 200, "part": [1, 2]},
    ],
}


def try_one(seed: int, folder: Path) -> str:
    """`read` or `refused`. Any other outcome raises."""
    rng = random.Random(seed)
    path = folder / "truck-1.txt"
    path.write_bytes(rng.choice([mutated, mutated, damaged])(rng, json.dumps(ORIGINAL).encode()))
    try:
        with warnings.catch_warnings(action="error"):
            project, notes = with_phone_files(_PROJECT, [path], _NOW)
    except InputError as error:
        if not error.file:
            raise
        return "refused"
    "".join(notes).encode()
    assert project.day.done <= {point.id for point in project.points}
    assert all(0 <= truck.load <= project.fleet.truck(truck.truck).capacity for truck in project.day.underway)
    save_project(project, folder / "saved.coleta")
    assert load_project(folder / "saved.coleta") == project
    return "read"


if __name__ == "__main__":
    run(try_one)
