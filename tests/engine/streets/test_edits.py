import pytest
import shapely

from engine.base.errors import InputError
from engine.streets import edits
from engine.streets.choosing import with_sectors
from engine.streets.sector_file import drawn_sector
from engine.streets.sector_shapes import sector_shapes
from tests.street_town import METRES, blocks_long, box, degrees, grid, town


@pytest.fixture
def project(tmp_path):
    sectors = [box(0, 0, 1, 1, sector="A", days="mon"), box(2, 0, 3, 1, sector="B", days="tue")]
    return town(tmp_path, grid(4), sectors, sides="each")[0]


def test_a_click_takes_a_street_in_and_out(project):
    more = edits.toggle_street(project, 0.0015, 0.00301)
    added = more.points[len(project.points) :]
    assert [(point.street.sector, point.days) for point in added] == [("B", {1})] * 2
    assert sum(point.mean for point in added) == pytest.approx(0.4 * METRES)
    assert edits.toggle_street(more, 0.0015, 0.003) == project
    with pytest.raises(InputError, match="no street there"):
        edits.toggle_street(project, 0.0015, 0.0015)


def test_both_kerbs_move_and_take_the_new_days(project):
    ids = edits.streets_at(project, 0.0005, 0.001)
    moved = edits.move_streets(project, ids[:1], "B")
    assert (blocks_long(moved, "A"), blocks_long(moved, "B")) == (3, 5)
    assert [point.days for point in moved.points if point.id in ids] == [{1}, {1}]


def test_a_sector_is_renamed_given_days_and_removed(project):
    edited = edits.edit_sector(project, "A", new_name="North", days=frozenset({5}))
    assert {point.days for point in edited.points if point.street.sector == "North"} == {frozenset({5})}
    assert [sector.name for sector in edits.remove_sector(edited, "North").door_to_door.sectors] == ["B"]
    with pytest.raises(InputError, match="already"):
        edits.edit_sector(project, "A", new_name="B")


def test_sides_change_the_passes_and_not_the_amount(project):
    single = edits.set_passes(project, sides="both")
    assert [point.mean for point in single.points] == pytest.approx([0.4 * METRES] * 8)
    assert edits.set_passes(single, sides="each") == project


def test_a_drawn_sector_leaves_other_sectors_their_streets(project):
    wide = drawn_sector("C", degrees([(0, 0), (3, 0), (3, 1), (0, 1)]))
    project, _ = with_sectors(project, wide)
    assert [blocks_long(project, name) for name in "ABC"] == [4, 4, 2]


def test_an_edited_sector_gets_a_polygon_round_its_own_streets(project):
    shapes = sector_shapes(edits.move_streets(project, edits.streets_at(project, 0.0005, 0.001), "B"))
    lands = [shapely.geometry.shape({"type": "MultiPolygon", "coordinates": s.polygons}) for s in shapes]
    assert [len(shape.lines) for shape in shapes] == [3, 5]
    assert lands[0].intersection(lands[1]).area < 0.02 * lands[0].area
    for shape, land in zip(shapes, lands, strict=True):
        assert all(land.contains(shapely.LineString(line).centroid) for line in shape.lines)
