"""Each of the paper's equations, on a case worked out on paper."""

import numpy as np
import pytest

from engine.demand.paper_equations import OBJECTIVE, PLANNING_AMOUNT, default_variance_unit, padded_amounts
from engine.domain.settings import Settings
from tests.builders import random_problem

# One point with mean 10 and z = 3 samples. The deviations are -2, 1 and 4: their mean is 1, the mean of
# their positive parts is 5/3, and the sum of their squares over z - 1 is 21/2.
MEAN, SAMPLES = np.array([10.0]), np.array([[8.0, 11.0, 14.0]])


@pytest.mark.parametrize(
    ("model", "amount"),
    [
        ("dm", 10),
        ("rob", 10 + 2 * 1),
        ("spr", 10 + 5 / 3),
        ("sd", 10 + 2 * 10.5**0.5),
        ("mv", 10 + 2 * 10.5 / 3),
    ],
)
def test_planning_amount_with_omega_2_and_variance_unit_3(model, amount):
    assert PLANNING_AMOUNT[model](MEAN, SAMPLES, 2, 3) == pytest.approx([amount])


@pytest.mark.parametrize(
    ("model", "objective"),
    [("dm", 100), ("rob", 100 + 2 * 6), ("spr", 106), ("sd", 100 + 2 * 90**0.5), ("mv", 100 + 2 * 90)],
)
def test_objective_with_omega_2(model, objective):
    # The recourse is 0, 6 and 12: its mean is 6, and (36 + 144) / 2 is 90.
    assert OBJECTIVE[model](100, np.array([100.0, 106, 112]), 2) == pytest.approx(objective)


def test_rob_pads_by_a_negative_amount_when_the_samples_fall_short():
    assert PLANNING_AMOUNT["rob"](MEAN, np.array([[8.0, 10.0]]), 1, 1) == [9]


def test_variance_unit():
    assert default_variance_unit(np.array([0.0, 30, 40])) == pytest.approx(2500 / 140)


def test_mv_pads_twice_as_much_as_sd_in_all():
    problem = random_problem(0, 50)
    padded = padded_amounts(problem, Settings(scenarios=1000))
    sd, mv = ((padded[key] - problem.means).sum() for key in ("sd", "mv"))
    assert mv / sd == pytest.approx(2, rel=0.02)


def test_without_spread_all_models_are_dm():
    problem = random_problem(0, 5, spread=0)
    for amounts in padded_amounts(problem, Settings()).values():
        assert amounts.tolist() == problem.means.tolist()
