from dataclasses import replace

import pytest

from engine.base.errors import InputError
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.domain.project import Project
from engine.points.current_routes import read_current_routes

PROJECT = Project(points=tuple(Point(str(n), f"Hotel {n}") for n in range(1, 5)), depot=Point("0"))


def test_more_routes_than_trucks_are_driven_in_turn(file):
    path = file("Código;Rota;Ordem\n0;A;0\n2;A;2\n1;A;1\n3;B;1\n4;C;1\n")
    routes = (Route(1, ("1", "2")), Route(1, ("4",)), Route(2, ("3",)))
    assert read_current_routes(path, PROJECT) == (routes, [])


def test_trucks_trips_and_names_are_understood(file):
    path = file("name,Truck,Trip,Stop\nhotel 1,1,2,1\nHotel 2,1,1,1\nHotel 3,2,1,2\nHotel 4,2,1,1\n")
    assert read_current_routes(path, PROJECT)[0] == (Route(1, ("2",)), Route(1, ("1",)), Route(2, ("4", "3")))


def test_strangers_second_visits_and_points_left_out_are_reported(file):
    routes, warnings = read_current_routes(file("id,route,order\n1,A,1\n9,A,2\n1,A,3\n"), PROJECT)
    assert routes == (Route(1, ("1",)),)
    assert ["9" in warnings[0], "row 4" in warnings[1], "3 points are on no route" in warnings[2]] == [
        True
    ] * 3


@pytest.mark.parametrize("cell", ["#REF!", "#DIV/0!", "NaN"])
def test_a_failed_formula_is_not_taken_for_another_truck(file, cell):
    with pytest.raises(InputError, match=r"row 3: .*“truck” cannot be read"):
        read_current_routes(file(f"id,truck,order\n1,1,1\n2,{cell},2\n"), PROJECT)


def test_routes_are_never_matched_to_numbers_made_afresh(file):
    with pytest.raises(InputError, match="made afresh"):
        read_current_routes(file("id,route,order\n1,A,1\n"), replace(PROJECT, ids_given=False))


def test_a_row_for_a_site_ends_a_trip_there_and_one_for_a_garage_is_passed_over(file):
    city = replace(PROJECT, other_sites=(Point("tip"),), fleet=Fleet(garage=Point("g")))
    stops = ["g", "1", "tip", "2", "3", "tip", "4", "0", "g"]
    path = file("id,route,order\n" + "".join(f"{stop},A,{order}\n" for order, stop in enumerate(stops)))
    routes, warnings = read_current_routes(path, city)
    assert [(route.stops, route.site) for route in routes] == [
        (("1",), "tip"),
        (("2", "3"), "tip"),
        (("4",), "0"),
    ]
    assert warnings == []


def test_a_point_larger_than_a_truck_may_be_on_several_routes(file):
    city = replace(PROJECT, points=(Point("1", mean=18_000), Point("2", mean=50)))
    routes, warnings = read_current_routes(file("id,route,order\n1,A,1\n2,A,2\n1,B,1\n2,B,2\n"), city)
    assert routes == (Route(1, ("1", "2")), Route(2, ("1",)))
    assert "row 5" in warnings[0]


@pytest.mark.parametrize("labels", [("3", "1"), ("Ant", "zebra")])
def test_trucks_are_known_by_their_numbers_and_names(file, labels):
    city = replace(PROJECT, fleet=Fleet((Truck(9, "Zebra"), Truck(9), Truck(9, "Ant"))))
    routes, _ = read_current_routes(file("id,truck\n1,{}\n2,{}\n".format(*labels)), city)
    assert routes == (Route(1, ("2",)), Route(3, ("1",)))


def test_a_route_keeps_its_name_and_the_truck_that_its_first_row_names(file):
    routes, _ = read_current_routes(file("id,truck,route\n1,2,Praça\n2,,Praça\n3,1,Sul\n4,,Sul\n"), PROJECT)
    assert [(r.truck, r.stops, r.name) for r in routes] == [(1, ("3", "4"), "Sul"), (2, ("1", "2"), "Praça")]
