import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from engine.domain.history import History, Record
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.settings import Settings
from engine.evaluation.compare import compare
from engine.history.learn import with_history
from tests.builders import problem_from_matrix


def history_of(amounts):
    """A row for each day and a column for each point; NaN is no record."""
    start = dt.date(2020, 1, 1)
    found = ((day, point, value) for (day, point), value in np.ndenumerate(amounts) if not np.isnan(value))
    return History(
        tuple(Record(start + dt.timedelta(day), str(point + 1), float(v)) for day, point, v in found)
    )


def learn(amounts):
    project = Project(points=tuple(Point(str(n + 1)) for n in range(amounts.shape[1])))
    return with_history(project, history_of(amounts)).points


def made_up(seed, days, means, common, own):
    rng = np.random.default_rng(seed)
    return means + common * rng.standard_normal((days, 1)) + own * rng.standard_normal((days, len(means)))


def overflow_chance(points, capacity):
    size = len(points) + 1
    problem = problem_from_matrix(np.ones((size, size)) - np.eye(size), points=points, capacity=capacity)
    plan = Plan("dm", (Route(1, tuple(point.id for point in points)),))
    return compare(problem, [plan], Settings(days=20_000)).results["dm"].measures.overflow_probability


@pytest.mark.parametrize("seed", range(3))
def test_with_heavy_days_the_evaluators_chance_of_overflow_is_the_true_one(seed):
    days, means, z = 2_000, np.linspace(200, 600, 20), 1.0
    common, own = means * np.linspace(0.05, 0.2, 20), means * 0.15
    capacity = means.sum() + z * np.sqrt(common.sum() ** 2 + (own**2).sum())
    points = learn(made_up(seed, days, means, common, own))
    truth = norm.sf(z)
    # The error of a normal tail whose mean and spread are estimated, and that of the simulation.
    error = np.sqrt(norm.pdf(z) ** 2 * (1 + z**2 / 2) / days + truth * (1 - truth) / 20_000)
    assert overflow_chance(points, capacity) == pytest.approx(truth, abs=3 * error)
    assert overflow_chance([replace(point, common_sd=0) for point in points], capacity) < truth / 10


def test_each_point_gets_its_own_common_part_despite_gaps():
    common = np.repeat([0.0, 80.0], 10)
    amounts = made_up(0, 2_000, np.full(20, 500), common, 60)
    amounts[np.random.default_rng(1).random(amounts.shape) < 0.3] = np.nan
    points = learn(amounts)
    assert [point.common_sd for point in points] == pytest.approx(common, abs=12)
    assert [point.sd for point in points] == pytest.approx(np.hypot(common, 60), rel=0.07)


def test_independent_points_have_next_to_no_common_part():
    points = learn(made_up(0, 500, np.full(30, 500), 0, 100))
    assert sum(point.common_sd for point in points) ** 2 < 0.2 * sum(point.sd**2 for point in points)


def test_leaning_on_the_type_beats_a_points_own_few_records():
    means = np.random.default_rng(0).normal(500, 60, 300)
    amounts = made_up(1, 2, means, 0, 120)
    points = learn(amounts)
    error = np.mean((np.array([point.mean for point in points]) - means) ** 2)
    assert error < 0.6 * np.mean((amounts.mean(axis=0) - means) ** 2)
    assert all(80 < point.sd < 230 for point in points)


def test_a_point_leans_on_its_own_type_and_keeps_its_figures_without_records():
    amounts = made_up(0, 50, np.array([100, 100, 100, 900, 900]), 0, 10)
    amounts[:, 2] = [130, *[np.nan] * 49]
    kinds = ["bin"] * 3 + ["hotel"] * 3 + ["school"]
    points = (
        *(Point(str(n), type=kind) for n, kind in enumerate(kinds, 1)),
        Point("8", mean=7, sd=1, type="bin"),
    )
    learnt = with_history(Project(points=points), history_of(amounts)).points
    assert 105 < learnt[2].mean < 128
    assert learnt[5].mean == pytest.approx(900, abs=5)
    assert (learnt[6].mean, learnt[7].mean, learnt[7].sd) == (None, 7, 1)


def test_new_records_replace_those_of_the_same_day_and_loading_twice_changes_nothing():
    project = Project(points=(Point("1", mean=100, sd=20),), plans=(Plan("dm", ()),))
    first = with_history(project, history_of(np.array([[300.0], [500.0]])))
    second = with_history(first, history_of(np.array([[400.0]])))
    assert (second.points[0].records, second.points[0].mean, second.outdated) == ((400, 500), 450, True)
    assert with_history(second, second.history) == second
