from dataclasses import replace

import numpy as np
import pytest

from engine.rules.hours import leave_time, opening_hours, service_time, shift_end
from engine.rules.time_risk import TimeTally
from engine.rules.timetable import timetable
from tests.engine.rules.cases import MINUTE, at, plan_of, random_rules, stop, street


def risk(problem, plan, *blocks):
    tally = TimeTally(problem, plan.routes)
    for block in blocks:
        tally.add(np.array(block))
    return tally.result()


def test_a_detour_costs_the_drive_and_the_unloading():
    # An hour as planned. A detour from 1 takes 30 minutes and makes 2 late; one from 2 takes 50.
    problem = street(stop(10), stop(20, closes=at("7:40")), shift=100 * MINUTE)
    found = risk(problem, plan_of((1, "12")), [[0, 0, 0], [0, 1, 0]], [[0, 0, 1], [0, 0, 2]])
    assert found.hours_worked == pytest.approx((60 + 90 + 110 + 160) / 4 / 60)
    assert (found.overtime_probability, found.closed_probability) == (0.5, 0.25)


def test_a_wait_absorbs_a_detour():
    problem, plan = street(stop(10), stop(20, opens=at("9:00"))), plan_of((1, "12"))
    assert risk(problem, plan, [[0, 1, 0]]) == risk(problem, plan, [[0, 0, 0]])


def test_a_plan_without_trips_takes_no_time():
    assert risk(street(stop(1)), plan_of(), [[0, 0]]).hours_worked == 0


@pytest.mark.parametrize("seed", range(40))
def test_a_day_with_detours_is_the_timetable_with_longer_stops(seed):
    problem, plan = random_rules(seed, 8), plan_of((1, "123"), (2, "45"), (1, "67"))
    detours = np.random.default_rng(seed).poisson(0.2, 9) * (np.arange(9) > 0)
    extra = detours * (problem.round_trips / 10 / problem.fleet.speed_factor + problem.fleet.unload)
    points = [replace(p, service=service_time(problem, p) + extra[int(p.id)]) for p in problem.points]
    times = timetable(replace(problem, points=tuple(points)), plan.routes)
    ends = [times[1].end, times[2].end]
    arrivals = [arrival for trip in times for arrival in trip.arrivals]
    found = risk(problem, plan, [detours])
    assert found.hours_worked == pytest.approx(sum(end - leave_time(problem, 1) for end in ends) / 3600)
    assert found.overtime_probability == (max(ends) > shift_end(problem, 1))
    late = (time > opening_hours(problem, point)[1] for time, point in zip(arrivals, points, strict=False))
    assert found.closed_probability == any(late)
