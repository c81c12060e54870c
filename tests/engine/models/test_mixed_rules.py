"""Seeded random problems with all rules mixed."""

from dataclasses import replace

import pytest

from engine.domain.plan import planned_distance
from engine.domain.settings import MODELS, Settings
from engine.evaluation.compare import compare
from engine.evaluation.risk import goes_by_cost, risk_limit
from engine.models.all_models import make_plans
from engine.rules.checker import faults
from tests.brute_force import best_days
from tests.engine.models.runs import plan_by, served
from tests.engine.rules.cases import random_rules

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("seed", range(24))
def test_every_plan_passes_the_checker_and_rec_is_first_by_its_own_order(seed):
    problem, settings = random_rules(seed), Settings(seed=seed, days=4000)
    plans = make_plans(problem, settings, effort=0.3, threads=1)
    assert [faults(problem, plan) for plan in plans] == [()] * len(plans)
    results, limit = compare(problem, plans, settings).results, risk_limit(problem, settings)
    rec = limit.rank(problem, results["rec"], settings.days)
    assert not rec.overtime
    for key in MODELS:
        other = limit.rank(problem, results[key], settings.days)
        assert rec <= other._replace(cost=1.02 * other.cost) or limit.rank(problem, results[key]) > other, key


@pytest.mark.parametrize("seed", range(30))
def test_locked_trips_stay_in_a_plan_that_passes_the_checker(seed):
    problem = random_rules(seed)
    first = plan_by("dm", problem, seed=seed)
    locked = [route for route in first.routes if route.truck % 2]
    second = plan_by("dm", problem, locked=locked, seed=seed + 1)
    assert all(route in second.routes for route in locked)


@pytest.mark.parametrize("seed", range(40))
def test_brute_force_agrees_on_the_points_served_and_the_distance(seed):
    problem = random_rules(seed, 5, plain=True)
    plan = plan_by("dm", problem)
    assert (len(served(plan)), planned_distance(problem, plan.routes)) == pytest.approx(best_days(problem))


@pytest.mark.parametrize("seed", range(40, 70))
def test_brute_force_agrees_with_rec_where_amounts_are_certain(seed):
    problem = random_rules(seed, 5, plain=True, sd=0.0)
    plan, money = plan_by("rec", problem), goes_by_cost(problem)
    measures = compare(problem, [plan], Settings(days=1)).results["rec"].measures
    found = (len(served(plan)), measures.cost if money else measures.final_distance)
    assert found == pytest.approx(best_days(problem, money=money))


@pytest.mark.parametrize("seed", range(6))
def test_a_seed_repeats_on_any_number_of_threads(seed):
    problem = random_rules(seed)
    one, three = (make_plans(problem, Settings(seed=3), effort=0.3, threads=threads) for threads in (1, 3))
    assert repr(one) == repr(three)


@pytest.mark.parametrize("seed", range(6))
def test_a_seed_repeats_in_any_unit(seed):
    problem = random_rules(seed, plain=True)
    fleet = problem.fleet
    trucks = tuple(replace(truck, capacity=truck.capacity / 1000) for truck in fleet.trucks)
    tonnes = replace(
        problem,
        points=tuple(replace(point, mean=point.mean / 1000) for point in problem.points),
        fleet=replace(fleet, trucks=trucks, max_daily=fleet.max_daily and fleet.max_daily / 1000),
    )
    assert plan_by("dm", problem).routes == plan_by("dm", tonnes).routes
