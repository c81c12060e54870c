import pytest

from engine.base.units import format_clock
from engine.domain.comparison import TripTimes
from engine.rules.clock import clock_of
from engine.rules.hours import break_due, opening_hours
from engine.rules.timetable import timetable
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, random_rules, stop, street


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


@pytest.mark.parametrize("seed", range(40))
def test_the_clock_without_the_break_agrees_with_the_timetable(seed):
    problem = random_rules(seed, 6)
    clock = clock_of(problem)
    begins = clock.begins(clock.day_nodes([[1, 2, 3], [4, 5, 6]]))[1:-1]
    real = begins + problem.fleet.break_length * (begins >= break_due(problem, 1))
    walked = [
        time for trip in times(problem, (1, "123"), (1, "456")) for time in (*trip.arrivals, trip.unload)
    ]
    assert real == pytest.approx(walked)
