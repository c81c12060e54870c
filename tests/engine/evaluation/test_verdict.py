from dataclasses import replace

import pytest

from engine.domain.plan import CURRENT, EDITED
from engine.domain.settings import Rates, Settings
from engine.evaluation.columns import columns
from engine.evaluation.compare import compare
from engine.evaluation.verdict import savings_sentence
from tests.engine.rules.cases import HOUR, MINUTE, plan_of, stop, street

# Together, the two fill the truck on every other day, and it is then home late.
TIGHT = street(stop(10, 5), stop(20, 5, sd=1), trucks=(10, 10), shift=HOUR + 5 * MINUTE)
TOGETHER, APART, ONE = [(1, "21")], [(1, "1"), (2, "2")], [(1, "1")]


def judged(problem, settings=None, **trips):
    plans = [plan_of(*each, key=key) for key, each in trips.items()]
    return compare(problem, plans, Settings(days=2000, **(settings or {})))


@pytest.mark.parametrize(
    ("settings", "trips", "best"),
    [
        ({}, {"dm": TOGETHER, "sd": ONE}, "sd"),
        ({"max_overtime": 1}, {"dm": TOGETHER, "sd": ONE}, "dm"),
        ({"max_overtime": 1}, {"dm": TOGETHER, "sd": APART}, "sd"),
        ({"max_overtime": 1, "max_overflow": 1}, {"dm": TOGETHER, "sd": APART}, "dm"),
    ],
    ids=["on time before points", "points before overflow", "overflow before distance", "distance"],
)
def test_the_order_of_what_matters(settings, trips, best):
    assert judged(TIGHT, settings, **trips).best == best


def test_with_rates_the_cheapest_plan_is_advised_and_not_the_shortest():
    problem = street(stop(10), stop(-10), trucks=(10, 10), garage=-10, garages=[10])
    trucks = (problem.fleet.trucks[0], replace(problem.fleet.trucks[1], garage="G1"))
    problem = replace(problem, fleet=replace(problem.fleet, trucks=trucks))
    trips = {"dm": [(1, "2"), (2, "1")], "sd": [(1, "1"), (1, "2")]}
    assert judged(replace(problem, rates=Rates(1)), **trips).best == "dm"
    assert judged(replace(problem, rates=Rates(1, money_per_truck=100)), **trips).best == "sd"


def test_points_left_out_are_said_first():
    assert judged(TIGHT, rec=ONE).verdict.startswith("1 point is left out. Take the Recommended plan")


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"max_overflow": 1}, "It breaks the overtime limit of 10%: a truck is home late on"),
        ({"max_overtime": 1}, "It breaks the overflow limit of 10% for a trip: one overflows on"),
        ({"max_overtime": 1, "max_overflow": 0.2}, "It breaks the overflow limit of 20% of days."),
        (
            {"max_overtime": 1, "max_overflow": 1, "max_moves": 0},
            "It breaks the limit on stops that change truck: 1, against 0",
        ),
    ],
)
def test_the_verdict_names_each_limit_that_its_plan_breaks(settings, said):
    problem = replace(TIGHT, familiar={"1": 1, "2": 2})
    verdict = judged(problem, settings, rec=TOGETHER).verdict
    assert (said in verdict, verdict.count("breaks")) == (True, 1), verdict
    assert "breaks" not in judged(problem, settings, rec=APART).verdict


def test_a_plan_that_breaks_a_rule_is_advised_last_and_with_its_fault():
    wrong = [(1, "1"), (1, "2")]
    assert judged(TIGHT, **{"rec": wrong, EDITED: APART}).best == EDITED
    assert "It breaks a rule: Truck 1 gets home 25 min after" in judged(TIGHT, **{EDITED: wrong}).verdict


def test_the_verdict_gives_the_saving_for_a_day_and_a_year():
    problem = replace(TIGHT, rates=Rates(2.5, currency="R$"))
    problem = replace(problem, points=tuple(replace(p, sd=0, days=frozenset({0, 3})) for p in problem.points))
    assert judged(problem, dm=APART, rec=TOGETHER).verdict.endswith(
        "The day costs R$ 60.00, against R$ 90.00 when planning for the average day. "
        "That saves R$ 30.00 a day, or R$ 3,120 in a year of 104 such days."
    )


def test_savings_on_todays_routes():
    problem = street(stop(10), stop(20), trucks=(10, 10), rates=Rates(2.5, 1.5, "R$"))
    assert savings_sentence(judged(problem, **{"rec": TOGETHER, CURRENT: APART})).endswith(
        "saves each day: 12.0 km; 18.0 kg of CO₂. "
        "That saves R$ 30.00 a day, or R$ 9,360 in a year of 312 such days."
    )


@pytest.mark.parametrize(
    ("rules", "added"),
    [
        ({}, []),
        ({"rates": Rates(money_per_hour=9, currency="R$")}, ["Cost R$"]),
        ({"shift": HOUR}, ["Hours", "Overtime", "Riskiest truck"]),
        ({"depot": {"closes": 9 * HOUR}}, ["Hours", "Found closed"]),
    ],
)
def test_a_column_appears_when_the_problem_calls_for_it(rules, added):
    assert [column.title for column in columns(judged(street(stop(1), **rules), dm=ONE))][10:] == added


def test_a_truck_that_is_underway_and_gets_no_stop_is_sent_home():
    problem = street(stop(1), trucks=(9, 9, 9), resume_at=9 * HOUR, underway=[(1, 5, 2), (2, 8, 2)])
    (warning,) = judged(problem, dm=ONE).warnings
    assert warning.startswith("Truck 2 has no more stops: it can unload and go home.")


def test_the_loads_of_a_shared_point_keep_the_limit_for_a_trip():
    market = street(stop(10, 17.8, sd=3.6))
    assert "breaks the overflow limit" in judged(market, dm=ONE * 2).verdict
    assert judged(market, dm=ONE * 2, sd=ONE * 3).best == "sd"
