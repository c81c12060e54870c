"""The rest of a day, for trucks that are full, idle, near their daily limit or yet to start."""

from dataclasses import replace

import pytest

from engine.domain.fleet import Truck
from engine.domain.settings import Rates, Settings
from engine.evaluation.compare import compare
from engine.rules.checker import faults
from engine.rules.resuming import ways_home, with_full_trucks_emptied
from engine.rules.timetable import timetable
from tests.engine.models.runs import plan_by, served
from tests.engine.rules.cases import MINUTE, at, plan_of, site, stop, street


@pytest.mark.parametrize(
    ("hours", "place", "start"),
    [({}, "A", "09:15"), ({"closes": at("09:00")}, "0", "09:30"), ({"opens": at("11:00")}, "0", "09:30")],
)
def test_a_full_truck_begins_at_the_site_where_it_is_empty_soonest(hours, place, start):
    day = {"sites": [site(25, **hours)], "resume_at": at("09:00"), "underway": [(1, 20, 9)]}
    problem = with_full_trucks_emptied(street(stop(21, 4), stop(22, 4), **day))
    (route,) = plan_by("rec", problem).routes
    assert (problem.places[problem.origin(1)].id, problem.aboard(1), problem.taken(1)) == (place, 0, 9)
    assert (len(route.stops), timetable(problem, [route])[0].start) == (2, at(start))


def test_a_truck_with_room_goes_on_from_where_it_is():
    problem = street(stop(21, 4), resume_at=at("09:00"), underway=[(1, 20, 6)])
    assert not with_full_trucks_emptied(problem).emptied


def test_sending_a_truck_home_saves_neither_its_drive_nor_its_fee():
    rules = {"rates": Rates(1.0, 0.0, "$", 60.0, 100.0), "depot": {"fee_per_t": 1000}}
    problem = street(stop(10), trucks=(10, 10), resume_at=at("09:00"), underway=[(2, 20, 3)], **rules)
    plans = [plan_of((1, "1"), key="dm"), plan_of((2, "1"), key="sd")]
    assert ways_home(problem, plans[0].routes) == [(2, 12_000, 30 * MINUTE, 3)]
    comparison = compare(problem, plans, Settings(days=10))
    costs = [result.measures.cost for result in comparison.results.values()]
    assert costs == pytest.approx([(12 + 35 + 100 + 1) + (12 + 30 + 100 + 3), 12 + 35 + 100 + 4])
    assert comparison.best == "sd"


def test_what_a_truck_has_unloaded_counts_towards_its_daily_limit():
    day = {"resume_at": at("09:00"), "underway": [(1, 0, 0)], "max_daily": 10}
    problem = replace(street(stop(1, 3), stop(2, 3), **day), collected={1: 6})
    assert served(plan_by("dm", problem)) == ["1"]
    assert "more than the daily limit" in faults(problem, plan_of((1, "12")))[0]


@pytest.mark.parametrize(("now", "from_garage"), [("10:00", True), ("14:00", False)])
def test_a_truck_that_is_yet_to_start_leaves_its_garage(now, from_garage):
    problem = street(stop(1), trucks=(10, Truck(10, start=at("13:00"))), garage=30, resume_at=at(now))
    assert (problem.origin(1), problem.origin(2) == problem.home(2)) == (0, from_garage)
