import math
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import settings as examples
from hypothesis import strategies as st

from engine.base.progress import Progress
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Route, planned_distance
from engine.domain.settings import MODELS, PAPER_MODELS, Settings
from engine.evaluation.compare import compare
from engine.models.all_models import make_plans
from tests.builders import problem_from_matrix, random_problem


def by_key(plans):
    return {plan.key: plan for plan in plans}


@examples(max_examples=15)
@given(
    st.integers(0, 10**6), st.integers(1, 14), st.sampled_from([0, 0.2, 1.5]), st.sampled_from([300, 1000])
)
def test_each_plan_serves_every_point_once_within_capacity(seed, size, spread, capacity):
    problem = random_problem(seed, size, spread=spread, capacity=capacity)
    plans = make_plans(problem, Settings(seed=seed))
    assert [plan.key for plan in plans][:6] == list(MODELS)
    for plan in plans:
        visits = Counter(stop for route in plan.routes for stop in route.stops)
        amounts = plan.planning_amounts or {point.id: point.mean for point in problem.points}
        for point in problem.points:
            assert visits[point.id] == 1 if point.mean <= capacity else visits[point.id] >= 1
            assert 0 <= amounts[point.id] <= (capacity if point.mean <= capacity else math.inf)
        for route in plan.routes:
            load = sum(min(amounts[stop] / visits[stop], capacity) for stop in route.stops)
            assert load <= capacity * (1 + 1e-9)


def test_kilograms_and_tonnes_give_the_same_plans():
    kilograms = random_problem(1, 25)
    tonnes = replace(
        kilograms,
        points=tuple(replace(p, mean=p.mean / 1000, sd=p.sd / 1000) for p in kilograms.points),
        fleet=Fleet((Truck(1), Truck(1))),
    )
    first, second = ([plan.routes for plan in make_plans(p, Settings())] for p in (kilograms, tonnes))
    assert first == second


def test_any_number_of_threads_gives_the_same_plans():
    problem = random_problem(2, 25)
    one, two, many = (make_plans(problem, Settings(seed=5), threads=threads) for threads in (1, 2, 16))
    assert one == two == many


def test_padding_never_has_a_negative_price():
    problem = random_problem(3, 40)
    plans = by_key(make_plans(problem, Settings(seconds=0.0)))
    lengths = {key: planned_distance(problem, plans[key].routes) for key in ("dm", "spr", "sd", "mv")}
    assert lengths["dm"] == min(lengths.values())


def test_of_two_equally_long_directions_the_one_that_ends_near_the_depot_is_driven():
    problem = problem_from_matrix([[0, 1, 9], [1, 0, 9], [9, 9, 0]], [5, 5], sds=[1, 1])
    (plan,) = make_plans(problem, Settings(models=("dm",)))
    assert plan.routes == (Route(1, ("2", "1")),)


def test_a_planning_amount_is_kept_within_a_truckload_with_a_warning():
    problem = problem_from_matrix([[0, 1], [1, 0]], [9], sds=[3])
    settings = Settings(models=("dm", "sd"))
    plans = make_plans(problem, settings)
    assert [plan.planning_amounts for plan in plans] == [{"1": 9}, {"1": 10}]
    (warning,) = compare(problem, plans, settings).warnings
    assert "(SD)" in warning
    assert "Point 1" in warning


def test_a_locked_trip_is_in_every_plan():
    problem = random_problem(4, 12, capacity=1200)
    locked = Route(2, ("7", "1", "4"))
    plans = make_plans(problem, Settings(), locked=[locked])
    for result in compare(problem, plans, Settings(days=10)).results.values():
        assert locked in result.plan.routes
        assert not result.faults
        assert not result.unserved


def test_everything_may_be_locked():
    locked = Route(1, ("2", "1"))
    assert {plan.routes for plan in make_plans(random_problem(4, 2), Settings(), locked=[locked])} == {
        (locked,)
    }


def test_after_stop_every_model_still_has_a_plan():
    progress = Progress(lambda text, share: progress.stop())
    plans = by_key(make_plans(random_problem(5, 30), Settings(seconds=3600), progress=progress))
    assert all(sum(len(route.stops) for route in plans[key].routes) == 30 for key in MODELS)


@pytest.mark.parametrize("model", PAPER_MODELS)
def test_a_model_runs_alone(model):
    assert [plan.key for plan in make_plans(random_problem(6, 4), Settings(models=(model,)))] == [model]
