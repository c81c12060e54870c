import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.base.progress import Progress
from engine.solver.budget import Budget
from engine.solver.chain import Cooling
from engine.solver.instance import make_instance
from engine.solver.parts import count_parts
from engine.solver.savings import savings_trips
from engine.solver.search import first_trips, search, solve
from engine.solver.squeeze import squeeze
from engine.solver.two_opt import two_opt
from tests.brute_force import optimum, trip_length
from tests.builders import random_distances, random_problem


def total(distances, trips):
    return sum(trip_length(distances, trip) for trip in trips)


def assert_solves(trips, amounts, capacity):
    assert sorted(stop for trip in trips for stop in trip) == list(range(1, len(amounts)))
    assert all(amounts[trip].sum() <= capacity * (1 + 1e-9) for trip in trips)


def city(size):
    rng = np.random.default_rng(size)
    return random_distances(rng, size + 1, directed=False), np.append(0.0, rng.integers(1, 20, size))


def test_savings_joins_the_pair_that_saves_most():
    # Savings: 1-2 is 10 + 10 - 2 = 18, 2-3 is 10 + 10 - 4 = 16; only two points fit a truck.
    distances = np.array([[0, 10, 10, 10], [10, 0, 2, 6], [10, 2, 0, 4], [10, 6, 4, 0]], float)
    trips = savings_trips(make_instance(distances, np.array([0.0, 1, 1, 1]), 2))
    assert sorted(map(sorted, trips)) == [[1, 2], [3]]


def test_savings_have_a_direction():
    distances = np.array([[0, 10, 10], [10, 0, 15], [10, 1, 0]], float)
    assert savings_trips(make_instance(distances, np.array([0.0, 1, 1]), 2)) == [[2, 1]]


def test_two_opt_uncrosses_a_trip():
    corners = np.array([[0, 0], [0, 1], [1, 1], [1, 0]])
    distances = np.hypot(*(corners[:, None] - corners).T).astype(np.float32).copy()
    assert trip_length(distances, two_opt(distances, [2, 1, 3])) == 4


def test_two_opt_counts_the_way_back_along_a_one_way_street():
    # Reversing saves 8 on the two outer legs, but 2 -> 1 is 20 longer than 1 -> 2.
    distances = np.array([[0, 5, 1], [1, 0, 1], [5, 21, 0]], np.float32)
    assert two_opt(distances, [1, 2]) == [1, 2]
    assert two_opt(distances, [2, 1]) == [1, 2]


@given(st.integers(0, 10**6), st.integers(1, 60), st.sampled_from([400, 1000, 10**5]), st.booleans())
def test_every_point_is_served_once_within_capacity(seed, size, capacity, directed):
    problem = random_problem(seed, size, directed=directed)
    instance = make_instance(problem.distances, problem.means, capacity)
    trips = search(instance, Budget(3000), seed)
    assert_solves(trips, problem.means, capacity)
    assert total(problem.distances, trips) <= total(problem.distances, first_trips(instance)) + 0.01


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_tiny_problems_reach_the_optimum(seed, directed):
    problem = random_problem(seed, 7, directed=directed)
    best = optimum(
        7,
        lambda trip: trip_length(problem.distances, trip),
        lambda trip: problem.means[list(trip)].sum() <= 1000,
    )
    assert total(problem.distances, solve(problem.distances, problem.means, 1000)) == pytest.approx(best)


def test_amounts_that_fill_a_truck_exactly_share_it():
    distances = np.ones((4, 4)) - np.eye(4)
    assert len(solve(distances, np.array([0, 0.1, 0.1, 0.1]), 0.3)) == 1


def test_points_at_one_place_with_nothing_in_them_are_served():
    assert_solves(solve(np.zeros((6, 6)), np.zeros(6), 1), np.zeros(6), 1)


@pytest.mark.parametrize(("size", "in_parts"), [(12, False), (600, True)])
def test_one_thread_and_two_find_the_same_trips(size, in_parts):
    distances, amounts = city(size)
    instance = make_instance(distances, amounts, 100)
    assert bool(count_parts(instance, first_trips(instance))) == in_parts
    one, two = (search(instance, Budget(200_000, threads=threads), 3) for threads in (1, 2))
    assert one == two
    assert_solves(one, amounts, 100)


def test_a_search_in_parts_improves_on_its_start():
    distances, amounts = city(600)
    instance = make_instance(distances, amounts, 100)
    assert total(distances, search(instance, Budget(300_000), 0)) < total(distances, first_trips(instance))


@pytest.mark.parametrize("size", [30, 600])
def test_a_stopped_search_returns_a_whole_plan(size):
    distances, amounts = city(size)
    progress = Progress()
    budget = Budget(0, seconds=3600, progress=progress, count=lambda steps: progress.stop())
    assert_solves(search(make_instance(distances, amounts, 100), budget, 0), amounts, 100)


def test_a_long_trip_that_is_not_needed_is_squeezed_out():
    # Three trucks hold it all, but the start has four trips of 40 stops, far from the depot.
    distances, _ = city(160)
    distances[0, 1:] = distances[1:, 0] = 20_000
    amounts = np.append(0.0, np.ones(160))
    instance = make_instance(distances, amounts, 55)
    start = [list(range(first, first + 40)) for first in range(1, 161, 40)]
    trips = squeeze(instance, start, Cooling(1.0, 0.02, 300.0), Budget(200_000), 0)
    assert len(trips) == 3
    assert_solves(trips, amounts, 55)
