import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from engine.project.store import load_project, save_project
from tests.app.cli.city import POINTS, QUICK

UNTIDY = """\
codigo;rotulo;tipo;bairro;latitude;longitude
7;Praça;vidro;Centro;-5,091;-42,795
8;Feira;papel;Centro;-5,092;-42,796
9;Escola;papel;Norte;-5,093;-42,797
10;Perdido;papel;Centro;;
"""


@pytest.fixture
def untidy(city):
    (city / "untidy.csv").write_text(UNTIDY, encoding="cp1252")


@pytest.mark.usefixtures("untidy")
def test_points_shows_what_is_missing_and_what_is_skipped(coleta):
    result = coleta("points", "untidy.csv", "--json").json
    assert result["depot"] is None
    assert [(point["id"], point["mean"], point["sd"]) for point in result["points"]] == [
        (number, None, None) for number in "789"
    ]
    assert [skipped["row"] for skipped in result["skipped"]] == [5]
    assert "Row 5 is skipped" in coleta("points", "untidy.csv").out


def test_points_shows_a_projects_points(coleta, plan):
    plan("--models", "dm", "--save", "monday.coleta")
    assert coleta("points", "monday.coleta", "--json").json == coleta("points", "points.csv", "--json").json


def test_points_shows_a_vrplib_files_points_without_positions(coleta):
    first = coleta("points", "instance.vrp", "--json").json["points"][0]
    assert (first["id"], first["lat"], first["sd"]) == ("2", None, first["mean"] ** 0.5)
    assert "0.000" not in coleta("points", "instance.vrp").out


@pytest.mark.usefixtures("untidy")
def test_the_import_dialogs_choices_are_options(coleta):
    options = "--column name=rotulo --where bairro=Centro --amount 0.5t --amount vidro=80kg --spread 25%"
    points = coleta("points", "untidy.csv", *options.split(), "--json").json["points"]
    assert [(p["name"], p["mean"], p["sd"]) for p in points] == [("Praça", 80, 20), ("Feira", 500, 125)]


@pytest.mark.usefixtures("untidy")
def test_choices_are_remembered_only_on_request(coleta):
    def first_mean(*options):
        return coleta("points", "untidy.csv", "--json", *options).json["points"][0]["mean"]

    assert first_mean("--amount", "5kg", "--remember") == 5
    assert (first_mean(), first_mean("--remember")) == (None, 5)


def test_an_amount_fills_only_the_gaps_of_a_project(coleta, plan):
    plan("--save", "monday.coleta")
    project = load_project(Path("monday.coleta"))
    points = (replace(project.points[0], mean=None, sd=None), *project.points[1:])
    save_project(replace(project, points=points), Path("monday.coleta"))
    result = coleta("plan", "monday.coleta", "--amount", "hotel=1t", "--spread", "10%", "--json").json
    assert [(point["mean"], point["sd"]) for point in result["points"][:2]] == [(1000, 100), (3100, 600)]


def test_the_matrix_is_the_same_in_every_form(coleta):
    matrix = ("matrix", "points.csv", "--roads", "city.osm")
    result = coleta(*matrix, "--json").json
    assert (result["ids"], result["unserved"]) == (list("012345"), [])
    assert result["distances"][0][1] == pytest.approx(0.003 * 111_195 * 0.996, rel=0.005)
    assert coleta(*matrix, "--out", "d.npy").out == coleta(*matrix, "--out", "d.csv").out == ""
    assert np.load("d.npy").tolist() == result["distances"]
    text = Path("d.csv").read_text(encoding="utf-8")
    header, *rows = csv.reader(text.splitlines())
    assert header == ["id", *result["ids"]]
    assert [list(map(float, row[1:])) for row in rows] == result["distances"]
    assert coleta(*matrix).out == text


@pytest.mark.parametrize("name", ["d.csv", "d.npy"])
def test_a_written_matrix_plans_as_the_roads_did(coleta, plan, name):
    Path("points.csv").write_text(POINTS.replace("\n5,", '\n"=5,x",'), encoding="utf-8")
    coleta("matrix", "points.csv", "--roads", "city.osm", "--out", name)
    assert b',"=5' not in Path(name).read_bytes()
    from_file = coleta("plan", "points.csv", "--matrix", name, *QUICK, "--json").json
    assert from_file["unserved"] == []
    on_roads = plan("--json", "--u-turns", "anywhere").json["models"]["dm"]["planned_distance"]
    assert from_file["models"]["dm"]["planned_distance"] == pytest.approx(on_roads)


@pytest.mark.parametrize("name", ["points.csv", "d.txt"])
def test_the_matrix_is_not_written_over_the_points_or_in_an_unknown_form(coleta, name):
    assert coleta("matrix", "points.csv", "--roads", "straight", "--out", name).code == 2
    assert Path("points.csv").read_text(encoding="utf-8") == POINTS


@pytest.mark.parametrize("name", ["d.csv", "d.npy"])
def test_a_written_matrix_has_every_site_and_garage(coleta, name):
    yards = ("--depot=0,0", "--depot=0.003,0", "--garage=0,0.003")
    matrix = ("matrix", "town.coleta", "--roads", "straight")
    coleta("plan", "points.csv", "--roads", "straight", *yards, *QUICK, "--save", "town.coleta")
    assert len(coleta(*matrix, "--out", name, "--json").json["ids"]) == 6
    assert coleta("plan", "town.coleta", "--matrix", name).code == 0
