import datetime as dt
import re
from dataclasses import replace

import numpy as np
import pytest

from engine.base.errors import InputError, NoPlanError
from engine.domain.distance_sources import GivenMatrix, StraightLines
from engine.domain.fleet import Fleet, Truck, Underway
from engine.domain.plan import CURRENT, Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project, revise
from engine.domain.settings import Settings
from engine.planning import is_compiled, judge_project, plan_project, take_frontier, warm_up
from engine.project.to_problem import problem_from_project

MONDAY, TUESDAY = dt.date(2027, 1, 4), dt.date(2027, 1, 5)
POINTS = tuple(Point(str(n), "", -5 + n / 100, -42 + n % 3 / 100, 2000 + 100 * n, 500) for n in range(1, 9))
PROJECT = Project(
    points=POINTS, depot=Point("0", "", -5, -42), roads=StraightLines(), settings=Settings(days=500)
)


def with_first(**changes):
    return replace(PROJECT, points=(replace(POINTS[0], **changes), *POINTS[1:]))


def served(project):
    _, comparison = plan_project(project)
    return {stop: route.truck for route in comparison.results["rec"].plan.routes for stop in route.stops}


def test_stored_plans_are_judged_as_they_were():
    project, comparison = plan_project(PROJECT)
    again = judge_project(project)
    assert [r.measures for r in again.results.values()] == [r.measures for r in comparison.results.values()]


def test_only_a_change_of_input_outdates_the_plans():
    project, _ = plan_project(PROJECT)
    assert not revise(project, name="North", fleet=Fleet()).outdated
    assert revise(project, points=POINTS[1:]).outdated


def test_a_table_without_ids_keeps_its_rows_when_a_point_is_skipped():
    table = np.arange(81.0).reshape(9, 9)
    project = replace(with_first(skipped=True), roads=GivenMatrix((), table))
    assert problem_from_project(project).travel.table([0], range(8))[0].tolist() == [[0, 2, 3, 4, 5, 6, 7, 8]]
    with pytest.raises(InputError, match=r"9 rows.*10 places"):
        problem_from_project(replace(project, fleet=Fleet(garage=Point("garage"))))


def test_a_date_plans_the_points_that_are_due():
    project = with_first(days=frozenset({0}))
    assert "1" in served(replace(project, day=Day(MONDAY)))
    assert sorted(served(replace(project, day=Day(TUESDAY)))) == list("2345678")


def test_the_rest_of_a_day_leaves_out_what_is_done_and_a_broken_truck():
    day = Day(done=frozenset("123"), broken=frozenset({1}), resume_at=10 * 3600)
    assert served(replace(PROJECT, day=day)) == dict.fromkeys("45678", 2)


def test_a_point_that_holds_more_than_a_truck_is_shared_with_a_warning():
    _, comparison = plan_project(with_first(mean=25_000, name="Market"))
    assert "hold more than a truck" in " ".join(comparison.warnings)
    for result in comparison.results.values():
        assert not result.unserved
        assert not result.faults
        assert sum("1" in route.stops for route in result.plan.routes) >= 3


def test_todays_routes_are_a_row_of_the_comparison():
    _, comparison = plan_project(replace(PROJECT, current=(Route(5, ("1", "gone", "2")),)))
    assert comparison.results[CURRENT].plan.routes == (Route(1, ("1", "2")),)
    assert len(comparison.results[CURRENT].unserved) == 6


def test_taking_a_plan_of_the_frontier_moves_the_limit():
    project, comparison = plan_project(PROJECT)
    safest = comparison.frontier[0].plan
    taken = take_frontier(project, safest.key)
    assert judge_project(taken).results["rec"].plan.routes == safest.routes
    assert (taken.settings.max_overflow, taken.outdated) == (0.01, False)


@pytest.mark.parametrize(
    ("project", "error", "words"),
    [
        (replace(PROJECT, depot=None), InputError, "no depot"),
        (replace(PROJECT, points=()), InputError, "no points"),
        (with_first(mean=None), InputError, "--amount"),
        (with_first(sd=None), InputError, "--spread"),
        (with_first(mean=float("nan")), InputError, "truckloads"),
        (with_first(mean=1e12), InputError, "truckloads"),
        (with_first(id="2"), InputError, "share an id"),
        (replace(PROJECT, day=Day(done=frozenset("12345678"))), NoPlanError, "No point is left"),
        (
            replace(PROJECT, fleet=Fleet((Truck(9, days_off=frozenset({0})),) * 2), day=Day(MONDAY)),
            NoPlanError,
            "off",
        ),
        (replace(PROJECT, fleet=Fleet(shift=60)), NoPlanError, "No point can be served"),
    ],
)
def test_what_cannot_be_planned_is_explained(project, error, words):
    with pytest.raises(error, match=words):
        plan_project(project)


def test_warming_up_compiles_the_solver():
    warm_up()
    assert is_compiled()


def test_moves_count_against_todays_routes_or_else_the_stored_plan():
    def trucks(routes):
        return {stop: route.truck for route in routes for stop in route.stops}

    odd = (Route(1, tuple("18")), Route(1, tuple("36")), Route(2, tuple("27")), Route(2, tuple("45")))
    other = tuple(replace(route, truck=3 - route.truck) for route in odd)
    stored = replace(PROJECT, settings=Settings(days=500, max_moves=0), plans=(Plan("rec", odd),))
    for project, familiar in ((stored, odd), (replace(stored, current=other), other)):
        planned, comparison = plan_project(project)
        assert trucks(comparison.results["rec"].plan.routes) == trucks(familiar)
        assert judge_project(planned).results["rec"].measures.moved_stops == 0


def test_the_rest_of_a_day_is_planned_from_where_each_truck_is():
    day = Day(done=frozenset("12346"), resume_at=10 * 3600, underway=(Underway(2, POINTS[5], 1000),))
    project = replace(PROJECT, points=tuple(replace(point, sd=0) for point in POINTS), day=day)
    result = plan_project(project)[1].results["rec"]
    assert [(route.truck, sorted(route.stops)) for route in result.plan.routes] == [(2, ["5", "7", "8"])]
    assert result.times[0].start == 10 * 3600
    assert result.times[0].arrivals[0] < 10 * 3600 + 600


def test_points_left_out_lead_the_verdict_and_each_remedy_serves_them():
    project, comparison = plan_project(replace(PROJECT, fleet=Fleet((Truck(10_000),), shift=2 * 3600)))
    assert re.match(r"\d points? (is|are) left out\. To serve .* to the shift\. Take", comparison.verdict)
    assert len(comparison.remedies) == 2
    for remedy in comparison.remedies:
        assert not plan_project(revise(project, fleet=remedy.fleet))[1].results["rec"].unserved


def test_a_locked_trip_is_kept_without_its_stops_that_are_done():
    project = replace(PROJECT, locked=(Route(2, tuple("815")),), day=Day(done=frozenset("1")))
    assert all(Route(2, tuple("85")) in plan.routes for plan in plan_project(project)[0].plans)


def test_the_stops_that_a_truck_has_served_use_up_its_daily_limit():
    day = Day(
        done=frozenset("12"), resume_at=10 * 3600, underway=(Underway(1, POINTS[1], 0, frozenset("12")),)
    )
    assert problem_from_project(replace(PROJECT, day=day)).taken(1) == 2100 + 2200


@pytest.mark.parametrize(("second_start", "warned"), [(22, True), (9, False)])
def test_hours_that_day_and_night_trucks_cannot_both_use_are_named(second_start, warned):
    fleet = Fleet((Truck(9000), Truck(9000, start=second_start * 3600)), shift=8 * 3600)
    depot = replace(PROJECT.depot, name="Landfill", opens=5 * 3600, closes=18 * 3600)
    warnings = problem_from_project(replace(PROJECT, fleet=fleet, depot=depot)).warnings
    assert any("cannot use Landfill" in warning for warning in warnings) == warned


@pytest.mark.parametrize("max_moves", [None, 1])
def test_new_routes_of_today_outdate_the_plans_that_must_follow_them(max_moves):
    routes = (Route(1, ("1",)),)
    project = replace(PROJECT, settings=Settings(max_moves=max_moves), plans=(Plan("rec", routes),))
    assert revise(project, current=routes).outdated == bool(max_moves)
