"""Where a truck stops, which way it faces, and what its driver is told."""

import numpy as np
import pytest

from engine.base.errors import InputError
from engine.base.geometry import METRES_PER_DEGREE
from engine.roads.any_travel import connect
from tests.engine.roads.tiny_maps import (
    EAST,
    WEST,
    Map,
    at,
    distances_of,
    metres,
    ring,
    two_ways_across,
)


def block(**tags):
    """A square of 200 m, drawn anticlockwise."""
    return Map(a=(0, 0), b=(200, 0), c=(200, 200), d=(0, 200)).way("ab", "bc", "cd", "da", **tags)


def spots_of(connection):
    return connection.travel.spots * METRES_PER_DEGREE


def test_a_point_meets_the_nearest_edge_and_not_the_nearest_junction():
    town = Map(a=(0, 0), b=(1000, 0), c=(500, 60), d=(1000, 60)).way("ab", "bdc")
    connection = town.connect((0, 0), (500, 20))
    assert spots_of(connection)[1] == metres([500, 0])
    assert distances_of(connection.travel)[0, 1] == metres(500)


def test_two_stops_on_a_one_way_street_are_near_in_one_order_and_a_block_apart_in_the_other():
    assert block(oneway="yes").there_and_back((50, -5), (80, -5)) == metres([30, 770])


def test_a_loop_that_is_one_way_and_has_no_junction_can_be_driven():
    town = Map(a=(0, 0), b=(200, 0), c=(200, 200), d=(0, 200)).way("abcda", junction="roundabout")
    assert town.there_and_back((50, -5), (80, -5)) == metres([30, 770])


@pytest.mark.parametrize("kerb", ["any", "right"])
@pytest.mark.parametrize("place", [(50, -5), (0, 0)])
def test_points_at_one_spot_are_no_distance_apart(kerb, place):
    travel = block(oneway="yes").connect((100, 200), place, place, kerb=kerb).travel
    assert not distances_of(travel)[1:, 1:].any()
    assert travel.legs([1, 2])[0].steps == ()


def test_a_stop_on_a_junction_is_left_by_any_street():
    assert distances_of(two_ways_across(oneway="yes").connect((0, 0), WEST, (0, 50), (50, 0)).travel)[
        0
    ] == metres([0, 50, 50, 50])


def test_of_two_parallel_streets_the_shorter_counts():
    assert two_ways_across().way("ab").there_and_back(WEST, EAST) == metres([300, 300])


@pytest.mark.parametrize(
    "tags", [{"highway": "footway"}, {"highway": "motorway"}, {"tunnel": "yes"}, {"hgv": "no"}]
)
def test_no_truck_stops_on_a_footpath_a_motorway_or_in_a_tunnel(tags):
    assert spots_of(two_ways_across(**tags).connect(WEST, (100, 20)))[1] == metres([100, 100])


def test_a_street_with_no_way_back_is_not_used():
    town = Map(a=(0, 0), b=(200, 0), c=(200, 80)).way("ab").way("bc", oneway="yes")
    assert spots_of(town.connect((0, 0), (190, 70)))[1] == metres([190, 0])


def test_a_far_point_gets_a_warning_and_a_very_far_one_is_unserved():
    town = Map(a=(0, 0), b=(500, 0), c=(0, 1500), d=(500, 1500)).way("ab", "cd")
    connection = town.connect((0, 0), (100, 99), (200, 1490), (300, 101))
    assert [point.id for point in connection.served] == ["1", "3"]
    assert distances_of(connection.travel)[0] == metres([0, 100, 300])
    assert [(one.point.id, "1.5 km" in one.reason) for one in connection.unserved] == [("2", True)]
    assert [warning[:10] for warning in connection.warnings] == ["3 is 101 m"]


def test_a_depot_on_a_scrap_of_road_uses_the_network_beside_it():
    town = Map(a=(0, 0), b=(3000, 0), c=(0, 50), d=(40, 50)).way("ab", "cd")
    assert town.there_and_back((20, 45), (2500, 0)) == metres([2480, 2480])


@pytest.mark.parametrize(
    ("depot", "point", "garage", "message"),
    [
        ((9000, 0), (9000, 50), (0, 0), "The points are not on these roads"),
        ((9000, 0), (50, 0), (0, 0), "The depot is 8.8 km"),
        ((50, 0), (9000, 0), (0, 0), "No point is near a road"),
        ((50, 0), (90, 0), (9000, 0), "Garage is 8.8 km"),
    ],
)
def test_places_off_the_roads_are_refused_by_name(depot, point, garage, message):
    with pytest.raises(InputError, match=f"tiny: {message}"):
        connect(block().roads(), at(*depot), [at(*point)], yards=[at(*garage, "Garage")])


def test_the_garage_is_the_last_node():
    connection = connect(block().roads(), at(10, 0), [at(50, 0), at(0, 5000)], yards=[at(150, 0)])
    assert distances_of(connection.travel)[0, :3] == metres([0, 40, 140])


@pytest.mark.parametrize(("kerb", "expected"), [("any", [60, 60]), ("right", [60, 740]), ("left", [740, 60])])
def test_the_truck_arrives_with_the_point_on_its_kerb_and_drives_on(kerb, expected):
    assert block().there_and_back((40, 0), (100, -8), kerb=kerb) == metres(expected)


def test_the_two_sides_of_a_street_are_served_in_two_passes():
    town = Map(a=(0, 0), b=(300, 0)).way("ab")
    travel = town.connect((10, 0), (100, -8), (120, 8), kerb="right").travel
    assert distances_of(travel)[1, 2] == metres(200 + 180)
    assert not any(leg.u_turn for leg in travel.legs([0, 1, 2, 0]))


def test_a_point_across_a_one_way_street_is_served_with_a_warning():
    connection = block(oneway="yes").connect((40, 0), (100, 8), (150, -8), kerb="right")
    assert distances_of(connection.travel)[0] == metres([0, 60, 110])
    assert connection.warnings == (
        "1 point is on the other side of a one-way street, so the crew must cross it: 1",
    )


def test_turning_round_at_a_stop_is_marked_but_not_at_the_depot():
    legs = block().connect((10, 0), (50, 0), (90, 0)).travel.legs([0, 1, 2, 0, 1])
    assert [leg.u_turn for leg in legs] == [False, False, True, False]
    assert legs[2].steps[0].turn == "u-turn"


def test_a_stop_at_the_very_end_of_a_dead_end_keeps_its_u_turn_mark():
    travel = Map(a=(0, 0), b=(300, 0)).way("ab").connect((10, 0), (320, -8), kerb="right").travel
    assert [leg.u_turn for leg in travel.legs([0, 1, 0])] == [False, True]


def test_directions_name_each_street_and_turn():
    travel = ring().connect((0, -50), (50, 0), (-50, 0), (100, 60)).travel
    right, left, on = (travel.legs([0, stop])[0] for stop in (1, 2, 3))
    assert [(step.turn, step.street) for step in right.steps] == [("straight", "sx"), ("right", "xe")]
    assert [(step.turn, step.street) for step in left.steps] == [("straight", "sx"), ("left", "xw")]
    assert [step.length for step in on.steps] == metres([50, 100, 60])
    assert on.line * METRES_PER_DEGREE == metres(np.array([[0, -50], [0, 0], [100, 0], [100, 60]]))
