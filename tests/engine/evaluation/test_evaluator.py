import numpy as np
import pytest

from engine.demand.sampling import scenarios
from engine.domain.plan import Plan, Route
from engine.domain.settings import Settings
from engine.evaluation.columns import columns
from engine.evaluation.compare import compare
from engine.evaluation.exact import Expectation
from engine.evaluation.replay import Detour, amounts_on, recorded_amounts, replay
from tests.builders import problem_from_matrix, random_problem

# A detour from point 1 is 3 + 4 km long, and from point 2 it is 5 + 7 km.
DISTANCES = np.array([[0, 4, 7], [3, 0, 2], [5, 9, 0]]) * 1000
TOGETHER = (Route(1, ("1", "2")),)
APART = (Route(1, ("1",)), Route(2, ("2",)))


@pytest.mark.parametrize(
    ("amounts", "detours"),
    [
        ([4, 6], [0, 0]),
        ([4, 6.01], [0, 1]),
        ([10, 0, 1], [0, 0, 1]),
        ([0, 0], [0, 0]),
        ([35, 5, 1], [3, 0, 1]),
        ([10 / 3] * 3, [0, 0, 0]),
    ],
)
def test_a_truck_fills_up_only_strictly_above_its_capacity(amounts, detours):
    problem = problem_from_matrix(1000 - 1000 * np.eye(len(amounts) + 1), [1] * len(amounts))
    day = replay(problem, Plan("dm", (Route(1, tuple(problem.node_of)),)), np.array([0.0, *amounts]))
    counts = {detour.stop: detour.count for detour in day.detours}
    assert [counts.get(stop, 0) for stop in problem.node_of] == detours


def test_replay_says_where_the_truck_fills_up():
    problem = problem_from_matrix(DISTANCES, [4, 4])
    day = replay(problem, Plan("dm", TOGETHER), np.array([0, 11.0, 20]))
    assert day.detours == (Detour(0, "1", 1, 7000, (1, 0, 1)), Detour(0, "2", 2, 24_000, (2, 0, 2)))
    assert day.loads == ((11, 31),)
    assert day.final_distance == 11_000 + 31_000


def test_a_point_without_a_record_holds_its_mean():
    assert recorded_amounts(problem_from_matrix(DISTANCES, [4, 5]), {"2": 9}).tolist() == [0, 4, 9]


def test_measures_of_a_trip_that_overflows_every_other_day():
    problem = problem_from_matrix(DISTANCES, [5, 5], sds=[0, 1])
    results = compare(problem, [Plan("dm", TOGETHER), Plan("mv", APART)], Settings()).results
    dm, mv = results["dm"].measures, results["mv"].measures
    assert dm.overflow_probability == pytest.approx(0.5, abs=0.015)
    assert dm.riskiest_route_probability == dm.extra_routes == dm.overflow_probability
    assert dm.recourse_distance == pytest.approx(12_000 * dm.overflow_probability)
    assert (dm.planned_distance, dm.final_distance_p95) == (11_000, 23_000)
    assert dm.final_distance_se == pytest.approx(6000 / 100, rel=0.01)
    assert (dm.final_distance, dm.final_routes) == (11_000 + dm.recourse_distance, 1 + dm.extra_routes)
    assert results["dm"].routes[0].fills_at == (0, dm.overflow_probability)
    assert (dm.price_of_robustness, mv.price_of_robustness, mv.overflow_probability) == (0, 8000, 0)


def test_an_objective_is_taken_on_the_models_own_scenarios():
    problem = problem_from_matrix(DISTANCES, [5, 5], sds=[0, 1])
    measures = compare(problem, [Plan("spr", TOGETHER)], Settings()).results["spr"].measures
    assert measures.objective == pytest.approx(11_000 + 12_000 * (scenarios(problem, 0, 40)[2] > 5).mean())
    assert measures.price_of_robustness is None


@pytest.mark.parametrize("distribution", ["normal", "poisson"])
@pytest.mark.parametrize("seed", range(4))
def test_the_simulation_agrees_with_the_exact_expectation(seed, distribution):
    problem = random_problem(seed, 9, spread=0.2, distribution=distribution)
    problem = random_problem(
        seed, 9, spread=0.2, distribution=distribution, capacity=problem.means.sum() // 2
    )
    routes = (Route(1, tuple(problem.node_of)),)
    measures = compare(problem, [Plan("dm", routes)], Settings(days=40_000)).results["dm"].measures
    assert (
        abs(measures.final_distance - Expectation(problem).final_distance(routes))
        < 3 * measures.final_distance_se
    )


def test_a_replayed_day_is_the_day_that_was_simulated():
    problem = problem_from_matrix(DISTANCES, [5, 5], sds=[4, 4])
    comparison = compare(problem, [Plan("dm", TOGETHER)], Settings(days=1200))
    result = comparison.results["dm"]

    def final(day):
        return replay(problem, result.plan, amounts_on(comparison, result, day)).final_distance

    days = range(0, 1200, 50)
    assert [final(day) for day in days] == result.daily_distances[days].tolist()
    assert final("bad") == result.measures.final_distance_p95
    assert final("average") == 11_000


def test_without_rec_the_shortest_plan_within_the_limit_is_advised():
    problem = problem_from_matrix(DISTANCES, [5, 5], sds=[0, 1])
    plans = [Plan("dm", TOGETHER), Plan("mv", APART)]
    assert compare(problem, plans, Settings(max_overflow=1)).best == "dm"
    comparison = compare(problem, plans, Settings())
    assert comparison.best == "mv"
    assert comparison.verdict.startswith(
        "Take the Large margin (MV) plan: 19.0 km a day with detours, 2.0 km more"
    )
    texts = {column.title: column.text(comparison.results["mv"]) for column in columns(comparison)}
    assert (texts["Planned km"], texts["Price km"], texts["Overflow"]) == ("19.0", "8.0", "0%")


def test_a_day_that_nobody_could_work_is_pointed_out():
    def warnings(scale):
        problem = problem_from_matrix(DISTANCES * scale, [4, 4])
        return compare(problem, [Plan("dm", TOGETHER)], Settings(days=1)).warnings

    assert not warnings(1)
    assert warnings(70)[0].startswith("A truck would work for 30 h")


@pytest.mark.parametrize(("routes", "said"), [((Route(1, ("1",)),), True), (TOGETHER, False)])
def test_a_missed_limit_says_when_safer_plans_serve_fewer_points(routes, said):
    problem = problem_from_matrix(DISTANCES, [5, 5], sds=[1, 1])
    plans = [Plan("mv", routes), Plan("rec", TOGETHER)]
    warning = compare(problem, plans, Settings(days=500, max_overflow=0.05)).warnings[0]
    assert "safest" in warning
    assert ("leave out more points" in warning) == said
