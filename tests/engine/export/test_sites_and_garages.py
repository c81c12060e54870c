"""A day with two sites, two garages, a break and rates, in each kind of file."""

import json
import re
from dataclasses import replace

import gpxpy
import openpyxl
import pytest

from engine.base import i18n
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.settings import Rates
from engine.evaluation.compare import compare
from engine.export.bundle import export_all
from engine.history.reader import read_history
from engine.history.trips import remember_trips
from tests.grid_town import DATE, town_comparison
from tests.pdf_reading import layout_faults, words_of

POINTS = [Point(f"p{k}", f"Bin-{k}", 0.015, k / 1000, 100.0, 20.0) for k in range(1, 10)]
LANDFILL = Point("L", "Landfill", 0.02, 0, opens=8 * 3600, closes=15 * 3600, fee_per_t=50)
FLEET = Fleet(
    (Truck(400), Truck(400, garage="W", start=9 * 3600)),
    garage=Point("E", "East yard", 0, 0.02),
    other_garages=(Point("W", "West yard", 0, -0.02),),
    break_length=1800,
    break_window=(27_000, 28_800),
)
ROUTES = (
    Route(1, ("p1", "p2", "p3"), "0"),
    Route(1, ("p4", "p5", "p6"), "L"),
    Route(2, ("p7", "p8", "p9"), "L"),
)


@pytest.fixture(scope="module")
def comparison():
    town = town_comparison(POINTS, fleet=FLEET, other_sites=(LANDFILL,), rates=Rates(2, 0, "R$"))
    return compare(town.problem, [Plan("rec", ROUTES)], town.settings)


@pytest.fixture(scope="module")
def folder(comparison, tmp_path_factory):
    kinds = ["sheets", "report", "workbook", "page", "phone", "gpx", "geojson"]
    return export_all(comparison, "rec", tmp_path_factory.mktemp("export"), kinds=kinds)[0].parent


def events(words):
    return re.findall(r"(?:Leave|Unload|Finish): (?:Garage · )?(\w+)", words)


def test_sheets_page_and_tracks_go_from_garage_to_sites_and_home(folder):
    days = [["East", "Sorting", "Sorting", "Landfill", "East"], ["West", "Landfill", "West"]]
    for number, day in enumerate(days, 1):
        sheet = (folder / f"truck-{number}.pdf").read_bytes()
        tracks = gpxpy.parse((folder / f"truck-{number}.gpx").read_text(encoding="utf-8")).tracks
        for words in (words_of(sheet), " ".join(track.description for track in tracks)):
            assert events(words) == day
            assert words.count("Break: 30 min") == (number == 1)
            assert "Open 08:00–15:00" in words
        assert layout_faults(sheet) == []
    assert events((folder / "routes.html").read_text(encoding="utf-8")) == days[0] + days[1]
    assert "Break: 30 min" in (folder / "truck-1.html").read_text(encoding="utf-8")


def test_a_full_truck_is_sent_past_the_nearest_site_while_that_is_closed(folder):
    words = words_of((folder / "truck-1.pdf").read_bytes())
    assert re.findall(r"When full, unload at ([\w ]+)\.", words) == ["Sorting plant", "Landfill"]


def test_the_report_has_the_cost_each_garage_and_each_sites_fees(folder, comparison):
    words = words_of((folder / "report.pdf").read_bytes())
    assert f"R$ {comparison.results['rec'].measures.cost:.2f} Take" in words
    assert "Truck 2 · West yard 1 3" in words
    assert "Sorting plant 1 300 kg R$ 0.00 Landfill · Open 08:00–15:00 2 600 kg R$ 30.00" in words


def test_the_workbook_and_the_layer_name_each_trips_ends_and_fee(folder, comparison):
    header, *rows = openpyxl.load_workbook(folder / "routes.xlsx")["Trips"].values
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert columns["Starts at"] == ("East yard", "Sorting plant", "West yard")
    assert columns["Unloads at"] == ("Sorting plant", "Landfill", "Landfill")
    assert columns["Finishes at"] == ("Sorting plant", "East yard", "West yard")
    assert columns["Fees R$"] == (0, 15, 15)
    assert sum(pause is not None for pause in columns["Break"]) == 1
    layer = json.loads((folder / "routes.geojson").read_bytes())
    things = [feature["properties"] for feature in layer["features"]]
    trips = [[t[key] for key in ("starts_at", "unloads_at", "ends_at", "fee")] for t in things if "fee" in t]
    assert trips == [["E", "0", "0", 0], ["0", "L", "E", 15], ["W", "L", "W", 15]]
    assert [thing["kind"] for thing in things[-4:]] == ["depot", "depot", "garage", "garage"]
    assert (layer["cost"], layer["currency"]) == (comparison.results["rec"].measures.cost, "R$")


@pytest.mark.parametrize("language", list(i18n.LANGUAGES))
def test_the_workbooks_weighbridge_column_loads_back_as_tickets(tmp_path, comparison, language):
    i18n.set_language(language)
    (path,) = export_all(comparison, "rec", tmp_path, kinds=["workbook"])
    book = openpyxl.load_workbook(path)
    for row, weight in zip(list(book.worksheets[1].rows)[1:], (None, 310, 280), strict=True):
        row[-1].value = weight
    book.save(path)
    project = remember_trips(Project(points=tuple(POINTS), fleet=FLEET), ROUTES, DATE)
    tickets = read_history(path, project)[0].tickets
    weighed = {(ticket.date, ticket.stops, ticket.amount) for ticket in tickets if ticket.amount}
    assert weighed == {(DATE, ROUTES[1].stops, 310), (DATE, ROUTES[2].stops, 280)}


def test_a_point_shared_among_loads_says_how_much_to_take(tmp_path):
    town = town_comparison([replace(POINTS[0], mean=600.0)], fleet=Fleet((Truck(400),) * 2))
    shared = compare(town.problem, [Plan("rec", (Route(1, ("p1",)),) * 2)], town.settings)
    words = words_of(export_all(shared, "rec", tmp_path, kinds=["sheets"])[0].read_bytes())
    assert re.search("Part 1 of 2: take about 300 kg.*Part 2 of 2: take all that is left", words)
