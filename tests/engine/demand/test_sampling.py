import numpy as np
import pytest

from engine.demand.moments import moments
from engine.demand.sampling import Stream, blocks_of_days
from engine.domain.point import Point
from tests.builders import problem_from_matrix


def problem_of(*points):
    return problem_from_matrix(np.zeros((len(points) + 1,) * 2), points=points)


def days_of(problem, days=40_000, stream=Stream.EVALUATION):
    return np.hstack(list(blocks_of_days(problem, 0, stream, days)))


@pytest.mark.parametrize(
    ("point", "mean", "sd"),
    [
        (Point("1", mean=100, sd=20), 100, 20),
        (Point("1", mean=0, sd=10), 3.989, 5.838),  # half of a normal, and zero otherwise
        (Point("1", mean=16, distribution="poisson"), 16, 4),
        (Point("1", mean=100, sd=50, distribution="lognormal"), 100, 50),
        (Point("1", mean=20, sd=10, distribution="history", records=(10, 30)), 20, 10),
    ],
)
def test_draws_and_moments_have_the_distributions_mean_and_spread(point, mean, sd):
    problem = problem_of(point)
    draws, matched = days_of(problem)[1], moments(problem)
    assert draws.min() >= 0
    assert (draws.mean(), draws.std()) == pytest.approx((mean, sd), rel=0.02)
    assert (matched.mean[1], matched.own[1] ** 0.5) == pytest.approx((mean, sd), rel=0.001)


def test_the_common_part_moves_all_points_together():
    draws = days_of(problem_of(*(Point(str(n), mean=100, sd=5, common_sd=3) for n in range(1, 11))))
    assert draws.sum(axis=0).var() == pytest.approx(10 * 4**2 + (10 * 3) ** 2, rel=0.03)


def test_no_two_purposes_share_a_day():
    problem = problem_of(Point("1", mean=100, sd=20))
    draws = np.concatenate([days_of(problem, 700, stream)[1] for stream in Stream])
    assert len(set(draws)) == 2100
