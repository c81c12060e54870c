from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from engine.base import limits
from engine.base.errors import InputError
from engine.base.progress import Progress
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.project.to_problem import problem_from_project
from engine.streets.patches import Town
from tests.street_town import box, grid, town


@pytest.mark.parametrize("shares", [[1, 1], [1] * 7, [2, 1, 1]])
def test_patches_are_connected_and_even(tmp_path, shares):
    tails = [([(x, y) for y in range(11, 18)], {"name": f"Tail {x}"}) for x in (0, 5)]
    points = town(tmp_path, grid(12) + tails)[0].points
    work, shares = np.array([point.street.length for point in points]), np.array(shares, float)
    patches = Town(points).cut(work, shares, Progress())
    assert np.bincount(patches, work) / work.sum() == pytest.approx(shares / shares.sum(), rel=0.06)
    for patch in range(len(shares)):
        lines = [point.street.geometry for point, own in zip(points, patches, strict=True) if own == patch]
        assert nx.is_connected(nx.Graph((line[0], line[-1]) for line in lines))


def test_islands_and_containers_get_a_patch_too(tmp_path):
    island = [([(x + 20, y) for x, y in way], tags) for way, tags in grid(3)]
    points = [*town(tmp_path, grid(3) + island)[0].points, Point("bin", lat=0.001, lon=0.0235)]
    patches = Town(points).cut(np.ones(len(points)), np.ones(2), Progress())
    assert len({(point.lon > 0.01, patch) for point, patch in zip(points, patches, strict=True)}) == 2


@pytest.fixture
def kept(tmp_path):
    sectors = [box(0, 0, 1, 1, sector="Small"), box(2, 0, 5, 5, sector="Large")]
    return town(tmp_path, grid(6), sectors, keep_sectors=True)[0]


def test_kept_sectors_get_trucks_by_their_work_and_take_the_containers_beside_them(kept):
    bin_ = Point("bin", lat=0.0005, lon=0.0001, mean=10, sd=1)
    problem = problem_from_project(
        replace(kept, points=(*kept.points, bin_), fleet=Fleet((Truck(9000),) * 4))
    )
    trucks = {(point.street.sector if point.street else "bin", point.trucks) for point in problem.points}
    assert trucks == {("Small", frozenset({1})), ("bin", frozenset({1})), ("Large", frozenset({2, 3, 4}))}


def test_too_few_trucks_for_the_sectors_are_refused(kept):
    with pytest.raises(InputError, match=r"2 sectors are due.*only 1"):
        problem_from_project(replace(kept, fleet=Fleet((Truck(9000),))))


def test_the_limit_on_streets_holds_for_each_kept_sector(kept, monkeypatch):
    monkeypatch.setattr(limits, "STREETS_TOGETHER", 40)
    assert len(problem_from_project(kept).points) == 42
    with pytest.raises(InputError, match="--keep-sectors"):
        problem_from_project(replace(kept, door_to_door=replace(kept.door_to_door, keep_sectors=False)))
    monkeypatch.setattr(limits, "STREETS_TOGETHER", 30)
    with pytest.raises(InputError, match="“Large” has 38 stops"):
        problem_from_project(kept)


@pytest.mark.parametrize("seed", range(3))
def test_a_patch_beyond_a_fork_sheds_a_whole_branch(tmp_path, seed):
    country = [[(0, 7), (0, 12)], [(0, 12), (-9, 12)], [(0, 12), (0, 25)]]
    points = town(tmp_path, grid(8) + [(way, {"name": "Lane"}) for way in country])[0].points
    work, shares = np.array([point.street.length for point in points]), np.ones(7)
    is_branch = work > 8 * work.min()
    work[is_branch] *= 1.18 * work[~is_branch].sum() / (7 - 1.18) / work[is_branch].sum()
    cutter = Town(points, seed)
    patches = cutter.even_out(cutter.cut(work, shares, Progress()), work, shares, Progress())
    assert np.bincount(patches, work).max() < 1.1 * work.sum() / 7
