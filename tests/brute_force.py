"""The optimum of a tiny problem, by trying everything. It shares no code with the engine."""

import math
from collections import defaultdict
from functools import cache
from itertools import combinations, pairwise, permutations, product

from scipy import stats


def trip_length(distances, trip):
    return sum(distances[a][b] for a, b in pairwise([0, *trip, 0]))


def chance_above(problem, stops, load):
    points = [problem.place(stop) for stop in stops]
    mean = sum(point.mean for point in points)
    if points[0].distribution == "poisson":
        return _poisson_above(load, mean)
    variance = sum(p.sd**2 - p.common_sd**2 for p in points) + sum(p.common_sd for p in points) ** 2
    return math.erfc((load - mean) / math.sqrt(2 * variance)) / 2


@cache
def _poisson_above(load, mean):
    return float(stats.poisson.sf(load, mean))


def expected_length(problem, trip):
    total, before = trip_length(problem.travel.distances, trip), 0.0
    for count, stop in enumerate(trip, 1):
        so_far = sum(chance_above(problem, trip[:count], loads * problem.capacity) for loads in range(1, 5))
        total += (so_far - before) * trip_length(problem.travel.distances, [stop])
        before = so_far
    return total


def optimum(size, cost, allowed, plan_allowed=lambda groups: True):
    """The least total `cost(trip)` over all ways to split points 1..size into allowed, ordered trips."""

    @cache
    def best_order(group):
        return min(cost(list(trip)) for trip in permutations(group))

    def splits(left):
        if not left:
            yield []
            return
        for count in range(len(left)):
            for others in combinations(left[1:], count):
                if allowed(group := (left[0], *others)):
                    for rest in splits([point for point in left if point not in group]):
                        yield [group, *rest]

    return min(sum(map(best_order, s)) for s in splits(list(range(1, size + 1))) if plan_allowed(s))


def best_days(problem, *, money=False):
    """The most points that the fleet can serve if each holds its mean, and the least distance, or money.

    For a day that does not pass midnight, with no point larger than a truck and no two bins in one place.
    """
    best = {frozenset(): 0.0}
    for number in problem.working:
        days, joined = _days_of(problem, number, money), dict(best)
        for (some, cost), (more, extra) in product(best.items(), days.items()):
            if some.isdisjoint(more):
                joined[some | more] = min(joined.get(some | more, math.inf), cost + extra)
        best = joined
    most = max(map(len, best))
    return most, min(cost for served, cost in best.items() if len(served) == most)


def _days_of(problem, number, money):
    """By each set of points that one truck can serve: the least that its day costs."""
    fleet, travel, rates, best = problem.fleet, problem.travel, problem.rates, {}
    truck, home, metres = fleet.trucks[number - 1], problem.home(number), travel.distances.tolist()
    seconds = (travel.times if travel.own_times else travel.distances / 10 / fleet.speed_factor).tolist()
    start = fleet.start if truck.start is None else truck.start
    end = start + (truck.shift or fleet.shift or math.inf)
    window = fleet.break_window if fleet.break_length else None
    seen = defaultdict(list)
    due = start + fleet.break_after if fleet.break_length and not window else math.inf

    def beginnings(now, drive, opens, rested):
        """When work can begin at the end of a drive, and whether the break is then over."""
        arrival = now + drive
        if not rested and max(arrival, opens) >= due:
            yield max(max(arrival, due) + fleet.break_length, opens), True
            return
        yield max(arrival, opens), rested
        if window and not rested and now <= window[1]:
            yield max(max(arrival, window[0]) + fleet.break_length, opens), True

    def work(at, way, now, rested, usual):
        place = problem.place(way)
        for begin, over in beginnings(now, seconds[at][way], place.opens or 0, rested):
            if begin <= min(end, place.closes or math.inf):
                yield begin + (usual if place.service is None else place.service), over

    def go_home(at, now, rested, served, driven, fees):
        back, driven = now + seconds[at][home], driven + metres[at][home]
        if window and not rested and back > window[1]:
            back = back + fleet.break_length if now <= window[1] else math.inf
        if back <= end and back < math.inf:
            paid = rates.money_per_km * driven / 1000 + rates.money_per_hour * (back - start) / 3600
            cost = paid + rates.money_per_truck + fees if money else driven
            best[served] = min(best.get(served, math.inf), cost)

    def go_on(at, now, rested, served, load, collected, driven, fees):
        cost = rates.money_per_km * driven / 1000 + fees if money else driven
        if any(when <= now and paid <= cost for when, paid in seen[at, rested, served, round(load, 6)]):
            return  # the same work has been done as soon, and as cheaply
        seen[at, rested, served, round(load, 6)].append((now, cost))
        for node, point in enumerate(problem.points, 1):
            fits = load + point.mean <= truck.capacity
            allowed = number in (point.trucks or {number}) and node not in served
            if not (fits and allowed) or collected + point.mean > (fleet.max_daily or math.inf):
                continue
            after, carried, total = served | {node}, load + point.mean, collected + point.mean
            for way in {node, int(travel.other_way[node])}:
                for done, over in work(at, way, now, rested, fleet.service):
                    so_far = driven + metres[at][way]
                    go_on(way, done, over, after, carried, total, so_far, fees)
                    for site in problem.sites:
                        further = so_far + metres[way][site]
                        paid = fees + carried * problem.place(site).fee_per_t / 1000
                        for empty, fed in work(way, site, done, over, fleet.unload):
                            go_home(site, empty, fed, after, further, paid)
                            go_on(site, empty, fed, after, 0, total, further, paid)

    go_on(home, start, bool(window and window[1] < start), frozenset(), 0, 0, 0.0, 0.0)
    return best
