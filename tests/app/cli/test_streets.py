from collections import Counter, defaultdict
from functools import partial

import networkx as nx
import pytest

from engine.base import limits
from tests.app.cli.city import QUICK
from tests.engine.streets.test_carplib_file import INSTANCE
from tests.street_town import METRES, box, grid, line, write_features, write_roads

AMOUNT = ("--per-km", "400kg", "--spread", "25%")


@pytest.fixture
def streets(city, coleta):
    """A quick plan of two sectors, which hold the 84 blocks of a town."""
    write_roads(city / "town.osm", grid(7))
    sectors = [box(0, 0, 3, 6, setor="West", dias="seg"), box(3, 0, 6, 6, setor="East", dias="ter")]
    write_features(city / "sectors.geojson", sectors)
    places = ("--streets", "sectors.geojson", "--roads", "town.osm", "--depot=0,0")
    return partial(coleta, "plan", *places, "--models", "dm", *QUICK, "--json")


def by_truck(answer):
    points, found = {point["id"]: point for point in answer["points"]}, defaultdict(list)
    for route in answer["models"]["dm"]["routes"]:
        found[route["truck"]] += [points[stop] for stop in route["stops"]]
    return found


def test_every_street_is_collected_once(streets):
    answer = streets(*AMOUNT).json
    model = answer["models"]["dm"]
    assert Counter(stop for route in model["routes"] for stop in route["stops"]) == Counter(
        point["id"] for point in answer["points"]
    )
    assert model["collecting_distance"] == pytest.approx(84 * METRES, rel=1e-4)
    assert sum(point["sd"] for point in answer["points"]) == pytest.approx(84 * METRES * 0.1, rel=1e-4)


def test_a_date_takes_the_sectors_of_its_weekday(streets):
    assert {point["sector"] for point in streets(*AMOUNT, "--date", "2027-01-05").json["points"]} == {"East"}


def test_kept_sectors_share_no_truck(streets):
    trucks = by_truck(streets(*AMOUNT, "--keep-sectors").json)
    assert {truck: {point["sector"] for point in own} for truck, own in trucks.items()} == {
        1: {"West"},
        2: {"East"},
    }


def test_containers_and_streets_share_a_truck(streets, city):
    (city / "bins.csv").write_text("id,lat,lon,mean_kg,sd_kg\nbin,0.0025,0.003,100,10\n")
    (stops,) = by_truck(streets("bins.csv", *AMOUNT, "--trucks", 1).json).values()
    assert len(stops) == 85


@pytest.mark.parametrize("option", ["--balance", "--make-sectors"])
def test_each_truck_gets_one_patch_of_even_size(streets, option):
    trucks = by_truck(streets(*AMOUNT, "--trucks", 3, option).json)
    assert [len(own) for own in trucks.values()] == pytest.approx([28] * 3, abs=4)
    for own in trucks.values():
        assert nx.is_connected(nx.Graph(tuple(map(tuple, point["geometry"])) for point in own))


def test_made_sectors_are_saved_with_their_days(streets, coleta):
    days = ("--sector-days", "mon,thu", "--sector-days", "tue,fri")
    made = streets(*AMOUNT, "--make-sectors", *days, "--date", "2027-01-04", "--save", "town.coleta").json
    assert any("4 sectors are made" in warning for warning in made["warnings"])
    friday = coleta("plan", "town.coleta", "--date", "2027-01-08", "--json").json
    assert {point["sector"] for point in made["points"]} == {"Sector 1", "Sector 2"}
    assert {point["sector"] for point in friday["points"]} == {"Sector 3", "Sector 4"}
    assert len(made["points"]) + len(friday["points"]) == 84


def test_a_saved_project_keeps_its_plans_until_an_option_changes_its_streets(streets, coleta):
    streets(*AMOUNT, "--save", "town.coleta")
    assert "stored in the project" in coleta("plan", "town.coleta", *AMOUNT).err
    answer = coleta("plan", "town.coleta", "--per-km", "800kg", "--sides", "each", "--json").json
    assert [point["mean"] for point in answer["points"]] == pytest.approx([0.4 * METRES] * 168, rel=1e-4)


def test_one_file_serves_as_streets_and_roads(city, coleta):
    write_features(city / "lines.geojson", [line(way, sector="A") for way, _ in grid(3)])
    options = ("--streets", "lines.geojson", "--roads", "lines.geojson", "--depot=0,0", *AMOUNT, *QUICK)
    model = coleta("plan", *options, "--models", "dm", "--json").json["models"]["dm"]
    assert model["collecting_distance"] == pytest.approx(12 * METRES, rel=1e-4)


def test_a_carplib_plan_counts_every_edge_driven(city, coleta):
    (city / "square.dat").write_text(INSTANCE)
    model = coleta("plan", "square.dat", "--models", "dm", *QUICK, "--json").json["models"]["dm"]
    assert (model["planned_distance"], model["collecting_distance"]) == ((1 + 5 + 1) + (2 + 7 + 1), 12)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "sectors “West”, “East” have no amount"),
        (("--per-km", "400"), "needs a unit"),
        (("--per-km", "2m3"), "--capacity 15m3"),
        (("--per-person", "1kg"), "--population"),
        ((*AMOUNT, "--per-person", "1kg"), "not both"),
        ((*AMOUNT, "--amount", "1kg"), "This is for points"),
        ((*AMOUNT, "--roads", "straight"), "only on roads"),
        ((*AMOUNT, "--sector-days", "mon"), "--make-sectors"),
        ((*AMOUNT, "--make-sectors", "--sector-days", "mon", "--sector-days", "tue"), "--date"),
        ((*AMOUNT, "--keep-sectors", "--trucks", 1), "2 sectors are due"),
    ],
)
def test_bad_input_is_refused_with_its_cure(streets, options, message):
    outcome = streets(*options)
    assert outcome.code == 2
    assert message in " ".join(outcome.err.split())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "84 streets and points are due, and at most 40 can be planned together. Plan each sector apart"),
        (("--keep-sectors",), "Sector “West” has 45 stops, and the limit is 40. Divide it"),
        (("--make-sectors",), "Make sectors for one day"),
    ],
)
def test_too_many_streets_are_refused_with_a_cure_that_fits(streets, monkeypatch, options, message):
    monkeypatch.setattr(limits, "STREETS_TOGETHER", 40)
    assert message in " ".join(streets(*AMOUNT, *options).err.split())


def test_street_options_need_streets(plan):
    assert "There are no streets" in plan("--per-km", "400kg").err


def test_the_same_streets_again_keep_a_projects_plans(streets, coleta):
    streets(*AMOUNT, "--save", "town.coleta")
    assert "plans stored in the project" in coleta("plan", "town.coleta", "--streets", "sectors.geojson").err


def test_more_trucks_are_a_remedy_for_kept_sectors(streets):
    day = (*AMOUNT, "--keep-sectors", "--shift", "70min")
    assert "2 more trucks" in streets(*day).json["verdict"]
    assert not streets(*day, "--trucks", 4).json["unserved"]
