"""Headings at stops, U-turns, and streets that are collected from end to end."""

import random
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from engine.base.geometry import METRES_PER_DEGREE
from engine.domain.distance_sources import RoadRules
from engine.domain.street import Street
from engine.roads.any_travel import connect
from engine.roads.search import matrix
from tests.engine.roads.search.test_matrix import random_places, random_town
from tests.engine.roads.tiny_maps import Map, at, distances_of, length_of, metres, ring


def square(side, **tags):
    return Map(a=(0, 0), b=(side, 0), c=(side, side), d=(0, side)).way("ab", "bc", "cd", "da", **tags)


def grid(size, block):
    names = {cell: chr(0x100 + number) for number, cell in enumerate(product(range(size), repeat=2))}
    pairs = [
        (one, other)
        for one in names
        for other in names
        if np.subtract(other, one).tolist() in ([0, 1], [1, 0])
    ]
    town = Map(**{name: (block * x, block * y) for (x, y), name in names.items()})
    return town.way(*(names[one] + names[other] for one, other in pairs))


def street(town, nodes, **fields):
    corners = [at(*town.nodes[node]) for node in nodes]
    line = np.array([(corner.lon, corner.lat) for corner in corners]).round(7)
    middle = at(*(line[0] + line[1]) / 2 * METRES_PER_DEGREE, nodes)
    return replace(middle, street=Street(length_of(line), tuple(map(tuple, line.tolist())), **fields))


def joined(town, depot, *points, **rules):
    return connect(town.roads(), at(*depot), points, rules=RoadRules(**rules))


def test_a_bin_has_a_way_for_each_heading_that_is_allowed():
    def other_ways(town, **rules):
        return joined(town, (10, 0), at(50, -5), **rules).travel.other_way.tolist()

    assert other_ways(square(100)) == [0, 2, 1]
    assert other_ways(square(100, oneway="yes")) == [0, 1]
    assert other_ways(square(100), kerb="right") == [0, 1]
    assert other_ways(square(100), u_turns="anywhere") == [0, 1]


@pytest.mark.parametrize(("side", "home", "turns"), [(100, 360, False), (144, 536, False), (146, 40, True)])
def test_a_truck_turns_at_a_stop_only_where_the_way_round_is_500_m_longer(side, home, turns):
    travel = joined(square(side), (10, 0), at(50, -5)).travel
    assert distances_of(travel)[1, 0] == metres(home)
    assert [leg.u_turn for leg in travel.legs([0, 1, 0])] == [False, turns]
    assert travel.legs([1, 0])[0].u_turn == turns


def test_a_truck_turns_at_its_stop_in_a_dead_end():
    travel = joined(ring(), (0, 50), at(-70, 3)).travel
    assert [length_of(leg.line) for leg in travel.legs([0, 1, 0])] == metres([120, 120])
    assert travel.legs([0, 1, 0])[1].u_turn


def test_bins_at_one_spot_are_no_distance_apart_only_with_one_heading():
    distances = distances_of(joined(grid(4, 100), (10, 0), at(150, 103), at(150, 97)).travel)
    assert distances[[1, 2, 3, 4], [2, 1, 4, 3]].tolist() == [0] * 4
    assert distances[1, 4] == metres(500)


@pytest.mark.parametrize("kerb", ["any", "right"])
def test_on_a_grid_no_drive_between_any_two_ways_turns_round(kerb):
    chance = random.Random(1)
    bins = [at(chance.uniform(0, 360), chance.uniform(0, 360)) for _ in range(14)] + [at(120, 120), at(0, 0)]
    travel = joined(grid(4, 120), (60, 0), *bins, kerb=kerb).travel
    for pair in product(range(len(travel.other_way)), repeat=2):
        (leg,) = travel.legs(pair)
        assert not leg.u_turn
        assert "u-turn" not in [step.turn for step in leg.steps]


@pytest.mark.parametrize("seed", range(3))
def test_every_drive_of_kerb_right_can_be_matched_without_a_kerb(seed):
    roads, (depot, *points) = random_town(seed, bans=10).roads(), random_places(seed, 30)
    free, right = (
        connect(roads, depot, points, rules=RoadRules(kerb=kerb)).travel for kerb in ("any", "right")
    )
    nodes = np.arange(30)
    ways = nodes, free.other_way[nodes]
    best = np.min([free.table(one, other)[0] for one, other in product(ways, ways)], axis=0)
    assert (best <= distances_of(right) + 1e-6).all()


@pytest.mark.parametrize("u_turns", ["avoid", "anywhere"])
@pytest.mark.parametrize("seed", range(3))
def test_answers_on_demand_equal_the_stored_tables_and_the_drawn_legs(seed, u_turns, monkeypatch):
    town, (depot, *points) = random_town(seed, bans=20), random_places(seed, 25)
    points += [street(town, way) for way in list(town.ways)[::8]]
    rules = RoadRules(u_turns=u_turns)
    stored = connect(town.roads(), depot, points, rules=rules).travel
    monkeypatch.setattr(matrix, "MOST_STORED_WAYS", 0)
    asked = connect(town.roads(), depot, points, rules=rules).travel
    ways = np.random.default_rng(seed).integers(len(stored.other_way), size=(2, 300))
    assert np.array(asked.between(*ways)) == pytest.approx(np.array(stored.between(*ways)))
    for rows in (0, 3, 300):
        assert np.array(asked.table(ways[0, :rows], ways[1])) == pytest.approx(
            np.array(stored.table(ways[0, :rows], ways[1]))
        )
    drawn = [length_of(leg.line) for leg in asked.legs(ways[0].tolist())]
    assert drawn == metres(stored.between(ways[0, :-1], ways[0, 1:])[0])
    with pytest.raises(IndexError):
        asked.between(np.array([0]), np.array([len(stored.other_way)]))


@pytest.mark.parametrize("seed", range(6))
def test_no_run_of_ways_drives_a_banned_turn(seed):
    chance, town = random.Random(seed), grid(4, 200)
    banned = set()
    for via in town.nodes:
        start, end = chance.sample([way for way in town.ways if via in way], 2)
        town.turn(start, via, end, restriction="no_left_turn")
        banned.add((start.replace(via, ""), via, end.replace(via, "")))
    points = [at(*corner) for corner in town.nodes.values()] + [street(town, way) for way in town.ways]
    connection = joined(town, (100, 0), *points)
    ways = [chance.randrange(1, len(connection.travel.other_way)) for _ in range(300)]
    line = np.concatenate([leg.line for leg in connection.travel.legs(ways)]) * METRES_PER_DEGREE
    names = {position: name for name, position in town.nodes.items()}
    passed = [names[place] for place in map(tuple, line.round().tolist())]
    passed = [name for name, following in pairwise([*passed, ""]) if name != following]
    assert banned.isdisjoint(zip(passed, passed[1:], passed[2:], strict=False))


def test_a_street_is_entered_at_one_end_and_left_at_the_other():
    town = square(100)
    travel = joined(town, (10, 0), street(town, "bcd")).travel
    assert distances_of(travel)[0] == metres([0, 90, 110])
    assert distances_of(travel)[:, 0] == metres([0, 110, 90])
    assert distances_of(travel)[1, 1] == metres(200)
    there, back = travel.legs([0, 2, 0])
    assert there.line[-1] * METRES_PER_DEGREE == metres([0, 100])
    assert back.line[0] * METRES_PER_DEGREE == metres([100, 0])


def test_a_street_drawn_against_the_traffic_comes_back_flipped():
    town = square(100, oneway="yes")
    connection = joined(town, (10, 0), street(town, "cb"))
    assert connection.served[0].street.geometry == street(town, "bc").street.geometry
    assert distances_of(connection.travel) == metres([[0, 90], [210, 300]])


def test_a_street_marked_one_way_is_collected_only_along_its_geometry():
    town = square(100)
    assert distances_of(joined(town, (10, 0), street(town, "cb", one_way=True)).travel)[0] == metres([0, 210])


def test_a_ban_holds_into_a_street_and_out_of_it():
    town = ring().turn("sx", "x", "xe", restriction="no_right_turn")
    town.turn("xe", "x", "xw", restriction="no_straight_on")
    travel = connect(town.roads(), at(0, -50), [street(town, "xe")], yards=[at(-50, 0)]).travel
    assert distances_of(travel)[0, 1] == metres(50 + 200)
    assert distances_of(travel)[3, 2] == metres(200 + 50)


def test_a_walked_street_is_served_from_the_street_that_passes_its_corner():
    town = ring()
    travel = joined(town, (100, 50), street(town, "xw", walked=True)).travel
    assert travel.spots[1] * METRES_PER_DEGREE == metres([0, 0])
    for way in (1, 2):
        assert sum(length_of(leg.line) for leg in travel.legs([0, way, 0])) == metres(400)


def test_a_street_that_no_truck_can_drive_is_unserved():
    town = square(100).way("bd", access="no")
    connection = joined(town, (10, 0), street(town, "bd"), street(town, "bc"))
    assert [point.id for point in connection.served] == ["bc"]
    assert [(left.point.id, "cannot drive" in left.reason) for left in connection.unserved] == [("bd", True)]
