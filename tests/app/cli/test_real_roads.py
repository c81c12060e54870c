"""Awkward roads, from an OpenStreetMap file to the JSON. The maps are in metres."""

from itertools import pairwise
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
import pytest

from engine.base.geometry import METRES_PER_DEGREE
from tests.app.cli.city import QUICK
from tests.engine.roads.tiny_maps import Map, at, metres
from tests.engine.roads.truck.test_tag_rules import tags_of


@pytest.fixture
def run(coleta):
    """A command on a map, with a depot at the first place and a nameless bin at each other."""

    def run(command, town, places, *options):
        Path("town.osm").write_text(f'<osm version="0.6">{"".join(map(xml_of, town.elements()))}</osm>')
        rows = [
            f"{number},{'bin' if number else 'depot'},{at(*place).lat:.8f},{at(*place).lon:.8f},100,10\n"
            for number, place in enumerate(places)
        ]
        Path("bins.csv").write_text("id,type,lat,lon,mean_kg,sd_kg\n" + "".join(rows))
        more = ("--models", "dm", *QUICK) if command == "plan" else ()
        return coleta(command, "bins.csv", "--roads", "town.osm", "--json", *more, *options)

    return run


def xml_of(element):
    own = " ".join(f'{key}="{element[key]}"' for key in ("id", "lat", "lon") if key in element)
    nodes = "".join(f'<nd ref="{node}"/>' for node in element.get("nodes", ()))
    tags = "".join(f"<tag k={quoteattr(key)} v={quoteattr(text)}/>" for key, text in element["tags"].items())
    return f"<{element['type']} {own}>{nodes}{tags}</{element['type']}>"


def hairpin(tags):
    """Between `ENDS` it is 1,800 m round the bend, and 200 m over `bxe`, which gets the tags."""
    town = Map(a=(0, 0), b=(0, 100), c=(0, 900), d=(100, 900), e=(100, 100), f=(100, 0), x=(50, 100))
    return town.way("abcdef").way("bxe", **tags_of(tags))


ENDS = [(0, 50), (100, 50)]


@pytest.mark.parametrize(
    ("tags", "options", "length"),
    [
        ("highway=service & service=driveway", (), 1800),
        ("highway=service & service=parking_aisle & oneway=yes", (), 1800),
        ("highway=service & service=drive-through", (), 1800),
        ("highway=unclassified & smoothness=impassable", (), 1800),
        ("maxwidth=6'6\"", (), 1800),
        ("maxwidth=2,2 m", (), 1800),
        ("maxwidth=2,2 m", ("--truck-width", "2m"), 200),
        ("maxlength=10", (), 200),
        ("maxlength=10", ("--truck-length", "12m"), 1800),
        ("maxaxleload=6000 kg", (), 1800),
        ("maxaxleload=6000 kg", ("--truck-weight", "7.5t"), 200),
        ("maxweight=3.5 & maxweight:hgv=none", (), 200),
        ("access=private", ("--open", "2"), 200),
        ("motor_vehicle:conditional=no @ (Th 05:00-13:00)", ("--date", "2027-01-07"), 1800),
        ("motor_vehicle:conditional=no @ (Th 05:00-13:00)", ("--date", "2027-01-08"), 200),
        ("motor_vehicle:conditional=no @ (Th 05:00-13:00)", ("--start", "14:00", "--shift", "6h"), 200),
        ("hgv:conditional=no @ (23:00-05:00)", ("--start", "16:00", "--shift", "6h"), 200),
        ("hgv:conditional=no @ (23:00-05:00)", ("--start", "16:00", "--shift", "8h"), 1800),
    ],
)
def test_the_matrix_takes_a_short_cut_only_where_this_truck_may_at_that_time(run, tags, options, length):
    assert run("matrix", hairpin(tags), ENDS, *options).json["distances"][0][1] == metres(length)


def test_a_bin_under_a_flyover_is_served_from_the_street_below(run):
    town = Map(a=(0, 0), b=(600, 0), c=(-300, 12), d=(900, 12)).way("ab")
    town.way("ac", "db").way("cd", highway="primary", layer="1")
    answer = run("plan", town, [(10, 0), (200, 10)], "--u-turns", "anywhere").json
    assert answer["models"]["dm"]["planned_distance"] == metres(380)


def test_points_that_only_a_ferry_reaches_are_named_with_the_reason(run):
    town = Map(a=(0, 0), b=(0, 300), c=(0, 450), d=(400, 450)).way("ab", "cd")
    town.ways["bc"] = {"route": "ferry"}
    island = [(20, 455), (390, 440)]
    left = run("plan", town, [(0, 10), (5, 200), *island]).json["unserved"]
    assert [(each["id"], each["reason"][:5]) for each in left] == [("2", "Water"), ("3", "Water")]
    outcome = run("plan", town, [(0, 10), *island])
    assert (outcome.code, "1, 2: Water lies between" in outcome.err) == (3, True)


def test_a_market_street_is_named_while_it_is_shut_and_can_be_opened(run):
    town = Map(a=(0, 0), b=(100, 0), c=(100, 400)).way("ab")
    town.way("bc", **tags_of("name=Rua da Feira & vehicle:conditional=no @ (Sa 04:00-15:00)"))

    def warnings(*options):
        return run("plan", town, [(10, 0), (104, 350)], *options).json["warnings"]

    assert any("Rua da Feira (way 2)" in warning for warning in warnings("--date", "2027-01-09"))
    assert warnings("--date", "2027-01-09", "--open", "2") == warnings("--date", "2027-01-08")


@pytest.mark.parametrize(("options", "turns_round"), [((), False), (("--u-turns", "anywhere"), True)])
def test_no_truck_turns_round_on_a_grid_without_dead_ends(run, options, turns_round):
    names = np.array([chr(0x100 + number) for number in range(36)]).reshape(6, 6)
    town = Map(**{name: (90 * x, 110 * y) for (x, y), name in np.ndenumerate(names)})
    town.way(*map("".join, [*names, *names.T]))
    bins = np.random.default_rng(3).uniform(0, (450, 550), (30, 2)).tolist()
    answer = run("plan", town, [(45, 0), *bins], "--capacity", "1t", *options).json
    cosines = []
    for route in answer["models"]["dm"]["routes"]:
        steps = np.diff(route["geometry"], axis=0) * METRES_PER_DEGREE
        cosines += [a @ b for a, b in pairwise(s / np.hypot(*s) for s in steps if np.hypot(*s) > 0.5)]
    assert (min(cosines) < -0.5) == turns_round
