import json

import pytest

from engine.base.errors import InputError
from engine.tables.formats.detect import read_grids
from engine.tables.projections import MissingCrsError
from engine.tables.shapes import shapes_of
from engine.tables.table import choose_table

RING = [[0, 0, 5], [4, 0, 5], [4, 4, 5], [0, 4, 5], [0, 0, 5]]
HOLE = [[1, 1], [2, 1], [2, 2], [1, 2], [1, 1]]


def shapes(text, crs=""):
    return list(shapes_of(choose_table(read_grids(text), "", len), crs))


def features(*geometries):
    return json.dumps({"features": [{"properties": {"n": 1}, "geometry": each} for each in geometries]})


def test_geojson_and_esri_shapes_keep_their_kind_and_holes():
    line = {"type": "LineString", "coordinates": [[0, 0], [3, 0]]}
    found = shapes(
        features(
            {"type": "MultiPolygon", "coordinates": [[RING, HOLE]]},
            {"rings": [RING, HOLE]},
            {"paths": [[[0, 0], [0, 2]], [[1, 0], [1, 5]]]},
            {"type": "GeometryCollection", "geometries": [line, line]},
            None,
        )
    )
    assert [shape.area for shape in found[:2]] == [15, 15]
    assert [shape.length for shape in found[2:4]] == [7, 6]
    assert found[4] is None


def test_a_placemark_with_a_pin_gives_its_polygon():
    ring = "<LinearRing><coordinates>0,0,0 4, 0,0 4,4,0 0,4,0</coordinates></LinearRing>"
    pin = "<Point><coordinates>1,1</coordinates></Point>"
    kml = f"<kml><Placemark><MultiGeometry>{pin}<Polygon>{ring}</Polygon></MultiGeometry></Placemark></kml>"
    assert shapes(kml)[0].area == 16


def test_projected_shapes_need_their_system():
    text = 'name;wkt\nA;"LINESTRING (500000 7000000, 500100 7000000)"'
    with pytest.raises(MissingCrsError):
        shapes(text)
    assert shapes(text, "EPSG:31982")[0].coords[0] == pytest.approx((-51, -27.1225), abs=1e-3)


def test_two_columns_make_points():
    assert shapes("id;Latitude;Longitude\n1;-30,5;-51,25")[0].coords[0] == (-51.25, -30.5)


@pytest.mark.parametrize("shape", ["LINESTRING (0 0, 1", "LINESTRING (0 0, 1 95)", "LINESTRING (0 0, 1 nan)"])
def test_a_bad_shape_names_its_row(shape):
    with pytest.raises(InputError) as refusal:
        shapes(f'name;wkt\nA;"POINT (1 1)"\nB;"{shape}"')
    assert refusal.value.row == 3
