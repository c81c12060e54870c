"""Random tag values against the truck rules: `python -m tests.drills.fuzz_tags [SECONDS]`."""

import datetime as dt
import math
import random
import sys
import time

from benchmarks.report import print_table
from engine.domain.distance_sources import RoadRules, Span
from engine.domain.road_data import Tags
from engine.roads.truck.conditions import Visit
from engine.roads.truck.tag_rules import ROAD_SPEEDS, Access, barrier_access, kept_tags, passage, turn_rule
from engine.roads.truck.tag_values import size_limit, speed_limit, weight_limit

KEYS = """access hgv motor_vehicle vehicle motorcar oneway junction service tunnel barrier locked maxweight
maxweightrating maxheight maxheight:physical maxspeed restriction except type area maxwidth width
maxlength maxaxleload bridge layer""".split()  # noqa: SIM905
SUFFIXES = ["", "", "", ":hgv", ":forward", ":backward", ":conditional", ":hgv:conditional"]
WORDS = [
    *"0 1 3 7 12 16 000 3.5 3,5 -1 1e999 nan inf t kg lbs st m cm ft in mph km/h none default".split(),  # noqa: SIM905
    *"yes no private delivery destination gate no_left_turn only_ weight> BR:urban below_default".split(),  # noqa: SIM905
    *[
        "no @ ",
        "yes @ (",
        " AND ",
        "Mo-Fr ",
        "07:00-19:00",
        "22:00-48:00",
        "Dec 31",
        "week 53",
        "9999 ",
        "PH",
    ],
    *".,;|:@()'\"′″-+ \t\n\0²½٣İ\ud800",
    "9" * 400,
    " " * 400,
]
NIGHT = Span(dt.date(2027, 1, 5), 21 * 3600, 29 * 3600)
LIGHT, HEAVY = Visit(RoadRules(3_500, 2.5), NIGHT), Visit(RoadRules(26_000, 4.0), NIGHT)


def random_tags(chance: random.Random) -> Tags:
    def value() -> str:
        words = chance.choices(WORDS, k=chance.choice([1, 1, 2, 3, 5, 12]))
        return "".join(word if chance.random() < 0.95 else chr(chance.randrange(0x3000)) for word in words)

    tags = {chance.choice(KEYS) + chance.choice(SUFFIXES): value() for _ in range(chance.randint(1, 5))}
    return {"highway": chance.choice([*ROAD_SPEEDS, "track", value()]), **tags}


def faults(tags: Tags) -> list[str]:
    """Which promises these tags break. An exception is a fault too."""
    tags = kept_tags(tags)
    light, heavy = (passage(tags, visit, forward=True) for visit in (LIGHT, HEAVY))
    values = tags.values()
    promises = {
        "a limit is a number from zero up": all(weight_limit(v) >= 0 and size_limit(v) >= 0 for v in values),
        "a speed is finite and above zero": all(0 < (speed_limit(v) or 1) < math.inf for v in values),
        "a road has a speed": 0 < heavy.km_per_hour < math.inf,
        "a light truck goes wherever a heavy one does": light.access >= heavy.access >= Access.CLOSED,
        "and through the same barriers": barrier_access(tags, LIGHT) >= barrier_access(tags, HEAVY),
        "a turn rule is no_ or only_": turn_rule(tags, HEAVY).partition("_")[0] in ("", "no", "only"),
    }
    return [promise for promise, is_kept in promises.items() if not is_kept]


def main(seconds: float = 600) -> None:
    seed = random.randrange(10**9)
    chance, end, cases = random.Random(seed), time.monotonic() + seconds, 0
    while time.monotonic() < end:
        tags = random_tags(chance)
        try:
            assert not faults(tags), faults(tags)
        except Exception as error:
            error.add_note(ascii(tags))
            raise
        cases += 1
    print_table(["seconds", "seed", "cases without a fault"], [[f"{seconds:.0f}", seed, f"{cases:,}"]])


if __name__ == "__main__":
    main(*map(float, sys.argv[1:2]))
