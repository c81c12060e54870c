from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.base.progress import Progress
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Plan, Route, planned_distance, stop_nodes
from engine.domain.settings import Settings
from engine.evaluation.risk import RiskLimit
from engine.models.all_models import make_plans
from engine.models.risk_task import risk_task
from engine.models.search_context import SearchContext
from engine.rules.checker import faults
from engine.solver.breeding import population_size
from engine.solver.budget import Budget
from engine.solver.first_plan import first_draft
from engine.solver.search import improve, score_of
from tests.brute_force import expected_length, optimum, trip_length
from tests.builders import problem_from_matrix, random_distances, random_problem
from tests.engine.rules.cases import MINUTE, stop, street

SHIFTS = Fleet((Truck(100),) * 24, shift=8 * 3600)


def search(problem, budget, seed=0, start=None):
    """The routes of a search on the means, which serve every point and pass the checker."""
    context = SearchContext(problem, Settings())
    task = context.task(problem.means)
    draft = task.draft_of(start) if start else first_draft(task, budget.threads)
    routes = context.routes(task, improve(task, draft, budget, seed))
    assert sorted(stop for route in routes for stop in route.stops) == sorted(problem.node_of)
    assert faults(problem, Plan("dm", routes)) == ()
    return routes


def city(size, fleet=None):
    rng = np.random.default_rng(size)
    distances = random_distances(rng, size + 1, directed=False)
    return problem_from_matrix(distances, rng.integers(1, 20, size).tolist(), capacity=100, fleet=fleet)


@given(st.integers(0, 10**6), st.integers(1, 60), st.sampled_from([400, 1000, 10**5]), st.booleans())
def test_every_point_is_served_once_within_capacity(seed, size, capacity, directed):
    problem = random_problem(seed, size, directed=directed, capacity=capacity)
    first, found = (planned_distance(problem, search(problem, Budget(steps), seed)) for steps in (0, 3000))
    assert found <= first + 0.01


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_tiny_problems_reach_the_optimum(seed, directed):
    problem = random_problem(seed, 7, directed=directed)
    best = optimum(
        7,
        lambda trip: trip_length(problem.travel.distances, trip),
        lambda trip: problem.means[list(trip)].sum() <= 1000,
    )
    assert planned_distance(problem, search(problem, Budget(15_000))) == pytest.approx(best)


@given(st.integers(0, 10**6), st.integers(2, 25), st.sampled_from(["normal", "poisson", "common"]))
def test_the_cost_that_the_search_counts_is_the_expected_distance(seed, size, kind):
    problem = random_problem(
        seed, size, spread=0.15, distribution="poisson" if kind == "poisson" else "normal"
    )
    if kind == "common":
        problem = replace(problem, points=tuple(replace(p, common_sd=p.sd / 2) for p in problem.points))
    task = risk_task(SearchContext(problem, Settings()), RiskLimit())
    first = first_draft(task, 1)
    drafts = first, improve(task, first, Budget(2000), seed)
    costs = [
        sum(expected_length(problem, stop_nodes(problem, route)) for route in task.routes_of(draft))
        for draft in drafts
    ]
    assert [score_of(task, draft).cost for draft in drafts] == pytest.approx(costs, rel=1e-4)
    assert costs[1] <= costs[0] * (1 + 1e-4)


def test_amounts_that_fill_a_truck_exactly_share_it():
    problem = problem_from_matrix(100 - 100 * np.eye(4), [0.1, 0.1, 0.1], capacity=0.3)
    assert len(search(problem, Budget(1000))) == 1


def test_points_at_one_place_with_nothing_in_them_are_served():
    assert search(problem_from_matrix(np.zeros((6, 6)), [0] * 5), Budget(1000))


@pytest.mark.parametrize(("size", "fleet"), [(12, None), (600, None), (600, SHIFTS)])
def test_one_thread_and_two_find_the_same_trips(size, fleet):
    problem = city(size, fleet)
    one, two = (search(problem, Budget(100_000, threads=threads), 3) for threads in (1, 2))
    assert one == two
    if size > 12:
        assert planned_distance(problem, one) < planned_distance(problem, search(problem, Budget(0)))


@pytest.mark.parametrize(("size", "fleet"), [(30, None), (600, None), (600, SHIFTS)])
def test_a_stopped_search_returns_a_whole_plan(size, fleet):
    progress = Progress()
    budget = Budget(0, seconds=3600, progress=progress, count=lambda steps: progress.stop())
    assert search(city(size, fleet), budget)


def test_a_long_trip_that_is_not_needed_is_squeezed_out():
    # Three trucks hold it all, but the start has four trips of 40 stops, far from the depot.
    distances = city(160).travel.distances
    distances[0, 1:] = distances[1:, 0] = 20_000
    problem = problem_from_matrix(distances, [1] * 160, capacity=55)
    start = [Route(1, tuple(map(str, range(first, first + 40)))) for first in range(1, 161, 40)]
    assert len(search(problem, Budget(200_000), start=start)) == 3


def test_a_population_gives_a_sound_plan_that_repeats_on_any_number_of_threads():
    problem, steps = city(60), 60 * 6_000
    task = SearchContext(problem, Settings()).task(problem.means)
    first = first_draft(task, 1)
    assert population_size(task, first, steps)
    routes = search(problem, Budget(steps))
    assert routes == search(problem, Budget(steps, threads=2))
    assert score_of(task, task.draft_of(routes)) < score_of(task, first)


def test_a_lone_point_whose_loads_do_not_all_fit_the_shift_is_left_out():
    """Once it is barred, no stop is left to make a group of."""
    problem = street(stop(20, 25), trucks=(10,), shift=100 * MINUTE)
    plans = make_plans(problem, Settings(models=("dm", "rec"), days=100), threads=1)
    assert {plan.routes for plan in plans} == {()}
