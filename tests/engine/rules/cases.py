"""Problems with operating rules, for tests."""

import numpy as np

from engine.domain.fleet import Fleet, Truck, Underway
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.settings import Rates
from tests.builders import problem_from_matrix, random_distances

MINUTE, HOUR = 60, 3600
GARAGE = Point("garage", "Garage")


def at(text):
    hours, minutes = text.split(":")
    return int(hours) * HOUR + int(minutes) * MINUTE


def stop(minutes, mean=1, **fields):
    return minutes, {"mean": mean, "sd": 0, **fields}


def site(minutes, **fields):
    return minutes, fields


def street(*stops, trucks=(10,), garage=None, garages=(), depot=None, sites=(), underway=(), **rules):
    """Points "1", "2", ... along one street, so many minutes from the depot. A minute is 600 m.

    Trucks leave at 07:00, spend 5 minutes at a stop, and unload in 10. Other `sites` are "A", "B", ... and
    other `garages` "G1", "G2", ... A truck that is `underway` is its number, its minutes and its load.
    """
    own = {name: rules.pop(name) for name in ("resume_at", "rates", "familiar") if name in rules}
    absent = frozenset(rules.pop("absent", ()))
    yards = [*([] if garage is None else [garage]), *garages, *(minutes for _, minutes, _ in underway)]
    places = np.array([0, *(minutes for minutes, _ in (*stops, *sites)), *yards])
    fleet = Fleet(
        tuple(truck if isinstance(truck, Truck) else Truck(truck) for truck in trucks),
        garage=None if garage is None else GARAGE,
        other_garages=tuple(Point(f"G{number}") for number in range(1, len(garages) + 1)),
        **{"service": 5 * MINUTE, "unload": 10 * MINUTE, "speed_factor": 1.0, **rules},
    )
    return problem_from_matrix(
        600 * abs(places[:, None] - places),
        points=[Point(str(node), f"Point {node}", **fields) for node, (_, fields) in enumerate(stops, 1)],
        fleet=fleet,
        depot=Point("0", "Depot", **(depot or {})),
        other_sites=tuple(
            Point(name, f"Site {name}", **fields) for name, (_, fields) in zip("ABC", sites, strict=False)
        ),
        underway=tuple(Underway(truck, Point(f"at {truck}"), load) for truck, _, load in underway),
        absent=absent,
        **own,
    )


def plan_of(*trips, key="dm", **fields):
    """Each trip is a truck's number, its stops as digits, and perhaps its site: `(1, "32", "A")`."""
    return Plan(key, tuple(Route(truck, tuple(stops), *site) for truck, stops, *site in trips), **fields)


def random_rules(seed, size=14, *, plain=False, sd=60.0):
    """A problem with a random choice of all the rules. Often not every point can be served.

    A `plain` one lacks what brute force does not know: shared points, halts, even days and a day resumed.
    Its break falls due early, since the search does not count on a last unloading that begins just before it.
    """
    rng = np.random.default_rng(seed)

    def sometimes(value, otherwise=None, chance=0.5):
        return value if rng.random() < chance else otherwise

    def minutes(least, most):
        return int(rng.integers(least, most)) * MINUTE

    def hours(chance, shortest, longest):
        opens = minutes(6 * 60, 9 * 60)
        closes = opens + minutes(shortest, longest)
        return {"opens": sometimes(opens, chance=chance), "closes": sometimes(closes, chance=chance)}

    def unloading(name):
        own = {"service": sometimes(minutes(1, 30)), "fee_per_t": sometimes(rng.uniform(5, 50), 0.0, 0.2)}
        return Point(name, **own, **hours(timed, 60, 300))

    garages = [Point(f"G{number}") for number in range(sometimes(rng.integers(1, 3), 0))]
    trucks = tuple(
        Truck(
            int(capacity),
            garage=sometimes(garages[-1].id, "") if garages else "",
            start=sometimes(minutes(6 * 60, 9 * 60), chance=0.25),
            shift=sometimes(minutes(60, 300), chance=0.25),
        )
        for capacity in rng.choice([450, 700, 1000], rng.integers(1, 4 if plain else 5))
    )
    timed, limited, odd = rng.choice([0, 0.4]), rng.choice([0, 0.3]), 0 if plain else 0.2
    points = [
        Point(
            str(node),
            mean=float(sometimes(1500, rng.uniform(0, 450), odd / 4)),
            sd=sd,
            service=sometimes(int(rng.integers(0, 600)), chance=0.2),
            trucks=sometimes(frozenset(rng.integers(1, len(trucks) + 1, 2).tolist()), frozenset(), limited),
            **hours(timed, 10, 150),
        )
        for node in range(1, size + 1)
    ]
    lunch = minutes(7 * 60, 9 * 60)
    fleet = Fleet(
        trucks,
        garage=garages[0] if garages else None,
        other_garages=tuple(garages[1:]),
        shift=sometimes(minutes(60, 60 + 16 * size), chance=0.7),
        break_length=sometimes(30 * MINUTE, 0),
        break_after=minutes(0, 15 if plain else 150),
        break_window=sometimes((lunch, lunch + minutes(0, 60))),
        max_daily=sometimes(rng.uniform(500, 500 + 150 * size), chance=0.3),
        balance=sometimes(True, False, odd),
        service_each_bin=sometimes(True, False),
    )
    sites = tuple(unloading(name) for name in "AB"[: sometimes(rng.integers(1, 3), 0)])
    resume_at = sometimes(at("07:40"), chance=odd)
    underway = tuple(
        Underway(number, Point(f"at {number}"), rng.uniform(0, truck.capacity))
        for number, truck in enumerate(trucks, 1)
        if resume_at and sometimes(True)
    )
    two_ways = [node for node in range(1, size + 1) if rng.random() < 0.3] * sometimes(1, 0)
    ways = np.arange(1 + size + len(sites) + len(garages) + len(underway) + len(two_ways))
    distances = random_distances(rng, len(ways))
    times = sometimes(random_distances(rng, len(ways)) / 8, chance=0.2)
    if size > 2 and sometimes(True, chance=2 * odd):
        ways[2] = ways[3] = 1  # three bins in one place
    return problem_from_matrix(
        distances[np.ix_(ways, ways)],
        times=None if times is None else times[np.ix_(ways, ways)],
        two_ways=two_ways,
        points=points,
        fleet=fleet,
        depot=unloading("0"),
        other_sites=sites,
        absent=frozenset(sometimes([1], [], 0.2) if len(trucks) > 1 else []),
        resume_at=resume_at,
        underway=underway,
        rates=sometimes(Rates(4.0, 0.0, "$", sometimes(150.0, 0.0), sometimes(200.0, 0.0)), Rates(), 0.4),
    )
