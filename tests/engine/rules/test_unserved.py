import pytest

from engine.domain.plan import EDITED
from engine.rules.unserved import unserved_in, what_would_help
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, stop, street


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (street(stop(1, trucks=frozenset({2})), trucks=(5, 5), absent=[2]), "No truck that is allowed there"),
        (street(stop(20, closes=at("7:10"))), "It closes at 07:10, before any truck can arrive (07:20)."),
        (street(stop(1, opens=at("11:10"), closes=at("11:50")), break_length=HOUR), "only during the break"),
        (street(stop(1, opens=at("9:00")), shift=HOUR), "It opens too late"),
        (street(stop(40), shift=HOUR), "The shift leaves no time"),
        (street(stop(1), shift=HOUR), "No truck has time left for it."),
    ],
)
def test_each_point_left_out_has_its_reason(problem, reason):
    (unserved,) = unserved_in(problem, plan_of())
    assert unserved.point.id == "1"
    assert reason in unserved.reason


def test_a_planners_own_omission_is_not_blamed_on_time():
    problem, plan = street(stop(1), stop(2)), plan_of((1, "1"), key=EDITED)
    assert [left.reason for left in unserved_in(problem, plan)] == ["It is on no trip of this plan."]
    assert what_would_help(problem, plan) == ""


def test_a_whole_plan_needs_no_advice():
    problem, plan = street(stop(1), shift=HOUR), plan_of((1, "1"))
    assert (unserved_in(problem, plan), what_would_help(problem, plan)) == ((), "")


def test_the_advice_offers_a_truck_or_time():
    # Each trip takes 55 minutes.
    problem = street(stop(20, 10), stop(20, 10), shift=70 * MINUTE)
    advice = "To serve the point left out, add one more truck of 10 kg, or 40 min to the shift."
    assert what_would_help(problem, plan_of((1, "1"))) == advice


def test_no_truck_is_offered_where_a_new_one_is_not_allowed():
    problem = street(stop(20, 10), stop(20, 10, trucks=frozenset({1})), shift=70 * MINUTE)
    assert (
        what_would_help(problem, plan_of((1, "1"))) == "To serve the point left out, add 40 min to the shift."
    )


def test_no_time_is_offered_where_points_would_be_closed():
    soon = at("7:25")
    problem = street(stop(20, closes=soon), stop(-20, closes=soon), stop(30, closes=soon), shift=8 * HOUR)
    advice = "To serve 1 of the 2 points left out, add one more truck of 10 kg."
    assert what_would_help(problem, plan_of((1, "1"))) == advice
