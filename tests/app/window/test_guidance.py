"""What the window tells a newcomer: nothing that matters is buried, and no advice is for the terminal."""

from dataclasses import replace

from PySide6.QtCore import QPoint, Qt

from app.window.widgets.file_dialogs import file_to_open
from app.window.widgets.messages import ask, show_error
from engine.base.errors import InputError
from engine.domain.project import Project
from engine.samples import load_sample
from tests.app.window.driver import accept, pick
from tests.engine.streets.test_carplib_file import INSTANCE


def test_an_endless_day_is_announced_and_leads_to_the_trucks(planner):
    planner.session.start(replace(planner.project, fleet=replace(planner.project.fleet, service=3600)))
    planner.hurry()
    planner.plan()
    assert planner.results.banner.text.text().startswith("A truck would work for")
    planner.click(planner.results.banner.button)
    assert planner.sidebar.trucks.isVisible()


def test_tabs_that_need_no_more_room_stay_under_the_pointer(planned):
    results = planned.results
    assert results.banner.isHidden()
    before = results.tabs.mapToGlobal(QPoint())
    for page in (results.warnings, results.timeline_page):
        planned.open_tab(page)
        assert results.tabs.mapToGlobal(QPoint()) == before


def test_rows_skipped_for_one_reason_share_a_warning(planner, tmp_path):
    path = tmp_path / "points.csv"
    path.write_text("name,lat,lon,kg\nA,-5.1,-42.8,90\nB,,,90\nC,,,90\nD,-5.2,-42.8,90\n", encoding="utf-8")
    planner.dialogs.expect(accept)
    planner.window.inputs.open_file(path)
    planner.settle()
    warnings = planner.results.warnings.toPlainText()
    assert "2 rows were skipped, each for this reason: It has no position. Rows: 3, 4." in warnings
    assert warnings.count("skipped") == 1


def test_with_roads_and_nothing_to_collect_the_next_step_may_be_a_sector(planner):
    planner.session.start(Project(roads=planner.project.roads))
    assert planner.results.start.text.text().startswith("Draw a sector")


def test_warnings_and_errors_name_no_command_line_option(planner):
    planner.session.warn(["Only “A” is read. There are points in B too (--sheet)."])
    assert planner.results.warnings.toPlainText().endswith("There are points in B too.")
    planner.dialogs.expect("OK")
    show_error(planner.window, InputError("Too many.", "Keep one district (--where COLUMN=VALUE)."))
    assert planner.dialogs.messages == ["Too many. Keep one district."]


def test_working_offline_is_not_answered_with_try_again(planner, monkeypatch):
    monkeypatch.setenv("COLETA_OFFLINE", "1")
    planner.session.start(load_sample("teresina"))
    planner.dialogs.expect("Cancel")
    planner.click(planner.window.tool_bar.plan)
    planner.settle()
    assert "Open a road file instead." in planner.dialogs.messages[0]


def test_escape_gives_the_answer_that_closes(qtbot, dialogs):
    dialogs.expect(lambda box: qtbot.keyClick(box, Qt.Key.Key_Escape))
    assert ask(None, "Done.", "Open the folder", cancel="Close") is None


def test_a_search_that_was_cut_short_is_among_the_warnings(planned, monkeypatch):
    monkeypatch.setattr(type(planned.session), "is_cut_short", True)
    planned.session.changed.emit()
    assert "stopped early" in planned.results.warnings.toPlainText()


def test_an_arc_routing_instance_opens_as_what_it_is(planner, tmp_path):
    (tmp_path / "edges.dat").write_text(INSTANCE, encoding="utf-8")
    planner.window.inputs.open_file(tmp_path / "edges.dat")
    planner.settle()
    points = planner.window.session.project.points
    assert points
    assert all(point.street for point in points)


def test_a_file_is_sought_where_the_last_one_lay(dialogs, tmp_path):
    path, seen = tmp_path / "points.csv", []
    path.touch()
    dialogs.expect(pick(path), lambda dialog: (seen.append(dialog.directory().path()), dialog.reject()))
    assert [file_to_open(None, "", "*.csv") for _ in range(2)] == [path, None]
    assert seen == [tmp_path.as_posix()]


def test_the_routes_tab_opens_on_the_selected_stop(planned):
    routes = planned.results.routes
    planned.session.select([max((r.stops for r in planned.session.result.plan.routes), key=len)[-1]])
    stops = planned.open_tab(routes).stops
    planned.open_tab(planned.results.warnings)
    stops.scrollToTop()
    planned.open_tab(routes)
    assert stops.verticalScrollBar().maximum()
    planned.qtbot.waitUntil(lambda: stops.viewport().rect().contains(stops.visualRect(stops.currentIndex())))
