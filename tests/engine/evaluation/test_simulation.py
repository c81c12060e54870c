"""What detours do to the distance, the clock and the bill."""

from dataclasses import replace

import numpy as np
import pytest

from engine.domain.fleet import Truck
from engine.domain.plan import stop_ways
from engine.domain.settings import Rates
from engine.evaluation.replay import replay
from engine.evaluation.simulation import Tally
from engine.rules.completion import completed
from engine.rules.driving import sites_when_full
from engine.rules.hours import drive_times, leave_time, shift_end, work_of
from engine.rules.timetable import timetable
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, random_rules, site, stop, street


def tally_of(problem, plan, *blocks):
    """A block is a list of days, and a day is each point's amount."""
    tally = Tally(problem, completed(problem, plan.routes))
    for block in blocks:
        tally.add(np.array([[0, *day] for day in block]).T)
    return tally


def risk(problem, plan, *blocks):
    return tally_of(problem, plan, *blocks).time_risk()


def test_a_detour_costs_the_drive_and_the_unloading():
    # An hour as planned. A detour from 1 takes 30 minutes and makes 2 late; one from 2 takes 50.
    problem = street(stop(10), stop(20, closes=at("7:40")), shift=100 * MINUTE)
    found = risk(problem, plan_of((1, "12")), [[1, 1], [11, 1]], [[1, 11], [1, 21]])
    assert found.hours_worked == pytest.approx((60 + 90 + 110 + 160) / 4 / 60)
    assert (found.overtime_probability, found.closed_probability) == (0.5, 0.25)


def test_a_wait_absorbs_a_detour():
    problem, plan = street(stop(10), stop(20, opens=at("9:00"))), plan_of((1, "12"))
    assert risk(problem, plan, [[11, 1]]) == risk(problem, plan, [[1, 1]])


def test_a_plan_without_trips_takes_no_time():
    assert risk(street(stop(1)), plan_of(), [[1]]).hours_worked == 0


def test_each_truck_is_late_by_its_own_shift():
    # 35 minutes as planned, and 65 with a detour.
    problem = street(stop(10), stop(-10), stop(10), trucks=(10, 10, Truck(10, shift=2 * HOUR)), shift=HOUR)
    days = [[11, 1, 1], [11, 1, 1], [1, 11, 1], [1, 1, 11]]
    found = risk(problem, plan_of((1, "1"), (2, "2"), (3, "3")), days)
    assert (found.overtime_probability, found.riskiest_truck_probability) == (0.75, 0.5)


def test_a_detour_can_bring_on_the_break():
    problem = street(stop(10), break_length=HOUR, break_window=(at("7:30"), at("8:00")))
    minutes = [60 * risk(problem, plan_of((1, "1")), [[amount]]).hours_worked for amount in (1, 11)]
    assert minutes == pytest.approx([35, 65 + 60])


@pytest.mark.parametrize(
    ("hours", "chosen", "minutes"),
    [
        ({}, "A", 10),
        ({"closes": at("7:40")}, "A", 10),
        ({"closes": at("7:39")}, "B", 20),
        ({"opens": at("7:41")}, "B", 20),
    ],
)
def test_a_full_truck_takes_the_shortest_detour_to_a_site_that_is_open(hours, chosen, minutes):
    problem, plan = street(stop(30), sites=[site(35, **hours), site(20)]), plan_of((1, "1", "0"))
    (detour,) = replay(problem, plan, np.array([0, 11.0])).detours
    assert (problem.place(detour.ways[1]).id, detour.distance) == (chosen, minutes * 600)
    assert sites_when_full(problem, plan.routes) == [[detour.ways[1]]]
    assert risk(problem, plan, [[11]]).hours_worked == pytest.approx((75 + minutes + 10) / 60)


def test_a_detour_that_finds_every_site_closed_counts_as_closed():
    problem = street(stop(10), depot={"closes": at("7:30")})
    assert risk(problem, plan_of((1, "1")), [[1], [11]]).closed_probability == 0.5


def test_the_visits_to_a_shared_point_each_take_their_part():
    day = replay(street(stop(10, 16)), plan_of((1, "1"), (1, "1")), np.array([0, 18.0]))
    assert (day.loads, day.detours) == (((9,), (9,)), ())


def test_what_a_truck_carries_already_takes_room_on_its_first_trip_alone():
    problem = street(stop(10), stop(20), resume_at=at("9:00"), underway=[(1, 10, 6)])
    day = replay(problem, plan_of((1, "1"), (1, "2")), np.array([0, 5.0, 5]))
    assert (day.loads, [detour.stop for detour in day.detours]) == (((11,), (5,)), ["1"])


def test_the_cost_adds_distance_hours_trucks_and_each_sites_fee():
    # 36 km in 75 minutes. With 12 t, a detour of 6 km and 20 minutes takes 10 t to the dearer site.
    problem = street(
        stop(30),
        trucks=(10_000, 10_000),
        depot={"fee_per_t": 20},
        sites=[site(35, fee_per_t=50)],
        rates=Rates(2, money_per_hour=60, money_per_truck=400),
    )
    costs = [tally_of(problem, plan_of((1, "1", "0")), [[kg]]).measures().cost for kg in (4000, 12_000)]
    assert costs == pytest.approx([72 + 75 + 400 + 80, 84 + 95 + 400 + 500 + 40])


def test_without_rates_there_is_no_cost():
    assert tally_of(street(stop(1)), plan_of((1, "1")), [[1]]).measures().cost is None


@pytest.mark.parametrize("seed", range(40))
def test_a_day_with_detours_is_the_timetable_with_longer_stops(seed):
    problem = random_rules(seed, 8, plain=True)
    fleet = replace(problem.fleet, trucks=(Truck(10), Truck(10, start=at("8:00"))), break_window=None)
    sites = tuple(replace(each, opens=at("47:00"), closes=None) for each in problem.other_sites)
    depot = replace(problem.depot, opens=None, closes=None)
    problem = replace(problem, fleet=fleet, depot=depot, other_sites=sites)
    plan = plan_of((1, "123", "0"), (2, "45", "0"), (1, "67", "0"))
    routes = completed(problem, plan.routes)
    ways, work = np.array([way for route in routes for way in stop_ways(problem, route)]), work_of(problem)
    detours = np.random.default_rng(seed).poisson(0.2, 7)
    each = drive_times(problem, ways, 0 * ways) + work.service[0] + drive_times(problem, 0 * ways, ways)
    longer = [
        replace(point, service=service)
        for point, service in zip(problem.points, work.service[ways] + detours * each, strict=False)
    ]
    times = timetable(replace(problem, points=(*longer, problem.points[7])), routes)
    ends = {2: times[1].end, 1: times[2].end}

    found = risk(problem, plan, [[*(10 * detours + 0.1), 0]])
    assert found.hours_worked == pytest.approx(sum(ends[n] - leave_time(problem, n) for n in ends) / 3600)
    assert found.overtime_probability == any(ends[n] > shift_end(problem, n) for n in ends)
    arrivals = [arrival for trip in times for arrival in trip.arrivals]
    assert found.closed_probability == any(arrivals > work.closes[ways])
