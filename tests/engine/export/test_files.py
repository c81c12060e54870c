import datetime as dt
import html
import json
import re
from dataclasses import replace

import gpxpy
import openpyxl
import pytest

from engine.base import i18n
from engine.base.errors import InputError
from engine.domain.plan import CURRENT, EDITED, Plan, Route
from engine.domain.point import Point, Unserved
from engine.domain.project import Project
from engine.domain.settings import Rates
from engine.evaluation.columns import columns
from engine.evaluation.compare import compare
from engine.export.bundle import export_all
from engine.export.charts import bar_values
from engine.export.plain_text import number_ranges, safe_file_name
from engine.history.reader import read_history
from tests.grid_town import DATE, benchmark_comparison, town_comparison, town_points
from tests.pdf_reading import layout_faults, words_of

NAMES = [
    "=1+1",
    "<b>bold</b> &amp;",
    "{{x}} {% y %}",
    "</script><img src=x>",
    "<r>a</r>",
    "São Ελλάδα Россия",
    "https://example.org",
]


@pytest.fixture(scope="module")
def comparison():
    points = town_points(15)
    points[: len(NAMES)] = [replace(point, name=name) for point, name in zip(points, NAMES, strict=False)]
    points[8] = replace(points[8], name="null\x00bell\x07line\nhalf\ud800end")
    lost = Unserved(Point("far", "Island <i>bin"), "No road leads there.")
    return town_comparison(
        points, trucks=1, name="<u>{{town}}", unreachable=(lost,), warnings=("Mind <this>.",)
    )


@pytest.fixture(scope="module")
def folder(comparison, tmp_path_factory):
    return export_all(comparison, "rec", tmp_path_factory.mktemp("export") / "new é")[0].parent


def with_plans(comparison, *plans):
    kept = [result.plan for result in comparison.results.values()]
    return compare(comparison.problem, [*kept, *plans], comparison.settings)


def test_an_export_holds_every_kind_of_file(folder):
    charts = ["distance-per-route", "points-per-route", "price-of-robustness", "risk", "spread"]
    assert sorted(path.name for path in folder.glob("[!.]*")) == [
        *(f"chart-{name}.png" for name in charts),
        *("report.pdf", "routes.geojson", "routes.html", "routes.xlsx", "truck-1.gpx", "truck-1.html"),
        "truck-1.pdf",
    ]


@pytest.mark.parametrize("name", [*NAMES, "null bell line half end"])
def test_a_name_stays_text_in_every_file(folder, name):
    assert name in words_of((folder / "truck-1.pdf").read_bytes())
    cells = openpyxl.load_workbook(folder / "routes.xlsx").worksheets[0]["C"]
    assert [(cell.data_type, cell.hyperlink) for cell in cells if cell.value == name] == [("s", None)]
    waypoints = gpxpy.parse((folder / "truck-1.gpx").read_text(encoding="utf-8")).waypoints
    assert name in [waypoint.name.partition(" ")[2] for waypoint in waypoints]
    features = json.loads((folder / "routes.geojson").read_bytes())["features"]
    assert name in [feature["properties"].get("name") for feature in features]
    buttons = re.findall(r"<button>([^<>]*)</button>", (folder / "routes.html").read_text(encoding="utf-8"))
    assert name in map(html.unescape, buttons)


def test_geojson_has_each_trip_and_stop_with_longitude_first(folder, comparison):
    features = json.loads((folder / "routes.geojson").read_bytes())["features"]
    kinds = [feature["properties"]["kind"] for feature in features]
    assert [kinds.count(kind) for kind in ("trip", "stop", "depot", "unserved")] == [3, 15, 1, 1]
    places = {f["properties"].get("id"): f["geometry"]["coordinates"] for f in features}
    assert all(places[point.id] == [point.lon, point.lat] for point in comparison.problem.points)
    distance = sum(feature["properties"].get("distance", 0) for feature in features)
    assert distance == pytest.approx(comparison.results["rec"].measures.planned_distance)


def test_gpx_tracks_are_as_long_as_the_trips(folder, comparison):
    tracks = gpxpy.parse((folder / "truck-1.gpx").read_text(encoding="utf-8")).tracks
    distances = [route.distance for route in comparison.results["rec"].routes]
    assert [track.length_2d() for track in tracks] == pytest.approx(distances, rel=0.005)


def test_the_page_fetches_nothing(folder):
    page = (folder / "routes.html").read_text(encoding="utf-8")
    assert not re.search(r"<(script|link|img|iframe)[^>]*\b(src|href)=", page)
    assert "default-src 'none'" in page
    assert "OpenStreetMap" in page


def test_the_workbook_holds_the_comparison_as_numbers(folder, comparison):
    book = openpyxl.load_workbook(folder / "routes.xlsx")
    header, _, recommended = book["Comparison"].values
    assert list(header[1:]) == [column.title for column in columns(comparison)]
    assert recommended[1:] == pytest.approx([c.value(comparison.results["rec"]) for c in columns(comparison)])
    assert list(book["Not served"].values)[1] == ("far", "Island <i>bin", "No road leads there.")


@pytest.mark.parametrize(
    ("language", "unit", "date"), [("en", "kg", DATE), ("pt_BR", "kg", None), ("es", "L", DATE)]
)
def test_the_filled_in_workbook_loads_back_as_history(tmp_path, language, unit, date):
    i18n.set_language(language)
    points = [replace(point, id=f"00{k}") for k, point in enumerate(town_points(6))]
    comparison = town_comparison(points, unit=unit, date=date)
    (path,) = export_all(comparison, "rec", tmp_path, kinds=["workbook"])
    book, found = openpyxl.load_workbook(path), {}
    for k, row in enumerate(list(book.worksheets[0].rows)[1:-1]):
        row[-1].value = found[row[1].value] = 70.5 + k
    book.save(path)
    history, warnings = read_history(path, Project(points=tuple(points), unit=unit))
    assert history.on(date or dt.date.today()) == found
    assert len(history.records) == 5
    assert not warnings


def test_the_report_has_the_verdict_table_unserved_points_and_warnings(folder, comparison):
    words = words_of((folder / "report.pdf").read_bytes())
    for expected in (
        comparison.verdict,
        "Island <i>bin: No road leads there.",
        "Mind <this>.",
        "<u>{{town}}",
    ):
        assert expected in words
    for column in columns(comparison):
        assert " ".join([column.title, *map(column.text, comparison.results.values())]) in words
    assert "A bad day" in words


@pytest.mark.parametrize("language", ["en", "pt_BR", "es"])
def test_a_report_of_every_plan_fits_its_pages_and_states_the_savings(tmp_path, comparison, language):
    i18n.set_language(language)
    long_way = comparison.frontier[0].plan.routes
    full = with_plans(
        comparison, *(Plan(key, long_way) for key in ("rob", "spr", "sd", "mv", EDITED, CURRENT))
    )
    (path,) = export_all(full, "rec", tmp_path, kinds=["report"], rates=Rates(2, 1, "R$"))
    saved = full.results[CURRENT].measures.final_distance - full.results["rec"].measures.final_distance
    assert f"R$ {i18n.format_number(abs(saved) / 500, 2)}" in words_of(path.read_bytes())
    assert layout_faults(path.read_bytes()) == []


def test_a_bad_day_without_detours_is_told_in_the_maps_caption_and_gets_no_page(tmp_path):
    calm = town_comparison([replace(point, sd=0.0) for point in town_points(15)])
    (path,) = export_all(calm, "rec", tmp_path, kinds=["report"])
    assert "as planned. Even on a bad day, one in twenty, no truck fills up." in words_of(path.read_bytes())


def test_bars_show_the_papers_figures(comparison):
    planned = [result.measures.planned_distance / 1000 for result in comparison.results.values()]
    assert bar_values(comparison, "points-per-route") == [5, 5]
    assert bar_values(comparison, "distance-per-route") == pytest.approx([km / 3 for km in planned])
    assert bar_values(comparison, "price-of-robustness") == pytest.approx([0, planned[1] - planned[0]])


def test_straight_lines_are_marked_as_rough_everywhere(tmp_path):
    export_all(town_comparison(travel={"kind": "straight"}), "rec", tmp_path)
    assert "Rough plan" in words_of((tmp_path / "report.pdf").read_bytes())
    assert "Rough plan" in str(list(openpyxl.load_workbook(tmp_path / "routes.xlsx")["Notes"].values))
    for name, mark in (("routes.html", "Rough"), ("truck-1.gpx", "Rough"), ("routes.geojson", '"straight"')):
        assert mark in (tmp_path / name).read_text(encoding="utf-8")


def test_a_citys_own_roads_are_not_credited_to_openstreetmap(tmp_path):
    comparison = town_comparison(town_points(3), travel={"own_roads": True})
    sheet, layer = export_all(comparison, "rec", tmp_path, kinds=["sheets", "geojson"])
    assert not re.search("OpenStreetMap|Straight lines", words_of(sheet.read_bytes()))
    assert json.loads(layer.read_bytes())["attribution"] == ""


def test_a_benchmark_exports_no_drivers_files_and_no_units(tmp_path):
    paths = export_all(benchmark_comparison(), "rec", tmp_path)
    assert {path.name for path in paths if path.suffix != ".png"} == {"report.pdf", "routes.xlsx"}
    assert not re.search(
        r"\b(km|kg|OpenStreetMap|\d\d:\d\d)\b", words_of((tmp_path / "report.pdf").read_bytes())
    )


def test_a_plan_with_faults_is_refused_and_they_are_named(tmp_path, comparison):
    edited = with_plans(comparison, Plan(EDITED, (Route(1, tuple(comparison.problem.node_of)),)))
    with pytest.raises(InputError, match=re.escape(edited.results[EDITED].faults[0])):
        export_all(edited, EDITED, tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_plan_that_was_not_made_is_refused(tmp_path, comparison):
    with pytest.raises(InputError, match="dm, rec"):
        export_all(comparison, "mv", tmp_path)


def test_runs_of_numbers_are_shortened():
    assert number_ranges([1, 2, 3, 7, 9, 10]) == "1–3, 7, 9–10"


def test_a_file_name_cannot_leave_its_folder():
    assert safe_file_name('../a/b\\c: "São"\x00?..') == "a b c São"
