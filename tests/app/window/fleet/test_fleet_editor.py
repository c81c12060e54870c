from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox

from app.state.map_scene import streets_json
from app.window.fleet.editor import FleetEditor
from app.window.fleet.truck_table import CAPACITY, MONDAY, NAME
from app.window.map.view import MapView
from engine.base import i18n
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.samples import load_sample

FLEET = Fleet(
    (Truck(10_000, "<b>Big</b>"), Truck(4_125, days_off=frozenset({5, 6}))),
    garage=Point("g", "Yard", -5.06401234, -42.779),
    shift=27_000,
    break_length=1_800,
    service=45,
    speed_factor=0.655,
    balance=True,
)


@pytest.fixture
def open_editor(qtbot):
    def opened(**fields):
        editor = FleetEditor(None, Project(depot=Point("0", "Depot", -5.07, -42.76), **fields))
        qtbot.addWidget(editor)
        editor.show()
        return editor

    return opened


@pytest.mark.parametrize("language", i18n.LANGUAGES)
@pytest.mark.parametrize("fleet", [Fleet(), FLEET])
def test_an_untouched_fleet_comes_back_equal(open_editor, fleet, language):
    i18n.set_language(language)
    editor = open_editor(fleet=fleet)
    editor.accept()
    assert editor.result()
    assert editor.fleet == fleet


def test_each_rule_can_be_set(open_editor):
    editor = open_editor(fleet=Fleet((Truck(10_000),)))
    assert not editor.remove_button.isEnabled()
    editor.add_button.click()
    editor.table.item(1, NAME).setText("Small")
    editor.table.item(1, MONDAY + 6).setCheckState(Qt.CheckState.Unchecked)
    day = editor.day
    typed = {day.start: "6h30", day.shift: "8h", day.break_length: "1h", day.break_after: "3h30"}
    for line, text in {**typed, day.service: "90s", day.unload: "20 min"}.items():
        line.setText(text)
    day.speed.setValue(50)
    day.balance.click()
    editor.garage.map.clicked.emit(-5.06, -42.78)
    editor.table.setCurrentCell(1, CAPACITY)
    editor.table.editItem(editor.table.currentItem())
    editor.table.findChild(QDoubleSpinBox).setValue(4.5)
    editor.accept()
    trucks = (Truck(10_000), Truck(4_500, "Small", frozenset({6})))
    garage = Point("garage", "Garage", -5.06, -42.78, type="garage")
    assert editor.fleet == Fleet(trucks, garage, 23_400, 28_800, 3_600, 12_600, 90, 1_200, 0.5, True)


def test_what_cannot_be_read_keeps_the_dialog_open(open_editor):
    editor = open_editor(fleet=FLEET)
    editor.day.shift.setText("8 days")
    editor.accept()
    assert editor.message.text().startswith("Shift: “8 days” cannot be read.")
    editor.day.shift.clear()
    editor.garage.position.setText("95, 200")
    editor.accept()
    assert "garage" in editor.message.text()
    assert editor.isVisible()
    editor.garage.position.clear()
    editor.accept()
    assert editor.fleet == replace(FLEET, shift=None, garage=None)


def test_renumbering_trucks_that_points_name_is_asked_about(open_editor, monkeypatch):
    monkeypatch.setattr("app.window.fleet.editor.ask", lambda *_: None)
    editor = open_editor(fleet=FLEET, points=(Point("1", trucks=frozenset({1})),))
    editor.remove_button.click()
    assert editor.table.rowCount() == 2
    editor.table.setCurrentCell(1, NAME)
    editor.remove_button.click()
    assert editor.table.trucks() == FLEET.trucks[:1]


def test_a_bare_number_takes_the_usual_unit_of_its_field(open_editor):
    editor = open_editor()
    day = editor.day
    for line, text in {
        day.shift: "8",
        day.break_length: "30",
        day.break_after: "3,5",
        day.unload: "0",
    }.items():
        line.setText(text)
    day.shift.editingFinished.emit()
    assert day.shift.text() == "8 h"
    editor.accept()
    assert editor.fleet == Fleet(shift=28_800, break_length=1_800, break_after=12_600, unload=0)


def test_the_garage_is_picked_among_the_streets(qtbot, monkeypatch, open_editor):
    drawn = []
    monkeypatch.setattr(MapView, "show_streets", lambda _, streets: drawn.append(streets))
    roads = load_sample("la-serena").roads
    open_editor(roads=roads)
    qtbot.waitUntil(lambda: bool(drawn), timeout=60_000)
    assert drawn == [streets_json(roads.streets())]
