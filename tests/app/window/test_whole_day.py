"""Shifts, money and familiar routes, from the window's controls to its results."""

import threading

from PySide6.QtCore import Qt

from app.state import edits
from app.window.fleet.truck_table import NAME
from engine.domain.fleet import Truck
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import revise
from engine.domain.settings import Rates
from engine.project.to_problem import problem_from_project
from tests.app.window.driver import pick


def with_short_shift(planner):
    planner.hurry()
    planner.session.edit("", edits.change_fleet, shift=5400)
    planner.plan()
    assert planner.session.result.unserved


def test_the_limit_on_overtime_appears_with_a_shift(planner):
    risk = planner.window.tool_bar.risk
    assert not risk.overtime.isVisible()
    planner.session.edit("", edits.change_fleet, trucks=(Truck(9000), Truck(9000, shift=3600)))
    assert risk.overtime.isVisible()
    planner.qtbot.keyClick(risk.overtime, Qt.Key.Key_Up)
    assert planner.project.settings.max_overtime == 0.05


def test_a_remedy_is_applied_and_planned_with_one_click(planner):
    with_short_shift(planner)
    left_out, remedy = len(planner.session.result.unserved), planner.session.comparison.remedies[0]
    planner.click(planner.results.comparison.remedies[0])
    planner.settle()
    assert planner.project.fleet == remedy.fleet
    assert planner.session.is_current
    assert len(planner.session.result.unserved) < left_out


def test_no_title_of_a_full_table_is_cut_off(planner):
    planner.session.edit("", revise, rates=Rates(money_per_hour=180, currency="R$"))
    planner.window.switch_language("es")
    planner.settle()
    with_short_shift(planner)
    table = planner.results.comparison.table
    header = table.horizontalHeader()
    assert "Costo R$" in [table.horizontalHeaderItem(column).text() for column in range(header.count())]
    assert all(header.sectionSize(n) >= header.sectionSizeHint(n) for n in range(header.count()))
    assert table.verticalScrollBar().maximum() == 0


def test_a_limit_on_moves_is_offered_with_plans_and_says_what_it_costs(planned):
    trucks = planned.open_step(planned.sidebar.trucks)
    planned.type_into(trucks.moves, "0")
    planned.session.edit("", edits.set_truck_count, 3)
    planned.plan()
    assert planned.session.result.measures.moved_stops == 0
    assert trucks.moves_cost.text().startswith("0 stops change truck. Limiting such changes adds")
    assert trucks.moves_cost.text() == planned.results.comparison.savings.text()


def test_a_fleet_size_is_taken_from_the_chart(planner):
    with_short_shift(planner)

    def take(dialog):
        planner.wait(dialog.stop.isHidden)
        counts = [size.trucks for size in dialog.sizes]
        assert {2, 3, 4} < set(counts)
        spot = dialog.chart.slot(2, counts.index(4)).center().toPoint()
        planner.qtbot.mouseClick(dialog.chart, Qt.MouseButton.LeftButton, pos=spot)
        assert dialog.take.text() == "Plan with 4 trucks"
        dialog.take.click()

    planner.dialogs.expect(take)
    planner.window.commands.sizes.trigger()
    planner.settle()
    assert (len(planner.project.fleet.trucks), planner.session.is_current) == (4, True)


def test_stopping_the_fleet_sizes_changes_nothing(planner):
    project = planner.project
    planner.dialogs.expect(lambda dialog: (dialog.stop.click(), dialog.reject()))
    planner.window.commands.sizes.trigger()
    planner.settle()
    assert planner.project is project


def test_removing_a_truck_renumbers_what_names_the_others(planner):
    point = planner.project.points[0].id
    planner.session.edit("", edits.change_places, [point], trucks=frozenset({2}))

    def remove_first(editor):
        editor.table.setCurrentCell(0, NAME)
        editor.remove_button.click()
        editor.accept()

    planner.dialogs.expect(remove_first)
    planner.window.commands.fleet.trigger()
    assert (len(planner.project.fleet.trucks), planner.project.points[0].trucks) == (1, {1})


def test_a_fleet_is_loaded_from_a_spreadsheet(planner, tmp_path):
    (tmp_path / "fleet.csv").write_text("name,capacity,start,shift\nAlfa,12t,22:00,6h\nBeta,4t,,\n")

    def load(editor):
        editor.load_button.click()
        editor.accept()

    planner.dialogs.expect(load, pick(tmp_path / "fleet.csv"))
    planner.window.commands.fleet.trigger()
    assert planner.project.fleet.trucks == (
        Truck(12_000, "Alfa", start=79_200, shift=21_600),
        Truck(4000, "Beta"),
    )


def test_a_trip_is_sent_to_another_site(planner):
    near = planner.project.points[5]
    planner.session.edit("", revise, other_sites=(Point("s", "Station", near.lat, near.lon),))
    planner.hurry()
    planner.plan()
    routes = planner.open_tab(planner.results.routes)
    menu, before = routes.unload_at.menu(), routes.trips.item(0, 2).text()
    menu.aboutToShow.emit()
    (other,) = (action for action in menu.actions() if action.text() != before)
    name = other.text()
    other.trigger()
    planner.settle()
    assert routes.trips.item(0, 2).text() == name


def test_the_best_plan_so_far_is_shown_and_a_dropped_search_shows_none(planner, monkeypatch):
    problem, shown, go_on = problem_from_project(planner.project), [], threading.Event()
    plan = Plan("rec", (Route(1, tuple(problem.node_of)[:30]),))

    def search(project, *, progress, on_plan):
        on_plan(problem, plan)
        go_on.wait(60)
        on_plan(problem, plan)
        progress.check()

    monkeypatch.setattr("engine.planning.plan_project", search)
    planner.session.improved.connect(lambda: shown.append(planner.session.live[1]))
    planner.click(planner.window.tool_bar.plan)
    planner.wait(lambda: shown)
    assert "in 1 trip. 8 points are not served." in planner.results.start.text.text()
    planner.session.edit("", edits.set_truck_count, 3)
    go_on.set()
    planner.qtbot.wait(400)
    assert (shown, planner.session.live) == ([plan], None)
