import random
from math import inf

import pytest

from engine.roads.truck.tag_values import size_limit, speed_limit, weight_limit
from tests.drills.fuzz_tags import faults, random_tags


@pytest.mark.parametrize(
    ("text", "kg"),
    [
        ("7.5", 7_500), ("7,5 t", 7_500), ("12T", 12_000), ("3500kg", 3_500), ("10.000 kg", 10_000),
        ("10,000 lbs", 4_535.9237), ("10 st", 9_071.8474), ("40;7.5", 7_500),
        ("none", inf), ("default", inf), ("", inf), ("-3", inf), ("nan", inf),
    ],
)  # fmt: skip
def test_weights(text, kg):
    assert weight_limit(text) == pytest.approx(kg)


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("3.8", 3.8), ("3,8m", 3.8), ("380 cm", 3.8), ("12'6\"", 3.81), ("12' 6''", 3.81),
        ("12 ft 6 in", 3.81), ("10'", 3.048), ("4|3.2", 3.2),
        ("below_default", 0), ("none", inf), ("default", inf),
    ],
)  # fmt: skip
def test_heights(text, metres):
    assert size_limit(text) == pytest.approx(metres)


@pytest.mark.parametrize(
    ("text", "km_per_hour"),
    [
        ("50", 50),
        ("50 km/h", 50),
        ("BR:urban", 50),
        ("DE:zone:30", 30),
        ("999", 130),
        ("0", None),
        ("none", None),
    ],
)
def test_speeds(text, km_per_hour):
    assert speed_limit(text) == km_per_hour


def test_random_tags_break_no_promise():
    chance = random.Random(0)
    for tags in (random_tags(chance) for _ in range(2_000)):
        assert not faults(tags), tags
