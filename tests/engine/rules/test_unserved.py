import pytest

from engine.domain.plan import EDITED
from engine.rules.unserved import unserved_in
from tests.engine.rules.cases import HOUR, at, plan_of, stop, street


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (street(stop(1, trucks=frozenset({2})), trucks=(5, 5), absent=[2]), "No truck that is allowed there"),
        (street(stop(20, closes=at("7:10"))), "It closes at 07:10, before any truck can arrive (07:20)."),
        (street(stop(1, opens=at("11:10"), closes=at("11:50")), break_length=HOUR), "only during the break"),
        (street(stop(1, opens=at("9:00")), shift=HOUR), "It opens too late"),
        (street(stop(40), shift=HOUR), "The shift leaves no time"),
        (street(stop(1), shift=HOUR), "No truck has time left for it."),
        (street(stop(1, 8), max_daily=7), "past its daily limit of 7 kg"),
        (street(stop(20), depot={"closes": at("7:30")}), "no site is open after 07:30"),
    ],
)
def test_each_point_left_out_has_its_reason(problem, reason):
    (unserved,) = unserved_in(problem, plan_of())
    assert unserved.point.id == "1"
    assert reason in unserved.reason


def test_a_planners_own_omission_is_not_blamed_on_time():
    problem, plan = street(stop(1), stop(2)), plan_of((1, "1"), key=EDITED)
    assert [left.reason for left in unserved_in(problem, plan)] == ["It is on no trip of this plan."]


def test_a_whole_plan_leaves_nothing_out():
    assert unserved_in(street(stop(1), shift=HOUR), plan_of((1, "1"))) == ()
