import datetime as dt
from dataclasses import replace

import pytest

from app.state import edits, route_edits
from app.state.edits import DEPOT_KEY, GARAGE_KEY
from engine.base.errors import InputError
from engine.domain.fleet import Fleet, Truck, Underway
from engine.domain.history import History
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project

ROUTES = tuple(Route(truck, (str(truck),), "landfill") for truck in (1, 2, 3))
CITY = Project(
    points=(
        Point("1", trucks=frozenset({1, 3})),
        Point("2", trucks=frozenset({2})),
        Point("3"),
    ),
    depot=Point("station"),
    other_sites=(Point("landfill"),),
    fleet=Fleet(
        (Truck(1, "A"), Truck(2, "B"), Truck(3, "C", garage="south")),
        Point("north"),
        other_garages=(Point("south"),),
    ),
    day=Day(broken=frozenset({2, 3}), underway=(Underway(2, Point("2"), 1), Underway(3, Point("3"), 2))),
    locked=ROUTES,
    current=ROUTES,
    previous=ROUTES,
    plans=(Plan("dm", ROUTES),),
)
SECOND_SITE, SECOND_GARAGE = edits.yard_key(DEPOT_KEY, 1), edits.yard_key(GARAGE_KEY, 1)


def trucks_of(routes):
    return {route.stops[0]: route.truck for route in routes}


def test_all_that_names_a_truck_follows_it_when_another_is_removed():
    first, _, third = CITY.fleet.trucks
    after = edits.set_fleet(CITY, replace(CITY.fleet, trucks=(first, third)), {1: 1, 3: 2})
    assert [point.trucks for point in after.points] == [{1, 2}, set(), set()]
    assert after.day == Day(broken=frozenset({2}), underway=(Underway(2, Point("3"), 2),))
    assert trucks_of(after.locked) == {"1": 1, "3": 2}
    for routes in (after.current, after.previous, after.plans[0].routes):
        assert trucks_of(routes) == {"1": 1, "2": 3, "3": 2}
    assert edits.points_left_without_truck(CITY, {1: 1, 3: 2}) == [CITY.points[1]]


def test_a_truck_added_after_one_was_removed_inherits_no_points():
    after = edits.set_truck_count(edits.set_truck_count(CITY, 2), 3)
    assert after.points[0].trucks == {1}


def test_another_date_brings_its_own_forecast():
    feast = dt.date(2027, 2, 9)
    project = Project(points=(Point("1", mean=100, sd=10),), history=History(unusual={feast: 0.5}))
    project = edits.set_date(project, feast)
    assert project.points[0].mean == pytest.approx(150)
    assert edits.set_date(project, dt.date(2027, 2, 10)).points[0].mean == pytest.approx(100)


def test_a_fleet_that_stays_changes_nothing():
    assert edits.set_fleet(CITY, CITY.fleet) == CITY


def test_yards_are_added_moved_and_edited_one_by_one():
    after = edits.add_yard(CITY, DEPOT_KEY, edits.new_yard(CITY, DEPOT_KEY, 1, 2))
    after = edits.set_yard(after, SECOND_GARAGE, 3, 4)
    after = edits.change_places(after, [SECOND_SITE], opens=22 * 3600, closes=5 * 3600, fee_per_t=80)
    assert after.other_sites == (
        Point("landfill", opens=22 * 3600, closes=5 * 3600, fee_per_t=80),
        Point("4", "Unloading site 3", 1, 2),
    )
    assert after.fleet.garages == (Point("north"), Point("south", lat=3, lon=4))
    assert after.depot == CITY.depot


def test_the_next_site_takes_a_deleted_depots_place():
    assert edits.delete_places(CITY, [DEPOT_KEY]).sites == (Point("landfill"),)


def test_trucks_and_locks_let_go_of_deleted_yards():
    after = edits.delete_places(CITY, [SECOND_SITE, SECOND_GARAGE])
    assert [route.site for route in after.locked] == [None] * 3
    assert after.fleet.truck(3).garage == ""


def test_any_site_can_become_the_depot():
    assert [site.id for site in edits.make_first(CITY, SECOND_SITE).sites] == ["landfill", "station"]


def test_a_barred_street_is_opened_and_any_other_closed_until_a_second_click():
    after = edits.toggle_street(edits.toggle_street(CITY, 7, barred=True), 8)
    assert (after.road_rules.opened, after.road_rules.closed) == ({7}, {8})
    assert edits.toggle_street(edits.toggle_street(after, 7), 8).road_rules == CITY.road_rules


def test_a_trips_site_is_chosen_and_outlasts_a_moved_stop():
    after = route_edits.set_site(replace(CITY, locked=()), CITY.plans[0], 0, "station")
    after = route_edits.move_stop(after, after.plans[-1], "3", 0, 1)
    assert [(route.stops, route.site) for route in after.plans[-1].routes] == [
        (("1", "3"), "station"),
        (("2",), "landfill"),
    ]


SHARED = Plan("dm", (Route(1, ("1", "2")), Route(2, ("2",)), Route(3, ("3",))))


@pytest.mark.parametrize(
    ("trip", "source", "expected"),
    [(2, 1, ["12", "23"]), (2, 0, ["1", "2", "23"]), (0, None, ["21", "2", "3"]), (0, 1, ["21", "3"])],
)
def test_only_one_share_of_a_big_point_moves(trip, source, expected):
    after = route_edits.move_stop(Project(plans=(SHARED,)), SHARED, "2", trip, 0, source)
    assert ["".join(route.stops) for route in after.plans[-1].routes] == expected


def test_each_load_of_a_shared_point_can_be_locked():
    project = replace(CITY, locked=(), plans=(SHARED,))
    for route in SHARED.routes[:2]:
        project = route_edits.set_locked(project, route, True)
    assert project.locked == SHARED.routes[:2]
    with pytest.raises(InputError, match="locked"):
        route_edits.set_site(project, SHARED, 0, "landfill")
    assert route_edits.set_locked(project, SHARED.routes[0], False).locked == SHARED.routes[1:2]
