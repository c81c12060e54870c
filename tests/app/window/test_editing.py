"""Editing in the table, in the sidebar, on the map and in the Routes tab."""

import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import QDate, QPoint, Qt, QTime
from PySide6.QtWidgets import QLineEdit

from app.state import edits, route_edits
from engine.domain.history import History, Record
from engine.domain.plan import EDITED
from engine.domain.point import Point
from engine.domain.project import revise
from tests.app.window.driver import accept, pick


def type_in_cell(planner, row, column, text):
    table = planner.sidebar.points.table
    planner.click_cell(table, row, column)
    planner.qtbot.keyClick(table, Qt.Key.Key_F2)
    planner.type_into([field for field in table.findChildren(QLineEdit) if field.isVisible()][-1], text)
    planner.settle()


def zoom_to(planner, place):
    planner.maps.planned.view.set_view(place.lat, place.lon, 15)
    return planner.pixel(place)


def test_amounts_are_typed_with_units_and_bad_ones_are_refused(planner):
    type_in_cell(planner, 1, 1, "1,5 t")
    type_in_cell(planner, 1, 2, "20%")
    assert (planner.project.points[0].mean, planner.project.points[0].sd) == (1500, 300)
    for bad in ("-5", "lots", "240 L"):
        planner.dialogs.expect("OK")
        type_in_cell(planner, 1, 1, bad)
        assert bad in planner.dialogs.messages[-1]
    assert planner.project.points[0].mean == 1500


def test_found_points_are_edited_together_and_keep_their_differences(planner):
    panel, before = planner.sidebar.points, planner.project.points
    planner.qtbot.keyClicks(panel.search, "HOSPITAL")
    panel.table.setFocus()
    planner.press("Ctrl+A")

    def fill(dialog):
        dialog.fields["days"].item(3).setCheckState(Qt.CheckState.Checked)
        dialog.fields["trucks"].item(1).setCheckState(Qt.CheckState.Checked)
        dialog.fields["opens"].setText("8h30")
        dialog.accept()

    planner.dialogs.expect(fill)
    planner.press("Ctrl+I")
    changes = {"days": {3}, "trucks": {2}, "opens": 30_600}
    assert planner.project.points != before
    assert planner.project.points == tuple(
        replace(p, **changes) if p.type == "hospital" else p for p in before
    )


def test_points_are_skipped_and_deleted_from_the_keyboard(planner):
    planner.click_cell(planner.sidebar.points.table, 1)
    planner.press("Ctrl+K")
    assert planner.sidebar.headings[planner.sidebar.points].summary.startswith("37 of 38")
    planner.press("Del")
    assert len(planner.project.points) == 37


def test_a_value_still_being_typed_is_planned_with(planner):
    planner.hurry()
    capacity = planner.open_step(planner.sidebar.trucks).capacity
    capacity.setFocus()
    capacity.selectAll()
    planner.qtbot.keyClicks(capacity, "7,5")
    planner.press("F5")
    assert planner.session.comparison.problem.capacity == 7500
    assert planner.session.is_current


def test_the_map_and_the_table_share_their_selection(planner):
    point, table = planner.project.points[30], planner.sidebar.points.table
    spot = planner.pixel(point)
    planner.drag_on_map(spot, spot)
    planner.wait(lambda: planner.session.selection)
    assert table.currentIndex().data() == point.name
    planner.click_cell(table, 30)
    assert planner.ask_map("[...coleta.layer.selected]") == [planner.project.points[29].id]


def test_points_are_moved_and_added_on_the_map(planner):
    point = planner.project.points[0]
    planner.tools.actions["move"].trigger()
    spot = zoom_to(planner, point)
    planner.drag_on_map(spot, spot + QPoint(40, 0))
    planner.wait(lambda: planner.project.points[0] != point)
    assert (planner.pixel(planner.project.points[0]) - spot - QPoint(40, 0)).manhattanLength() <= 2

    planner.tools.actions["add"].trigger()
    spot = planner.pixel(point)
    planner.dialogs.expect(accept)
    planner.drag_on_map(spot, spot)
    planner.wait(lambda: len(planner.project.points) == 39)
    assert planner.project.points[-1].lon == pytest.approx(point.lon, abs=1e-4)


def test_a_click_closes_a_street_and_another_reopens_it(planner):
    point = planner.project.points[0]
    lon, lat = planner.project.roads.way_near(point.lat, point.lon).lines[0][:2].mean(axis=0)
    planner.click(planner.open_step(planner.sidebar.roads).close_street)
    spot = zoom_to(planner, Point("", lat=lat, lon=lon))
    for closed in (1, 0):
        planner.drag_on_map(spot, spot)
        planner.wait(lambda closed=closed: len(planner.project.road_rules.closed) == closed)
        planner.settle()
        assert bool(planner.ask_map("coleta.layer.closed.length")) == bool(closed)


def test_a_stop_dropped_on_another_on_the_map_follows_it(planned):
    routes, places = planned.session.result.plan.routes, edits.places(planned.project)
    stop, other = routes[0].stops[0], routes[1].stops[2]
    planned.drag_on_map(planned.pixel(places[stop]), planned.pixel(places[other]))
    planned.wait(lambda: planned.session.shown == EDITED)
    assert any((other, stop) == route.stops[2:4] for route in planned.session.result.plan.routes)


def test_the_maps_pan_together_and_each_picks_its_own_plan(planned):
    planned.pixel(planned.project.depot)
    planned.ask_map("coleta.map.setView([-29.9, -71.2], 15, {animate: false}) && 0")
    final = planned.maps.final
    planned.wait(lambda: planned.ask_map("coleta.map.getZoom()", final.view) == 15)
    assert planned.ask_map("coleta.map.getCenter().lat", final.view) == pytest.approx(-29.9, abs=1e-3)
    planned.qtbot.keyClick(final.plans, Qt.Key.Key_Home)
    assert (planned.maps.planned.key, final.key) == (planned.session.comparison.best, "dm")


def test_a_recorded_day_is_replayed(planned):
    stop = planned.session.result.plan.routes[0].stops[1]
    planned.session.edit("", revise, history=History((Record(dt.date(2027, 1, 4), stop, 12_000),)))
    planned.qtbot.keyClick(planned.maps.days.kinds, Qt.Key.Key_End)
    planned.settle()
    assert "4 January 2027" in planned.maps.days.kinds.currentText()
    assert stop in planned.ask_map(
        "coleta.layer.places.filter((p) => p.full).map((p) => p.id)", planned.maps.final.view
    )


def test_an_edit_that_breaks_a_rule_is_named_and_cannot_be_exported(planned):
    _, *others = planned.session.result.plan.routes
    for stop in [stop for route in others for stop in route.stops][:12]:
        planned.session.edit_plan("", route_edits.move_stop, planned.session.shown, stop, 0, 1)
        planned.settle()
    assert planned.session.result.faults[0] in planned.results.banner.text.text()
    assert not planned.window.tool_bar.export.isEnabled()


def test_a_locked_trip_survives_planning_again(planned):
    planned.click_cell(planned.results.comparison.table, 4)
    tab, route = planned.open_tab(planned.results.routes), planned.session.result.plan.routes[1]
    planned.click_cell(tab.trips, 1, tick=True)
    assert planned.project.locked == (route,)
    planned.plan()
    assert all(route in result.plan.routes for result in planned.session.comparison.results.values())


def test_the_rest_of_a_day_is_planned_without_done_stops_or_a_broken_truck(planned):
    tab = planned.open_tab(planned.results.routes)
    planned.click_cell(tab.stops, 0, tick=True)
    planned.click_cell(tab.stops, 2, 1)
    planned.click(tab.tick)
    done, day = set(tab.stops.ids[:3]), planned.open_step(planned.sidebar.day)
    day.broken.item(0).setCheckState(Qt.CheckState.Checked)
    day.leave.setTime(QTime(10, 30))
    planned.dialogs.expect(accept)
    planned.click(day.plan_rest)
    planned.settle()
    result = planned.session.result
    assert {stop for route in result.plan.routes for stop in route.stops} == {
        p.id for p in planned.project.points
    } - done
    assert {route.truck for route in result.plan.routes} == {2}
    assert result.times[0].start == 10.5 * 3600


def test_the_date_picker_plans_only_the_points_that_are_due(planner):
    planner.hurry()
    planner.session.edit(
        "", edits.change_places, [point.id for point in planner.project.points[:8]], days=frozenset({1})
    )
    day = planner.open_step(planner.sidebar.day)
    planner.qtbot.keyClick(day.dated, Qt.Key.Key_Space)
    day.date.setDate(QDate(2027, 1, 4))
    planner.plan()
    assert len(planner.session.comparison.problem.points) == 30


def test_loaded_records_change_the_amounts_and_offer_their_days(planner, tmp_path):
    rows = [f"2027-01-{day},1,{900 + day}" for day in range(13, 29)]
    (tmp_path / "history.csv").write_text("\n".join(["date,id,amount_kg", *rows]))
    planner.dialogs.expect(pick(tmp_path / "history.csv"), accept)
    planner.window.commands.history.trigger()
    assert planner.project.points[0].mean > 700
    assert planner.maps.days.kinds.count() == 3 + len(rows)


def test_a_plan_with_a_shift_shows_its_hours_and_its_timeline(planned):
    planned.session.edit("", edits.change_fleet, shift=8 * 3600)
    planned.plan()
    table = planned.results.comparison.table
    assert "Overtime" in [table.horizontalHeaderItem(column).text() for column in range(table.columnCount())]
    planned.open_tab(planned.results.timeline_page)
    assert planned.results.timeline.isVisible()
