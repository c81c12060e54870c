"""Rules for certain hours, days, trucks and purposes."""

import datetime as dt

import pytest

from engine.domain.distance_sources import Span
from engine.domain.fleet import Fleet, Truck
from engine.roads import disk_cache
from engine.roads.any_travel import connect
from tests.engine.roads.tiny_maps import ANYWHERE, EAST, WEST, at, distances_of, metres, ring, two_ways_across
from tests.engine.roads.truck.test_tag_rules import CLOSED, EASTWARD, OPEN, tags_of

TUESDAY, FRIDAY, SATURDAY = (dt.date(2027, 1, day) for day in (5, 8, 9))


def shift(start, hours=8, date=TUESDAY):
    return Span(date, round(start * 3600), hours and round((start + hours) * 3600))


def there_and_back(town, span, start=WEST, end=EAST):
    distances = distances_of(connect(town.roads(), at(*start), [at(*end)], rules=ANYWHERE, span=span).travel)
    return [distances[0, 1], distances[1, 0]]


@pytest.mark.parametrize(
    ("tags", "span", "expected"),
    [
        ("hgv:conditional=no @ (06:00-20:00)", shift(7), CLOSED),
        ("hgv:conditional=no @ (06:00-20:00)", shift(21), OPEN),
        ("hgv:conditional=no @ (06:00-20:00)", shift(22), OPEN),
        ("hgv:conditional=no @ (06:00-20:00)", shift(22.1), CLOSED),
        ("hgv:conditional=no @ (06:00-20:00)", None, OPEN),
        ("hgv:conditional=no @ 22:00-06:00", shift(7, None), OPEN),
        ("hgv:conditional=no @ 22:00-06:00", shift(5), CLOSED),
        ("hgv:conditional=no @ 17:00-18:00", shift(7, None), CLOSED),
        ("access:conditional=no @ (Sa 05:00-14:00)", shift(7), OPEN),
        ("access:conditional=no @ (Sa 05:00-14:00)", shift(7, date=SATURDAY), CLOSED),
        ("access:conditional=no @ (Sa 05:00-14:00)", shift(22, date=FRIDAY), CLOSED),
        ("access:conditional=no @ (Sa 05:00-14:00)", shift(7, date=None), OPEN),
        ("access:conditional=no @ (We 05:00-14:00)", shift(7, date=None), CLOSED),
        ("access:conditional=no @ (Jun-Aug)", shift(7, date=None), CLOSED),
        ("access:conditional=no @ (We 05:00-14:00)", shift(15, date=None), OPEN),
        ("vehicle:conditional=no @ (Mo-Fr 22:00-06:00)", shift(4, date=SATURDAY), CLOSED),
        ("vehicle:conditional=no @ (Mo 07:00-09:00; Tu 12:00-13:00)", shift(7), CLOSED),
        ("vehicle:conditional=no @ (Mo 07:00-09:00); no @ (Tu 12:00-13:00)", shift(7), CLOSED),
        ("vehicle:conditional=no @ (Jun-Aug)", shift(7), OPEN),
        ("vehicle:conditional=no @ (2026 Dec 20-2027 Jan 06)", shift(7), CLOSED),
        ("vehicle:conditional=no @ wet", shift(7), OPEN),
        ("vehicle:conditional=no @ (das 7h às 9h)", shift(12), CLOSED),
        ("hgv=no & hgv:conditional=yes @ (06:00-16:00)", shift(7), OPEN),
        ("hgv=no & hgv:conditional=yes @ (06:00-11:00)", shift(7), CLOSED),
        ("hgv=no & hgv:conditional=yes @ (06:00-11:00); yes @ (11:00-15:00)", shift(7), OPEN),
        ("hgv=yes & motor_vehicle:conditional=no @ (06:00-20:00)", shift(7), OPEN),
        ("hgv:conditional=no @ (weight>7.5 AND 06:00-20:00)", shift(7), CLOSED),
        ("hgv:conditional=no @ (weight>7.5 AND 06:00-20:00)", shift(21), OPEN),
        ("hgv:conditional=no @ (weight>20) AND (06:00-20:00)", shift(7), OPEN),
        ("hgv:conditional=no @ (length>8)", None, CLOSED),
        ("maxweight:conditional=10 @ (Mo-Fr 07:00-19:00)", shift(7), CLOSED),
        ("maxweight:conditional=10 @ (Mo-Fr 07:00-19:00)", shift(20), OPEN),
        ("maxweight=10 & maxweight:conditional=none @ (19:00-07:00)", shift(20), OPEN),
        ("oneway:conditional=yes @ (07:00-09:00)", shift(8), EASTWARD),
        ("oneway:conditional=yes @ (07:00-09:00)", shift(9), OPEN),
        ("oneway=yes & oneway:conditional=-1 @ (14:00-20:00)", shift(8), CLOSED),
        ("highway=pedestrian & vehicle:conditional=yes @ (05:00-11:00)", shift(6, 4), OPEN),
    ],
)
def test_a_rule_holds_when_it_touches_any_part_of_the_shift(tags, span, expected):
    assert there_and_back(two_ways_across(**tags_of(tags)), span) == metres(expected)


@pytest.mark.parametrize(("span", "expected"), [(shift(6, 4), OPEN), (shift(6), CLOSED)])
def test_a_bollard_is_down_only_in_its_hours(span, expected):
    town = two_ways_across().barrier("m", **tags_of("barrier=bollard & hgv:conditional=yes @ 06:00-11:00"))
    assert there_and_back(town, span) == metres(expected)


@pytest.mark.parametrize(("span", "expected"), [(shift(7), 500), (shift(10), 100)])
def test_a_turn_is_banned_only_in_its_hours(span, expected):
    town = ring().turn("sx", "x", "xw", **{"restriction:conditional": "no_left_turn @ (Mo-Fr 07:00-09:00)"})
    assert there_and_back(town, span, (0, -50), (-50, 0)) == metres([expected, 100])


def test_shifts_that_meet_the_same_rules_share_a_prepared_network():
    town = two_ways_across(**tags_of("hgv:conditional=no @ (06:00-20:00)"))
    for span in (shift(7), shift(9, 5, FRIDAY), shift(21)):
        there_and_back(town, span)
    assert len(list(disk_cache.path_of("").glob("*.npz"))) == 2


def test_the_span_covers_every_trucks_shift():
    fleet = Fleet((Truck(1), Truck(1, start=20 * 3600)), shift=8 * 3600)
    assert Span.of(fleet, TUESDAY) == shift(7, 21)
    assert Span.of(Fleet(), None) == shift(7, None, None)
