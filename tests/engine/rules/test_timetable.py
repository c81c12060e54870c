from dataclasses import replace

import numpy as np
import pytest

from engine.base.units import format_clock
from engine.domain.comparison import TripTimes
from engine.domain.fleet import Truck
from engine.rules.hours import opening_hours
from engine.rules.timetable import timetable
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, site, stop, street


def times(problem, *trips):
    return timetable(problem, plan_of(*trips).routes)


def clocks(moments):
    return [format_clock(moment) for moment in moments]


def test_a_trip_drives_serves_and_unloads():
    assert times(street(stop(10), stop(30, service=MINUTE)), (1, "12")) == (
        TripTimes(at("7:00"), (at("7:10"), at("7:35")), (at("7:15"), at("7:36")), at("8:06"), at("8:16")),
    )


def test_a_truck_leaves_the_garage_and_unloads_before_it_goes_home():
    first, other, last = times(
        street(stop(10), stop(20), stop(5), trucks=(9, 9), garage=40), (1, "1"), (2, "3"), (1, "2")
    )
    assert clocks([*first.arrivals, first.end]) == ["07:30", "07:55"]
    assert clocks([last.start, *last.arrivals, last.unload, last.end]) == ["07:55", "08:15", "08:40", "09:30"]
    assert clocks([other.start, other.end]) == ["07:00", "08:35"]


def test_a_slower_truck_takes_longer_to_drive_but_not_to_serve():
    (trip,) = times(street(stop(10), speed_factor=0.5, start=at("6:00")), (1, "1"))
    assert clocks([*trip.arrivals, trip.end]) == ["06:20", "06:55"]


def test_a_truck_waits_for_a_point_to_open():
    assert times(street(stop(10, opens=at("8:00"))), (1, "1"))[0].arrivals == (at("8:00"),)


def test_the_break_comes_once_at_the_first_stop_after_it_is_due():
    problem = street(stop(10), stop(30), stop(10), break_after=20 * MINUTE, break_length=HOUR)
    first, second = times(problem, (1, "12"), (1, "3"))
    assert clocks([*first.pause, *first.arrivals]) == ["07:35", "08:35", "07:10", "08:35"]
    assert second.pause is None


def test_the_break_fills_a_wait():
    (trip,) = times(street(stop(10, opens=at("9:00")), break_after=HOUR, break_length=30 * MINUTE), (1, "1"))
    assert clocks([*trip.pause, *trip.arrivals]) == ["08:00", "08:30", "09:00"]


def test_a_day_that_is_over_before_the_break_has_none():
    assert times(street(stop(10), break_length=HOUR), (1, "1"))[0].pause is None


def test_the_rest_of_a_day_starts_at_the_depot_with_the_break_behind_it():
    (trip,) = times(street(stop(10), garage=40, resume_at=at("13:00"), break_length=HOUR), (1, "1"))
    assert clocks([trip.start, *trip.arrivals, trip.end]) == ["13:00", "13:10", "14:15"]


def test_a_night_shift_resumes_after_midnight():
    problem = street(stop(10), start=at("22:00"), shift=8 * HOUR, resume_at=at("1:00"))
    assert times(problem, (1, "1"))[0].start == at("25:00")


@pytest.mark.parametrize(
    ("start", "opens", "closes", "expected"),
    [
        ("22:00", "1:00", "5:00", ("25:00", "29:00")),
        ("20:00", "22:00", "6:00", ("22:00", "30:00")),
        ("4:00", "22:00", "6:00", ("-2:00", "6:00")),
        ("7:00", "5:00", "6:00", ("5:00", "6:00")),
    ],
)
def test_hours_are_those_that_the_shift_meets(start, opens, closes, expected):
    problem = street(stop(1, opens=at(opens), closes=at(closes)), start=at(start), shift=8 * HOUR)
    assert opening_hours(problem, problem.points[0]) == tuple(map(at, expected))


@pytest.mark.parametrize(
    ("closes", "expected"),
    [("5:00", ("0:00", "29:00")), ("21:00", ("24:00", "45:00")), ("23:00", ("24:00", "47:00"))],
)
def test_on_a_night_shift_a_closing_time_alone_is_a_deadline_only_in_the_morning(closes, expected):
    problem = street(stop(1, closes=at(closes)), start=at("22:00"), shift=6 * HOUR)
    assert opening_hours(problem, problem.points[0]) == tuple(map(at, expected))


def test_a_site_has_its_own_hours_and_unloading_time_and_the_next_trip_starts_there():
    problem = street(stop(10), stop(25), sites=[site(20, opens=at("8:00"), service=3 * MINUTE)])
    first, second = times(problem, (1, "1", "A"), (1, "2", "A"))
    assert clocks([first.unload, first.end]) == ["08:00", "08:03"]
    assert clocks([*second.arrivals, second.unload, second.end]) == ["08:08", "08:18", "08:41"]


def test_a_truck_has_its_own_garage_and_start():
    trucks = (9, Truck(9, garage="G1", start=at("9:00")))
    first, second = times(
        street(stop(10), stop(20), trucks=trucks, garage=5, garages=[30]), (1, "1"), (2, "2")
    )
    assert clocks([first.start, *first.arrivals, first.end]) == ["07:00", "07:05", "07:35"]
    assert clocks([second.start, *second.arrivals, second.end]) == ["09:00", "09:10", "10:15"]


def test_the_planners_own_times_are_not_scaled_by_the_speed():
    problem = street(stop(10), speed_factor=0.5)
    problem = replace(problem, travel=replace(problem.travel, times=np.array([[0.0, 60], [180, 0]])))
    (trip,) = times(problem, (1, "1"))
    assert clocks([*trip.arrivals, trip.unload]) == ["07:01", "07:09"]


@pytest.mark.parametrize(
    ("second", "rules", "unload"),
    [
        (stop(10), {}, "07:25"),
        (stop(10), {"service_each_bin": True}, "07:30"),
        (stop(10, service=2 * MINUTE), {}, "07:22"),
        (stop(9), {}, "07:30"),
    ],
)
def test_bins_in_one_place_are_one_halt(second, rules, unload):
    assert clocks([times(street(stop(10), second, **rules), (1, "12"))[0].unload]) == [unload]


LUNCH = {"break_length": 30 * MINUTE, "break_window": (at("8:00"), at("9:00"))}


def test_a_truck_that_is_home_by_the_end_of_the_window_takes_no_break():
    (trip,) = times(street(stop(50, service=10 * MINUTE), **LUNCH), (1, "1"))
    assert (trip.pause, trip.end) == (None, at("9:00"))


def test_a_longer_day_begins_its_break_within_the_window():
    (trip,) = times(street(stop(50, service=11 * MINUTE), **LUNCH), (1, "1"))
    assert at("8:00") <= trip.pause[0] <= at("9:00")
    assert trip.end == at("9:31")


def test_a_break_with_a_window_goes_into_a_wait():
    (trip,) = times(street(stop(40), stop(70, opens=at("8:50")), **LUNCH), (1, "12"))
    assert clocks([*trip.pause, *trip.arrivals]) == ["08:15", "08:45", "07:40", "08:50"]


def test_a_break_with_a_window_waits_for_a_point_that_is_closing():
    (trip,) = times(street(stop(60), stop(70, closes=at("8:15")), **LUNCH), (1, "12"))
    assert clocks([*trip.arrivals, trip.end]) == ["08:00", "08:15", "10:10"]


def test_a_break_is_taken_on_a_drive_that_spans_its_window():
    (trip,) = times(street(stop(150), **LUNCH), (1, "1"))
    assert clocks([*trip.pause, *trip.arrivals]) == ["08:00", "08:30", "10:00"]


def test_a_truck_that_is_underway_resumes_from_where_it_stands():
    (trip,) = times(street(stop(10), resume_at=at("10:00"), underway=[(1, 13, 4)]), (1, "1"))
    assert clocks([trip.start, *trip.arrivals, trip.end]) == ["10:00", "10:03", "10:28"]
