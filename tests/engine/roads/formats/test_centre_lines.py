import json
import random

import numpy as np
import pytest

from engine.base.errors import InputError
from engine.domain.road_data import RoadData
from engine.roads.any_travel import connect
from engine.roads.formats.detect import read_roads
from tests.engine.roads.tiny_maps import ANYWHERE, at, distances_of, length_of, metres

ACROSS = [(0, 0), (200, 0)]


def degrees(line):
    return [(at(*corner).lon, at(*corner).lat) for corner in line]


def geojson(folder, *lines):
    """A line is a list of corners, or a pair of that and its columns."""
    pairs = [line if isinstance(line, tuple) else (line, {}) for line in lines]
    features = [
        {
            "type": "Feature",
            "properties": columns,
            "geometry": {"type": "LineString", "coordinates": degrees(line)},
        }
        for line, columns in pairs
    ]
    (path := folder / "lines.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    return path


def there_and_back(path, start, end):
    distances = distances_of(connect(read_roads(path), at(*start), [at(*end)], rules=ANYWHERE).travel)
    return [distances[0, 1], distances[1, 0]]


def total_length(roads):
    return sum(map(length_of, roads.streets()))


@pytest.mark.parametrize(
    "side",
    [
        pytest.param([(100, -100), (100, 100)], id="crosses"),
        pytest.param([(100, 1), (100, 100)], id="misses by a metre"),
        pytest.param([(100, 4), (100, 100)], id="misses by four"),
        pytest.param([(100, 100), (100, -3)], id="overshoots"),
        pytest.param([(100, 15), (100, 100)], id="stops at the kerb of an avenue"),
    ],
)
def test_lines_are_joined_where_they_meet_or_nearly_do(tmp_path, side):
    assert there_and_back(geojson(tmp_path, ACROSS, side), (0, 0), (100, 100)) == pytest.approx(
        [200, 200], abs=1.1
    )


def test_a_dead_end_near_a_street_that_it_reaches_otherwise_stays_a_dead_end(tmp_path):
    path = geojson(tmp_path, ACROSS, [(0, 0), (0, 100), (100, 100), (100, 15)])
    assert there_and_back(path, (100, 0), (100, 15)) == metres([385, 385])


def test_a_bridge_is_not_joined_to_the_street_below(tmp_path):
    path = geojson(tmp_path, ACROSS, ([(100, -50), (100, 50)], {"bridge": "T"}), [(0, 0), (0, 50), (150, 50)])
    assert there_and_back(path, (110, 0), (110, 50)) == metres([270, 270])


def test_a_street_drawn_twice_counts_once(tmp_path):
    roads = read_roads(geojson(tmp_path, ACROSS, [(200, 0.5), (130, -0.8), (40, 1)], ACROSS))
    assert total_length(roads) == pytest.approx(200, abs=1)


def test_a_carelessly_drawn_grid_has_the_length_and_the_distances_of_a_neat_one(tmp_path):
    chance, lines = random.Random(3), []
    for place in range(0, 500, 100):
        for turn in (1, -1, 1):
            corners = [0, *sorted(chance.sample(range(10, 390, 7), 6)), 400]
            lines.append(
                [(place + chance.uniform(-0.6, 0.6), v + chance.uniform(-1, 1))[::turn] for v in corners]
            )
    path = geojson(tmp_path, *lines)
    assert total_length(read_roads(path)) == pytest.approx(4000, rel=0.005)
    assert there_and_back(path, (0, 0), (300, 200)) == pytest.approx([500, 500], abs=5)


@pytest.mark.parametrize(
    ("column", "value", "others", "expected"),
    [
        ("oneway", "yes", "", [200, 400]),
        ("MÃO ÚNICA", "Sim", "Não", [200, 400]),
        ("Sentido", "Único", "Duplo", [200, 400]),
        ("ONE_WAY", "TF", "", [400, 200]),
        ("oneway", -1, 0, [400, 200]),
        ("oneway", True, False, [200, 400]),
        ("oneway", "F", "B", [200, 400]),
        ("oneway", "T", "B", [400, 200]),
        ("oneway", "T", "F", [200, 400]),
    ],
)
def test_the_one_way_column_is_obeyed(tmp_path, column, value, others, expected):
    path = geojson(
        tmp_path, (ACROSS, {column: value}), ([(0, 0), (0, 100), (200, 100), (200, 0)], {column: others})
    )
    assert there_and_back(path, (0, 0), (200, 0)) == metres(expected)


def test_a_street_drawn_once_each_way_is_two_way(tmp_path):
    path = geojson(tmp_path, (ACROSS, {"oneway": "yes"}), (ACROSS[::-1], {"oneway": "yes"}))
    assert there_and_back(path, (10, 0), (150, 0)) == metres([140, 140])


def test_an_unknown_direction_is_refused_with_its_row(tmp_path):
    with pytest.raises(InputError, match=r"lines.geojson, row \d: “north” in the column “direction”"):
        read_roads(geojson(tmp_path, (ACROSS, {"direction": "north"})))


def test_a_table_of_wkt_gives_names_and_leaves_out_footpaths(tmp_path):
    rows = [("Rua A", "residential", ACROSS), ("Trilha", "footway", [(0, 0), (0, 90)])]
    cells = [
        f"{a};{b};LINESTRING ({', '.join(f'{x:.8f} {y:.8f}' for x, y in degrees(c))})" for a, b, c in rows
    ]
    (path := tmp_path / "ruas.csv").write_text(
        "\n".join(["Ruas", "Logradouro;highway;WKT", *cells]), "cp1252"
    )
    roads = read_roads(path)
    assert [roads.street_name(index) for index in range(len(roads.way_ids))] == ["Rua A"]
    assert RoadData.from_bytes(roads.to_bytes()).from_centre_lines


def test_pieces_that_stay_loose_are_reported_with_their_place(tmp_path):
    roads = read_roads(geojson(tmp_path, ACROSS, [(0, 500), (120, 500)]))
    (warning,) = connect(roads, at(0, 0), [at(50, 0)]).warnings
    assert "1 piece" in warning
    assert "120 m" in warning
    assert f"{at(0, 500).lat:.5f}" in warning


def test_a_scribble_is_refused_quickly(tmp_path):
    corners = np.random.default_rng(0).uniform(0, 500, (3000, 2)).tolist()
    with pytest.raises(InputError, match="too often"):
        read_roads(geojson(tmp_path, corners))
