import re
import subprocess
import sys
from dataclasses import replace

import pytest

from engine.base import limits
from engine.base.errors import InputError
from engine.base.progress import Progress
from engine.domain.fleet import Truck
from engine.domain.plan import Plan, Route, planned_distance, stop_nodes
from engine.rules.checker import faults
from engine.rules.timetable import timetable
from engine.rules.unserved import unserved_in, what_would_help
from engine.solver.operating import assign_trucks, has_rules, refuse_if_too_large
from engine.solver.search import solve
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, random_rules, stop, street

pytestmark = pytest.mark.filterwarnings("error")


def assign(problem, trips, **options):
    found = assign_trucks(problem, problem.means.clip(0, problem.capacity), trips, **options)
    assert faults(problem, Plan("dm", found.routes)) == ()
    return found


def our_trips(problem, locked=()):
    taken = {node for route in locked for node in stop_nodes(problem, route)}
    nodes = [node for node in range(len(problem.points) + 1) if node not in taken]
    amounts = problem.means.clip(0, problem.capacity)[nodes]
    trips = solve(problem.distances[nodes][:, nodes], amounts, problem.capacity)
    return [[nodes[index] for index in trip] for trip in trips]


def written(found):
    return [(route.truck, "".join(route.stops)) for route in found.routes]


def minutes_driven(problem, found):
    return planned_distance(problem, found.routes) / 600


def test_without_rules_trips_go_longest_first_to_the_least_busy_truck():
    problem = street(stop(10), stop(40), stop(20), stop(25), trucks=(9, 9))
    assert not has_rules(problem)
    assert written(assign(problem, [[1], [2], [3], [4]])) == [(1, "2"), (1, "1"), (2, "4"), (2, "3")]


def test_without_rules_a_locked_trip_counts_as_work():
    problem = street(stop(40), stop(10), stop(20), trucks=(9, 9))
    found = assign(problem, [[2], [3]], locked=[Route(1, ("1",))])
    assert written(found) == [(1, "1"), (2, "3"), (2, "2")]


def test_packing_does_not_load_pyvrp():
    script = """
import sys
from engine.solver.operating import assign_trucks
from tests.engine.rules.cases import stop, street
for problem in street(stop(1)), street(stop(1), shift=3600):
    assert assign_trucks(problem, problem.means, [[1]]).routes
assert "pyvrp" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_trips_are_packed_where_dealing_would_break_the_shift():
    # Trips of 60, 60, 40, 40 and 40 minutes fit two shifts of 120 in one way only.
    problem = street(*(stop(m, 10) for m in (22.5, 22.5, 12.5, 12.5, 12.5)), trucks=(10, 10), shift=2 * HOUR)
    found = assign(problem, [[1], [2], [3], [4], [5]])
    assert found.repacked_only
    assert [trip.end for trip in timetable(problem, found.routes)].count(at("9:00")) == 2


def test_the_first_trip_is_driven_from_the_garages_end():
    found = assign(street(stop(10), stop(20), stop(30), garage=40), [[1, 3, 2]])
    assert (written(found), found.repacked_only) == ([(1, "321")], True)


def test_a_small_truck_gets_trips_of_its_own_size():
    problem = street(*[stop(20, 2)] * 7, trucks=(10, 4), shift=75 * MINUTE)
    found = assign(problem, [[1, 2, 3, 4], [5, 6, 7]])
    assert [(route.truck, len(route.stops)) for route in found.routes] == [(1, 5), (2, 2)]
    assert not found.repacked_only


def test_a_trip_is_split_between_the_trucks_allowed():
    problem = street(stop(10, trucks=frozenset({2})), stop(11, trucks=frozenset({1})), trucks=(9, 9))
    assert written(assign(problem, [[1, 2]])) == [(1, "2"), (2, "1")]


def test_an_absent_truck_stays_at_home():
    problem = street(stop(10), stop(-10), trucks=(9, 9), absent=[1], shift=8 * HOUR)
    assert {route.truck for route in assign(problem, [[1], [2]]).routes} == {2}


def test_opening_hours_set_the_order():
    problem = street(
        stop(10, opens=at("8:00"), closes=at("8:05")), stop(20, closes=at("7:20")), stop(30, opens=at("8:20"))
    )
    assert written(assign(problem, [[1, 2, 3]])) == [(1, "213")]


def test_the_break_takes_time_from_the_shift():
    stops = [stop(10, 10), stop(10, 10)]
    rules = {"shift": 80 * MINUTE, "break_after": 30 * MINUTE}
    assert len(assign(street(*stops, break_length=10 * MINUTE, **rules), [[1], [2]]).routes) == 2
    assert len(assign(street(*stops, break_length=11 * MINUTE, **rules), [[1], [2]]).routes) == 1


def test_the_shift_covers_unloading_before_home():
    # Both points lie by the garage, but the day must also hold the drive to the depot and back.
    problem = street(stop(30), stop(30), garage=30, shift=75 * MINUTE)
    assert [len(route.stops) for route in assign(problem, [[1, 2]]).routes] == [1]


def test_a_truck_may_be_exactly_full():
    problem = street(
        stop(10, closes=at("7:10")), stop(10, opens=at("8:00")), stop(10, closes=at("7:15")), trucks=(3,)
    )
    assert written(assign(problem, [[1, 2, 3]])) == [(1, "132")]


def test_a_point_larger_than_the_truck_allowed_there_is_planned():
    problem = street(stop(10, 8, trucks=frozenset({2})), stop(11), trucks=(10, 4))
    found = assign(problem, [[1, 2]])
    assert (2, "1") in written(found)
    assert len(found.routes) == 2


def test_as_many_points_as_possible_are_served():
    problem = street(stop(-20), stop(15), stop(16), stop(17), stop(5, closes=at("6:00")), shift=HOUR)
    found = assign(problem, [[1, 2, 3, 4, 5]])
    assert sorted(found.routes[0].stops) == ["2", "3", "4"]


def test_a_locked_afternoon_trip_leaves_the_morning_free():
    morning = {"closes": at("8:00")}
    problem = street(
        stop(10, opens=at("13:00")),
        stop(20),
        stop(10, **morning),
        stop(20, **morning),
        stop(30, closes=at("7:30")),
    )
    found = assign(problem, [[3, 5, 4]], locked=[Route(1, ("1", "2"))])
    assert written(found) == [(1, "543"), (1, "12")]


def test_a_locked_trip_that_breaks_the_shift_is_kept_and_gets_no_more():
    problem = street(stop(60), stop(1), trucks=(9, 9), shift=HOUR)
    found = assign_trucks(problem, problem.means, [[2]], locked=[Route(1, ("1",))])
    assert found.routes == plan_of((1, "1"), (2, "2")).routes


def test_balance_shares_the_work_and_says_what_it_cost():
    problem = street(*[stop(10)] * 8, trucks=(10, 10), balance=True)
    found = assign(problem, [[1, 2, 3, 4, 5, 6, 7, 8]])
    assert [len(route.stops) for route in found.routes] == [4, 4]
    assert (found.unbalanced_distance / 600, minutes_driven(problem, found)) == (20, 40)


def test_a_stopped_search_still_keeps_the_rules():
    progress = Progress()
    progress.stop()
    problem = street(*[stop(20, 2)] * 7, trucks=(10, 4), shift=75 * MINUTE, balance=True)
    found = assign(problem, [[1, 2, 3, 4], [5, 6, 7]], seconds=3600, progress=progress)
    assert sum(len(route.stops) for route in found.routes) == 7


def test_the_limit_on_points_holds_only_where_packing_is_not_enough(monkeypatch):
    monkeypatch.setattr(limits, "POINTS_WITH_RULES", 2)
    roomy = street(stop(10), stop(10), stop(10), shift=HOUR)
    refuse_if_too_large(roomy)
    assert assign(roomy, [[1, 2, 3]]).repacked_only
    with pytest.raises(InputError, match="at most 2 points"):
        assign(roomy, [[1], [2], [3]])
    with pytest.raises(InputError, match="at most 2 points"):
        refuse_if_too_large(street(stop(10), stop(10), stop(10, closes=at("8:00"))))


@pytest.mark.parametrize("seed", range(30))
def test_random_plans_pass_the_checker_and_keep_their_locks(seed):
    problem = random_rules(seed)
    first = assign(problem, our_trips(problem), seed=seed)
    locked = first.routes[1::2]
    second = assign(problem, our_trips(problem, locked), locked=locked, seed=seed)
    assert set(locked) <= set(second.routes)


@pytest.mark.parametrize("seed", range(6))
def test_a_seed_repeats_in_any_unit(seed):
    problem = random_rules(seed)
    trucks = tuple(Truck(truck.capacity / 1000) for truck in problem.fleet.trucks)
    points = tuple(replace(point, mean=point.mean / 1000) for point in problem.points)
    tonnes = replace(problem, points=points, fleet=replace(problem.fleet, trucks=trucks))
    trips = our_trips(problem)
    assert assign(problem, trips, seed=3) == assign(tonnes, trips, seed=3)


def test_following_the_advice_serves_the_points():
    followed = 0
    for seed in range(100, 125):
        problem = random_rules(seed)
        fleet, trips = problem.fleet, our_trips(problem)
        advice = what_would_help(problem, Plan("dm", assign(problem, trips).routes))
        fleets = []
        if trucks := re.search(r"(one|\d+) more truck", advice):
            more = (Truck(problem.capacity),) * int(trucks[1].replace("one", "1"))
            fleets.append(replace(fleet, trucks=fleet.trucks + more))
        if time := re.search(r"(?:(\d+) h )?(?:(\d+) min )?to the shift", advice):
            fleets.append(
                replace(fleet, shift=fleet.shift + int(time[1] or 0) * HOUR + int(time[2] or 0) * MINUTE)
            )
        some = re.search(r"(\d+) of the (\d+)", advice)
        for better in (replace(problem, fleet=fleet) for fleet in fleets):
            left_out = unserved_in(better, Plan("dm", assign(better, trips).routes))
            assert len(left_out) <= (int(some[2]) - int(some[1]) if some else 0), (seed, advice)
            followed += 1
    assert followed >= 8
