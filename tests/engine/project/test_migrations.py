"""Files that earlier releases wrote. They, and the figures that 1.0.0 gave for one, are never made again."""

import json
from dataclasses import asdict, replace

import pytest

from engine.domain.settings import Settings
from engine.planning import judge_project, plan_project
from engine.project.store import load_project, save_project
from tests.engine.project.examples import (
    FROM_VERSION_1,
    FULL,
    MATRIX,
    TIMED_MATRIX,
    VERSION_1,
    VERSION_1_PLANNED,
    VERSION_1_WITH_MATRIX,
    VERSION_2,
)


def test_version_1_files_open_for_good():
    assert load_project(VERSION_1) == FROM_VERSION_1
    assert load_project(VERSION_1_WITH_MATRIX) == replace(FROM_VERSION_1, roads=MATRIX)


def test_a_version_2_file_opens_for_good():
    assert load_project(VERSION_2) == replace(FULL, roads=TIMED_MATRIX)


@pytest.mark.parametrize("saved_again", [False, True])
def test_the_plans_of_version_1_keep_their_figures(saved_again, tmp_path):
    """It has two bins in one place, a point larger than a truck, and a depot whose hours meant nothing."""
    project = load_project(VERSION_1_PLANNED)
    if saved_again:
        save_project(project, tmp_path / "again.coleta")
        project = load_project(tmp_path / "again.coleta")
    assert not project.outdated
    results = judge_project(project).results
    before = json.loads(VERSION_1_PLANNED.with_suffix(".json").read_text())
    assert list(results) == list(before)
    for key, result in results.items():
        assert [[route.truck, *route.stops] for route in result.plan.routes] == before[key].pop("routes")
        now = asdict(result.measures) | asdict(result.time_risk) | {"left_out": len(result.unserved)}
        now["arrivals"] = [time for trip in result.times for time in (*trip.arrivals, trip.end)]
        for name, figure in before[key].items():
            assert now[name] == pytest.approx(figure), (key, name)
        assert key == "current" or not result.faults


def test_a_project_of_version_1_is_planned_anew():
    project = replace(load_project(VERSION_1_PLANNED), settings=Settings(models=("dm",), days=10))
    result = plan_project(project)[1].results["dm"]
    assert (result.faults, result.unserved) == ((), ())
