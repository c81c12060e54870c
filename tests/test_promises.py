"""What release 1.0.0 promised to programs. Its names are written out here, and must never be edited away."""

import json
import re
from dataclasses import FrozenInstanceError, replace
from pathlib import Path

import pytest

import engine
from tests.app.cli.city import QUICK, run_here, write_city

NAMES = """
    ColetaError Comparison Fleet Point Project Settings Truck export_all load_project plan_project read_points
    read_roads save_project
"""
OPTIONS = """
    --amount --balance --break --break-after --capacity --close --co2-per-km --column --cost-per-km --crs
    --currency --current --date --date-order --days --decimal --depot --each --encoding --fleet --garage
    --geocode --help --history --history-column --history-sheet --history-size --history-unit --json --kerb
    --language --matrix --max-overflow --models --no-balance --no-swap --omega --out --remember --roads
    --round --sample --save --scenarios --seconds --seed --service --sheet --shift --skip-faulty --speed
    --spread --start --swap --threads --truck-height --truck-weight --trucks --unit --unload --use
    --variance-unit --where
"""
MEASURES = """
    planned_distance planned_routes recourse_distance extra_routes final_distance final_routes
    final_distance_se final_distance_p95 price_of_robustness overflow_probability riskiest_route_probability
"""
ON_ROADS = ("points.csv", "--roads", "city.osm")


@pytest.fixture(autouse=True)
def city(tmp_path, monkeypatch):
    write_city(tmp_path)
    monkeypatch.chdir(tmp_path)


def has(keys, value):
    assert set(keys.split()) - set(value) == set()


def test_a_program_that_uses_every_public_keyword_runs():
    has(NAMES, engine.__all__)
    found = engine.read_points(Path("points.csv"))
    assert (found.unit, list(found.warnings), list(found.skipped)) == ("kg", [], [])
    details = {"distribution": "lognormal", "type": "school", "address": "Rua 3", "notes": "Side gate"}
    rules = {"days": frozenset({0}), "opens": 9 * 3600, "closes": 12 * 3600, "service": 300}
    school = engine.Point(
        "new", "School", -5.096, -42.795, mean=300, sd=60, trucks=frozenset({2}), **details, **rules
    )
    fleet = engine.Fleet(
        (engine.Truck(10_000), engine.Truck(6_000, name="Small", days_off=frozenset({6}))),
        garage=engine.Point("garage", "Yard", -5.092, -42.792),
        start=6 * 3600,
        shift=8 * 3600,
        break_length=1800,
        break_after=4 * 3600,
        service=120,
        unload=900,
        speed_factor=0.6,
        balance=False,
    )
    search = {"omega": 1.5, "scenarios": 20, "seed": 3, "variance_unit": 50, "seconds": 0.1}
    project = engine.Project(
        name="Monday",
        points=(*found.points, school),
        depot=found.depot,
        unit="kg",
        roads=engine.read_roads(Path("city.osm")),
        fleet=fleet,
        settings=engine.Settings(models=("dm", "rec"), days=200, max_overflow=0.05, **search),
    )
    project, comparison = engine.plan_project(project, threads=1)

    assert isinstance(comparison, engine.Comparison)
    assert list(comparison.results) == ["dm", "rec"]
    assert all(isinstance(text, str) for text in (comparison.verdict, *comparison.warnings))
    for result in comparison.results.values():
        assert all(getattr(result.measures, name) is not None for name in MEASURES.split())
        trucks = {stop: route.truck for route in result.plan.routes for stop in route.stops}
        assert sorted(trucks) == ["1", "2", "3", "4", "5", "new"]
        assert trucks["new"] == 2
    paths = engine.export_all(comparison, comparison.best, Path("sheets"))
    assert all(path.is_file() for path in paths)
    assert {".pdf", ".xlsx", ".gpx", ".geojson", ".html", ".png"} <= {path.suffix for path in paths}

    engine.save_project(project, Path("monday.coleta"))
    loaded = replace(engine.load_project(Path("monday.coleta")), name="Tuesday")
    assert (loaded.points, loaded.depot, loaded.fleet) == (project.points, found.depot, fleet)
    assert (loaded.fleet.garage.id, loaded.settings.max_overflow) == ("garage", 0.05)
    assert replace(loaded, depot=replace(found.depot, name="Tip")).depot.name == "Tip"
    with pytest.raises(FrozenInstanceError):
        loaded.name = "Wednesday"


def test_an_error_carries_the_exit_code():
    with pytest.raises(engine.ColetaError, match=r"missing\.csv") as caught:
        engine.read_points(Path("missing.csv"))
    assert caught.value.exit_code == 2


def test_every_option_is_still_offered(capsys):
    has(OPTIONS, re.findall(r"--[a-z0-9-]+", run_here(capsys, "plan", "--help").out))


def test_the_json_of_a_plan_keeps_its_keys(capsys):
    plan = run_here(capsys, "plan", *ON_ROADS, *QUICK, "--shift", "8h", "--balance", "--json").json
    has("format unit distances_from capacity depot points unserved warnings best verdict models", plan)
    assert (plan["format"], plan["unit"], plan["distances_from"]) == (1, "kg", "roads")
    assert list(plan["models"]) == ["dm", "rob", "spr", "sd", "mv", "rec"]
    has("id name lat lon", plan["depot"])
    has("id name lat lon mean sd", plan["points"][0])
    for key, model in plan["models"].items():
        has(f"{MEASURES} hours_worked overtime_probability closed_probability", model)
        has("unbalanced_distance unserved faults routes", model)
        assert ({"objective", "planning_amounts"} <= set(model)) == (key != "rec")
        for route in model["routes"]:
            has("truck stops distance geometry start arrivals end", route)
            assert len(route["arrivals"]) == len(route["stops"])
            assert re.fullmatch(r'(\W+\d\d:\d\d)+"]', json.dumps([route["start"], *route["arrivals"]]))
        assert sum(route["distance"] for route in model["routes"]) == pytest.approx(model["planned_distance"])


def test_the_json_of_points_and_of_a_matrix_keeps_its_keys(capsys):
    points = run_here(capsys, "points", "points.csv", "--json").json
    has("format unit depot points warnings skipped", points)
    has("id name lat lon mean sd", points["points"][0])
    matrix = run_here(capsys, "matrix", *ON_ROADS, "--json").json
    has("format ids distances unserved warnings", matrix)
    assert matrix["ids"] == ["0", "1", "2", "3", "4", "5"]
    assert [len(row) for row in matrix["distances"]] == [6] * 6
