import pytest

from engine.base.errors import InputError
from engine.tables.coordinates import pair_in
from engine.tables.projections import MissingCrsError
from engine.tables.refusals import QuestionError
from tests.drills import resaved


def places(result):
    return [(point.lat, point.lon) for point in result.points]


@pytest.mark.parametrize(
    "cell",
    [
        "-5.5, -42.75",
        "(-5.5,-42.75)",
        "-5,5; -42,75",
        "-5,5, -42,75",
        "-5,5,-42,75",
        "−5.5 −42.75",
        "5°30'S 42°45'W",
        "5º 30’ 00” S, 42º 45’ 00” O",
        "W 42° 45' S 5° 30'",
        "5.5S42.75W",
        "POINT Z (-42.75 -5.5 80)",
        "SRID=4326;MULTIPOINT((-42.75 -5.5))",
        "lon: -42.75, lat: -5.5",
        "010100000000000000006045C000000000000016C0",
    ],
)
def test_a_position_in_one_cell(cell):
    assert pair_in(cell)[:2] == (-5.5, -42.75)


@pytest.mark.parametrize("cell", ["-5,5", "Rua 5, 42", "5°70'S 42°45'W", "POINT (1)"])
def test_other_texts_are_no_position(cell):
    assert pair_in(cell) is None


def test_rows_without_a_position_are_listed_with_their_numbers(read):
    result = read("Title\n\nid,lat,lon\n1,-5.1,-42.8\n2,,\n3,0,0\n4,n/a,n/a\n5,-5.1,\n")
    assert [point.id for point in result.points] == ["1"]
    assert result.skipped == tuple((row, "It has no position.") for row in (5, 6, 7, 8))


def test_the_language_of_a_file_settles_a_swap_that_is_on_land_either_way(read):
    rows = "\nA,-9.14,38.71\n"
    assert places(read("nome,latitude,longitude" + rows)) == [(38.71, -9.14)]
    assert places(read("name,latitude,longitude" + rows)) == [(-9.14, 38.71)]
    assert places(read("nome,latitude,longitude" + rows, swap=False)) == [(-9.14, 38.71)]


@pytest.mark.parametrize(
    "place",
    [(14.93, -23.51), (-4.62, 55.45), (28.1, -15.43), (-25.97, 32.57), (-37.81, 144.96), (0.01, 0.02)],
)
def test_islands_and_far_places_are_not_taken_for_swapped(read, place):
    assert places(read("nome,lat,lon\nA,{},{}\n".format(*place))) == [place]


def test_a_header_can_give_the_hemisphere(read):
    assert places(read("Lat (S),Long (W)\n5.1,42.8\n")) == [(-5.1, -42.8)]


def test_one_swapped_row_is_turned_and_a_far_one_is_named(read):
    result = read("lat,lon\n" + "-5.1,-42.8\n" * 3 + "-42.7,-5.2\n5.1,-42.8\n")
    assert places(result)[3:] == [(-5.2, -42.7), (5.1, -42.8)]
    assert "row 5" in result.warnings[0]
    assert "row 6" in result.warnings[1]


def test_a_position_off_the_globe_is_an_error_unless_faulty_rows_are_skipped(read):
    rows = "lat,lon\n-5.1,-42.8\n-5.2,-42.8\n-530,-42.8\n"
    with pytest.raises(InputError, match="row 4: The position -530"):
        read(rows)
    assert [row for row, _ in read(rows, skip_faulty=True).skipped] == [4]


@pytest.mark.parametrize("header", ["Y,X", "X,Y"])
def test_a_missing_crs_is_asked_for_with_the_right_one_on_offer(read, header):
    rows = resaved.text(resaved.projected(resaved.sample())).replace(b"Y,X", header.encode())
    with pytest.raises(MissingCrsError, match="--crs") as question:
        read(rows)
    offered = {candidate.crs: candidate for candidate in question.value.candidates}
    assert offered[resaved.UTM].lon == pytest.approx(-42.8, abs=0.05)
    assert places(read(rows, crs="31983"))[0] == pytest.approx(resaved.sample()[2][3:5])


def test_a_national_grid_is_on_offer_far_from_any_capital(read):
    with pytest.raises(MissingCrsError) as question:
        read("Easting,Northing\n325000,673000\n")
    assert "EPSG:27700" in question.value.options


def test_an_unknown_crs_is_refused(read):
    with pytest.raises(InputError, match="no known coordinate system"):
        read("x,y\n576642,6143576\n", crs="EPSG:1")


def test_a_file_without_positions_asks_for_them(read):
    with pytest.raises(QuestionError, match=r"No row has a position.*--geocode") as question:
        read("id,endereço\n1,Rua A\n")
    assert question.value.options == ("id", "endereço")


def test_rows_without_a_header_are_all_points(read):
    result = read("Hotel\t-5.08501\t-42.81001\nClinic\t-5.09012\t-42.80123\n")
    assert places(result) == [(-5.08501, -42.81001), (-5.09012, -42.80123)]
    assert "Check them on the map" in result.warnings[0]


@pytest.mark.parametrize(
    "rows",
    [
        "41.151.234;-8.611.234\n41.162.345;-8.622.345",
        "41,151234;-8,611234\n411.623.450;-86.223.450",
    ],
)
def test_degrees_with_digit_grouping_are_mended_and_pointed_out(read, rows):
    result = read(f"Latitude;Longitude\n{rows}")
    assert [(point.lat, point.lon) for point in result.points] == [
        (41.151234, -8.611234),
        (41.162345, -8.622345),
    ]
    assert "digit grouping" in result.warnings[0]


def test_digit_grouping_that_leaves_the_place_unknown_is_refused_by_name(read):
    with pytest.raises(InputError, match=r"row 2: .*digit grouping"):
        read("lat;lon\n-50.891.234;-428.012.345\n-50.901.234;-428.022.345")


def test_grouped_metres_are_not_taken_for_degrees(read):
    with pytest.raises(MissingCrsError):
        read("lat;lon\n9.437.500;742.800\n9.437.900;742.100")


def test_a_grouped_degree_that_lost_its_last_zeros_is_mended_too(read):
    result = read("lat;lon\n-5.089.214;-42.801.655\n-508.921;-428.016\n-5.091;-42.811")
    assert [(p.lat, p.lon) for p in result.points][1:] == [(-5.08921, -42.8016), (-5.091, -42.811)]


def test_degrees_without_any_mark_are_not_taken_for_metres(read):
    with pytest.raises(InputError, match="lost their decimal mark"):
        read("lat;lon\n-23550520;-46633308\n-23561414;-46655881")
