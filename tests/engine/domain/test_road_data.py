from dataclasses import replace

import pytest

from engine.base.errors import InputError
from engine.domain.road_data import Restriction, RoadData
from tests.engine.roads.tiny_maps import at, ring

TOWN = ring().barrier("k", barrier="gate").turn("sx", "x", "xw", restriction="no_left_turn")
ROADS = TOWN.roads()


def test_roads_come_back_whole_from_their_bytes():
    again = RoadData.from_bytes(ROADS.to_bytes())
    assert again == ROADS
    assert again.restrictions == ROADS.restrictions
    assert again != ring().roads()


@pytest.mark.parametrize(
    "data",
    [
        b"",
        ROADS.to_bytes()[:-3],
        ROADS.to_bytes().replace(b"coleta", b"others"),
        replace(ROADS, way_nodes=ROADS.way_nodes + 1).to_bytes(),
        replace(ROADS, way_starts=ROADS.way_starts[::-1]).to_bytes(),
        replace(ROADS, positions=ROADS.positions * 10**6).to_bytes(),
        replace(ROADS, tags=[{"highway": 1}] * 5).to_bytes(),
        replace(ROADS, barriers=[(99, {})]).to_bytes(),
        replace(ROADS, restrictions=[Restriction([[1]], 0, [], [2], {})]).to_bytes(),
    ],
    ids=range(9),
)
def test_damaged_bytes_are_refused(data):
    with pytest.raises(InputError, match="damaged"):
        RoadData.from_bytes(data)


def test_a_newer_version_is_refused_as_such():
    with pytest.raises(InputError, match="newer"):
        RoadData.from_bytes(ROADS.to_bytes().replace(b"roads 1", b"roads 2"))


def test_a_click_finds_the_street_under_it_and_nothing_in_a_field():
    way = ROADS.way_near(at(60, 90).lat, at(60, 90).lon)
    assert (way.id, way.name, len(way.lines[0])) == (TOWN.id("nke"), "nke", 3)
    assert ROADS.way_near(at(-50, 50).lat, at(-50, 50).lon) is None
    assert ROADS.way(999) is None
