import datetime as dt
from dataclasses import replace

import pytest

from engine.base.errors import InputError
from engine.domain.point import Point
from engine.domain.project import Project
from engine.history.choices import HistoryChoices
from engine.history.reader import read_history
from engine.tables.dates import readings
from engine.tables.refusals import QuestionError
from tests.drills import fuzz_history, resaved

PROJECT = Project(points=(Point("1", "Hotel", size=500), Point("2", "Clínica")), depot=Point("0"))
FIRST, SECOND = dt.date(2027, 1, 12), dt.date(2027, 1, 13)
RECORDS = ((FIRST, "1", 400), (FIRST, "2", 12.5), (SECOND, "1", 0))


@pytest.fixture
def read(tmp_path):
    def read(content, project=PROJECT, **choices):
        path = tmp_path / "records.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        history, warnings = read_history(path, project, HistoryChoices(**choices))
        return history.records, warnings

    return read


def amounts(result):
    return [record.amount for record in result[0]]


@pytest.mark.parametrize(
    "cell",
    [
        *("2027-01-13", "2027/1/13", "20270113", "2027-01-13T23:30:00-03:00", "13/01/2027", "13.1.27 7h30"),
        *("1/13/2027 7:30 PM", "13-Jan-27", "January 13th, 2027", "quarta-feira, 13 de janeiro de 2027"),
        *("mié 13 ene 2027", "46400", "1799841600"),
    ],
)
def test_dates_as_people_spell_them(cell):
    assert set(readings(cell).values()) == {SECOND}


@pytest.mark.parametrize(
    "content",
    [
        "date,id,amount\n2027-01-13,1,0\n2027-01-12,1,400\n2027-01-12,2,12.5\n2027-01-13,2,\n",
        "Pesagens\n\nData;Código;Peso (t)\n12/01/2027;001;0,4\n;002;0,0125\n13/01/2027;001;0\nTotal\n",
        "fecha,punto,kilos\n01/12/2027,HOTEL,400\n01/12/2027,clinica,12.5\n01/13/2027,Hotel,0\n",
        "ano,mês,dia,id,kg\n2027,janeiro,12,1,400\n2027,1,12,2,12.5\n2027,jan,13,1,0\n",
        "Records\ndate,1,2,Total\n12-Jan-27,400,12.5,412.5\n13-Jan-27,0,.,0\n",
        "id,name,12/01/2027,13/01/2027\n1,Hotel,400,0\n2,Clínica,12.5,\n",
        resaved.xlsx([["Notes"]], [["Ponto", FIRST, SECOND], ["Hotel", 400, 0], ["Clínica", 12.5]]),
        resaved.xlsx(
            [
                ["data", "id", "nome", "Previsto (kg)", "Carga (kg)", "Peso encontrado (kg)"],
                *([date, key, "", 99, 99, amount] for date, key, amount in RECORDS),
                [SECOND, "2", "", 99, 99, None],
            ]
        ),
    ],
    ids=["long", "untidy", "by-name", "date-in-parts", "row-a-day", "row-a-point", "workbook", "drivers"],
)
def test_every_shape_of_table_gives_the_same_records(read, content):
    assert read(content) == (RECORDS, [])


def test_ambiguous_dates_are_asked_about(read):
    rows = "date,id,amount\n01/02/2027,1,400\n"
    with pytest.raises(QuestionError, match=r"row 2: In “01/02/2027”.*--date-order"):
        read(rows)
    assert read(rows, date_order="mdy")[0][0].date == dt.date(2027, 1, 2)
    assert read(rows, date_order="dmy")[0][0].date == dt.date(2027, 2, 1)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("31/02/2027,1,5", "not a date"),
        ("01/14/2027,1,5", "another order"),
        ("14/01/2027,1,heavy", "not a number"),
        ("14/01/2027,1,-5", "negative"),
        ("14/01/2027,1,5 L", "amounts are in kg"),
    ],
)
def test_a_bad_record_names_its_row(read, row, message):
    with pytest.raises(InputError, match=f"records.csv, row 3: .*{message}"):
        read(f"date,id,amount\n13/01/2027,1,400\n{row}\n")


def test_unmatched_ids_copies_and_second_emptyings_are_reported(read):
    rows = ["08:00,1,400", "08:00,1,400", "15:00,1,400", "08:00,77,5", "09:00,0,9000"]
    records, warnings = read("date,id,amount\n" + "".join(f"2027-01-12 {row}\n" for row in rows))
    assert records == ((FIRST, "1", 800),)
    assert ["77" in warnings[0], "row 3" in warnings[1], "row 4" in warnings[2]] == [True] * 3


def test_a_history_is_never_matched_to_numbers_made_afresh(read):
    afresh = replace(PROJECT, ids_given=False)
    with pytest.raises(InputError, match="made afresh"):
        read("date,id,amount\n2027-01-12,1,400\n", afresh)
    assert read("date,id,name,amount\n2027-01-12,1,Clínica,400\n", afresh)[0] == ((FIRST, "2", 400),)


def test_an_id_beside_another_points_name_is_not_trusted(read):
    records, warnings = read("date,id,name,amount\n2027-01-12,1,Hotel,400\n2027-01-13,1,Clínica,5\n")
    assert (len(records), "1 Clínica" in warnings[0]) == (1, True)


@pytest.mark.parametrize("cell", ["50", "50%", "0.5", "1/2", "meio"])
def test_a_fill_level_is_a_share_of_the_points_size(read, cell):
    rows = f"date,id,fill level\n2027-01-12,1,{cell}\n2027-01-12,2,{cell}\n"
    result = read(rows)
    assert amounts(result) == [250]
    assert "Clínica" in result[1][0]
    assert amounts(read(rows, size=100)) == [250, 50]


def test_levels_up_to_ten_and_levels_without_a_size_are_asked_about(read):
    rows = "date,id,fullness\n2027-01-12,2,8\n"
    with pytest.raises(QuestionError, match="0 to 10"):
        read(rows)
    with pytest.raises(QuestionError, match="--history-size"):
        read(rows, unit="tenths")
    assert amounts(read(rows, unit="tenths", size=100)) == [80]


def test_several_materials_are_added_only_on_request(read):
    rows = "date,id,glass,paper\n2027-01-12,1,30,12\n"
    with pytest.raises(QuestionError, match="glass, paper"):
        read(rows)
    assert amounts(read(rows, columns={"amount": "glass+paper"})) == [42]


def test_a_record_a_thousand_times_too_large_is_left_out_and_named(read):
    result = read(
        "date,id,amount\n" + "".join(f"2027-01-1{n},1,{400_000 if n == 3 else 400}\n" for n in range(6))
    )
    assert amounts(result) == [400] * 5
    assert "2027-01-13" in result[1][0]


def test_damaged_files_give_sound_records_or_an_input_error(tmp_path):
    assert {fuzz_history.try_one(seed, tmp_path) for seed in range(400)} == {"read", "refused"}


def test_a_very_long_file_is_read_as_a_short_one_is(read, monkeypatch):
    monkeypatch.setattr("engine.tables.formats.delimited._LINES_TO_PACK", 2)
    rows = 'sep=;\nPesagens\n\nData;Código;Peso (t)\n12/01/2027;1;0,4\n;"2" ;0,0125\n13/01/2027;1;0\nTotal\n'
    assert read(rows) == (RECORDS, [])


def test_the_header_is_found_below_titles_and_a_sensors_alert_can_be_skipped(read):
    rows = "Report\nOrganisation,City\nPeriod,January\n\n"
    rows += "Serial,Reason,Fullness Level at Collection,Collection Time\n"
    rows += "2,Age,20%,1/13/2027 7:40\n2,Age,Alert - Unknown,1/14/2027 7:40\n"
    with pytest.raises(InputError, match=r"row 7: .*--skip-faulty"):
        read(rows, size=500)
    result = read(rows, size=500, skip_faulty=True)
    assert (amounts(result), "row 7" in result[1][0]) == ([100], True)
