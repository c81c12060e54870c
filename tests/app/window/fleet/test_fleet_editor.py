from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox

from app.window.fleet.editor import FleetEditor
from app.window.fleet.truck_table import CAPACITY, GARAGE, MONDAY, NAME, SHIFT, START
from engine.base import i18n
from engine.domain.fleet import Fleet, Truck
from engine.domain.point import Point
from engine.domain.project import Project
from engine.domain.street import Street

FLEET = Fleet(
    (Truck(10_000, "<b>Big</b>"), Truck(4_125, days_off=frozenset({5, 6}))),
    garage=Point("g", "Yard", -5.06401234, -42.779),
    shift=27_000,
    break_length=1_800,
    service=45,
    speed_factor=0.655,
    balance=True,
)
NIGHT = Fleet(
    (Truck(9_000, garage="h", start=21 * 3600 + 30, shift=6 * 3600), Truck(9_000, garage="g", start=0)),
    garage=Point("g", "North"),
    other_garages=(Point("h", "South"),),
    start=22 * 3600,
    break_length=3_600,
    break_window=(3_600, 7_200),
    max_daily=20_500,
    collect_speed=1.2345,
    service_each_bin=True,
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
@pytest.mark.parametrize("fleet", [Fleet(), FLEET, NIGHT])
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
    editor.table.setCurrentCell(1, CAPACITY)
    editor.table.editItem(editor.table.currentItem())
    editor.table.findChild(QDoubleSpinBox).setValue(4.5)
    editor.accept()
    trucks = (Truck(10_000), Truck(4_500, "Small", frozenset({6})))
    assert editor.fleet == Fleet(trucks, None, 23_400, 28_800, 3_600, 12_600, 90, 1_200, 0.5, True)


def test_what_cannot_be_read_keeps_the_dialog_open(open_editor):
    editor = open_editor(fleet=FLEET)
    editor.day.shift.setText("8 days")
    editor.accept()
    assert editor.message.text().startswith("Shift: “8 days” cannot be read.")
    editor.day.shift.clear()
    editor.table.item(1, START).setText("dawn")
    editor.accept()
    assert editor.message.text().startswith("Truck 2: “dawn” cannot be read.")
    assert editor.isVisible()
    editor.table.item(1, START).setText("")
    editor.accept()
    assert editor.fleet == replace(FLEET, shift=None)


def test_removing_the_only_truck_that_a_point_allows_is_asked_about(open_editor, monkeypatch):
    answers = [None, 0]
    monkeypatch.setattr("app.window.fleet.editor.ask", lambda *_: answers.pop(0))
    editor = open_editor(fleet=FLEET, points=(Point("1", trucks=frozenset({1})),))
    editor.remove_button.click()
    editor.accept()
    assert editor.isVisible()
    editor.accept()
    assert (editor.fleet.trucks, editor.table.numbers()) == (FLEET.trucks[1:], {2: 1})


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


def test_a_truck_gets_a_garage_and_hours_of_its_own(open_editor):
    assert open_editor(fleet=FLEET).table.isColumnHidden(GARAGE)
    editor = open_editor(fleet=NIGHT)
    table = editor.table
    table.item(1, START).setText("23h30")
    table.item(1, SHIFT).setText("7,5")
    table.setCurrentCell(1, GARAGE)
    table.editItem(table.currentItem())
    table.findChild(QComboBox).setCurrentText("South")
    editor.accept()
    assert editor.fleet.truck(2) == Truck(9_000, garage="h", start=84_600, shift=27_000)


def test_the_rules_of_a_night_can_be_set(open_editor):
    editor = open_editor(points=(Point("1", street=Street(100)),))
    day = editor.day
    for line, text in {day.start: "22:00", day.shift: "8", day.break_length: "60"}.items():
        line.setText(text)
    day.break_window.setText("1:00 - 2h30")
    day.max_daily.setValue(20)
    day.collect_speed.setValue(7.2)
    day.each_bin.click()
    assert day.until.text() == "until 06:00, next day"
    assert day.collect_speed.isVisible()
    assert not day.break_after.isEnabled()
    editor.accept()
    rules = {
        "max_daily": 20_000,
        "collect_speed": 2,
        "service_each_bin": True,
        "break_window": (3_600, 9_000),
    }
    assert editor.fleet == Fleet(start=79_200, shift=28_800, break_length=3_600, **rules)
    assert not open_editor().day.collect_speed.isVisible()


@pytest.mark.parametrize(
    ("before", "loaded", "numbers"),
    [
        (["A", "B", "C"], ["C", "D", "A"], {3: 1, 1: 3}),
        (["", ""], ["A", "B", "C"], {1: 1, 2: 2}),
        (["A", "B"], ["", "A"], {1: 2}),
        (["A", "B"], ["", ""], {1: 1, 2: 2}),
    ],
)
def test_loaded_trucks_are_known_by_name_and_else_by_row(open_editor, before, loaded, numbers):
    table = open_editor(fleet=Fleet(tuple(Truck(1, name) for name in before))).table
    table.replace_all(Fleet(tuple(Truck(2, name) for name in loaded)))
    assert table.numbers() == numbers
