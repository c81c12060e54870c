import json
import math
from dataclasses import replace

import numpy as np
import pytest

from app.state import edits
from app.state.drive_lines import live_scene
from app.state.plan_scene import plan_scene
from app.state.project_scene import project_scene
from app.window.map.page import map_page
from engine.base.progress import Progress
from engine.domain.plan import Plan, Route
from engine.domain.project import Project
from engine.domain.settings import Settings
from engine.evaluation.compare import compare
from engine.samples import load_sample
from tests.builders import problem_from_matrix


@pytest.fixture
def scene():
    problem = problem_from_matrix(1000 * (1 - np.eye(4)), [4, 4, 4], capacity=10)
    comparison = compare(problem, [Plan("dm", (Route(1, ("3", "1", "2")),))], Settings(days=10))
    project = Project(points=problem.points, depot=problem.depot)
    return lambda day: json.loads(plan_scene(project, comparison, comparison.results["dm"], day, Progress()))


def test_the_planned_map_numbers_stops_in_driving_order(scene):
    drawn = scene(None)
    assert [place.get("number") for place in drawn["places"]] == [2, 3, 1, None]
    assert (drawn["caption"], drawn["detours"]) == ("4.0 km · 1 trip", [])


@pytest.mark.parametrize(("day", "full"), [("average", "2"), ({"3": 7.0, "2": 1.0}, "1")])
def test_the_final_map_marks_where_the_truck_fills_up(scene, day, full):
    drawn = scene(day)
    assert [place["id"] for place in drawn["places"] if place.get("full")] == [full]
    assert drawn["caption"] == "6.0 km · 1 detour"
    assert [symbol for symbol, _ in drawn["legend"]] == ["depot", "full", "detour"]


def test_a_live_plan_is_straight_until_there_has_been_time_to_trace_it():
    problem = problem_from_matrix(1000 * (1 - np.eye(3)), [4, 4])
    plan = Plan("dm", (Route(1, ("2", "1")),))
    rough = [live_scene(problem, plan, "", seconds).is_rough for seconds in (0, math.inf, 0)]
    assert rough == [True, False, False]


def test_skipped_points_and_closed_streets_are_drawn_as_such():
    project = load_sample("la-serena")
    project = edits.toggle_street(project, int(project.roads.way_ids[0]))
    drawn = json.loads(project_scene(replace(project, points=(replace(project.points[0], skipped=True),))))
    assert drawn["places"][0]["kind"] == "idle"
    assert drawn["closed"][0][:2] == pytest.approx(project.roads.streets()[0][0], abs=1e-6)


def test_the_map_page_loads_nothing_from_the_internet():
    page = map_page().read_text(encoding="utf-8")
    assert "leaflet.js" in page
    assert 'src="http' not in page
    assert 'href="http' not in page


def test_a_damaged_map_page_is_made_again():
    whole = map_page().read_bytes()
    map_page().write_bytes(b"<html>")
    assert map_page().read_bytes() == whole


def test_the_map_page_needs_no_cache_folder(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("COLETA_HOME", str(tmp_path / "file"))
    assert b"startColeta" in map_page().read_bytes()
