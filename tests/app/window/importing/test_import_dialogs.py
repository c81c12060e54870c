import pytest
from PySide6.QtCore import Qt

from app.window.importing.geocode_dialog import GeocodeDialog
from app.window.importing.history_dialog import HistoryDialog
from app.window.importing.points_dialog import ImportDialog
from engine.domain.point import Point
from engine.domain.project import Project
from engine.points import geocoding
from engine.points.choices import Choices
from engine.points.reader import points_table
from engine.services.nominatim import Found
from engine.tables.formats.detect import read_grids
from tests.drills import resaved

BARE = "Nro;Material;Latitude;Longitude\n1;Vidro;-5,1;-42,8\n2;Papel;-5,2;-42,8\n3;Papel;;\n"


@pytest.fixture
def settle(qtbot):
    def wait(dialog):
        qtbot.waitUntil(lambda: not dialog.worker.is_busy(), timeout=60_000)
        return dialog

    return wait


@pytest.fixture
def importing(qtbot, settle):
    def start(text):
        dialog = ImportDialog(None, text, read_grids(text))
        qtbot.addWidget(dialog)
        dialog.show()
        return settle(dialog)

    return start


def pick(choice, text):
    index = choice.findText(text, Qt.MatchFlag.MatchContains)
    choice.setCurrentIndex(index)
    choice.activated.emit(index)


def test_amounts_typed_for_a_bare_list_are_imported_and_remembered(qtbot, importing, settle):
    dialog = importing(BARE)
    assert "2 points have no amount" in dialog.banner.text.text()
    assert dialog.results.skipped.texts.rows[0][:2] == ("4", "It has no position.")
    for kind, typed in (("", "150"), ("Vidro", "90")):
        field = dialog.amounts.fields[kind][0]
        field.selectAll()
        qtbot.keyClicks(field, f"{typed}\r")
    dialog.footer.accept.click()
    assert settle(dialog).result() == dialog.DialogCode.Accepted
    assert [(point.mean, point.sd) for point in dialog.preview.read.points] == [(90, 22.5), (150, 37.5)]
    assert importing(BARE).preview.read.points == dialog.preview.read.points


def test_a_guess_can_be_changed_and_rows_filtered(importing, settle):
    dialog = importing(BARE)
    assert dialog.columns.roles["id"].currentText() == "Nro"
    pick(dialog.columns.roles["name"], "Material")
    dialog.rows.values.item(1).setCheckState(Qt.CheckState.Checked)
    assert [point.name for point in settle(dialog).preview.read.points] == ["Vidro"]


def test_a_missing_crs_is_answered_by_a_click_on_the_map(importing, settle):
    dialog = importing(resaved.text(resaved.projected(resaved.sample())).decode())
    assert not dialog.footer.accept.isEnabled()
    dialog.results.map.place_clicked.emit(resaved.UTM)
    assert settle(dialog).preview.read.points[0].lat == pytest.approx(resaved.sample()[2][3])
    assert "UTM zone 23S" in dialog.answer.currentText()


def test_a_faulty_row_is_shown_and_can_be_skipped(importing, settle):
    dialog = importing("lat,lon,mean_kg\n-5.1,-42.8,4\n-5.2,-42.8,<b>lots</b>\n")
    assert "Row 3: “<b>lots</b>”" in dialog.banner.text.text()
    dialog.skip.click()
    assert [row for row, _ in settle(dialog).preview.read.skipped] == [3]


def test_rough_addresses_count_only_once_the_planner_has_placed_them(qtbot, monkeypatch):
    answers = {
        "Rua A, Teresina": Found(-5.1, -42.8, "A", True),
        "Rua B, Teresina": Found(-5, -42, "B", False),
    }
    monkeypatch.setattr(geocoding, "geocode", lambda queries, **_: list(map(answers.get, queries)))
    table = points_table(read_grids("id,address\n1,Rua A\n2,Rua B\n3,Rua C\n"))
    dialog = GeocodeDialog(None, table, Choices(), ["Rua A", "Rua B", "Rua C"])
    qtbot.addWidget(dialog)
    dialog.town.setText("Teresina")
    dialog.search.click()
    assert dialog.ticked() == {"Rua A": (-5.1, -42.8)}
    dialog.map.place_moved.emit("Rua B", -5.2, -42.7)
    assert dialog.ticked() == {"Rua A": (-5.1, -42.8), "Rua B": (-5.2, -42.7)}


def test_records_are_learnt_once_the_order_in_dates_is_chosen(qtbot, settle):
    grids = read_grids("date,id,amount\n01/02/2027,1,400\n02/02/2027,1,500\n02/02/2027,9,1\n")
    dialog = HistoryDialog(None, Project(points=(Point("1"),)), "records.csv", grids)
    qtbot.addWidget(dialog)
    assert not settle(dialog).footer.accept.isEnabled()
    assert "--date-order" not in dialog.banner.text.text()
    pick(dialog.order, "Day first")
    assert settle(dialog).learnt.points[0].mean == 450
    assert "1 February 2027" in dialog.banner.text.text()
    assert "left out: 9" in dialog.notes.toPlainText()


def test_the_offer_to_look_up_addresses_says_what_it_is_for(importing):
    assert "addresses" not in importing(BARE).banner.text.text()
    dialog = importing(BARE.replace("Material", "Endereço"))
    assert dialog.look_up.isVisible()
    assert "Rows without a position" in dialog.banner.text.text()


def test_missing_amounts_do_not_hide_that_there_are_warnings(importing):
    text = importing("name;Turno;lat;lon\nInn;Noite;-5.1;-42.8\n").banner.text.text()
    assert "no amount" in text
    assert text.endswith("There is more under Warnings.")


def test_unused_columns_are_listed_and_the_other_reading_of_a_dash_is_offered(importing, settle):
    dialog = importing("name;owner;frequency;lat;lon\nInn;city;mon-thu;-5.1;-42.8\n")
    assert dialog.columns.unused.text() == "Columns not used: owner"
    assert "is read as a range" in dialog.banner.text.text()
    pick(dialog.answer, "two days")
    assert settle(dialog).preview.read.points[0].days == {0, 3}
    assert "Mon Thu" in dialog.results.points.texts.rows[0]
