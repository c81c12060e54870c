"""Problems with operating rules, for tests."""

import numpy as np

from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from tests.builders import problem_from_matrix, random_distances

MINUTE, HOUR = 60, 3600
GARAGE = Point("garage", "Garage")


def at(text):
    hours, minutes = text.split(":")
    return int(hours) * HOUR + int(minutes) * MINUTE


def stop(minutes, mean=1, **fields):
    return minutes, {"mean": mean, "sd": 0, **fields}


def street(*stops, trucks=(10,), garage=None, absent=(), resume_at=None, **rules):
    """Points "1", "2", ... along one street, so many minutes from the depot. A minute is 600 m.

    Trucks leave at 07:00, spend 5 minutes at a stop, and unload in 10.
    """
    places = np.array([0, *(minutes for minutes, _ in stops), *([] if garage is None else [garage])])
    rules = {"service": 5 * MINUTE, "unload": 10 * MINUTE, "speed_factor": 1.0, **rules}
    return problem_from_matrix(
        600 * abs(places[:, None] - places),
        points=[Point(str(node), f"Point {node}", **fields) for node, (_, fields) in enumerate(stops, 1)],
        fleet=Fleet(tuple(map(Truck, trucks)), garage=None if garage is None else GARAGE, **rules),
        absent=frozenset(absent),
        resume_at=resume_at,
    )


def plan_of(*trips, key="dm", **fields):
    """Each trip is a truck's number and its stops as digits: `(1, "32")`."""
    return Plan(key, tuple(Route(truck, tuple(stops)) for truck, stops in trips), **fields)


def random_rules(seed, size=14):
    """A problem with a random choice of all the rules. Often not every point can be served."""
    rng = np.random.default_rng(seed)

    def sometimes(value, otherwise=None, chance=0.5):
        return value if rng.random() < chance else otherwise

    trucks = tuple(Truck(int(capacity)) for capacity in rng.choice([400, 700, 1000], rng.integers(1, 5)))
    timed, limited = rng.choice([0, 0.4]), rng.choice([0, 0.3])
    points = []
    for node in range(1, size + 1):
        opens = int(rng.integers(6 * 60, 10 * 60)) * MINUTE
        points.append(
            Point(
                str(node),
                mean=float(sometimes(1500, rng.uniform(0, 450), 0.05)),
                sd=60.0,
                opens=sometimes(opens, chance=timed),
                closes=sometimes(opens + int(rng.integers(10, 150)) * MINUTE, chance=timed),
                service=sometimes(int(rng.integers(0, 600)), chance=0.2),
                trucks=sometimes(
                    frozenset(rng.integers(1, len(trucks) + 1, 2).tolist()), frozenset(), limited
                ),
            )
        )
    fleet = Fleet(
        trucks,
        garage=sometimes(GARAGE),
        shift=sometimes(int(rng.integers(80, 300)) * MINUTE, chance=0.7),
        break_length=sometimes(30 * MINUTE, 0),
        break_after=int(rng.integers(0, 150)) * MINUTE,
        balance=sometimes(True, False, 0.3),
    )
    return problem_from_matrix(
        random_distances(rng, size + 1 + bool(fleet.garage)),
        points=points,
        fleet=fleet,
        absent=frozenset(sometimes([1], [], 0.2) if len(trucks) > 1 else []),
        resume_at=sometimes(at("07:40"), chance=0.2),
    )
