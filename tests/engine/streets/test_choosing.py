from dataclasses import replace

import pytest

from engine.base import limits
from engine.base.errors import InputError
from engine.domain.distance_sources import RoadRules, StraightLines
from engine.project.store import load_project, save_project
from engine.project.to_problem import with_roads
from engine.roads.formats.detect import read_roads
from engine.streets.choosing import with_sectors
from engine.streets.sector_file import read_sectors
from tests.street_town import METRES, blocks_long, box, grid, line, town, write_roads


def test_a_polygon_takes_each_block_inside_it_once(tmp_path):
    project, warnings = town(tmp_path, grid(5), [box(-0.2, -0.2, 2.2, 2.2, sector="A", days="mon,thu")])
    assert (len(project.points), blocks_long(project), warnings) == (12, 12, [])
    assert {(point.street.sector, point.days) for point in project.points} == {("A", frozenset({0, 3}))}


@pytest.mark.parametrize("border", [2, 2.03, 2.5])
def test_a_street_on_a_border_belongs_to_one_sector(tmp_path, border):
    project, _ = town(tmp_path, grid(5), [box(0, 0, border, 4, sector="A"), box(border, 0, 4, 4, sector="B")])
    assert len({point.id for point in project.points}) == len(project.points) == 40
    assert min(blocks_long(project, "A"), blocks_long(project, "B")) >= 13


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway"},
        {"highway": "primary_link"},
        {"bridge": "yes"},
        {"tunnel": "yes"},
        {"highway": "service", "service": "parking_aisle"},
    ],
)
def test_nobody_lives_on(tmp_path, tags):
    project, _ = town(tmp_path, [*grid(2), ([(0, 0), (1, 1)], tags)])
    assert blocks_long(project) == 4


@pytest.mark.parametrize("access", ["private", "no"])
def test_a_street_that_is_shut_is_left_out_by_name(tmp_path, access):
    project, (warning,) = town(tmp_path, [*grid(2), ([(1, 1), (1, 2)], {"name": "Gated", "access": access})])
    assert blocks_long(project) == 4
    assert "111 m of streets (Gated)" in warning
    opened = replace(project, road_rules=RoadRules(opened=frozenset({5})))
    project, warnings = with_sectors(opened, read_sectors(tmp_path / "sectors.geojson"))
    assert (blocks_long(project), warnings) == (5, [])


def test_driveways_and_the_ends_of_ways_do_not_cut_a_street(tmp_path):
    ways = [([(0, 0), (0.5, 0), (1, 0)], {"name": "A"}), ([(2, 0), (1, 0)], {"name": "A"})]
    project, _ = town(tmp_path, [*ways, ([(0.5, 0), (0.5, 1)], {"highway": "service"})])
    (street,) = project.points
    assert [round(lon * 1000, 1) for lon, _ in street.street.geometry] == [0, 0.5, 1, 2]
    assert (street.name, street.lon) == ("A", pytest.approx(0.001))


@pytest.mark.parametrize(
    ("tags", "sides", "passes"),
    [
        ({}, "both", ["either"]),
        ({}, "each", ["east", "west"]),
        ({"lanes": "4"}, "both", ["east", "west"]),
        ({"highway": "primary"}, "both", ["east", "west"]),
        ({"highway": "primary", "lanes": "2"}, "both", ["either"]),
        ({"oneway": "-1"}, "each", ["west"]),
    ],
)
def test_passes_share_the_amount_of_their_street(tmp_path, tags, sides, passes):
    project, _ = town(tmp_path, [([(0, 0), (1, 0)], tags)], sides=sides)
    streets = [point.street for point in project.points]
    assert [("west" if s.geometry[0][0] else "east") if s.one_way else "either" for s in streets] == passes
    assert sum(point.mean for point in project.points) == pytest.approx(0.4 * METRES)


def test_a_short_dead_end_is_walked_from_its_corner(tmp_path):
    ends = [([(1.4, 1), (1, 1)], {"name": "Short"}), ([(0, 1), (0, 1.6)], {"name": "Long"})]
    project, _ = town(tmp_path, [*grid(2), *ends])
    (walked,) = [point for point in project.points if point.street.walked]
    assert (walked.name, walked.street.geometry[0], walked.service) == ("Short", (0.001, 0.001), 80)


def test_a_line_takes_the_road_along_it_and_not_those_across_or_beside(tmp_path):
    beside = ([(0, 1.15), (3, 1.15)], {"name": "Beside"})
    project, warnings = town(tmp_path, [*grid(4), beside], [line([(0, 1.04), (3, 0.95)], sector="A")])
    assert ([point.name for point in project.points], warnings) == (["Row 1"] * 3, [])


def test_a_line_takes_both_carriageways_of_a_divided_road(tmp_path):
    tags = {"name": "Divided", "oneway": "yes"}
    project, _ = town(
        tmp_path, [([(0, 0), (2, 0)], tags), ([(2, 0.12), (0, 0.12)], tags)], [line([(0, 0), (2, 0)])]
    )
    assert blocks_long(project) == 4


def test_lines_that_match_no_road_are_listed(tmp_path):
    lines = [line([(0, 0), (2, 0)], sector="A"), line([(9, 9), (9, 11)], sector="Lost")]
    project, (warning,) = town(tmp_path, grid(3), lines)
    assert blocks_long(project) == 2
    assert "222 m of “Lost”, row 2, near 0.01000, 0.00900" in warning


def test_a_street_drawn_twice_goes_to_the_sector_with_more_days(tmp_path):
    lines = [
        line([(0, 0), (2, 0)], sector="A", days="mon"),
        line([(1, 0), (2, 0)], sector="B", days="mon,fri"),
    ]
    project, (warning,) = town(tmp_path, grid(3), lines)
    assert (blocks_long(project, "A"), blocks_long(project, "B")) == (1, 1)
    assert "1 street is in several sectors" in warning


def test_a_sector_off_the_roads_is_named(tmp_path):
    with pytest.raises(InputError, match=r"sector “Far”.*load roads"):
        town(tmp_path, grid(3), [box(0, 0, 2, 2, sector="Near"), box(20, 20, 22, 22, sector="Far")])


def test_too_many_streets_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "STREETS", 11)
    with pytest.raises(InputError, match="12 streets"):
        town(tmp_path, grid(3))


def test_streets_are_found_again_on_other_roads(tmp_path):
    project, _ = town(tmp_path, grid(3), [box(0, 0, 2, 1, sector="A")], sides="each")
    shifted = [([(x + 0.03, y) for x, y in way[::-1]], tags) for way, tags in grid(4)[::-1]]
    moved = with_roads(replace(project, roads=read_roads(write_roads(tmp_path / "new.osm", shifted))))
    assert (len(moved.points), blocks_long(moved, "A")) == (14, 7)
    assert min(lon for point in moved.points for lon, _ in point.street.geometry) == 0.00003
    assert sum(point.mean for point in moved.points) == pytest.approx(7 * 0.4 * METRES)
    with pytest.raises(InputError, match="only on roads"):
        with_roads(replace(project, roads=StraightLines()))


def test_a_project_keeps_its_streets_and_sectors(tmp_path):
    project, _ = town(tmp_path, grid(3), [box(0, 0, 2, 2, sector="A", days="tue", kg=90)], sides="each")
    save_project(project, tmp_path / "town.coleta")
    assert load_project(tmp_path / "town.coleta") == project
