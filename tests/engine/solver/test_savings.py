import numpy as np

from engine.solver.parts import whole
from engine.solver.savings import savings_trips
from engine.solver.task import make_task
from engine.solver.two_opt import two_opt
from tests.brute_force import trip_length
from tests.builders import problem_from_matrix


def savings(distances, capacity):
    problem = problem_from_matrix(distances, [1] * (len(distances) - 1), capacity=capacity)
    return savings_trips(whole(make_task(problem, problem.means)).instance)


def untangled(distances, trip, other_way=None):
    other_way = np.array(other_way or range(len(distances)), np.uint32)
    return two_opt(np.array(distances, np.float32, order="C"), other_way, trip)


def test_savings_joins_the_pair_that_saves_most():
    # Savings: 1-2 is 100 + 100 - 20 = 180, 2-3 is 100 + 100 - 40 = 160; only two points fit a truck.
    distances = 10 * np.array([[0, 10, 10, 10], [10, 0, 2, 6], [10, 2, 0, 4], [10, 6, 4, 0]])
    assert sorted(map(sorted, savings(distances, 2))) == [[1, 2], [3]]


def test_savings_have_a_direction():
    assert savings([[0, 10, 10], [10, 0, 15], [10, 1, 0]], 2) == [[2, 1]]


def test_two_opt_uncrosses_a_trip():
    corners = np.array([[0, 0], [0, 1], [1, 1], [1, 0]])
    distances = np.hypot(*(corners[:, None] - corners).T)
    assert trip_length(distances, untangled(distances, [2, 1, 3])) == 4


def test_two_opt_counts_the_way_back_along_a_one_way_street():
    # Reversing saves 8 on the two outer legs, but 2 -> 1 is 20 longer than 1 -> 2.
    distances = [[0, 5, 1], [1, 0, 1], [5, 21, 0]]
    assert untangled(distances, [1, 2]) == [1, 2]
    assert untangled(distances, [2, 1]) == [1, 2]


def test_two_opt_turns_each_stop_of_a_stretch_round():
    distances = np.full((5, 5), 9)
    distances[0, 4] = distances[4, 3] = distances[3, 0] = 1
    assert untangled(distances, [1, 2], [0, 3, 4, 1, 2]) == [4, 3]
