from dataclasses import replace

import pytest

from app.state.underway import stand_at, time_left, whereabouts
from engine.domain.fleet import Fleet, Truck, Underway
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.street import Street

HOUR = 3600
CITY = Project(
    points=tuple(Point(key, mean=mean) for key, mean in zip("abcdef", (1, 2, 4, 3, 5, 8), strict=True)),
    depot=Point("station"),
    other_sites=(Point("landfill"),),
    fleet=Fleet((Truck(10), Truck(10, garage="south")), Point("north"), other_garages=(Point("south"),)),
)
PLAN = Plan("rec", (Route(1, ("a", "b", "c"), "landfill"), Route(1, ("d", "e")), Route(2, ("f",))))


def found(done, plan=PLAN, **day):
    project = replace(CITY, day=Day(done=frozenset(done), **day))
    return {each.truck: (each.at.id, each.load) for each in whereabouts(project, plan)}


@pytest.mark.parametrize(
    ("done", "first"),
    [
        ("", ("north", 0)),
        ("ab", ("b", 3)),
        ("b", ("b", 2)),
        ("abc", ("landfill", 0)),
        ("abcd", ("d", 3)),
        ("abcde", ("station", 0)),
    ],
)
def test_a_truck_is_at_its_last_ticked_stop_with_what_that_trip_has_taken(done, first):
    assert found(done) == {1: first, 2: ("south", 0)}


def test_a_broken_truck_is_nowhere():
    assert found("ab", broken=frozenset({1})) == {2: ("south", 0)}


def test_a_second_replanning_adds_to_what_was_aboard_at_the_first():
    rest = Plan("rec", (Route(1, ("c", "d", "e")),))
    underway = (Underway(1, Point("b"), 3),)
    assert found("ab", rest, underway=underway)[1] == ("b", 3)
    assert found("abc", rest, underway=underway)[1] == ("c", 7)


def test_a_tick_at_a_shared_point_moves_only_the_truck_that_has_got_there():
    plan = Plan("rec", (Route(1, ("f", "a")), Route(2, ("b", "f", "c"))))
    assert found("f", plan) == {1: ("f", 4), 2: ("south", 0)}


def test_a_truck_leaves_a_street_by_its_far_end_unless_it_was_walked():
    street = Point("s", lat=2, lon=1, street=Street(10, ((0, 0), (2, 4))))
    walked = replace(street, street=replace(street.street, walked=True))
    assert [stand_at(street).lat, stand_at(street, turned=True).lat, stand_at(walked).lat] == [4, 0, 0]


@pytest.mark.parametrize(
    ("start", "now", "left"), [(7, 10, 5), (7, 6, 8), (7, 16, 0), (22, 23, 7), (22, 2, 4), (22, 21, 8)]
)
def test_the_time_left_of_a_day_or_night_shift(start, now, left):
    assert time_left(Fleet(start=start * HOUR, shift=8 * HOUR), 1, now * HOUR) == left * HOUR


def test_a_truck_remembers_the_stops_of_earlier_plans_too():
    day = Day(done=frozenset("abc"), underway=(Underway(1, Point("b"), 3, frozenset("ab")),))
    first, second = whereabouts(replace(CITY, day=day), Plan("rec", (Route(1, ("c", "d")),)))
    assert (first.served, second.served) == ({"a", "b", "c"}, set())
