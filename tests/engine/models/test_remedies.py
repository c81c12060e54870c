from dataclasses import replace

import pytest

from engine.domain.fleet import Truck
from engine.domain.plan import EDITED
from engine.domain.settings import Settings
from engine.evaluation.verdict import remedy_sentence
from engine.models.remedies import remedies_for
from engine.rules.unserved import left_out
from tests.engine.models.runs import plan_by
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, random_rules, stop, street


def advice(problem, plan):
    return remedy_sentence(remedies_for(problem, Settings(), (), plan), len(left_out(problem, plan)))


@pytest.mark.parametrize("model", ["dm", "rec"])
def test_the_advice_offers_a_truck_or_time(model):
    # Each trip takes 55 minutes.
    problem = street(stop(20, 10), stop(20, 10), shift=70 * MINUTE)
    words = "To serve it, add one more truck of 10 kg, or 40 min to the shift."
    assert advice(problem, plan_of((1, "1"), key=model)) == words


def test_a_planners_own_omission_needs_no_remedy():
    assert advice(street(stop(1), stop(2), shift=HOUR), plan_of((1, "1"), key=EDITED)) == ""


def test_no_truck_is_offered_where_a_new_one_is_not_allowed():
    problem = street(stop(20, 10), stop(20, 10, trucks=frozenset({1})), shift=70 * MINUTE)
    assert advice(problem, plan_of((1, "1"))) == "To serve it, add 40 min to the shift."


def test_no_time_is_offered_where_points_would_be_closed():
    soon = at("7:24")
    problem = street(stop(20, closes=soon), stop(-20, closes=soon), stop(30, closes=soon), shift=8 * HOUR)
    words = "To serve 1 of the 2 points left out, add one more truck of 10 kg."
    assert advice(problem, plan_of((1, "1"))) == words


def test_more_time_goes_to_a_truck_with_a_shift_of_its_own():
    problem = street(stop(20, 10), stop(20, 10), trucks=(Truck(10, shift=70 * MINUTE),))
    _, longer = remedies_for(problem, Settings(), (), plan_of((1, "1")))
    assert (longer.fleet.shift, longer.fleet.shift_of(1)) == (None, 110 * MINUTE)


@pytest.mark.parametrize(("model", "seeds"), [("dm", range(100, 115)), ("rec", range(125, 133))])
def test_following_the_advice_serves_the_points(model, seeds):
    followed = 0
    for seed in seeds:
        problem = random_rules(seed)
        plan = plan_by(model, problem)
        left = len(left_out(problem, plan))
        for remedy in remedies_for(problem, Settings(), (), plan) if left else ():
            better = replace(problem, fleet=remedy.fleet)
            assert len(left_out(better, plan_by(model, better))) <= left - remedy.served, (seed, remedy.text)
            followed += 1
    assert followed >= 3


def test_no_shift_is_offered_that_waits_for_a_point_to_open_again_tomorrow():
    problem = street(stop(5), stop(20, opens=at("5:00"), closes=at("6:00")), shift=8 * HOUR)
    assert advice(problem, plan_of((1, "1"))) == ""
