import pytest

from engine.domain.fleet import Truck
from engine.rules.checker import faults
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, site, stop, street


def test_a_plan_exactly_at_every_limit_passes():
    problem = street(stop(10, 4, closes=at("7:10")), stop(20, 6, trucks=frozenset({1})), shift=HOUR)
    assert faults(problem, plan_of((1, "12"))) == ()


def test_leaving_a_point_out_is_no_fault():
    assert faults(street(stop(1), stop(2)), plan_of((1, "1"), (1, ""))) == ()


@pytest.mark.parametrize(
    ("problem", "trips", "fault"),
    [
        (street(stop(1)), [(1, "1"), (1, "1")], "Point 1 is visited 2 times."),
        (street(stop(1)), [(1, "19")], "“9” is not among the points to collect on this day."),
        (street(stop(1)), [(3, "1")], "Truck 3 is not in the fleet."),
        (street(stop(1)), [(0, "1")], "Truck 0 is not in the fleet."),
        (street(stop(1), trucks=(5, 5), absent=[2]), [(2, "1")], "Truck 2 does not work on this day."),
        (
            street(stop(1, trucks=frozenset({2})), trucks=(5, 5)),
            [(1, "1")],
            "Truck 1 is not allowed at Point 1.",
        ),
        (
            street(stop(1, 3), stop(1, 3), stop(1), trucks=(10, 4)),
            [(2, "3"), (2, "12")],
            "Truck 2 carries 2 kg too much on trip 2: it holds 4 kg.",
        ),
        (
            street(stop(20), stop(10, closes=at("7:30"))),
            [(1, "12")],
            "Truck 1 reaches Point 2 at 07:35, after it closes at 07:30.",
        ),
        (
            street(stop(10), garage=30, shift=HOUR),
            [(1, "1")],
            "Truck 1 gets home 15 min after the end of its shift.",
        ),
        (
            street(stop(20), shift=HOUR, break_after=10 * MINUTE, break_length=15 * MINUTE),
            [(1, "1")],
            "Truck 1 has no time for its break: with it, the day is 10 min too long.",
        ),
        (
            street(stop(10), trucks=(9, Truck(9, shift=30 * MINUTE)), shift=HOUR),
            [(2, "1")],
            "Truck 2 gets home 5 min after the end of its shift.",
        ),
        (
            street(stop(10), sites=[site(30, closes=at("7:30"))]),
            [(1, "1", "A")],
            "Truck 1 reaches Site A at 07:35, after it closes at 07:30.",
        ),
        (
            street(stop(1, 8), stop(2, 8), max_daily=15),
            [(1, "1"), (1, "2")],
            "Truck 1 collects 1 kg more than the daily limit of 15 kg.",
        ),
        (
            street(stop(1, 3), stop(2, 3), resume_at=at("9:00"), underway=[(1, 5, 6)]),
            [(1, "12")],
            "Truck 1 carries 2 kg too much on trip 1: it holds 10 kg.",
        ),
    ],
)
def test_each_broken_rule_is_named(problem, trips, fault):
    assert faults(problem, plan_of(*trips)) == (fault,)


def test_loads_go_by_the_plans_own_amounts():
    problem = street(stop(1, 5), stop(2, 6))
    assert faults(problem, plan_of((1, "12")))
    assert not faults(problem, plan_of((1, "12"), planning_amounts={"1": 4, "2": 6}))


def test_a_point_larger_than_its_trucks_counts_as_one_full_truck():
    problem = street(stop(1, 50, trucks=frozenset({2, 3})), stop(2), trucks=(10, 4, 2))
    assert not faults(problem, plan_of((2, "1")))
    assert faults(problem, plan_of((2, "12")))
    assert faults(problem, plan_of((3, "1")))


def test_a_point_larger_than_a_truck_may_be_shared_and_each_visit_takes_its_part():
    problem = street(stop(1, 16), stop(2, 2), stop(3, 3))
    assert not faults(problem, plan_of((1, "12"), (1, "1")))
    assert faults(problem, plan_of((1, "13"), (1, "1"))) == (
        "Truck 1 carries 1 kg too much on trip 1: it holds 10 kg.",
    )
