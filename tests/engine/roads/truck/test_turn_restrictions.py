import random
import re
from itertools import combinations, groupby, pairwise
from math import dist

import numpy as np
import pytest

from engine.base.geometry import METRES_PER_DEGREE
from tests.engine.roads.tiny_maps import Map, distances_of, metres, ring

SOUTH, NORTH, WEST, EAST = (0, -50), (0, 50), (-50, 0), (50, 0)
DIRECT, ROUND_THE_BLOCK = 100, 500


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"restriction": "no_left_turn"}, ROUND_THE_BLOCK),
        ({"restriction:hgv": "no_left_turn"}, ROUND_THE_BLOCK),
        ({"type": "restriction:hgv", "restriction": "no_left_turn"}, ROUND_THE_BLOCK),
        ({"restriction": "no_left_turn", "except": "bicycle"}, ROUND_THE_BLOCK),
        ({"restriction": "no_left_turn", "except": "psv; hgv"}, DIRECT),
        ({"restriction": "no_left_turn_on_red"}, DIRECT),
        ({"restriction": "only_right_turn_on_red"}, DIRECT),
        ({"restriction:bus": "no_left_turn"}, DIRECT),
        ({"type": "restriction:bicycle", "restriction": "no_left_turn"}, DIRECT),
    ],
)
def test_a_banned_turn_sends_the_truck_round_the_block(tags, expected):
    assert ring().turn("sx", "x", "xw", **tags).there_and_back(SOUTH, WEST) == metres([expected, DIRECT])


def test_an_only_turn_bans_every_other():
    town = ring().turn("sx", "x", "xn", restriction="only_straight_on")
    distances = distances_of(town.connect(SOUTH, NORTH, EAST, WEST).travel)
    assert distances[0] == metres([0, DIRECT, 400, ROUND_THE_BLOCK])
    assert distances[1:, 0] == metres([DIRECT] * 3)


def test_without_a_block_the_truck_turns_round_at_a_dead_end_and_is_told_so():
    town = ring()
    del town.ways["nke"], town.ways["xe"]
    town.turn("sx", "x", "xw", restriction="no_left_turn")
    assert town.there_and_back(SOUTH, WEST) == metres([300, DIRECT])
    steps = town.connect(SOUTH, WEST).travel.legs([0, 1])[0].steps
    assert [step.turn for step in steps] == ["straight", "straight", "u-turn", "right"]


def test_no_u_turn_on_a_way_that_runs_through_does_not_ban_straight_on():
    town = Map(a=(0, 0), x=(100, 0), b=(200, 0)).way("axb").turn("axb", "x", "axb", restriction="no_u_turn")
    assert town.there_and_back((50, 0), (150, 0)) == metres([100, 100])


def dual_carriageway():
    """Eastward along the bottom and westward along the top, 20 m apart, with three crossings.

    h---g---f---e
    |   |   |   |
    a---b---c---d
    """
    bottom = {name: (100 * i, 0) for i, name in enumerate("abcd")}
    town = Map(**bottom, **{name: (100 * i, 20) for i, name in enumerate("hgfe")}, m=(100, 10))
    return town.way("ab", "bc", "cd", "de", "ef", "fg", "gh", "ha", oneway="yes").way("bm", "mg", "cf")


def test_a_ban_through_ways_holds_only_for_the_whole_drive():
    town = dual_carriageway().turn("ab", "bm mg", "gh", restriction="no_u_turn")
    distances = distances_of(town.connect((50, 0), (50, 20), (101, 5)).travel)
    assert distances[0, 1] == metres(320)
    assert distances[0, 2] == metres(55)
    assert dual_carriageway().there_and_back((50, 0), (50, 20)) == metres([120, 120])


def test_a_stop_on_the_via_way_does_not_lift_the_ban():
    town = dual_carriageway().turn("ab", "bm mg", "gh", restriction="no_u_turn")
    places = (50, 0), (101, 5), (50, 20)
    assert distances_of(town.connect(*places).travel)[1, 2] == metres(5 + 100 + 20 + 150)
    assert distances_of(dual_carriageway().connect(*places).travel)[1, 2] == metres(65)


def test_a_truck_that_leaves_the_depot_has_begun_no_ban():
    town = dual_carriageway().turn("ab", "bm mg", "gh", restriction="no_u_turn")
    assert town.there_and_back((101, 5), (50, 20))[0] == metres(65)


def test_a_stop_on_the_via_node_does_not_lift_the_ban():
    town = ring().turn("sx", "x", "xw", restriction="no_left_turn")
    distances = distances_of(town.connect(SOUTH, (0, 0), WEST).travel)
    assert distances[0, 1] + distances[1, 2] == metres(ROUND_THE_BLOCK)
    assert distances[2, 1] + distances[1, 0] == metres(DIRECT)


@pytest.mark.parametrize("kerb", ["any", "right"])
@pytest.mark.parametrize("seed", range(25))
def test_no_run_of_stops_drives_a_banned_turn(seed, kerb):
    """On a grid with random bans through nodes and ways, and stops on junctions and between them."""
    rng = random.Random(seed)
    nodes = {chr(65 + 4 * x + y): (100 * x, 100 * y) for x in range(4) for y in range(4)}
    town = Map(**nodes).way(*(a + b for a, b in combinations(nodes, 2) if dist(nodes[a], nodes[b]) == 100))
    banned = []
    for _ in range(14):
        walk = rng.choice(list(nodes))
        for _ in range(rng.choice([2, 3, 3, 4])):
            walk += rng.choice([n for n in nodes if dist(nodes[n], nodes[walk[-1]]) == 100])
        if len(set(walk)) == len(walk):
            first, *via, last = ("".join(sorted(pair)) for pair in pairwise(walk))
            town.turn(first, " ".join(via) or walk[1], last, restriction="no_left_turn")
            banned.append(walk)
    middles = [tuple(np.mean([nodes[end] for end in way], axis=0)) for way in town.ways]
    places = [*nodes.values(), *middles]
    travel = town.connect(*places, kerb=kerb).travel
    assert np.isfinite(distances_of(travel)).all()
    legs = travel.legs([rng.randrange(1, len(places)) for _ in range(400)])
    line = np.concatenate([leg.line for leg in legs]) * METRES_PER_DEGREE
    names = {position: name for name, position in nodes.items()}
    driven = "".join(names.get(place, ".") for place, _ in groupby(map(tuple, line.round().tolist())))
    driven = re.sub(r"(.)\.(?!\1)", r"\1", driven)  # a dot stays where the truck turned round at a stop
    assert banned
    assert [walk for walk in banned if walk in driven] == []


def test_an_only_rule_through_a_way_keeps_the_truck_on_it_to_the_end():
    town = dual_carriageway().turn("ab", "bc", "cd", restriction="only_straight_on")
    assert town.there_and_back((50, 0), (50, 20)) == metres([520, 120])


def test_overlapping_bans_both_hold():
    town = dual_carriageway().turn("ab", "bm mg", "gh", restriction="no_u_turn")
    town.turn("ab", "bc cf fg", "gh", restriction="no_u_turn").turn(
        "bc", "c", "cf", restriction="no_left_turn"
    )
    # The stop lies on the second ban's via way, so the way back to h is by m, b, d and e.
    assert town.there_and_back((50, 0), (150, 20)) == metres([420, 50 + 20 + 200 + 20 + 300 + 20 + 50])
    assert town.there_and_back((50, 0), (50, 20)) == metres([520, 120])


def test_a_restriction_whose_way_is_not_in_the_extract_is_left_out():
    town = ring().way("xq").turn("sx", "x", "xq", restriction="only_right_turn")
    assert town.there_and_back(SOUTH, WEST) == metres([DIRECT, DIRECT])
