import numpy as np
import pytest

from engine.base.errors import InputError
from engine.domain.distance_sources import GivenMatrix, StraightLines
from engine.roads.any_travel import connect
from tests.engine.roads.tiny_maps import at, metres

DEPOT, A, B = at(0, 0, "d"), at(300, 0, "a"), at(300, 400, "b")
TABLE = np.array([[0.0, 1, 2], [3, 0, 4], [5, 6, 0]])


def test_straight_lines_are_marked_as_rough_and_timed_at_one_speed():
    connection = connect(StraightLines(), DEPOT, [A], yards=[B])
    assert connection.travel.distances[0] == metres([0, 300, 500])
    assert connection.travel.durations[0, 2] == pytest.approx(60)
    assert connection.travel.legs([0, 2])[0].line.tolist() == [[0, 0], [B.lon, B.lat]]
    assert "rough" in connection.warnings[0]


@pytest.mark.parametrize("ids", [(), ("d", "a", "b")])
def test_a_table_in_the_right_order_is_not_copied(ids):
    assert connect(GivenMatrix(ids, TABLE), DEPOT, [A, B]).travel.distances is TABLE


def test_a_table_is_matched_by_id_and_a_point_that_it_lacks_is_unserved():
    connection = connect(GivenMatrix(("b", "x", "d"), TABLE), DEPOT, [A, B])
    assert connection.travel.distances.tolist() == [[0, 5], [2, 0]]
    assert connection.served == (B,)
    assert connection.unserved[0].point == A


@pytest.mark.parametrize(
    ("ids", "message"),
    [((), "3 rows and no ids"), (("a", "b", "x"), "no row for d"), (("d", "x", "y"), "None of the points")],
)
def test_a_table_that_does_not_fit_is_refused(ids, message):
    with pytest.raises(InputError, match=message):
        connect(GivenMatrix(ids, TABLE), DEPOT, [A])
