import random
from itertools import pairwise, product

import networkx
import numpy as np
import pytest

from engine.base.errors import StoppedError
from engine.base.geometry import METRES_PER_DEGREE
from engine.base.progress import Progress
from engine.domain.distance_sources import RoadRules
from engine.roads import disk_cache
from engine.roads.any_travel import connect
from engine.roads.search import matrix
from engine.roads.truck import moves
from tests.engine.roads.tiny_maps import ANYWHERE, Map, at, distances_of, durations_of, length_of, metres

SIDE = 9


def random_town(seed, *, bans=0):
    """A bent grid with gaps and one-way streets."""
    chance = random.Random(seed)
    names = {cell: chr(0x100 + number) for number, cell in enumerate(product(range(SIDE), repeat=2))}
    town = Map(
        **{name: tuple(150 * v + chance.uniform(-40, 40) for v in cell) for cell, name in names.items()}
    )
    for (x, y), name in names.items():
        for other in (names.get((x + 1, y)), names.get((x, y + 1))):
            if other and chance.random() < 0.9:
                town.way(name + other, oneway=chance.choice(["no", "no", "no", "no", "yes", "-1"]))
    for via in chance.sample(sorted(town.nodes), bans):
        if len(streets := [way for way in town.ways if via in way]) > 1:
            start, end = chance.sample(streets, 2)
            town.turn(start, via, end, restriction=chance.choice(["no_left_turn", "only_straight_on"]))
    return town


def random_places(seed, count):
    chance = random.Random(seed)
    return [at(chance.uniform(0, 1200), chance.uniform(0, 1200), str(number)) for number in range(count)]


def graph_split_at(town, spots):
    """The town in networkx, with each spot as a node on the street that it lies on."""
    graph = networkx.MultiDiGraph()
    for (tail, head), tags in town.ways.items():
        start, end = (np.array([town.nodes[tail], town.nodes[head]]) / METRES_PER_DEGREE).round(7)
        start, end = start * METRES_PER_DEGREE, end * METRES_PER_DEGREE
        length = np.hypot(*(end - start))
        before, beyond = np.hypot(*(spots - start).T), np.hypot(*(spots - end).T)
        on_it = [(before[spot], int(spot)) for spot in np.flatnonzero(before + beyond - length < 1e-6)]
        chain = [(0, tail), *sorted(on_it), (length, head)]
        for (a, one), (b, other) in pairwise(chain):
            if tags["oneway"] != "-1" or b - a < 0.02:
                graph.add_edge(one, other, weight=b - a)
            if tags["oneway"] != "yes" or b - a < 0.02:
                graph.add_edge(other, one, weight=b - a)
    return graph


@pytest.mark.parametrize("seed", range(6))
def test_distances_agree_with_networkx(seed):
    town = random_town(seed)
    depot, *points = random_places(seed, 25)
    travel = connect(town.roads(), depot, points, rules=ANYWHERE).travel
    graph = graph_split_at(town, travel.spots * METRES_PER_DEGREE)
    rows = [networkx.single_source_dijkstra_path_length(graph, source) for source in range(25)]
    assert distances_of(travel) == metres([[row[target] for target in range(25)] for row in rows])


@pytest.mark.parametrize("kerb", ["any", "right"])
@pytest.mark.parametrize("seed", range(4))
def test_a_drawn_leg_is_as_long_as_its_distance_and_takes_no_banned_turn(seed, kerb):
    town = random_town(seed, bans=30)
    depot, *points = random_places(seed, 15)
    travel = connect(town.roads(), depot, points, rules=RoadRules(kerb=kerb)).travel
    streets = list(town.ways)
    for source, target in product(range(15), repeat=2):
        (leg,) = travel.legs([source, target])
        expected = pytest.approx(distances_of(travel)[source, target], abs=0.02)
        assert length_of(leg.line) == expected
        assert sum(step.length for step in leg.steps) == expected
        assert leg.line[[0, -1]] == pytest.approx(travel.spots[[source, target]])
        for turn in town.turns:
            start, via, end = (member["ref"] for member in turn["members"])
            for one, other in pairwise(step.street for step in leg.steps):
                if one == streets[start - 1] and one != other and chr(via) in other:
                    assert (other == streets[end - 1]) == turn["tags"]["restriction"].startswith("only")


@pytest.mark.parametrize("seed", range(8))
def test_minding_turns_only_near_bans_gives_what_minding_them_everywhere_does(seed, monkeypatch):
    roads, (depot, *points) = random_town(seed, bans=3).roads(), random_places(seed, 40)
    monkeypatch.setattr(disk_cache, "MOST_BYTES", 0)
    lean = distances_of(connect(roads, depot, points, rules=ANYWHERE).travel)
    monkeypatch.setattr(moves, "_near_bans", lambda _, exits, __: np.ones_like(exits.is_crossing))
    assert distances_of(connect(roads, depot, points, rules=ANYWHERE).travel) == pytest.approx(lean)


@pytest.fixture
def city():
    return random_town(0, bans=10).roads(), random_places(0, 150)


@pytest.fixture
def searched(monkeypatch):
    """The (rows, columns) of each block of the matrix that is searched."""
    blocks, fill = [], matrix.fill

    def spy(matrices, labelled, origins, ends, workers):
        blocks.append((len(origins), len(ends)))
        fill(matrices, labelled, origins, ends, workers)

    monkeypatch.setattr(matrix, "fill", spy)
    return blocks


def matrices_of(roads, places, **options):
    travel = connect(roads, places[0], places[1:], **{"rules": ANYWHERE, **options}).travel
    return np.array([distances_of(travel), durations_of(travel)])


def test_the_number_of_threads_changes_nothing(city, monkeypatch):
    monkeypatch.setattr(disk_cache, "MOST_BYTES", 0)
    assert np.array_equal(matrices_of(*city, threads=1), matrices_of(*city, threads=3))


def test_a_new_or_moved_point_costs_only_its_row_and_column(city, searched, monkeypatch, tmp_path):
    roads, places = city
    changed = [places[0], at(333, 444), *places[:1:-1], at(777, 222)]
    matrices_of(roads, places)
    from_cache = matrices_of(roads, changed)
    matrices_of(roads, changed[:50])
    assert searched == [(150, 150), (2, 151), (149, 2)]
    monkeypatch.setenv("COLETA_HOME", str(tmp_path))
    assert np.array_equal(from_cache, matrices_of(roads, changed))


@pytest.mark.parametrize("share", [0.0, 0.01, 0.5, 0.9])
@pytest.mark.parametrize("cut", [False, True])
def test_a_damaged_cache_changes_nothing(city, share, cut):
    expected = matrices_of(*city)
    files = list(disk_cache.path_of("").iterdir())
    assert len(files) == 2
    for path in files:
        data = path.read_bytes()
        middle = int(len(data) * share)
        path.write_bytes(data[:middle] + (b"" if cut else b"\x55" * 64 + data[middle + 64 :]))
    assert np.array_equal(matrices_of(*city), expected)


def test_a_cache_that_cannot_be_written_changes_nothing(city, monkeypatch, tmp_path):
    expected = matrices_of(*city)
    (tmp_path / "file").touch()
    monkeypatch.setenv("COLETA_HOME", str(tmp_path / "file"))
    assert np.array_equal(matrices_of(*city), expected)


def test_the_cache_keeps_to_its_size_and_keeps_the_newest(monkeypatch):
    monkeypatch.setattr(disk_cache, "MOST_BYTES", 2_500)
    for name in "abc":
        disk_cache.save(name, lambda file: file.write(bytes(1_000)))
    kept = {path.name for path in disk_cache.path_of("").iterdir()}
    assert len(kept) == 2
    assert "c" in kept


@pytest.mark.parametrize("stage", ["Preparing the roads", "Measuring the distances"])
def test_stop_ends_the_work_and_leaves_no_wrong_cache(city, stage, monkeypatch, tmp_path):
    progress = Progress(lambda text, _: progress.stop() if text == stage else None)
    with pytest.raises(StoppedError):
        matrices_of(*city, progress=progress)
    afterwards = matrices_of(*city)
    monkeypatch.setenv("COLETA_HOME", str(tmp_path))
    assert np.array_equal(afterwards, matrices_of(*city))


def test_a_large_matrix_takes_four_bytes_a_cell():
    depot, *points = random_places(1, 2_001)
    travel = connect(random_town(1).roads(), depot, points, rules=ANYWHERE).travel
    assert distances_of(travel).dtype == durations_of(travel).dtype == np.float32
    assert distances_of(travel).flags.c_contiguous
    assert length_of(travel.legs([7, 2_000])[0].line) == metres(distances_of(travel)[7, 2_000])
