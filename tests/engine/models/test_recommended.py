import math
from dataclasses import replace

import numpy as np
import pytest

from engine.domain.fleet import Truck
from engine.domain.plan import FRONTIER, stop_nodes
from engine.domain.point import Point
from engine.domain.settings import PAPER_MODELS, Rates, Settings
from engine.evaluation.compare import compare
from engine.evaluation.risk import risk_limit, standard_error
from engine.models.all_models import make_plans
from tests.brute_force import chance_above, expected_length, optimum
from tests.builders import problem_from_matrix, random_problem
from tests.engine.models.runs import plan_by, planned, served, written
from tests.engine.rules.cases import HOUR, MINUTE, site, stop, street


def expected_final(problem, comparison):
    return sum(
        expected_length(problem, stop_nodes(problem, r)) for r in comparison.results["rec"].plan.routes
    )


def with_kind(problem, kind):
    changes = [
        {"common_sd": 0.7 * p.sd} if kind == "common" else {"distribution": kind} for p in problem.points
    ]
    return replace(
        problem, points=tuple(replace(p, **c) for p, c in zip(problem.points, changes, strict=True))
    )


@pytest.mark.parametrize("distribution", ["poisson", "normal"])
@pytest.mark.parametrize("seed", range(6))
def test_it_finds_the_optimum_of_a_tiny_problem(seed, distribution):
    problem = random_problem(seed, 6, directed=seed % 2, capacity=700, spread=0.15, distribution=distribution)
    best = optimum(
        6, lambda trip: expected_length(problem, trip), lambda t: problem.means[list(t)].sum() <= 700
    )
    comparison = planned(problem, models=("rec",), max_overflow=1.0)
    assert expected_final(problem, comparison) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(6))
def test_it_finds_the_optimum_within_a_limit_for_the_day(seed):
    problem = random_problem(seed, 6, capacity=700, spread=0.15)

    def best_within(limit):
        def safe(trips):
            return 1 - math.prod(1 - chance_above(problem, trip, 700) for trip in trips) <= limit

        return optimum(6, lambda trip: expected_length(problem, trip), lambda trip: True, safe)

    found = expected_final(problem, planned(problem, models=("rec",), max_overflow=0.05))
    assert best_within(0.055) - 0.01 <= found <= best_within(0.045) + 0.01


@pytest.mark.parametrize("kind", ["normal", "poisson", "lognormal", "common"])
@pytest.mark.parametrize("max_overflow", [None, 0.05])
def test_it_keeps_its_limit_and_no_plan_that_keeps_it_is_shorter(kind, max_overflow):
    problem = with_kind(random_problem(7, 30, spread=0.4, capacity=1500), kind)
    comparison = planned(problem, max_overflow=max_overflow)
    limit, rec = risk_limit(problem, comparison.settings), comparison.results["rec"]
    assert not limit.overshoot(problem, rec, 10_000)
    assert all(route.load <= 1500 for route in rec.routes)
    for other in (comparison.results[key] for key in PAPER_MODELS):
        if not limit.overshoot(problem, other):
            noise = 2 * (rec.measures.final_distance_se + other.measures.final_distance_se)
            assert rec.measures.final_distance <= other.measures.final_distance + noise
    assert comparison.best == "rec"


def test_a_limit_holds_on_fresh_days():
    problem = random_problem(8, 30)
    plans = make_plans(problem, Settings(models=("rec",), max_overflow=0.05))
    fresh = compare(problem, plans, Settings(seed=99, days=50_000)).results["rec"].measures
    assert 0 < fresh.overflow_probability <= 0.05 + 2 * standard_error(0.05, 50_000)


def test_a_point_too_uncertain_for_the_trip_limit_rides_alone_and_is_named():
    distances = [[0, 9, 9, 9], [9, 0, 1, 1], [9, 1, 0, 1], [9, 1, 1, 0]]
    comparison = planned(problem_from_matrix(distances, [7, 1, 1], sds=[4, 0.1, 0.1]), models=("rec",))
    assert sorted(sorted(route.stops) for route in comparison.results["rec"].plan.routes) == [
        ["1"],
        ["2", "3"],
    ]
    (warning,) = comparison.warnings
    assert warning.endswith("Point 1 (1).")


def test_a_limit_that_cannot_be_met_is_said_with_the_points_that_prevent_it():
    distances = [[0, 9, 9, 9], [9, 0, 1, 1], [9, 1, 0, 1], [9, 1, 1, 0]]
    problem = problem_from_matrix(distances, [1, 7, 1], sds=[0.1, 4, 0.1])
    comparison = planned(problem, models=("dm", "rec"), max_overflow=0.05)
    assert comparison.results["rec"].measures.overflow_probability == pytest.approx(0.2266, abs=0.015)
    (warning,) = comparison.warnings
    assert "at most 5.0% of days" in warning
    assert warning.endswith("by themselves: Point 2 (2).")


def test_the_frontier_trades_risk_for_distance():
    frontier = planned(random_problem(9, 30)).frontier
    assert len(frontier) > 1
    assert frontier[0].measures.final_distance > frontier[-1].measures.final_distance
    for result in frontier:
        level = float(result.plan.key.removeprefix(FRONTIER))
        assert result.measures.overflow_probability <= level + 3 * standard_error(level, 10_000)


def test_it_is_home_on_time_before_it_serves_more_points():
    # Together, the two fill the truck on every other day, and it is then home late.
    problem = street(stop(10, 4.9), stop(20, 5, sd=1), shift=65 * MINUTE)
    assert served(plan_by("rec", problem)) == ["1"]
    assert served(plan_by("rec", problem, max_overtime=1.0)) == ["1", "2"]


def test_it_serves_more_points_before_it_keeps_the_overflow_limit():
    # Both must be served by 07:30, and so on one trip.
    closes = 7 * HOUR + 30 * MINUTE
    comparison = planned(street(stop(10, 4.9, closes=closes), stop(20, 5, sd=1, closes=closes)))
    assert written(comparison.results["rec"].plan) == [(1, "12")]
    assert "It breaks the overflow limit" in comparison.verdict


@pytest.mark.parametrize(("shift", "trips"), [(73, [(1, "21")]), (71, [(1, "1")])])
def test_it_leaves_time_for_a_detour(shift, trips):
    # One trip for both takes 60 minutes, and 72 with a detour from 1.
    problem = street(stop(1, 4.9, sd=1), stop(20, 5), shift=shift * MINUTE)
    assert written(plan_by("rec", problem, max_overflow=1.0)) == trips


def test_it_prices_a_detour_by_the_nearest_site():
    # Either order is as long. Point 1 is nearer to the depot, but point 2 is beside a site.
    distances = 1000 * np.array([[0, 10, 30, 31], [10, 0, 25, 26], [30, 25, 0, 1], [31, 26, 1, 0]])
    problem = problem_from_matrix(distances, [4.5, 4.5], sds=[1, 1], other_sites=(Point("A"),))
    assert written(plan_by("rec", problem, max_overflow=1.0)) == [(1, "12")]


def test_a_fee_sends_it_to_the_cheaper_site_while_that_pays_for_the_drive():
    # The other site adds 12 km, and saves 50 on the load.
    problem = street(stop(10, 5000), trucks=(10_000,), depot={"fee_per_t": 10}, sites=[site(20)])
    chosen = [plan_by("rec", replace(problem, rates=Rates(per_km))).routes[0].site for per_km in (4, 4.3)]
    assert chosen == ["A", "0"]
    assert plan_by("dm", replace(problem, rates=Rates(4))).routes[0].site == "0"


def test_the_cost_of_a_truck_keeps_one_at_home():
    # Each garage has a site and a point beside it.
    trucks, sites = (9, Truck(9, garage="G1")), [site(20), site(-20)]
    problem = street(stop(21), stop(-21), trucks=trucks, garage=20, garages=[-20], sites=sites)
    out = [
        len({route.truck for route in plan_by("rec", replace(problem, rates=rates)).routes})
        for rates in (Rates(1, money_per_truck=47), Rates(1, money_per_truck=49))
    ]
    assert out == [2, 1]


def test_the_cost_of_an_hour_buys_a_quicker_site():
    # The other site adds 6 km and saves 40 minutes.
    problem = street(stop(10), depot={"service": HOUR}, sites=[site(15)])
    chosen = [
        plan_by("rec", replace(problem, rates=Rates(1, money_per_hour=h))).routes[0].site for h in (8, 10)
    ]
    assert chosen == ["0", "A"]


@pytest.mark.parametrize(("shift", "points"), [(96, ["1", "2"]), (80, ["2"])])
def test_it_leaves_time_for_the_break_that_a_detour_brings_on(shift, points):
    # Point 1 takes 35 minutes, and 65 with a detour, which is past the window. Truck 2 serves point 2.
    stops = stop(10, 9.9, sd=1, trucks=frozenset({1})), stop(1, trucks=frozenset({2}))
    lunch = {"break_length": 30 * MINUTE, "break_window": (7 * HOUR + 30 * MINUTE, 7 * HOUR + 50 * MINUTE)}
    assert served(plan_by("rec", street(*stops, trucks=(10, 10), shift=shift * MINUTE, **lunch))) == points
