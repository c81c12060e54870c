"""Bridges, water and closed streets between a point and the truck."""

from dataclasses import replace

import pytest

from engine.domain.distance_sources import RoadRules
from engine.domain.road_data import RoadData
from engine.roads.any_travel import connect
from engine.roads.truck.edges import barred_ways
from tests.engine.roads.search.test_stops import spots_of
from tests.engine.roads.tiny_maps import EAST, LONG, SHORT, WEST, Map, at, metres, two_ways_across


def feature(town, nodes, **tags):
    town.ways[nodes] = tags
    return town


@pytest.mark.parametrize(
    ("tags", "y"),
    [
        ({"bridge": "viaduct", "layer": "1"}, 100),
        ({"bridge": "yes"}, 100),
        ({"layer": "2"}, 100),
        ({"bridge": "no", "layer": "0"}, 0),
        ({"layer": "-1"}, 0),
    ],
)
def test_nothing_is_collected_from_above_the_ground(tags, y):
    town = two_ways_across(**tags)
    assert spots_of(town.connect(WEST, (100, 20)))[1] == metres([100, y])
    assert town.there_and_back(WEST, EAST) == metres([SHORT, SHORT])


def test_a_point_on_an_island_with_a_ferry_is_unserved_however_near_the_other_shore_is():
    town = Map(a=(0, 0), b=(500, 0), c=(580, 0), d=(3000, 0)).way("ab", "cd")
    connection = feature(town, "bc", route="ferry").connect((0, 0), (300, 60), (590, 5), (2900, 5))
    assert [point.id for point in connection.served] == ["1"]
    assert [left.reason[:18] for left in connection.unserved] == ["Water lies between"] * 2


def river_town(**tags):
    """A road on the south bank; one on the north bank that ends at x = 200; a bridge at x = 0."""
    town = Map(a=(0, 0), b=(3000, 0), c=(0, 200), d=(200, 200), r=(-50, 40), s=(3100, 40))
    return feature(town.way("ab", "ac", "cd"), "rs", **tags)


def test_a_point_beyond_a_river_is_served_from_its_own_bank_or_not_at_all():
    connection = river_town(waterway="river").connect((10, 0), (200, 70), (2500, 70), (2500, 35))
    assert spots_of(connection)[1:] == metres([[200, 200], [2500, 0]])
    assert [left.point.id for left in connection.unserved] == ["2"]


@pytest.mark.parametrize(
    "tags", [{"waterway": "ditch"}, {"waterway": "canal", "tunnel": "culvert"}, {"natural": "coastline"}]
)
def test_a_ditch_a_culvert_or_a_single_shore_is_no_obstacle(tags):
    assert spots_of(river_town(**tags).connect((10, 0), (2500, 70)))[1] == metres([2500, 0])


@pytest.mark.parametrize(("west", "east", "unserved"), [(0, 5000, 1), (2470, 2530, 0)])
def test_a_lake_is_an_obstacle_and_a_pond_is_not(west, east, unserved):
    town = Map(a=(0, 0), b=(3000, 0), p=(west, 10), q=(east, 10), r=(east, 60), s=(west, 60)).way("ab")
    feature(town, "pqrsp", natural="water")
    assert len(town.connect((10, 0), (100, 0), (2500, 70)).unserved) == unserved


def test_water_and_ferries_are_stored_with_the_roads():
    roads = feature(river_town(waterway="river"), "bd", route="ferry").roads()
    stored = RoadData.from_bytes(roads.to_bytes())
    assert (len(stored.waters), len(stored.barriers)) == (1, 2)
    assert stored == roads


def precinct(**tags):
    """A street `bc` with these tags is the only way to the ordinary street `cd`."""
    return Map(a=(0, 0), b=(200, 0), c=(500, 0), d=(800, 0)).way("ab", "cd").way("bc", **tags)


@pytest.mark.parametrize("x", [400, 700])
@pytest.mark.parametrize("tags", [{"highway": "pedestrian"}, {"hgv": "no"}, {"highway": "track"}])
def test_a_warning_names_the_closed_street_and_the_planner_can_open_it(tags, x):
    town = precinct(**tags)
    (warning,) = town.connect((0, 0), (x, 5)).warnings
    assert "bc (way 3)" in warning
    assert warning.endswith("--open 3.")
    assert barred_ways(town.roads(), RoadRules()) == {3}
    assert town.connect((0, 0), (x, 5), opened=frozenset({3})).warnings == ()
    assert town.there_and_back((0, 0), (x, 5), opened=frozenset({3})) == metres([x, x])


def test_opening_a_street_lowers_its_bollard():
    town = Map(a=(0, 0), b=(200, 0), x=(210, 0), c=(1500, 0)).way("ab", "bxc").barrier("x", barrier="bollard")
    assert town.connect((0, 0), (50, 0), (1400, 5)).unserved[0].reason.endswith("--open 2.")
    assert town.there_and_back((0, 0), (1400, 5), opened=frozenset({2})) == metres([1400, 1400])


def test_opening_lifts_no_limit_and_no_one_way_rule():
    opened = frozenset({4})
    assert two_ways_across(maxheight="2").there_and_back(WEST, EAST, opened=opened) == metres([LONG, LONG])
    town = two_ways_across(access="no", oneway="yes")
    assert town.there_and_back(WEST, EAST, opened=opened) == metres([SHORT, LONG])
    assert "--open" not in precinct(maxheight="2", hgv="no").connect((0, 0), (400, 5)).warnings[0]


def test_a_way_that_the_roads_lack_is_named():
    (warning,) = two_ways_across().connect(WEST, EAST, opened=frozenset({77}), closed=frozenset({4})).warnings
    assert warning.endswith("changes nothing: 77")


def test_a_point_with_neither_name_nor_address_takes_its_roads_name():
    points = [at(50, 5), replace(at(50, 5), name="School"), replace(at(50, 95), address="High St 2")]
    served = connect(two_ways_across().roads(), at(*WEST), points).served
    assert [point.address for point in served] == ["amb", "", "High St 2"]
