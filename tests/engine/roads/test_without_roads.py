from dataclasses import replace

import numpy as np
import pytest

from engine.base.errors import InputError
from engine.domain.distance_sources import GivenMatrix, StraightLines
from engine.domain.street import Street
from engine.roads.any_travel import connect
from tests.engine.roads.tiny_maps import at, distances_of, durations_of, metres

DEPOT, A, B = at(0, 0, "d"), at(300, 0, "a"), at(300, 400, "b")
TABLE = np.array([[0.0, 1, 2], [3, 0, 4], [5, 6, 0]])


def test_straight_lines_are_marked_as_rough_and_timed_at_one_speed():
    connection = connect(StraightLines(), DEPOT, [A], yards=[B])
    assert distances_of(connection.travel)[0] == metres([0, 300, 500])
    assert durations_of(connection.travel)[0, 2] == pytest.approx(60)
    assert connection.travel.legs([0, 2])[0].line.tolist() == [[0, 0], [B.lon, B.lat]]
    assert "rough" in connection.warnings[0]


@pytest.mark.parametrize("ids", [(), ("d", "a", "b")])
def test_a_table_in_the_right_order_is_used_as_it_is(ids):
    assert distances_of(connect(GivenMatrix(ids, TABLE), DEPOT, [A, B]).travel).tolist() == TABLE.tolist()


def test_a_table_is_matched_by_id_and_a_point_that_it_lacks_is_unserved():
    connection = connect(GivenMatrix(("b", "x", "d"), TABLE), DEPOT, [A, B])
    assert distances_of(connection.travel).tolist() == [[0, 5], [2, 0]]
    assert connection.served == (B,)
    assert connection.unserved[0].point == A


@pytest.mark.parametrize(
    ("ids", "message"),
    [((), "3 rows and no ids"), (("a", "b", "x"), "no row for d"), (("d", "x", "y"), "None of the points")],
)
def test_a_table_that_does_not_fit_is_refused(ids, message):
    with pytest.raises(InputError, match=message):
        connect(GivenMatrix(ids, TABLE), DEPOT, [A])


def test_the_planners_own_times_follow_the_rows_of_the_distances():
    travel = connect(GivenMatrix(("b", "a", "d"), TABLE, durations=10 * TABLE.T), DEPOT, [A, B]).travel
    assert travel.own_times
    assert np.array(travel.between(np.array([0, 2]), np.array([1, 0]))).tolist() == [[6, 2], [40, 50]]
    assert not connect(GivenMatrix((), TABLE), DEPOT, [A, B]).travel.own_times


def test_a_street_in_a_table_is_entered_at_one_of_its_ends_and_left_at_the_other():
    street = replace(A, id="1", street=Street(7, ends=("a", "b")))
    travel = connect(GivenMatrix(("d", "a", "b"), TABLE), DEPOT, [street]).travel
    assert travel.other_way.tolist() == [0, 2, 1]
    assert distances_of(travel).tolist() == [[0, 1, 2], [5, 6, 0], [3, 0, 4]]


def test_straight_lines_run_to_and_from_the_ends_of_streets():
    line = Street(400, ((A.lon, A.lat), (B.lon, B.lat)))
    kinds = [line, replace(line, one_way=True), replace(line, walked=True)]
    travel = connect(StraightLines(), DEPOT, [replace(at(300, 200), street=kind) for kind in kinds]).travel
    assert travel.other_way.tolist() == [0, 4, 2, 3, 1]
    assert distances_of(travel)[0] == metres([0, 300, 300, 300, 500])
    assert distances_of(travel)[:, 0] == metres([0, 500, 500, 300, 300])
    assert travel.legs([0, 4, 0])[1].line.tolist() == [[A.lon, A.lat], [0, 0]]
