"""The options for points files, sites, trucks and rates, from the command line to the project."""

import pytest

from app.cli.options.model_options import about_idle_options
from app.cli.options.site_options import with_sites
from app.cli.parser import build_parser
from engine.domain.fleet import Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.project.store import load_project

H = 3600


@pytest.fixture
def saved(plan, city):
    def project(*options):
        outcome = plan("--models", "dm", "--save", "day.coleta", *options)
        assert outcome.code == 0, outcome.err
        return load_project(city / "day.coleta")

    return project


def test_the_days_rules_and_rates_reach_the_project(saved):
    project = saved(
        *("--break", "30min", "--break-window", "11:00-12h30", "--max-daily", "44000lb"),
        *("--collect-speed", "9km/h", "--max-overtime", "20%", "--max-moves", "4"),
        *("--cost-per-hour", "180,5", "--cost-per-truck", "400"),
    )
    fleet, settings, rates = project.fleet, project.settings, project.rates
    assert fleet.break_window == (11 * H, 12.5 * H)
    assert (fleet.max_daily, fleet.collect_speed) == pytest.approx((19_958.06, 2.5))
    assert (settings.max_overtime, settings.max_moves) == (0.2, 4)
    assert (rates.money_per_hour, rates.money_per_truck) == (180.5, 400)


def test_a_fleet_is_a_file_or_a_list_of_sizes(saved, city):
    (city / "2 trucks.csv").write_text("name,capacity,garage,start\nA,9t,garage,6:00\nB,12t,,\n")
    fleet = saved("--fleet", "2 trucks.csv", "--garage=-5.092,-42.792").fleet
    assert fleet.trucks == (Truck(9000, "A", garage="garage", start=6 * H), Truck(12_000, "B"))
    assert saved("--fleet", "2x9.5t,6t").fleet.trucks == (Truck(9500), Truck(9500), Truck(6000))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--fleet", "lost.csv"], "lost.csv: There is no such file"),
        (["--fleet", "today.csv", "--trucks", "2"], "--trucks: --fleet already"),
        (["--break-window", "11:00-12:00"], "--break 30min"),
        (["--break", "1h", "--break-window", "11-12", "--break-after", "3h"], "--break-after: "),
        (["--break", "1h", "--break-window", "noon"], "--break-window: "),
        (["--max-daily", "20m3"], "--max-daily: "),
        (["--capacity", "10t/day"], "is a rate"),
        (["--collect-speed", "5"], "5km/h"),
        (["--cost-per-truck", "1.200"], "thousands"),
        (["--unit", "sacks"], "--unit: "),
    ],
)
def test_a_faulty_option_is_refused_by_name(plan, options, message):
    outcome = plan(*options)
    assert (outcome.code, message in outcome.err) == (2, True), outcome.err


def test_depot_options_replace_the_sites_and_one_that_stays_keeps_its_details():
    kept = Point("tip", "Tip", -5.2, -42.2, fee_per_t=9)
    city = Project(points=(Point("depot-3"),), depot=Point("0", "Old", -5.1, -42.1), other_sites=(kept,))
    options = build_parser().parse_args(
        ["plan", "p.csv", "--depot=-5.2,-42.2", "--depot=-5,-42", "--depot=-6,-43"]
    )
    sites = with_sites(options, city).sites
    assert (sites[0], [(site.id, site.lat) for site in sites[1:]]) == (kept, [("0", -5), ("depot-3-2", -6)])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--each"], "--each has no effect. No column counts"),
        (["--amount", "5kg"], "--amount has no effect"),
        (["--spread", "9%"], "--spread has no effect"),
        (["--unit", "lbs"], "--unit has no effect"),
        (["--crs", "EPSG:31983"], "--crs has no effect"),
        (["--dashes", "list"], "--dashes has no effect"),
        (["--amount", "hotle=5kg"], "type given for an amount or a spread: hotle"),
    ],
)
def test_an_option_that_finds_nothing_to_act_on_says_so(coleta, options, message):
    assert coleta("points", "points.csv", "--json").json["warnings"] == []
    assert message in coleta("points", "points.csv", "--json", *options).json["warnings"][-1]


def test_a_limit_that_has_nothing_to_limit_says_so():
    options = build_parser().parse_args(["plan", "p.csv", "--max-moves", "3", "--max-overtime", "5%"])
    assert [text.split()[0] for text in about_idle_options(options, Project())] == [
        "--max-overtime",
        "--max-moves",
    ]


def test_points_lists_days_and_the_columns_that_were_not_used(coleta, city):
    (city / "bins.csv").write_text("name,lat,lon,days,bins,owner\nInn,-5.1,-42.8,mon thu,2,city\n")
    outcome = coleta("points", "bins.csv", "--amount", "14kg/week", "--each")
    assert ["Mon Thu" in outcome.out, "14 kg" in outcome.out, "not used: owner" in outcome.out] == [True] * 3
    assert "no effect" not in outcome.err


def test_a_start_or_shift_that_no_truck_takes_is_named(city, plan):
    (city / "trucks.csv").write_text("capacity,start,shift\n10t,06:00,8h\n")
    warnings = plan("--fleet", "trucks.csv", "--start", "05:00", "--shift", "2h", "--json").json["warnings"]
    assert sum("Every truck has its own" in warning for warning in warnings) == 2
