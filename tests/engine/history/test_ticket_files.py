"""Tickets as weighbridges print them, and totals of periods."""

import datetime as dt
from dataclasses import replace

import pytest

from engine.base.errors import InputError
from engine.domain.fleet import Fleet, Truck
from engine.domain.history import SentTrip
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.street import Street
from engine.history.choices import HistoryChoices
from engine.history.forecast import with_history
from engine.history.reader import read_history
from engine.history.trips import remember_trips, typed_weight
from engine.tables.refusals import QuestionError

DAY = dt.date(2027, 1, 13)
ROUTES = (Route(1, ("a", "b"), name="North"), Route(1, ("c",), name="North"), Route(2, ("d",), name="7"))
CITY = Project(
    points=tuple(map(Point, "abcd")),
    fleet=Fleet((Truck(10_000, "ABC-1D23"), Truck(10_000, "Old Ford XYZ 9876"))),
    current=ROUTES,
)
SENT = remember_trips(CITY, ROUTES, DAY)


@pytest.fixture
def read(tmp_path):
    def read(text, project=SENT, routes=None, **choices):
        (tmp_path / "tickets.csv").write_text(text, "utf-8")
        if routes:
            choices["routes"] = tmp_path / "routes.csv"
            choices["routes"].write_text(routes, "utf-8")
        return read_history(tmp_path / "tickets.csv", project, HistoryChoices(**choices))

    return read


def loads(result):
    return {"".join(ticket.stops): ticket.amount for ticket in result[0].tickets}


@pytest.mark.parametrize(
    "text",
    [
        "date,truck,trip,amount\n2027-01-13,1,2,4100\n2027-01-13,1,1,8420\n2027-01-13,2,1,8420\n",
        "Relatório de pesagens\n\nTicket;Data;Hora;Placa;Bruto (t);Tara (t);Líquido (t)\n"
        "3;13/01/2027;14:05;ABC1D23;15,1;11;4,1\n1;13/01/2027;9:30;abc-1d23;19,42;11;8,42\n"
        "2;13/01/2027;10:02;XYZ9876;17,42;9;8,42\nTotal;;;;51,94;31;20,94\n",
        "Fecha;Patente;Peso entrada (kg);Peso salida (kg);Estado\n13/01/2027 09:30;ABC1D23;19.420;11.000;OK\n"
        "13/01/2027 09:31;ABC1D23;19.420;11.000;Anulado\n13/01/2027 14:05;ABC1D23;15.100;11.000;OK\n"
        "13/01/2027 10:02;XYZ9876;17.420;9.000;OK\n",
        'ID,Date,Time In,Vehicle,Net (kg)\n1,1/13/2027,2:05 PM,ABC1D23,"4,100"\n'
        '2,1/13/2027,9:30 AM,ABC1D23,"8,420"\n3,1/13/2027,10:02 AM,XYZ9876,"8,420"\n',
    ],
    ids=["plain", "tonnes", "two-weighings", "running-number"],
)
def test_a_trucks_loads_go_to_the_trips_that_it_was_sent_on(read, text):
    assert loads(read(text)) == {"ab": 8420, "c": 4100, "d": 8420}


def test_a_routes_loads_add_up_even_when_they_weigh_the_same(read):
    rows = "ticket,date,route,net (t)\n1,2027-01-13,north,4\n2,2027-01-13,North,4\n3,2027-01-13,07,0\n"
    result = read(rows + "4,2027-01-13,South,1\n")
    assert loads(result) == {"abc": 8000, "d": None}
    assert ["South" in result[1][0], "not weighed" in result[1][1]] == [True, True]


def test_a_route_is_a_sector_or_one_of_a_list_that_may_change_by_date(read):
    rows = "date,route,amount\n2027-01-13,A,900\n2027-01-14,A,700\n"
    assert loads(read(rows, routes="route,id,date\nA,a,\nA,b,\nA,c,2027-01-14\n")) == {"ab": 900, "c": 700}
    streets = tuple(Point(key, street=Street(100, sector="A")) for key in "xy")
    assert [ticket.stops for ticket in read(rows, Project(points=streets))[0].tickets] == [("x", "y")] * 2
    with pytest.raises(QuestionError, match="--history-routes"):
        read(rows)


def test_more_loads_than_trips_are_the_trucks_day_and_fewer_are_not_guessed_at(read):
    def rows(count):
        return "date,plate,net (kg)\n2027-01-13,XYZ9876,500\n" + "".join(
            f"2027-01-13,ABC1D23,{n + 1}000\n" for n in range(count)
        )

    assert loads(read(rows(3))) == {"abc": 6000, "d": 500}
    assert (loads(read(rows(1))), "fewer loads" in read(rows(1))[1][0]) == ({"d": 500}, True)


def test_a_night_shifts_load_after_midnight_belongs_to_the_day_it_set_off(read):
    night = replace(SENT, fleet=replace(SENT.fleet, start=21 * 3600))
    rows = "date,plate,net (kg)\n2027-01-13 23:40,ABC1D23,8000\n2027-01-14 03:10,ABC1D23,4000\n"
    assert loads(read(rows, night)) == {"ab": 8000, "c": 4000}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,route,weight\n2027-01-13,North,8.4\n", "state no unit"),
        ("date,route,gross (kg)\n2027-01-13,North,19000\n", "net weight"),
        ("date,route,gross (kg),tare (kg)\n2027-01-13,North,9000,11000\n", "row 2: The tare is above"),
    ],
)
def test_a_figure_that_cannot_be_the_load_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "month,id,amount\n2027-01,a,3100\n2027-02,a,2800\n",
        "id,jan 2027,feb 2027\na,3100,2800\n",
        "week,id,amount\n2027-W05,a,700\n2027-W06,a,700\n",
        "date,id,kg/dia\n2027-01-13,a,100\n",
    ],
)
def test_totals_and_rates_become_the_amount_of_one_collection(read, text):
    project = Project(points=(Point("a", days=frozenset({0, 3})),), day=Day(dt.date(2027, 3, 1)))
    assert with_history(project, read(text, project)[0]).points[0].mean == pytest.approx(400)


def test_a_weight_is_typed_as_the_ticket_prints_it():
    trip = SentTrip(DAY, 1, 1, ("a",), 10_000)
    assert {typed_weight(text, trip, "kg") for text in ("8420", "8.420", "8,420", "8,42 t", "8420 kg")} == {
        8420
    }
    assert {typed_weight(text, trip, "kg") for text in (" ", "0")} == {None}
    for text in ("8,42", "84200", "-5", "heavy", "80%", "8 m3"):
        with pytest.raises(InputError):
            typed_weight(text, trip, "kg")
