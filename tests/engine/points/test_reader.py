import pytest

from engine.base.errors import InputError
from engine.base.files import settings_folder
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.points import geocoding
from engine.points.choices import Choices, Estimate
from engine.points.reader import read_points
from engine.points.remembered_choices import remember_choices
from engine.services.nominatim import Found
from engine.tables.weekdays import weekdays_in


def test_every_optional_column_is_read(read):
    result = read(
        "id,name,type,lat,lon,mean_kg,sd_kg,address,notes,distribution,days,opens,closes,service_min,trucks\n"
        '7,=1+1,hotel,-5.1,-42.8,420,110,Rua A,<b>gate</b>,lognormal,"mon,thu",07:30,2 pm,2.5,"1,3-4"\n'
    )
    assert result.points == (
        Point(
            *("7", "=1+1", -5.1, -42.8, 420, 110),
            distribution="lognormal",
            type="hotel",
            address="Rua A",
            notes="<b>gate</b>",
            days=frozenset({0, 3}),
            opens=27_000,
            closes=50_400,
            service=150,
            trucks=frozenset({1, 3, 4}),
        ),
    )


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("days", "mon thx"),
        ("opens", "25:00"),
        ("distribution", "gamma"),
        ("trucks", "0"),
        ("service_min", "-1"),
    ],
)
def test_a_bad_optional_value_names_its_row_and_column(read, header, cell):
    with pytest.raises(InputError, match=f"row 2: “{cell}” under “{header}”"):
        read(f"lat,lon,{header}\n-5.1,-42.8,{cell}\n")


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("seg a sex", {0, 1, 2, 3, 4}),
        ("Segunda-feira e Quinta-feira", {0, 3}),
        ("mon-wed-fri", {0, 2, 4}),
        ("sat-mon", {5, 6, 0}),
        ("2ª, 4ª, 6ª", {0, 2, 4}),
        ("MARTES JUEVES Y SÁBADOS: Matutino (06 a 14 hrs.)", {1, 3, 5}),
        ("Diária", set()),
    ],
)
def test_weekdays_in_three_languages(cell, days):
    assert weekdays_in(cell) == days


def test_points_without_ids_are_numbered_from_one_and_say_so(read):
    result = read("type,lat,lon\nhotel,-5.1,-42.8\nDepot,-5.2,-42.8\nhotel,-5.3,-42.8\n")
    assert ([point.id for point in result.points], result.depot.id, result.ids_given) == (
        ["1", "2"],
        "0",
        False,
    )


def test_a_repeated_id_gets_a_suffix_that_no_other_point_has(read):
    result = read("id,lat,lon\na,-5.1,-42.8\na,-5.2,-42.8\na-2,-5.3,-42.8\n")
    assert [point.id for point in result.points] == ["a", "a-3", "a-2"]
    assert "Repeated ids" in result.warnings[0]


def test_a_number_is_an_id_before_the_street_and_a_house_number_after_it(read):
    point = read("Nº;Rua;Número;lat;lon\n4;Rua A;12;-5.1;-42.8\n").points[0]
    assert (point.id, point.address, point.name) == ("4", "Rua A, 12", "Rua A, 12")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,hotel,-5,1,-42,8\n", "row 2: The row has more cells"),
        ('"a,hotel,-5.1,-42.8\nb,hotel,-5.2,-42.8\n', "row 2: A quotation mark"),
        ("a,depot,-5.1,-42.8\n", "no point to collect"),
    ],
)
def test_a_broken_table_is_never_misread(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(f"name,type,lat,lon\n{rows}")


def test_a_point_called_total_is_kept(read):
    assert len(read("name,lat,lon\nHotel,-5.1,-42.8\nTotal,-5.2,-42.8\n").points) == 2


def test_a_filter_keeps_the_depot_and_names_the_values_when_nothing_passes(read):
    rows = "type,bairro,lat,lon\ndepot,,-5,-42.8\nbin,São José,-5.1,-42.8\nbin,Centro,-5.2,-42.8\n"
    result = read(rows, where={"Bairro": ("sao jose",)})
    assert ([point.lat for point in result.points], result.depot.lat) == ([-5.1], -5)
    with pytest.raises(InputError, match="São José, Centro"):
        read(rows, where={"bairro": ("Norte",)})


def test_the_planner_can_give_a_role_to_any_column_or_to_none(read):
    result = read(
        "name,a,b,c\nHotel,-5.1,-42.8,7\n", columns={"lat": "a", "lon": "B", "mean": "c", "name": ""}
    )
    assert result.points == (Point("1", "", -5.1, -42.8, 7),)
    with pytest.raises(InputError, match="no column “d”"):
        read("lat,lon\n-5.1,-42.8\n", columns={"mean": "d"})


def test_route_and_order_columns_give_todays_routes(read):
    result = read("id,lat,lon,rota,ordem\na,-5,-42,R10,1\nb,-5,-42,R2,10\nc,-5,-42,R2,9\nd,-5,-42,,\n")
    assert result.routes == (Route(1, ("c", "b")), Route(2, ("a",)))


def test_choices_are_remembered_for_the_same_header_only(read, file):
    remember_choices(
        read("lat,lon,x1\n-5.1,-42.8,2\n", columns={"mean": "x1"}, unit="t", estimate=Estimate(spread=0.5))
    )
    again = read_points(file("LAT,LON,X1\n-5.1,-42.8,3\n"), remembered=True)
    assert (again.points[0].mean, again.points[0].sd) == (3000, 1500)
    assert "used again" in again.warnings[0]
    assert (
        read_points(file("lat,lon,x1\n-5.1,-42.8,3\n"), Choices(unit="kg"), remembered=True).points[0].mean
        == 3
    )
    assert read_points(file("lat,lon,x1,x2\n-5.1,-42.8,3,4\n"), remembered=True).points[0].mean is None
    for stored in (settings_folder() / "imports").iterdir():
        stored.write_text('{"columns": 3')
    assert read_points(file("lat,lon,x1\n-5.1,-42.8,3\n"), remembered=True).points[0].mean is None


def test_only_rows_without_a_position_are_looked_up(file, monkeypatch):
    asked = []

    def geocode(addresses, *, near, progress):
        asked.append((addresses, near))
        return [Found(-5.3, -42.7, "Rua B", True), None]

    monkeypatch.setattr(geocoding, "geocode", geocode)
    path = file("address,city,lat,lon\nRua A,Teresina,-5.1,-42.8\nRua B,Teresina,,\nRua C,,,\n")
    result = read_points(path, geocoding.with_found_addresses(path, Choices()))
    assert asked == [(["Rua B, Teresina", "Rua C"], (-5.1, -42.8))]
    assert ([point.lat for point in result.points], [row for row, _ in result.skipped]) == ([-5.1, -5.3], [4])
    assert "looked up" in result.warnings[0]


def test_a_text_far_past_the_limit_is_refused_by_its_start_unless_it_is_filtered(read, monkeypatch):
    text = "district,lat,lon\n" + "north,-5.100,-42.800\n" * 40_000 + "south,-5.200,-42.800\n"
    assert [point.lat for point in read(text, where={"district": ("south",)}).points] == [-5.2]
    monkeypatch.delattr("engine.points.reader.read_grids")
    with pytest.raises(InputError, match=r"points\.csv.*limit of 10,000.*--where"):
        read(text)


def test_a_long_text_with_few_positions_is_read_to_its_end(read):
    text = "id,lat,lon\n1,-5.100,-42.800\n" + ",,\n" * 40_000 + "2,-5.200,-42.800\n"
    assert [point.id for point in read(text).points] == ["1", "2"]


def test_a_header_of_two_lines_with_merged_cells(read):
    result = read("Ponto;Coordenadas;;Peso (kg)\n;Latitude;Longitude;\nFeira;-5,01;-42,81;120")
    assert [(p.name, p.lat, p.mean) for p in result.points] == [("Feira", -5.01, 120)]
