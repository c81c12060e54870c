import pytest

from engine.base.errors import InputError
from tests.engine.roads.tiny_maps import (
    EAST,
    LONG,
    SHORT,
    WEST,
    Map,
    distances_of,
    durations_of,
    metres,
    two_ways_across,
)

OPEN, CLOSED, EASTWARD, WESTWARD = [SHORT, SHORT], [LONG, LONG], [SHORT, LONG], [LONG, SHORT]


def tags_of(text):
    return dict(pair.split("=", 1) for pair in text.split(" & "))


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("highway=residential", OPEN),
        ("highway=service", OPEN),
        ("highway=service & service=emergency_access", CLOSED),
        ("highway=service & area=yes", CLOSED),
        ("highway=footway", CLOSED),
        ("highway=construction", CLOSED),
        ("highway=track", CLOSED),
        ("highway=track & motor_vehicle=yes", OPEN),
        ("highway=pedestrian & access=yes", CLOSED),
        ("oneway=yes", EASTWARD),
        ("oneway=-1", WESTWARD),
        ("oneway=reversible", CLOSED),
        ("oneway=alternating", OPEN),
        ("oneway=no & oneway:hgv=yes", EASTWARD),
        ("oneway=yes & oneway:bicycle=no", EASTWARD),
        ("junction=roundabout", EASTWARD),
        ("highway=motorway", EASTWARD),
        ("highway=motorway & oneway=no", OPEN),
        ("maxweight=7.5", CLOSED),
        ("maxweight=16", OPEN),
        ("maxweight=15000 kg", CLOSED),
        ("maxweight=none", OPEN),
        ("maxweight:hgv=10", CLOSED),
        ("maxweightrating:hgv=10", CLOSED),
        ("maxweight:backward=10", EASTWARD),
        ("hgv:conditional=no @ (weight>7.5)", CLOSED),
        ("hgv:conditional=no @ (weight>20)", OPEN),
        ("maxheight=3.2 m", CLOSED),
        ("maxheight=3.5", OPEN),
        ("maxheight=11'0\"", CLOSED),
        ("maxheight=12'0\"", OPEN),
        ("maxheight=default", OPEN),
        ("maxheight:physical=3", CLOSED),
        ("maxwidth=1.8", CLOSED),
        ("maxwidth=2.5", OPEN),
        ("maxwidth:physical=7'", CLOSED),
        ("width=2", CLOSED),
        ("width=6 m", OPEN),
        ("maxlength=8", CLOSED),
        ("maxlength=40 ft", OPEN),
        ("maxaxleload=8", CLOSED),
        ("maxaxleload=10 t", OPEN),
        ("maxweight=7.5 & maxweight:hgv=none", OPEN),
        ("maxweight=7.5 & maxweight:hgv=20", OPEN),
        ("maxweight=7.5 & maxweight:hgv=unknown", CLOSED),
        ("maxweight=7.5 & maxweight:bus=none", CLOSED),
        ("maxlength=7 & maxlength:hgv=none", OPEN),
        ("impassable=yes", CLOSED),
        ("status=impassable", CLOSED),
        ("smoothness=impassable", CLOSED),
        ("smoothness=bad", OPEN),
        ("highway=service & service=alley", OPEN),
        ("access=no", CLOSED),
        ("access=agricultural", CLOSED),
        ("access=no & vehicle=yes", OPEN),
        ("vehicle=yes & motor_vehicle=no", CLOSED),
        ("motor_vehicle=no & hgv=yes", OPEN),
        ("motor_vehicle=yes & hgv=no", CLOSED),
        ("motorcar=no", CLOSED),
        ("hgv:forward=no", WESTWARD),
        ("access=no & hgv=unknown", CLOSED),
    ],
)
def test_a_ways_tags_decide_whether_the_truck_takes_it(tags, expected):
    assert two_ways_across(**tags_of(tags)).there_and_back(WEST, EAST) == metres(expected)


def test_limits_are_held_against_the_truck_at_hand():
    town = two_ways_across(maxweight="7.5", maxheight="3")
    assert town.there_and_back(WEST, EAST, truck_weight=7_000, truck_height=2.9) == metres(OPEN)
    assert town.there_and_back(WEST, EAST, truck_weight=7_000, truck_height=3.1) == metres(CLOSED)
    town = two_ways_across(maxwidth="2.2", maxlength="7", maxaxleload="5")
    small = {"truck_width": 2.1, "truck_length": 6, "truck_weight": 7_000}
    assert town.there_and_back(WEST, EAST, **small) == metres(OPEN)
    for name in small:
        assert town.there_and_back(WEST, EAST, **{**small, name: small[name] * 1.2}) == metres(CLOSED)


@pytest.mark.parametrize(
    "tags",
    [
        "access=private",
        "highway=service & service=parking_aisle",
        "highway=service & service=driveway & access=yes",
        "highway=service & service=drive-through",
        "maxweight=7.5 & maxweight:destination=none",
        "maxlength=7 & maxlength:conditional=none @ (delivery)",
        "hgv=no & hgv:conditional=yes @ delivery",
        "access=no & motor_vehicle:conditional=yes @ (destination; permit)",
        "motor_vehicle=destination",
        "hgv=delivery",
        "access=agricultural;delivery",
        "highway=pedestrian & vehicle=delivery",
        "maxweight=7.5 & maxweight:conditional=none @ destination",
    ],
)
def test_a_local_road_serves_its_own_stops_but_is_no_short_cut(tags):
    travel = two_ways_across(**tags_of(tags)).connect(WEST, EAST, (60, -5), (140, -5)).travel
    assert distances_of(travel) == metres(
        [[0, LONG, 110, 190], [LONG, 0, 190, 110], [110, 190, 0, 80], [190, 110, 80, 0]]
    )


def test_a_private_road_is_no_short_cut_between_stops_at_its_two_mouths():
    assert two_ways_across(access="private").there_and_back((0, 0), (200, 0)) == metres([400, 400])


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("barrier=bollard", CLOSED),
        ("barrier=block & access=yes", CLOSED),
        ("barrier=bollard & motor_vehicle=yes", OPEN),
        ("barrier=gate", OPEN),
        ("barrier=gate & maxwidth=2.1", CLOSED),
        ("barrier=toll_booth", OPEN),
        ("barrier=gate & access=no", CLOSED),
        ("barrier=gate & access=private", CLOSED),
        ("barrier=gate & locked=yes", CLOSED),
        ("barrier=height_restrictor & maxheight=2.2", CLOSED),
        ("barrier=height_restrictor & maxheight=4", OPEN),
    ],
)
def test_a_barriers_tags_decide_whether_the_truck_passes(tags, expected):
    assert two_ways_across().barrier("m", **tags_of(tags)).there_and_back(WEST, EAST) == metres(expected)


def test_both_sides_of_a_bollard_are_served_each_from_its_own_end():
    town = two_ways_across().barrier("m", barrier="bollard")
    assert town.there_and_back((90, 5), (110, 5)) == metres([580, 580])


def test_a_private_gate_opens_for_the_stop_behind_it():
    town = Map(a=(0, 0), g=(100, 0), b=(300, 0)).way("agb").barrier("g", barrier="gate", access="private")
    assert town.there_and_back((10, 0), (250, 0)) == metres([240, 240])


def test_a_closed_street_is_driven_round_and_can_be_opened_again():
    town = two_ways_across()
    assert town.there_and_back(WEST, EAST, closed=frozenset({town.id("amb")})) == metres(CLOSED)
    assert town.there_and_back(WEST, EAST) == metres(OPEN)


@pytest.mark.parametrize("tags", [{"maxweight": "3"}, {"oneway": "yes"}])
@pytest.mark.parametrize("kerb", ["any", "right"])
def test_roads_with_no_round_trip_are_refused(tags, kerb):
    with pytest.raises(InputError, match="cannot make a round trip"):
        Map(a=(0, 0), b=(100, 0)).way("ab", **tags).connect((10, 0), (90, 0), kerb=kerb)


def test_a_way_is_cut_where_its_node_is_missing():
    town = two_ways_across()
    del town.nodes["m"]
    assert town.there_and_back(WEST, EAST) == metres(CLOSED)


@pytest.mark.parametrize(
    ("tags", "km_per_hour"),
    [("highway=residential", 30), ("highway=primary", 55), ("maxspeed=60", 60), ("maxspeed=25 mph", 40.2336)],
)
def test_driving_time_comes_from_the_limit_or_else_the_class(tags, km_per_hour):
    durations = durations_of(two_ways_across(**tags_of(tags)).connect(WEST, EAST).travel)
    assert durations[0, 1] == pytest.approx(3.6 * (100 / 30 + 200 / km_per_hour), abs=0.01)
