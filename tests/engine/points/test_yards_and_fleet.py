"""Sites and garages in a points file, and trucks in a table of their own."""

from dataclasses import replace

import pytest

from engine.base.errors import InputError
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.settings import Rates
from engine.domain.street import Street
from engine.points.fleet_file import read_fleet
from engine.project.from_points import project_from_points
from engine.project.store import load_project, save_project

H = 3600
CITY = Project(
    points=(Point("1"),),
    depot=Point("dump", "Old dump", -5.0, -42.0),
    other_sites=(Point("mrf", "Sorting plant", -5.3, -42.3),),
    fleet=Fleet(garage=Point("g1", "North yard"), other_garages=(Point("g2", "South yard"),)),
)


def table(header, *cells):
    return "\n".join([f"{header};lat;lon", *(f"{cell};-5.1{n};-42.8" for n, cell in enumerate(cells))])


def test_each_site_has_its_hours_time_and_fee(read):
    rows = (
        "p;;40;;;3;",
        "S;depot;;05:00;13:00;20;R$ 62,50",
        "G;Garage;;;;;",
        "T;Depot;;;;;",
        "H;garage;0;;;;",
    )
    result = read(table("id;type;mean_kg;opens;closes;service_min;fee_per_t", *rows))
    assert [place.id for place in (*result.yards, *result.points)] == ["S", "T", "G", "H", "p"]
    site = result.depot
    assert (site.opens, site.closes, site.service, site.fee_per_t) == (5 * H, 13 * H, 1200, 62.5)
    assert (result.other_sites[0].fee_per_t, result.warnings) == (0, ())


def test_a_fee_is_converted_from_its_own_unit_and_only_sites_have_one(read):
    assert read(table("type;Tarifa (R$/kg)", "depot;0,08", "bin;")).depot.fee_per_t == pytest.approx(80)
    assert read(table("name;type;tarifa", "A;depot;", "B;bin;30")).unused == ("tarifa",)


def test_ids_are_unique_among_points_sites_and_garages(read):
    result = read(table("id;type", ";depot", ";depot", ";depot", ";garage", ";garage", "7;bin", "7;garage"))
    ids = [place.id for place in (*result.yards, *result.points)]
    assert (ids, result.ids_given) == (["0", "depot", "depot-2", "garage", "garage-2", "7-2", "7"], True)


def test_a_garage_with_an_amount_is_a_point_and_says_so(read):
    result = read(table("type;mean_kg", "garage;90", "depósito;50", "depósito;60"))
    assert (len(result.points), result.yards) == (3, ())
    assert "rows 2, 3, 4" in result.warnings[0]


def test_translated_types_count_where_those_rows_alone_have_no_amount(read):
    result = read(table("tipo;peso kg", "Depósito;", "Depósito;", "Garagem;", "loja;60"))
    assert [place.type for place in result.yards] == ["depot", "depot", "garage"]


def test_a_filter_keeps_sites_and_garages(read):
    result = read(table("type;zone", "depot;", "depot;", "garage;", "bin;N", "bin;S"), where={"zone": ("S",)})
    assert (len(result.yards), len(result.points)) == (3, 1)


def test_too_many_sites_are_refused(read):
    with pytest.raises(InputError, match="limit of 100"):
        read(table("type", "bin", *["depot"] * 101))


def test_a_project_keeps_its_files_sites_garages_and_skipped_rows(read, tmp_path):
    project = project_from_points(
        read(table("type", "depot", "depot", "garage", "garage", "bin") + "\nbin;;"), name=""
    )
    assert (len(project.sites), project.fleet.garage.id, len(project.fleet.other_garages)) == (2, "garage", 1)
    save_project(project, tmp_path / "city.coleta")
    assert (
        load_project(tmp_path / "city.coleta").import_warnings[-1] == "Row 7 was skipped: It has no position."
    )


def test_new_points_leave_the_city_its_sites_garages_and_streets_under_free_ids(read):
    fleet = replace(CITY.fleet, trucks=(Truck(9, garage="g2"),))
    street = Point("s1", street=Street(80))
    city = replace(CITY, points=(Point("1"), street), fleet=fleet, rates=Rates(3), import_warnings=("old",))
    project = project_from_points(read(table("id", "mrf", "g2")), name="", base=city)
    assert [place.id for place in (*project.points, *project.sites)] == ["mrf", "g2", "s1", "dump", "mrf-2"]
    assert (project.fleet.garage_of(1).name, project.rates, project.import_warnings) == (
        "South yard",
        Rates(3),
        (),
    )


def test_a_truck_whose_garage_is_not_in_the_new_file_is_named(read):
    city = replace(CITY, fleet=replace(CITY.fleet, trucks=(Truck(9, garage="g1"), Truck(9, garage="g2"))))
    project = project_from_points(read(table("id;type", "g1;garage", "a;bin")), name="", base=city)
    assert [truck.garage for truck in project.fleet.trucks] == ["g1", ""]
    assert project.import_warnings[0].endswith(": 2.")


@pytest.mark.parametrize(
    "text",
    [
        'name,capacity,garage,start,shift,days_off\nA,8t,g2,22:00,7h30,"sat,sun"\nB,12500kg,,,,\n',
        "Frota 2027\n\nPlaca;Capacidade (t);Garagem;Saída;Jornada;Folga\nA;8;South yard;22h;7,5;sáb e "
        "dom\nB;12,5;;;;\n",
        "Vehicle\tPayload kg\tBase\tShift start\tShift end\tWorking days\nA\t8,000\tG2\t10 pm\t5:30\tMon to "
        "Fri\nB\t12,500.0\t\t\t\t\n",
        "Camión,Capacidad m3,Capacidad t,Garaje,Horario,Descanso\nA,15,8,g2,22:00-05:30,fin de "
        "semana\nB,21,12.5,,,\n",
    ],
)
def test_a_table_of_trucks_as_fleets_keep_it(file, text):
    fleet, _ = read_fleet(file(text), CITY)
    assert fleet.trucks == (Truck(8000, "A", frozenset({5, 6}), "g2", 22 * H, 27_000), Truck(12_500, "B"))
    assert fleet.garages == CITY.fleet.garages


def test_nothing_in_a_table_of_trucks_is_guessed_or_left_in_silence(file):
    fleet, warnings = read_fleet(file("name,capacity,qty,driver\nSmall,6,2,Any\nTotal,12,2,\n"), CITY)
    assert [truck.capacity for truck in fleet.trucks] == [6000, 6000]
    assert [word in text for word, text in zip(("read in t", "row 3", "driver"), warnings, strict=True)] == [
        True
    ] * 3


def test_a_truck_may_be_kept_at_a_site(file):
    fleet, _ = read_fleet(file("capacity,garage\n8t,mrf\n8t,mrf\n8t,\n"), CITY)
    assert [fleet.garage_of(number).lat for number in (1, 2, 3)] == [-5.3, -5.3, 0]
    assert (
        read_fleet(file("capacity,garage\n8t,mrf\n"), replace(CITY, fleet=fleet))[0].garages == fleet.garages
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,colour\nA,red", "needs a column “capacity”"),
        ("name,capacity\nA,8t\nB,", "row 3: The truck has no capacity"),
        ("name,capacity\nA,0t", "row 2: .*above zero"),
        ("name,capacity\nA,15m3", "row 2: Weights and volumes"),
        ("name,capacity\nA,20t/day", "row 2: .*is a rate"),
        ("name,capacity (skips)\nA,2", "cannot convert: skips"),
        ("name,capacity kg\nA,8.000", "row 2: .*thousands"),
        ("capacity,garage\n8t,g9", "row 2: There is no garage “g9”.*g1, g2"),
        ("capacity,start\n8t,dawn", "row 2: “dawn” under “start”"),
        ("capacity,shift\n8t,8h\n8t,long", "row 3: “long” under “shift”"),
        ("capacity,shift\n8t,long", "row 2: “long” under “shift”"),
        ("capacity,days_off\n8t,often", "row 2: “often” under “days_off”"),
        ("name,capacity\n", "number of trucks"),
        ("capacity,count\n8t,1001", "number of trucks"),
    ],
)
def test_a_faulty_table_of_trucks_names_its_row_and_cause(file, text, message):
    with pytest.raises(InputError, match=f"trucks.csv.*{message}"):
        read_fleet(file(text, "trucks.csv"), CITY)


def test_a_site_without_a_position_is_not_lost_in_silence(read):
    result = read("id,type,lat,lon\nA,depot,,\nB,depot,-5.1,-42.8\n1,bin,-5.2,-42.8\n")
    assert result.depot.id == "B"
    assert any("A site or a garage" in text and "row 2" in text for text in result.warnings)


def test_a_row_of_units_may_give_times_too(file):
    fleet, _ = read_fleet(file("name,capacity,start,shift\n,t,hh:mm,min\nA,8,6:00,450\n"), CITY)
    assert fleet.trucks == (Truck(8000, "A", start=6 * H, shift=27_000),)
