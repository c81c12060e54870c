from dataclasses import replace

import pytest

from engine.domain.distance_sources import StraightLines
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.settings import Rates, Settings
from engine.fleet_sizes import SIZES, FleetSize, fewest_enough, fewest_trucks, next_size, plan_next_size


def town(trucks, **fields):
    """Six points of an hour each, of which a shift holds two."""
    points = tuple(Point(str(n), "", 0.001 * n, 0.001, 100, 10, service=3600) for n in range(1, 7))
    return Project(
        points=points,
        depot=Point("depot"),
        roads=StraightLines(),
        fleet=Fleet((Truck(1000),) * trucks, shift=9900),
        settings=Settings(seconds=0.05, days=100),
        **fields,
    )


def all_sizes(project):
    done = []
    while len(done) < SIZES and (size := plan_next_size(project, done)):
        done.append(size)
    return {size.trucks: size for size in done}


def test_each_size_has_its_cost_and_the_points_that_it_leaves_out():
    sizes = all_sizes(town(1, rates=Rates(money_per_truck=400)))
    assert {count: (size.left_out, size.used, size.cost) for count, size in sizes.items()} == {
        1: (4, 1, 400),
        2: (2, 2, 800),
        3: (0, 3, 1200),
        4: (0, 3, 1200),
        5: (0, 3, 1200),
    }
    assert fewest_enough(list(sizes.values())).trucks == 3
    assert 7200 < sizes[3].longest_day <= 9900


def test_a_size_with_no_working_truck_is_passed_over():
    assert sorted(all_sizes(town(3, day=Day(broken=frozenset({1, 2}))))) == [3, 4, 5, 6, 7]


def test_trucks_that_are_needed_by_number_stay():
    project = town(5)
    only_third = replace(project.points[0], trucks=frozenset({3, 5}))
    assert fewest_trucks(project) == 1
    assert fewest_trucks(replace(project, points=(only_third,))) == 3
    assert fewest_trucks(replace(project, locked=(Route(4, ("1",)),))) == 4


@pytest.mark.parametrize("needed", [1, 2, 7, 19, 40])
@pytest.mark.parametrize("now", [1, 6, 30])
def test_the_sizes_tried_include_the_smallest_that_is_enough_and_the_one_below(now, needed):
    def made_up(count):
        idle = max(0, count - needed)
        served = min(1000, 1000 * count // needed)
        figures = {"distance": 0, "cost": None, "overtime": 0, "on_time": True, "longest_day": 0}
        return FleetSize(
            trucks=count,
            used=min(count, needed),
            idle=idle,
            spare=idle,
            served=served,
            left_out=1000 - served,
            **figures,
        )

    done = [made_up(now)]
    while len(done) < SIZES:
        done.append(made_up(next_size(done, 1)))
    assert {max(1, needed - 1), needed} <= {size.trucks for size in done}
