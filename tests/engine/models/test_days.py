"""Each rule of the working day, in a tiny case with a known answer."""

from dataclasses import replace

import numpy as np
import pytest

from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Route, planned_distance
from engine.domain.settings import Settings
from engine.models.all_models import make_plans
from engine.rules.timetable import timetable
from tests.builders import problem_from_matrix
from tests.engine.models.runs import minutes_driven, plan_by, served, written
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, site, stop, street

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(params=["dm", "rec"])
def solve(request):
    """Where amounts are certain, the two searches have one answer."""
    return lambda problem, **options: plan_by(request.param, problem, **options)


def test_without_rules_trips_go_longest_first_to_the_least_busy_truck(solve):
    problem = street(*(stop(minutes, 9) for minutes in (10, 40, 20, 25)), trucks=(9, 9))
    assert written(solve(problem)) == [(1, "2"), (1, "1"), (2, "4"), (2, "3")]


def test_without_rules_a_locked_trip_counts_as_work(solve):
    problem = street(stop(40, 9), stop(10, 9), stop(20, 9), trucks=(9, 9))
    assert written(solve(problem, locked=[Route(1, ("1",))])) == [(1, "1"), (2, "3"), (2, "2")]


def test_trips_are_packed_where_dealing_would_break_the_shift(solve):
    # Trips of 60, 60, 40, 40 and 40 minutes fit two shifts of 120 in one way only.
    problem = street(*(stop(m, 10) for m in (22.5, 22.5, 12.5, 12.5, 12.5)), trucks=(10, 10), shift=2 * HOUR)
    assert [trip.end for trip in timetable(problem, solve(problem).routes)].count(at("9:00")) == 2


def test_the_first_trip_is_driven_from_the_garages_end(solve):
    assert written(solve(street(stop(10), stop(20), stop(30), garage=40))) == [(1, "321")]


def test_a_small_truck_gets_trips_of_its_own_size(solve):
    problem = street(*[stop(20, 2)] * 7, trucks=(10, 4), shift=75 * MINUTE)
    assert [(route.truck, len(route.stops)) for route in solve(problem).routes] == [(1, 5), (2, 2)]


def test_a_trip_is_split_between_the_trucks_allowed(solve):
    problem = street(stop(10, trucks=frozenset({2})), stop(11, trucks=frozenset({1})), trucks=(9, 9))
    assert written(solve(problem)) == [(1, "2"), (2, "1")]


@pytest.mark.parametrize("shift", [None, 8 * HOUR])
def test_an_absent_truck_stays_at_home(solve, shift):
    problem = street(stop(10, 9), stop(-10, 9), trucks=(9, 9), absent=[1], shift=shift)
    assert [route.truck for route in solve(problem).routes] == [2, 2]


def test_opening_hours_set_the_order(solve):
    problem = street(
        stop(10, opens=at("8:00"), closes=at("8:05")), stop(20, closes=at("7:20")), stop(30, opens=at("8:20"))
    )
    assert written(solve(problem)) == [(1, "213")]


def test_the_break_takes_time_from_the_shift(solve):
    stops = [stop(10, 10), stop(10, 10)]
    rules = {"shift": 80 * MINUTE, "break_after": 30 * MINUTE}
    assert len(solve(street(*stops, break_length=10 * MINUTE, **rules)).routes) == 2
    assert len(solve(street(*stops, break_length=11 * MINUTE, **rules)).routes) == 1


def test_a_break_with_a_window_is_put_where_it_costs_nothing(solve):
    # Only the wait for point 2 has room for it. A break due at the window's start would miss point 1.
    stops = [stop(10, closes=at("7:10")), stop(20, opens=at("8:00"), closes=at("8:00"))]
    rules = {"shift": 95 * MINUTE, "break_length": 30 * MINUTE}
    assert written(solve(street(*stops, break_window=(at("7:05"), at("7:30")), **rules))) == [(1, "12")]
    assert served(solve(street(*stops, break_after=5 * MINUTE, **rules))) == ["2"]


def test_the_shift_covers_unloading_before_home(solve):
    # Both points lie by the garage, but the day must also hold the drive to the depot and back.
    problem = street(stop(30), stop(29), garage=30, shift=75 * MINUTE)
    assert [len(route.stops) for route in solve(problem).routes] == [1]


def test_a_truck_may_be_exactly_full(solve):
    stops = stop(10, closes=at("7:10")), stop(12, opens=at("8:00")), stop(11, closes=at("7:16"))
    assert written(solve(street(*stops, trucks=(3,)))) == [(1, "132")]


def test_as_many_points_as_possible_are_served(solve):
    problem = street(stop(-20), stop(15), stop(16), stop(17), stop(5, closes=at("6:00")), shift=HOUR)
    assert served(solve(problem)) == ["2", "3", "4"]


def test_a_truck_unloads_at_the_near_site_between_trips(solve):
    problem = street(stop(30, 10), stop(32, 10), sites=[site(35)])
    plan = solve(problem)
    assert (plan.routes[0].site, minutes_driven(problem, plan)) == ("A", 70)


def test_a_site_that_has_closed_is_not_used(solve):
    problem = street(stop(30, 10), stop(32, 10), sites=[site(35, closes=at("7:39"))])
    plan = solve(problem)
    assert ([route.site for route in plan.routes], minutes_driven(problem, plan)) == (["0", "0"], 124)


def test_a_quick_site_is_worth_a_drive_when_the_shift_is_short(solve):
    problem = street(stop(10), depot={"service": HOUR}, sites=[site(15, service=MINUTE)], shift=40 * MINUTE)
    assert [route.site for route in solve(problem).routes] == ["A"]


def test_each_truck_serves_the_points_on_the_way_from_its_garage(solve):
    problem = street(stop(20), stop(-20), trucks=(9, Truck(9, garage="G1")), garage=-21, garages=[21])
    plan = solve(replace(problem, fleet=replace(problem.fleet, shift=HOUR)))
    assert written(plan) == [(1, "2"), (2, "1")]


def test_each_truck_has_its_own_start_and_shift(solve):
    trucks = (Truck(9, start=at("14:00")), Truck(9, shift=2 * HOUR), 9)
    problem = street(stop(10, opens=at("14:00")), stop(50), trucks=trucks, shift=HOUR)
    assert written(solve(problem)) == [(1, "1"), (2, "2")]


def test_unloading_does_not_reset_the_daily_limit(solve):
    stops = [stop(10, 6), stop(11, 6), stop(12, 6)]
    assert served(solve(street(*stops, max_daily=12))) == ["1", "2"]
    plan = solve(street(*stops, trucks=(10, 10), max_daily=12))
    assert (served(plan), {route.truck for route in plan.routes}) == (["1", "2", "3"], {1, 2})


def test_the_planners_own_times_decide_what_fits(solve):
    # The shorter way round takes 50 minutes, and the longer one 30.
    distances = [[0, 1000, 2000], [2000, 0, 1000], [1000, 2000, 0]]
    times = MINUTE * np.array([[0, 20, 10], [10, 0, 15], [15, 10, 0]])
    fleet = Fleet((Truck(9),), shift=30 * MINUTE, service=0, unload=0, speed_factor=0.1)
    assert written(solve(problem_from_matrix(distances, [1, 1], fleet=fleet, times=times))) == [(1, "21")]


@pytest.mark.parametrize("shift", [None, 8 * HOUR])
def test_a_point_larger_than_a_truck_is_shared_among_planned_loads(solve, shift):
    problem = street(stop(10, 24), stop(9, 2), shift=shift)
    assert sorted(sorted(route.stops) for route in solve(problem).routes) == [["1"], ["1"], ["1", "2"]]


def test_a_point_larger_than_the_truck_allowed_there_is_shared_by_that_truck(solve):
    problem = street(stop(10, 8, trucks=frozenset({2})), stop(11), trucks=(10, 4))
    assert written(solve(problem)).count((2, "1")) == 2


def test_a_shared_point_is_served_whole_or_not_at_all(solve):
    assert served(solve(street(stop(10, 24), stop(9, 2), shift=75 * MINUTE))) == ["2"]


def test_bins_in_one_place_take_the_time_of_one_halt(solve):
    bins = [stop(10)] * 4
    assert len(served(solve(street(*bins, shift=35 * MINUTE)))) == 4
    assert len(served(solve(street(*bins, shift=35 * MINUTE, service_each_bin=True)))) == 1


def test_bins_in_one_place_are_served_together(solve):
    # It is no further to serve one on the way out and the other on the way back.
    ((_, stops),) = written(solve(street(stop(10), stop(20), stop(10), stop(15), stop(10))))
    assert np.ptp([stops.index(each) for each in "135"]) == 2


@pytest.mark.parametrize("shift", [None, 8 * HOUR])
def test_the_search_chooses_each_stops_heading(solve, shift):
    # Only the round depot, second way of 1, first way of 2 is short.
    distances = np.full((5, 5), 900)
    distances[0, 3] = distances[3, 2] = distances[2, 0] = 100
    problem = problem_from_matrix(distances, [1, 1], two_ways=[1, 2], fleet=Fleet((Truck(9),), shift=shift))
    (route,) = solve(problem).routes
    assert (route.stops, route.turned, planned_distance(problem, [route])) == (("1", "2"), (True, False), 300)


def test_a_truck_that_is_underway_goes_on_from_its_place_with_its_load(solve):
    stops, day = [stop(30, 3), stop(20, 3)], {"resume_at": at("10:00"), "trucks": (10, 10)}
    problem = street(*stops, underway=[(2, 35, 4)], **day)
    plan = solve(problem)
    assert (written(plan), minutes_driven(problem, plan)) == ([(2, "12")], 35)
    assert (2, "12") not in written(solve(street(*stops, underway=[(2, 35, 5)], **day)))


def test_a_truck_that_is_underway_must_drive_to_unload_anyway_and_so_takes_what_lies_on_its_way(solve):
    problem = street(stop(5, 3), underway=[(2, 35, 4)], resume_at=at("10:00"), trucks=(10, 10))
    assert written(solve(problem)) == [(2, "1")]


def test_a_truck_that_is_underway_has_only_the_rest_of_its_shift_and_of_its_daily_limit(solve):
    stops, day = [stop(30, 3), stop(20, 3)], {"resume_at": at("10:00"), "underway": [(1, 35, 4)]}
    assert len(served(solve(street(*stops, shift=3 * HOUR + 55 * MINUTE, **day)))) == 2
    assert len(served(solve(street(*stops, shift=3 * HOUR + 54 * MINUTE, **day)))) == 1
    assert len(served(solve(street(*stops, max_daily=9, **day)))) == 1


def test_a_locked_afternoon_trip_leaves_the_morning_free(solve):
    stops = [stop(10, opens=at("13:00")), stop(21), stop(11, closes=at("8:00")), stop(30, closes=at("7:30"))]
    assert written(solve(street(*stops), locked=[Route(1, ("1", "2"))])) == [(1, "43"), (1, "12")]


def test_a_locked_trip_takes_no_other_stop(solve):
    problem = street(stop(10), stop(9), shift=8 * HOUR)
    assert sorted(written(solve(problem, locked=[Route(1, ("1",))]))) == [(1, "1"), (1, "2")]


def test_a_locked_trip_that_breaks_the_shift_is_kept_and_gets_no_more():
    problem = street(stop(60), stop(1), trucks=(9, 9), shift=HOUR)
    for plan in make_plans(problem, Settings(models=("dm", "rec")), locked=[Route(1, ("1",))]):
        assert plan.routes == plan_of((1, "1"), (2, "2")).routes


def test_balance_shares_the_work_and_says_what_it_cost(solve):
    problem = street(*[stop(10)] * 8, trucks=(10, 10), balance=True, service_each_bin=True)
    plan = solve(problem)
    assert [len(route.stops) for route in plan.routes] == [4, 4]
    assert (plan.unbalanced_distance / 600, minutes_driven(problem, plan)) == (20, 40)


def test_no_time_is_spent_on_part_of_a_shared_point(solve):
    # The shift holds four loads, and the nearest point needs five.
    problem = street(stop(1, 45), stop(2, 15), stop(3, 15), shift=81 * MINUTE)
    assert served(solve(problem)) == ["2", "3"]
