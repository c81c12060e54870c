"""The planner's main jobs, clicked through in the real window."""

from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPoint
from PySide6.QtWidgets import QApplication

import resources
from app.state import edits
from app.window.results.route_tables import STOP_FORMAT
from engine.domain.distance_sources import StraightLines
from engine.domain.plan import CURRENT, EDITED
from engine.domain.point import Point
from engine.domain.settings import MODELS
from engine.project.store import load_project
from tests.app.window.driver import accept, drop, files, hurried, pick

POINTS = resources.FOLDER / "samples" / "la_serena.csv"


def exported_stops(planner, folder):
    """Export by the button, and read the stops' ids back from the workbook."""

    def choose(dialog):
        dialog.folder.setText(str(folder))
        for kind, box in dialog.boxes.items():
            box.setChecked(kind in ("sheets", "workbook"))
        dialog.export.click()

    planner.dialogs.expect(choose, "Close")
    planner.click(planner.window.tool_bar.export)
    planner.settle()
    assert len(list(Path(folder).glob("*.pdf"))) >= 2
    sheet = openpyxl.load_workbook(next(Path(folder).glob("*.xlsx"))).worksheets[0]
    return [row[1] for row in sheet.iter_rows(min_row=2, values_only=True)]


def stops_by_truck(plan):
    return [stop for route in sorted(plan.routes, key=lambda route: route.truck) for stop in route.stops]


def test_the_first_start_shows_a_sample_and_offers_both(planner):
    assert len(planner.project.points) == 38
    assert "made up" in planner.project.note
    assert planner.window.minimumSizeHint().width() <= 1366
    assert planner.window.minimumSizeHint().height() <= 700
    planner.click(planner.results.start.samples["teresina"])
    assert planner.project.name == "Teresina"
    planner.click(planner.results.start.samples["la-serena-streets"])
    assert planner.sidebar.streets.isVisible()
    assert len({button.text() for button in planner.results.start.samples.values()}) == 3


def test_load_plan_switch_model_and_export(planner, tmp_path):
    planner.plan()
    tab, comparison = planner.results.comparison, planner.session.comparison
    assert list(comparison.results) == list(MODELS)
    assert tab.verdict.text() == comparison.verdict
    assert planner.session.shown == comparison.best
    assert tab.table.verticalScrollBar().maximum() == tab.table.horizontalScrollBar().maximum() == 0

    planner.click_cell(tab.table, MODELS.index("mv"))
    planner.settle()
    plan = comparison.results["mv"].plan
    for pane in (planner.maps.planned, planner.maps.final):
        assert "MV" in pane.plans.currentText()
        drawn = planner.ask_map(
            "coleta.layer.places.map((place) => [place.route, place.number, place.id])", pane.view
        )
        in_order = [stop for _, _, stop in sorted(place for place in drawn if place[1])]
        assert in_order == [stop for route in plan.routes for stop in route.stops]
    assert exported_stops(planner, tmp_path) == stops_by_truck(plan)


def test_import_plan_drag_undo_save_reopen_and_export(open_window, tmp_path):
    planner, path = open_window(), tmp_path / "monday.coleta"
    planner.dialogs.expect(pick(POINTS), accept)
    planner.press("Ctrl+O")
    assert (planner.project.name, planner.project.roads) == ("la_serena", None)
    planner.session.edit("", hurried)
    planner.dialogs.expect("Use straight lines")
    planner.plan()
    assert "COLETA_OFFLINE" in planner.dialogs.messages[-1]
    assert planner.project.roads == StraightLines()
    assert "Rough" in planner.results.banner.text.text()

    planned, first = planner.project, planner.session.result.plan.routes[0].stops
    stops = planner.open_tab(planner.results.routes).stops
    dragged = QMimeData()
    dragged.setData(STOP_FORMAT, first[3].encode())
    drop(stops.viewport(), dragged, QPoint(50, 2))
    planner.settle()
    assert planner.session.shown == EDITED
    assert stops.ids[:4] == (first[3], *first[:3])
    planner.press("Ctrl+Z")
    assert planner.project == planned
    assert EDITED not in planner.session.comparison.results
    planner.press("Ctrl+Y")

    planner.dialogs.expect(pick(path))
    planner.press("Ctrl+S")
    saved, measures = planner.project, planner.session.comparison.results[EDITED].measures
    assert planner.window.close()
    reopened = open_window()
    assert reopened.project == saved == load_project(path)
    assert reopened.session.comparison.results[EDITED].measures == measures
    reopened.click_cell(reopened.results.comparison.table, len(MODELS))
    assert exported_stops(reopened, tmp_path / "out") == stops_by_truck(saved.plans[-1])


def test_pasted_rows_without_a_depot_ask_for_one_on_the_map(planner):
    QApplication.clipboard().setText(
        "name\tlat\tlon\tmean_kg\tsd_kg\nA\t-5.10\t-42.8\t400\t50\nB\t-5.12\t-42.7\t300\t50"
    )
    planner.dialogs.expect(accept)
    planner.press("Ctrl+V")
    assert [point.name for point in planner.project.points] == ["A", "B"]
    assert "where the trucks unload" in planner.maps.hint.text.text()
    spot = planner.pixel(Point("", lat=-5.11, lon=-42.75))
    planner.drag_on_map(spot, spot)
    planner.wait(lambda: planner.project.depot)
    assert (planner.project.depot.lat, planner.project.depot.lon) == pytest.approx((-5.11, -42.75), abs=1e-3)


def test_missing_amounts_are_asked_for_when_planning(planned):
    planned.session.edit("", edits.change_places, ["3", "4"], mean=None, sd=None)

    def fill(dialog):
        dialog.fields["mean"].setValue(300)
        dialog.fields["sd"].setValue(60)
        dialog.accept()

    planned.dialogs.expect("Fill them in…", fill)
    planned.click(planned.window.tool_bar.plan)
    planned.plan()
    assert list(planned.session.comparison.problem.means[3:5]) == [300, 300]


def test_a_bad_file_is_explained_and_the_project_is_kept(planner, tmp_path):
    before, path = planner.project, tmp_path / "broken.coleta"
    path.write_text("not a project")
    planner.dialogs.expect("OK")
    drop(planner.window, files(path))
    planner.settle()
    assert path.name in planner.dialogs.messages[-1]
    assert planner.project is before


def test_a_failed_download_never_falls_back_unasked(planner):
    planner.click(planner.results.start.samples["teresina"])
    planner.dialogs.expect("Cancel")
    planner.click(planner.window.tool_bar.plan)
    planner.settle()
    assert (planner.project.roads, planner.session.comparison) == (None, None)


def test_todays_routes_become_a_row_with_what_is_saved(planned, tmp_path):
    rows = [f"{point.id},{n % 3 + 1},{n}" for n, point in enumerate(planned.project.points)]
    (tmp_path / "today.csv").write_text("\n".join(["id,route,order", *rows]))
    planned.dialogs.expect(pick(tmp_path / "today.csv"))
    planned.window.commands.current.trigger()
    planned.settle()
    assert CURRENT in planned.session.comparison.results
    assert "km" in planned.results.comparison.savings.text()

    def set_rates(dialog):
        dialog.money.setValue(5)
        dialog.currency.setText("R$")
        dialog.accept()

    planned.dialogs.expect(set_rates)
    planned.window.commands.rates.trigger()
    planned.settle()
    assert "R$" in planned.results.comparison.savings.text()
    assert planned.session.is_current


def test_a_frontier_plan_is_taken_with_its_risk(planned):
    planned.open_tab(planned.results.charts_page)
    chosen = planned.session.comparison.frontier[0]
    planned.results.charts.planChosen.emit(chosen.plan.key)
    planned.settle()
    assert planned.session.result.plan.routes == chosen.plan.routes
    assert "each trip" not in planned.window.tool_bar.risk.limits.currentText()
    assert planned.window.commands.export.isEnabled()
