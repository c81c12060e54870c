from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from engine.domain.history import History, Rate
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.settings import Settings
from engine.evaluation.compare import compare
from engine.history.forecast import with_forecast, with_history, with_marked_day
from tests.builders import problem_from_matrix
from tests.engine.history.made_up import (
    day,
    history_of,
    learn,
    made_up,
    means_of,
    project_of,
    total_sd,
    varied,
)

SIZES = np.linspace(200, 600, 20)
WEEK = np.array([1.4, 1.15, 0.9, 0.9, 0.95, 1.0, 0.7])


def on(project, number):
    return with_forecast(replace(project, day=Day(day(number))))


def steady(days):
    return np.tile(SIZES, (days, 1))


def overflow_chance(points, capacity):
    size = len(points) + 1
    problem = problem_from_matrix(np.ones((size, size)) - np.eye(size), points=points, capacity=capacity)
    plan = Plan("dm", (Route(1, tuple(point.id for point in points)),))
    return compare(problem, [plan], Settings(days=20_000)).results["dm"].measures.overflow_probability


def test_with_drift_weekdays_and_heavy_days_the_stated_chance_of_overflow_is_the_true_one():
    stated = []
    for seed in range(7):
        date = 364 + seed
        days = np.arange(date + 1)
        means = steady(date + 1) * ((1 + 0.3 * days / 365) * WEEK[days % 7])[:, None]
        capacity = means[-1].sum() + norm.isf(0.05) * np.hypot(
            0.08 * means[-1].sum(), 0.15 * np.linalg.norm(means[-1])
        )
        stated.append(overflow_chance(learn(varied(seed, means), date).points, capacity))
    assert np.mean(stated) == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize("days", [10, 120])
def test_on_steady_records_the_forecast_is_as_good_as_the_plain_mean(days):
    errors = []
    for seed in range(1200 // days // 5 + 3):
        amounts = varied(seed, steady(days))
        errors.append([means_of(learn(amounts, days)) / SIZES - 1, amounts.mean(axis=0) / SIZES - 1])
    forecast, plain = np.sqrt(np.mean(np.square(errors), axis=(0, 2)))
    assert forecast < plain + 0.004


def test_weekdays_are_learnt_and_a_plan_without_a_date_is_for_any_of_them():
    project = learn(varied(0, steady(140) * WEEK[np.arange(140) % 7, None]))
    found = [means_of(on(project, 140 + weekday)).sum() / SIZES.sum() for weekday in range(7)]
    assert found == pytest.approx(WEEK, rel=0.06)
    assert means_of(project).sum() == pytest.approx(SIZES.sum(), rel=0.04)
    assert total_sd(project.points) > 2 * total_sd(on(project, 145).points)


def test_a_market_has_its_own_weekday():
    means = steady(140)
    means[5::7, 0] *= 3
    project = learn(varied(0, means))
    assert means_of(on(project, 145))[:2] == pytest.approx(means[5, :2], rel=0.15)
    assert means_of(on(project, 143))[0] == pytest.approx(SIZES[0], rel=0.15)


def test_one_point_that_grows_is_followed_among_steady_ones():
    means = steady(120)
    means[100:, 0] *= 2
    assert means_of(learn(varied(0, means), 120))[:2] == pytest.approx(means[-1, :2], rel=0.15)


def test_seasons_count_once_a_year_has_shown_them():
    means = steady(800) * (1 + 0.25 * np.sin(2 * np.pi * np.arange(800) / 365.25))[:, None]
    ahead = means_of(learn(varied(0, means[:740]), 799)).sum()
    assert ahead == pytest.approx(means[799].sum(), rel=0.05)


@pytest.fixture(scope="module")
def six_days_a_week():
    """Nothing is collected on Sundays. The last record is Tuesday's, when the first point was missed."""
    amounts = varied(0, steady(86))
    amounts[7::7] += amounts[6::7]
    amounts[6::7] = amounts[85, 0] = np.nan
    return learn(amounts)


def test_the_day_after_a_sunday_a_missed_stop_or_a_holiday_holds_two_days(six_days_a_week):
    def days_held(project, number):
        return means_of(on(project, number)) / SIZES

    assert days_held(six_days_a_week, 91).mean() == pytest.approx(2, rel=0.1)
    assert days_held(six_days_a_week, 86)[:2] == pytest.approx([2, 1], rel=0.15)
    holiday = with_marked_day(six_days_a_week, day(86), idle=True)
    assert days_held(holiday, 87)[1:].mean() == pytest.approx(2, rel=0.1)


def test_days_whose_records_are_not_loaded_yet_were_collected_as_usual(six_days_a_week):
    for number in (88, 120):
        assert (means_of(on(six_days_a_week, number)) / SIZES).mean() == pytest.approx(1, rel=0.1)


def test_only_earlier_records_count_and_forecasting_again_changes_nothing():
    amounts = varied(0, steady(40))
    amounts[30:] *= 5
    project = learn(amounts, 30)
    assert project.points == learn(amounts[:30], 30).points
    assert with_forecast(project) is project
    assert on(on(project, 39), 30).points == project.points


def test_before_the_first_record_a_point_has_the_figures_that_were_stated():
    stated = project_of(20, mean=7, sd=2, distribution="poisson")
    learnt = with_history(stated, history_of(steady(3)))
    assert learnt.points[0].distribution == "normal"
    assert [replace(point, records=()) for point in on(learnt, 0).points] == list(stated.points)


def test_a_typed_amount_stands_until_the_point_gets_new_records():
    project = learn(steady(3))
    typed = replace(project, points=(replace(project.points[0], mean=999), *project.points[1:]))
    assert on(on(typed, 5), 6).points[0].mean == 999
    assert with_history(typed, history_of(steady(4))).points[0].mean == pytest.approx(SIZES[0], rel=0.01)


def test_a_feast_is_heavier_and_neither_it_nor_an_ignored_day_misleads_later_ones():
    amounts = varied(0, steady(20))
    plain = replace(learn(amounts, 20), plans=(Plan("dm", ()),))
    feast = with_marked_day(plain, day(20), change=0.3)
    assert (means_of(feast), feast.outdated) == (pytest.approx(1.3 * means_of(plain)), True)
    assert with_marked_day(feast, day(20)).points == plain.points
    assert not with_marked_day(plain, day(25), change=0.3).outdated
    amounts[18] *= 3
    assert means_of(with_marked_day(learn(amounts, 20), day(18), change=2)) == pytest.approx(means_of(plain))
    ignored = with_marked_day(learn(amounts, 20), day(18), ignored=True)
    assert means_of(ignored) == pytest.approx(means_of(plain), rel=0.05)


def test_a_feast_needs_no_records():
    project = with_marked_day(project_of(1, 3, mean=100, sd=10), day(3), change=0.5)
    assert [(p.mean, p.sd) for p in (*project.points, *on(project, 4).points)] == [(150, 15), (100, 10)]


def test_a_daily_rate_becomes_the_amount_since_the_last_collection():
    rates = History(rates=tuple(Rate(day(-30 * n), "1", 10.0, 30) for n in (3, 2, 1)))
    project = with_history(project_of(1, days=frozenset({0, 2, 4})), rates)
    assert [on(project, number).points[0].mean for number in (0, 2)] == pytest.approx([30, 20])
    assert (project.points[0].mean, project.points[0].sd) == pytest.approx((70 / 3, 70 / 12))


def test_wide_spreads_are_drawn_without_falling_below_zero():
    amounts = np.random.default_rng(0).exponential(100, (200, 5))
    assert {point.distribution for point in learn(amounts).points} == {"lognormal"}


def test_each_point_gets_its_own_common_part_despite_gaps():
    common = np.repeat([0.0, 80.0], 10)
    amounts = made_up(0, 500, np.full(20, 500), common, 60)
    amounts[np.random.default_rng(1).random(amounts.shape) < 0.3] = np.nan
    points = learn(amounts).points
    assert [point.common_sd for point in points] == pytest.approx(common, abs=30)
    assert [point.sd for point in points] == pytest.approx(np.hypot(common, 60), rel=0.25)


def test_independent_points_have_next_to_no_common_part():
    points = learn(made_up(0, 500, np.full(30, 500), 0, 100)).points
    assert sum(point.common_sd for point in points) ** 2 < 0.2 * sum(point.sd**2 for point in points)


def test_leaning_on_the_type_beats_a_points_own_few_records():
    means = np.random.default_rng(0).normal(500, 60, 300)
    amounts = made_up(1, 2, means, 0, 120)
    points = learn(amounts).points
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


def test_amounts_drawn_from_the_records_are_as_heavy_as_the_day():
    project = with_history(project_of(1, distribution="history"), history_of(np.array([[50.0], [150.0]])))
    assert project.points[0].records == (50, 150)
    feast = with_marked_day(on(project, 2), day(2), change=0.3)
    assert feast.points[0].records == pytest.approx((65, 195))
    assert with_forecast(feast) is feast


def test_old_records_count_only_for_a_point_that_has_none_since(monkeypatch):
    monkeypatch.setattr("engine.history.learning.recorded_days._DAYS_OF_RECORDS", 4)
    amounts = np.array([[900.0, 300]] * 4 + [[100, np.nan]] * 4)
    assert means_of(learn(amounts)) == pytest.approx([100, 300], rel=0.02)
