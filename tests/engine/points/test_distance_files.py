import datetime as dt
import io

import numpy as np
import pytest
import xlsxwriter

from engine.base.errors import InputError
from engine.points.matrix_file import read_matrix, with_times
from engine.points.vrplib_file import read_vrplib
from tests.drills import resaved

DISTANCES = [[0, 1200.5, 300], [1100, 0, 700], [350, 720, 0]]
COORDINATES = (
    "NAME : \ttiny\t\r\n"
    "DIMENSION : \t3\t\r\nEDGE_WEIGHT_TYPE : \tEUC_2D\t\r\nCAPACITY : 9\r\nDISTANCE : 1\r\n"
    "NODE_COORD_SECTION\t\r\n1 0 0\r\n2 3 4\r\n3 0 2.5\r\nDEMAND_SECTION\r\n1 0\r\n2 4\r\n3 9\r\n"
    "DEPOT_SECTION\r\n1\r\n-1\r\nEOF\r\n"
)


@pytest.mark.parametrize(
    "content",
    [
        "id,0,1,2\n0,0,1200.5,300\n1,1100,0,700\n2,350,720,0\n",
        "Distâncias\n\n;0;1;2\n2;350;720;-\n0;-;1.200,5;300\n1;1.100;-;700\nTotal;1;2;3\n".encode("utf-16"),
        "km\t0\t1\t2\n0\t0\t1.2005\t0.3\n1\t1.1\t0\t0.7\n2\t0.35\t0.72\t0\n",
        "from,to,metres\n0,1,1200.5\n0,2,300\n1,0,1100\n1,2,700\n2,0,350\n2,1,720\n",
        resaved.xlsx([["id", 0, 1, 2], *([n, *row] for n, row in enumerate(DISTANCES))]),
    ],
    ids=["plain", "untidy", "kilometres", "pairs", "workbook"],
)
def test_a_labelled_matrix_in_any_shape(file, content):
    matrix = read_matrix(file(content))
    assert matrix.ids == ("0", "1", "2")
    assert matrix.distances == pytest.approx(np.array(DISTANCES))


def test_a_bare_matrix_has_no_ids(file, tmp_path):
    np.save(tmp_path / "a.npy", DISTANCES)
    for path in (tmp_path / "a.npy", file("0 1200.5  300\n1100 0 700\n350 720 0\n")):
        matrix = read_matrix(path)
        assert (matrix.ids, matrix.distances.tolist()) == ((), DISTANCES)


def test_an_id_that_was_guarded_against_spreadsheets_reads_back(file):
    assert read_matrix(file("id,'=a,b\n'=a,0,500\nb,500,0\n")).ids == ("=a", "b")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,a,b\na,0,500\n", "square"),
        ("id,a,b\na,0,500\nc,500,0\n", "row 3: No column has the id “c”"),
        ("id,a,b\na,0,far\nb,500,0\n", "row 2: “far” is not a number"),
        ("id,a,b\na,0,500\nb,-500,0\n", "row 3: A distance is negative"),
        ("id;a;b\na;0;1.250\nb;1.250;0\n", "decimal or a thousands"),
        ("id,a,b\na,0,1.5\nb,1.5,0\n", "too short to be metres"),
        ("from,to,m\na,b,500\nb,c,500\n", "from a to c is missing"),
    ],
)
def test_a_faulty_matrix_is_refused(file, content, message):
    with pytest.raises(InputError, match=message):
        read_matrix(file(content))


def test_an_instance_with_coordinates(file):
    project = read_vrplib(file(COORDINATES))
    assert [(p.id, p.mean, p.sd, p.distribution) for p in project.points] == [
        ("2", 4, 2, "poisson"),
        ("3", 9, 3, "poisson"),
    ]
    assert (project.name, project.unit, project.fleet.trucks[0].capacity) == ("tiny", "", 9)
    assert project.roads.distances[0].tolist() == [0, 5, 2.5]
    assert read_vrplib(file(COORDINATES), rounded=True).roads.distances[0].tolist() == [0, 5, 3]


@pytest.mark.parametrize(
    ("layout", "weights", "expected"),
    [
        ("FULL_MATRIX", "999 1 2 3\n999 4 5 6\n999", [[0, 5, 6], [2, 0, 1], [4, 3, 0]]),
        ("LOWER_ROW", "1\n2 3", [[0, 2, 3], [2, 0, 1], [3, 1, 0]]),
    ],
)
def test_an_explicit_matrix_with_the_depot_last(file, layout, weights, expected):
    head = f"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nCAPACITY: 9\nEDGE_WEIGHT_SECTION\n"
    project = read_vrplib(file(f"{head}{weights}\nDEMAND_SECTION\n1 4\n2 5\n3 0\nDEPOT_SECTION\n3\nEOF"))
    assert (project.roads.ids, project.roads.distances.tolist()) == (("3", "1", "2"), expected)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 4\r", "2 x\r", "row 12"),
        ("2 4\r", "2 -4\r", "DEMAND"),
        ("CAPACITY", "LOAD", "no CAPACITY"),
        ("EUC_2D", "GEO", "GEO"),
    ],
)
def test_a_faulty_instance_is_refused(file, old, new, message):
    with pytest.raises(InputError, match=message):
        read_vrplib(file(COORDINATES.replace(old, new)))


@pytest.mark.parametrize(("corner", "metres"), [("miles", 3218.688), ("Distance (ft)", 0.6096), ("km", 2000)])
def test_distances_are_in_the_unit_of_the_corner(file, corner, metres):
    assert read_matrix(file(f"{corner},a,b\na,0,2\nb,2,0\n")).distances[0, 1] == pytest.approx(metres)


@pytest.mark.parametrize("corner", ["minutes", "distance (leagues)"])
def test_what_is_no_length_is_not_read_as_metres(file, corner):
    with pytest.raises(InputError, match="cannot convert"):
        read_matrix(file(f"{corner},a,b\na,0,200\nb,200,0\n"))


def test_times_are_matched_to_the_distances_by_id(file):
    matrix = read_matrix(file("id,a,b\na,0,900\nb,800,0\n"))
    assert with_times(matrix, file("min,b,a\nb,0,1.5\na,2,0\n")).durations.tolist() == [[0, 120], [90, 0]]
    assert with_times(matrix, file("0,12.5\n9,0\n")).durations.tolist() == [[0, 12.5], [9, 0]]
    with pytest.raises(InputError, match="lacks these ids of the distances: b"):
        with_times(matrix, file("from,to,seconds\na,c,5\n"))
    with pytest.raises(InputError, match="differ in size"):
        with_times(matrix, file("0,1,1\n1,0,1\n1,1,0\n"))


@pytest.mark.parametrize(
    "content",
    [
        "id,a,b\na,0,0:05:30\nb,1:02:00,0\n",
        "min;a;b\na;-;00:05:29,6\nb;62:00;-\n",
        "0:00:00 0:05:30\n1:02:00 0:00:00\n",
        "from,to,time (h:mm:ss)\na,b,0:05:30\nb,a,1:02\n",
        "from,to,km,duration (mm:ss)\na,b,2,5:30\nb,a,9,62:00\n",
    ],
)
def test_times_may_be_written_as_a_clock_shows_them(file, content):
    matrix = read_matrix(file("id,a,b\na,0,900\nb,800,0\n"))
    assert with_times(matrix, file(content)).durations.tolist() == [[0, 330], [3720, 0]]


@pytest.mark.parametrize("shown", ["h:mm:ss", "[h]:mm:ss"])
def test_a_workbook_s_times_keep_their_seconds(file, shown):
    with xlsxwriter.Workbook(content := io.BytesIO(), {"default_date_format": shown}) as book:
        sheet = book.add_worksheet()
        rows = [["min", "a", "b"], ["a", 0, dt.timedelta(seconds=330)], ["b", dt.timedelta(minutes=62), 0]]
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    matrix = read_matrix(file("id,a,b\na,0,900\nb,800,0\n"))
    assert with_times(matrix, file(content.getvalue())).durations.tolist() == [[0, 330], [3720, 0]]


def test_a_bare_number_among_clock_times_is_refused_and_so_is_a_time_among_distances(file):
    matrix = read_matrix(file("id,a,b\na,0,900\nb,800,0\n"))
    with pytest.raises(InputError, match="“7” is a bare number"):
        with_times(matrix, file("id,a,b\na,0,0:05:30\nb,7,0\n"))
    with pytest.raises(InputError, match="is not a number"):
        read_matrix(file("id,a,b\na,0,0:05:30\nb,0:05:30,0\n"))


def test_one_list_may_hold_distances_and_times_in_any_order_of_columns(file):
    path = file("Time (min);Destination;note;Distance (km);Origin\n2;b;x;1,5;a\n3;a;;2;b\nTotal;;;3,5;\n")
    matrix = with_times(read_matrix(path), path)
    assert (matrix.ids, matrix.distances.tolist()) == (("a", "b"), [[0, 1500], [2000, 0]])
    assert matrix.durations.tolist() == [[0, 120], [180, 0]]


def test_a_list_may_give_its_units_in_a_row_of_their_own(file):
    matrix = read_matrix(file("from,to,time,distance\n-,-,min,km\na,b,4,1.5\nb,a,5,2"))
    assert matrix.distances.tolist() == [[0, 1500], [2000, 0]]


@pytest.mark.parametrize("one", ["1E+00", "１"])
def test_an_id_that_a_spreadsheet_has_respelled_is_the_same_id(file, one):
    assert read_matrix(file(f"id,0,{one}\n0,0,500\n1,600,0")).ids == ("0", "1")
