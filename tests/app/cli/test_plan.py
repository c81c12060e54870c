import datetime as dt
import math
from itertools import pairwise
from pathlib import Path

import pytest

from engine.domain.distance_sources import RoadRules
from engine.domain.fleet import Fleet, Truck
from engine.domain.settings import MODELS, Rates, Settings
from engine.project.lock import ProjectLock
from engine.project.store import load_project
from tests.app.cli.city import POINTS, QUICK

MEASURES = {
    *("planned_distance", "recourse_distance", "final_distance", "final_distance_p95", "final_distance_se"),
    *("planned_routes", "extra_routes", "final_routes", "price_of_robustness"),
    *("overflow_probability", "riskiest_route_probability", "collecting_distance"),
}
TIME_MEASURES = {"hours_worked", "overtime_probability", "closed_probability", "riskiest_truck_probability"}


def stops_of(model):
    return sorted(stop for route in model["routes"] for stop in route["stops"])


def metres_along(line):
    return sum(
        math.hypot((b[0] - a[0]) * math.cos(math.radians(a[1])), b[1] - a[1]) * 111_195
        for a, b in pairwise(line)
    )


def test_without_input_the_offline_sample_is_planned(coleta):
    outcome = coleta("plan", *QUICK)
    assert outcome.code == 0
    for words in ("38 points", "made up", "(DM)", "(Rob)", "(SPR)", "(SD)", "(MV)", "Recommended"):
        assert words in outcome.out


def test_the_json_has_every_promised_key(plan):
    result = plan("--json").json
    assert (result["format"], result["capacity"], result["unserved"]) == (1, 10_000, [])
    assert result["depot"] == {"id": "0", "name": "Aterro", "lat": -5.1, "lon": -42.8}
    first = {"id": "1", "name": "Hotel São João", "lat": -5.1, "lon": -42.797, "mean": 4200, "sd": 900}
    assert result["points"][0] == first
    assert list(result["models"]) == list(MODELS)
    for key, model in result["models"].items():
        own = set() if key == "rec" else {"objective", "planning_amounts"}
        assert set(model) == MEASURES | TIME_MEASURES | own | {"routes", "unserved", "faults"}
        assert stops_of(model) == list("12345")
        assert sum(route["distance"] for route in model["routes"]) == pytest.approx(model["planned_distance"])
        for route in model["routes"]:
            times = [route["start"], *route["arrivals"], route["end"]]
            assert (times, len(times)) == (sorted(times), len(route["stops"]) + 2)
            assert route["geometry"][0] == route["geometry"][-1] == pytest.approx([-42.8, -5.1])
            assert metres_along(route["geometry"]) == pytest.approx(route["distance"], rel=0.01)


def test_the_price_is_null_without_dm(plan):
    models = plan("--models", "MV, sd", "--json").json["models"]
    assert {key: model["price_of_robustness"] for key, model in models.items()} == {"sd": None, "mv": None}


def test_a_vrplib_file_has_no_positions_geometry_or_times(coleta):
    exact = coleta("plan", "instance.vrp", *QUICK, "--json").json
    assert exact["points"][0] == {"id": "2", "name": "", "lat": None, "lon": None, "mean": 4, "sd": 2}
    assert exact["models"]["dm"]["planned_distance"] == pytest.approx(7 + 5**0.5 + 26**0.5)
    assert set(exact["models"]["dm"]["routes"][0]) == {"truck", "stops", "distance", "unloads_at", "reversed"}
    assert not TIME_MEASURES & set(exact["models"]["dm"])
    rounded = coleta("plan", "instance.vrp", *QUICK, "--round", "--capacity", "50", "--json").json
    assert (rounded["capacity"], rounded["models"]["dm"]["planned_distance"]) == (50, 14)


def test_a_seed_repeats_on_any_number_of_threads(coleta):
    first, second = (
        coleta("plan", "points.csv", "--roads", "city.osm", "--seed", 3, "--threads", threads, "--json").json
        for threads in (1, 2)
    )
    assert first == second


def test_a_point_far_from_the_roads_is_listed_but_on_no_route(plan):
    Path("points.csv").write_text(POINTS + "9,Sítio,farm,-5.2,-42.9,100,10,\n", encoding="utf-8")
    result = plan("--json").json
    assert [point["id"] for point in result["points"]] == list("123459")
    assert [left["id"] for left in result["unserved"]] == ["9"]
    assert stops_of(result["models"]["rec"]) == list("12345")
    assert "Not served: Sítio" in plan().out


def test_a_date_plans_only_the_points_due(plan):
    assert stops_of(plan("--date", "2027-01-04", "--json").json["models"]["dm"]) == list("1245")


def test_straight_lines_are_marked_as_rough(plan):
    assert "rough" in plan("--roads", "straight").out
    assert plan("--roads", "straight", "--json").json["distances_from"] == "straight"


def test_every_option_reaches_the_project(plan):
    options = """--depot -5.098,-42.8 --garage=-5,096;-42,8 --fleet 2x10t,1x6,5t --start 06:30 --shift 9h
        --break 30min --break-after 3h --service 5min --unload 20min --speed 50% --balance --truck-weight 12t
        --truck-height 3m --kerb right --close 3,8 --models dm --omega 2 --scenarios 10 --seed 4
        --variance-unit 40kg --max-overflow 5% --date 2027-01-04 --cost-per-km 4,50 --currency R$
        --co2-per-km 1.2kg --save all.coleta"""
    assert plan(*options.split()).code == 0
    project = load_project(Path("all.coleta"))
    garage = project.fleet.garage
    assert [(place.lat, place.lon) for place in (project.depot, garage)] == [(-5.098, -42.8), (-5.096, -42.8)]
    trucks = (Truck(10_000), Truck(10_000), Truck(6_500))
    assert project.fleet == Fleet(trucks, garage, 23_400, 32_400, 1800, 10_800, 300, 1200, 0.5, True)
    assert project.road_rules == RoadRules(12_000, 3, "right", frozenset({3, 8}))
    assert project.settings == Settings(
        models=("dm",),
        omega=2,
        scenarios=10,
        days=200,
        seed=4,
        variance_unit=40,
        max_overflow=0.05,
        seconds=0,
    )
    assert (project.day.date, project.rates) == (dt.date(2027, 1, 4), Rates(4.5, 1.2, "R$"))


def test_a_project_prints_its_stored_plans_until_an_option_changes_the_problem(
    coleta, plan, city, monkeypatch
):
    first = plan("--save", "monday.coleta", "--json").json
    saved = (city / "monday.coleta").read_bytes()
    changed = coleta("plan", "monday.coleta", "--capacity", "5t", "--json")
    assert changed.json["models"]["dm"]["planned_routes"] > first["models"]["dm"]["planned_routes"]
    assert "planned again" in changed.err

    monkeypatch.delattr("engine.planning.plan_project")
    assert coleta("plan", "monday.coleta", "--roads", "city.osm", "--capacity", "10t", "--json").json == first
    for source in ("points.csv", "city.osm"):
        (city / source).unlink()
    assert coleta("plan", "monday.coleta", "--json").json == first
    assert (city / "monday.coleta").read_bytes() == saved


def test_other_days_or_fewer_models_show_the_stored_plans(coleta, plan, monkeypatch):
    first = plan("--models", "dm,sd,rec", "--save", "monday.coleta", "--json").json["models"]
    more = coleta("plan", "monday.coleta", "--models", "dm,mv", "--json")
    assert list(more.json["models"]) == ["dm", "mv"]

    monkeypatch.delattr("engine.planning.plan_project")
    fewer = coleta("plan", "monday.coleta", "--models", "sd", "--days", "1", "--json").json["models"]
    assert list(fewer) == ["sd"]
    assert (fewer["sd"]["routes"], fewer["sd"]["final_distance_se"]) == (first["sd"]["routes"], 0)


def test_a_history_changes_the_amounts_and_so_the_stored_plans(coleta, plan):
    plan("--save", "monday.coleta")
    outcome = coleta("plan", "monday.coleta", "--history", "history.csv", "--json")
    assert 1000 < outcome.json["models"]["dm"]["planning_amounts"]["1"] < 1600


def test_todays_routes_are_a_row_and_a_saving(plan):
    today = plan("--current", "today.csv", "--json").json["models"]["current"]
    assert [route["stops"] for route in today["routes"]] == [["1", "5"], ["3", "4", "2"]]
    assert "R$" in plan("--current", "today.csv", "--cost-per-km", "4", "--currency", "R$").out


def test_a_project_that_is_open_elsewhere_is_not_saved_over(plan, city):
    lock = ProjectLock(city / "monday.coleta")
    assert lock.acquire()
    outcome = plan("--save", "monday.coleta")
    lock.release()
    assert (outcome.code, outcome.out) == (2, "")
    assert "open in another Coleta" in outcome.err
    assert not (city / "monday.coleta").exists()


def test_out_writes_the_sheets_and_keeps_the_json_clean(plan, city):
    outcome = plan("--out", "folhas de hoje", "--json")
    assert outcome.json["format"] == 1
    assert {".pdf", ".xlsx", ".gpx", ".geojson", ".html"} <= {
        p.suffix for p in (city / "folhas de hoje").iterdir()
    }


def test_the_plan_written_is_the_chosen_one_else_rec_else_the_best(plan, monkeypatch):
    keys = []
    monkeypatch.setattr("engine.export.bundle.export_all", lambda _, key, *a, **k: keys.append(key) or [])
    plan("--out", "sheets", "--use", "MV")
    plan("--out", "sheets")
    best = plan("--out", "sheets", "--models", "dm,sd", "--json").json["best"]
    assert keys == ["mv", "rec", best]


def test_the_first_compilation_is_announced(plan, monkeypatch):
    monkeypatch.setattr("engine.planning.is_compiled", lambda: False)
    outcome = plan()
    assert "Compiling" in outcome.err
    assert "Compiling" not in outcome.out
