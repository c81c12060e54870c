"""Familiar routes, starting from the last plan, and stopping."""

from dataclasses import replace

import pytest

from engine.base.progress import Progress
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Route, moved_stops, planned_distance
from engine.domain.settings import MODELS, Settings
from engine.evaluation.compare import compare
from engine.evaluation.risk import risk_limit
from engine.models.all_models import make_plans
from engine.rules.checker import faults
from tests.builders import random_problem
from tests.engine.models.runs import minutes_driven, served
from tests.engine.rules.cases import HOUR, MINUTE, plan_of, random_rules, stop, street


def familiar_plan(problem, routes, most):
    problem = replace(problem, familiar={stop: route.truck for route in routes for stop in route.stops})
    settings = Settings(models=("rec",), max_moves=most, days=100)
    plans = make_plans(problem, settings, familiar=routes, threads=1)
    comparison = compare(problem, plans, settings)
    assert not comparison.results["rec"].faults
    assert comparison.results["rec"].measures.moved_stops == len(moved_stops(problem, plans[0].routes))
    return comparison


@pytest.mark.parametrize(
    ("most", "minutes", "cost"), [(0, 180, "48.0 km"), (1, 140, "24.0 km"), (2, 100, "0 m")]
)
def test_no_more_stops_change_truck_than_allowed(most, minutes, cost):
    # Both trucks go to both ends of the street. Each stop that moves saves one of those drives.
    problem = street(stop(20), stop(-20), stop(25), stop(-25), trucks=(10, 10))
    comparison = familiar_plan(problem, plan_of((1, "12"), (2, "34")).routes, most)
    result = comparison.results["rec"]
    assert (result.measures.moved_stops, minutes_driven(problem, result.plan)) == (most, minutes)
    assert f"Keeping stops on their trucks adds {cost}" in comparison.warnings[-1]


def test_a_new_point_is_no_move():
    result = familiar_plan(street(stop(20), stop(21), trucks=(10, 10)), [Route(2, ("1",))], 0).results["rec"]
    assert ([route.truck for route in result.plan.routes], served(result.plan)) == ([2], ["1", "2"])


def test_the_stops_of_a_broken_truck_move_anyway_and_the_verdict_says_so():
    problem = street(stop(20), stop(21), stop(22), trucks=(10, 10), absent=[1])
    comparison = familiar_plan(problem, plan_of((1, "12"), (2, "3")).routes, 1)
    assert not comparison.results["rec"].unserved
    assert comparison.verdict.endswith("It breaks the limit on stops that change truck: 2, against 1.")


@pytest.mark.parametrize("seed", range(8))
def test_the_limit_on_moves_holds_under_any_rules(seed):
    problem = random_rules(seed)
    (before,) = make_plans(problem, Settings(models=("mv",)), effort=0.0)
    assert familiar_plan(problem, before.routes, seed % 4).results["rec"].measures.moved_stops <= seed % 4


@pytest.mark.parametrize("shift", [None, 8 * HOUR])
def test_after_a_small_change_the_last_plan_is_the_start(shift):
    """With no work at all, it is then far shorter than a first plan."""
    problem = random_problem(1, 250, fleet=Fleet((Truck(4000),) * 5, shift=shift))
    settings = Settings(models=("dm", "rec"))
    earlier = make_plans(problem, settings, effort=0.1)
    changed = replace(problem, points=(replace(problem.points[0], mean=30.0, sd=5.0), *problem.points[1:]))
    warm, cold = (make_plans(changed, settings, earlier=plans, effort=0.0) for plans in (earlier, ()))
    for last, again, fresh in zip(earlier[:2], warm, cold, strict=False):
        assert (len(served(again)), faults(changed, again)) == (250, ())
        lengths = [planned_distance(changed, plan.routes) for plan in (last, again, fresh)]
        assert lengths[1] <= 1.001 * lengths[0] < lengths[2]


@pytest.mark.parametrize("shift", [None, 8 * HOUR])
def test_after_a_small_change_stops_stay_with_their_trucks_though_no_limit_says_so(shift):
    problem = random_problem(1, 250, fleet=Fleet((Truck(4000),) * 5, shift=shift))
    settings = Settings(models=("rec",))
    earlier = make_plans(problem, settings, effort=0.02)
    last = earlier[0].routes
    problem = replace(problem, familiar={stop: route.truck for route in last for stop in route.stops})
    steady, free = (make_plans(problem, settings, earlier=earlier, familiar=known)[0] for known in (last, ()))
    assert 2 * len(moved_stops(problem, steady.routes)) < len(moved_stops(problem, free.routes))
    assert planned_distance(problem, steady.routes) < 1.01 * planned_distance(problem, free.routes)


def test_after_a_large_change_the_last_plan_is_forgotten():
    problem, settings = random_problem(1, 250, capacity=4000), Settings(models=("dm",))
    earlier = make_plans(random_problem(2, 250, capacity=4000), settings, effort=0.0)
    assert make_plans(problem, settings, earlier=earlier, effort=0.01) == make_plans(
        problem, settings, effort=0.01
    )


class StoppedAfter(Progress):
    """Stopped once it has been asked so many times."""

    def __init__(self, questions):
        super().__init__()
        self.left = questions

    @property
    def stopped(self):
        self.left -= 1
        return self.left < 0


@pytest.mark.parametrize("questions", [0, 3, 10, 40])
@pytest.mark.parametrize(
    ("fleet", "limits"),
    [
        (Fleet((Truck(1500),) * 2), {}),
        (Fleet((Truck(1500),) * 2), {"max_overflow": 0.05}),
        (Fleet((Truck(1500),) * 4, shift=200 * MINUTE), {}),
        (Fleet((Truck(1500),) * 4, shift=5 * HOUR, balance=True), {"max_overflow": 0.05}),
    ],
    ids=["trip", "day", "shift", "even days"],
)
def test_a_stop_at_any_moment_gives_a_rec_that_keeps_its_limits(fleet, limits, questions):
    problem, settings = random_problem(5, 40, fleet=fleet), Settings(days=4000, **limits)
    progress = StoppedAfter(questions)
    plans = make_plans(problem, settings, progress=progress, threads=1)
    assert progress.left < 0
    results = compare(problem, plans, settings).results
    assert [results[key].faults for key in MODELS] == [()] * 6
    assert risk_limit(problem, settings).rank(problem, results["rec"], settings.days)[:5] == (0, 0, 0, 0, 0)


def test_each_plan_that_is_shown_on_the_way_is_whole_and_passes_the_checker():
    problem, shown = random_problem(5, 40, fleet=Fleet((Truck(1500),) * 4, shift=5 * HOUR)), []
    make_plans(problem, Settings(), effort=0.1, on_plan=shown.append)
    assert {(plan.key, len(served(plan)), faults(problem, plan)) for plan in shown} == {("rec", 40, ())}


@pytest.mark.parametrize("rules", [{}, {"shift": 8 * HOUR}, {"max_daily": 10, "break_window": (0, 80_000)}])
@pytest.mark.parametrize("trucks", [(1, 2), (2, 1)])
def test_trips_stay_with_their_trucks_where_that_costs_nothing(rules, trucks):
    problem = street(stop(20, 8), stop(-20, 8), trucks=(10, 10), break_length=600, **rules)
    problem = replace(problem, familiar=dict(zip("12", trucks, strict=True)))
    for plan in make_plans(problem, Settings(models=("dm", "rec"), days=100), threads=1):
        assert not moved_stops(problem, plan.routes)


@pytest.mark.parametrize(("metres", "moved"), [(6, 0), (60, 1)])
def test_a_stop_changes_truck_only_for_a_saving_that_is_worth_it(metres, moved):
    # Truck 2 goes so much farther than truck 1 anyway, on the way to stop 3.
    problem = street(stop(20, 6), stop(20 + metres / 1200, 6), stop(30), trucks=(10, 10))
    routes = plan_of((1, "13"), (2, "2")).routes
    assert familiar_plan(problem, routes, 1).results["rec"].measures.moved_stops == moved
