import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication

from app.window.records.dialog import RecordsDialog
from app.window.records.tickets_tab import WEIGHT
from app.window.session import Session
from app.window.shell.main_window import MainWindow
from engine.domain.plan import Route
from engine.history.forecast import with_history
from engine.history.trips import remember_trips, weights_on
from tests.app.window import driver
from tests.engine.history.made_up import day, history_of, project_of, varied

LEFT = Qt.MouseButton.LeftButton
AMOUNTS = varied(0, np.tile([100.0, 600, 1500], (70, 1)))


@pytest.fixture
def opened(qtbot, dialogs):
    session = Session()

    def opened(project):
        session.start(project)
        dialog = RecordsDialog(None, session, lambda: None)
        qtbot.addWidget(dialog)
        dialog.show()
        qtbot.waitUntil(lambda: not dialog.worker.is_busy(), timeout=60_000)
        return dialog, session

    yield opened
    session.close()


def pick(choice, text):
    choice.activated.emit(choice.findText(text))


def test_the_city_or_a_point_is_plotted_and_a_clicked_day_is_marked(qtbot, opened):
    dialog, session = opened(with_history(project_of(3, 70, size=1000), history_of(AMOUNTS)))
    tab = dialog.forecast
    assert tab.sentence.text().startswith("Of the last 60 days")
    assert [total.found for total in tab.chart.totals] == pytest.approx(AMOUNTS[10:].sum(axis=1))
    pick(tab.subject, "2")
    pick(tab.period, "All records")
    assert [total.found for total in tab.chart.totals] == pytest.approx(AMOUNTS[1:, 1])

    usual = session.project.points[1].mean
    tab.marks.change.setValue(30)
    assert session.project.points[1].mean == pytest.approx(1.3 * usual)
    tab.chart.draw()
    qtbot.mouseClick(tab.chart, LEFT, pos=tab.chart.position_of(tab.chart.totals[19]).toPoint())
    tab.marks.ignored.click()
    assert (session.project.history.ignored, session.project.history.unusual) == ({day(20)}, {day(70): 0.3})
    qtbot.waitUntil(lambda: len(tab.chart.totals) == 68, timeout=60_000)
    assert dialog.containers.table.rowCount() == 2
    dialog.containers.table.cellActivated.emit(0, 0)
    assert (session.selection, dialog.isVisible()) == (("3",), False)


def test_tickets_are_typed_by_truck_and_trip_and_closing_keeps_them(qtbot, opened):
    routes = (Route(1, ("1", "2")), Route(1, ("3",)))
    dialog, session = opened(remember_trips(project_of(3, mean=100, sd=10), routes, day(0)))
    table = dialog.tickets.table
    dialog.activateWindow()
    qtbot.waitUntil(dialog.isActiveWindow)

    def type_in(text):
        table.setFocus()
        qtbot.keyClicks(table, text[0])
        qtbot.keyClicks(table.focusWidget(), text[1:])

    assert dialog.tabs.currentWidget() is dialog.tickets
    assert "No records yet" in dialog.forecast.sentence.text()
    table.item(0, WEIGHT).setText("8,4")
    assert ("is no load" in dialog.tickets.hint.text(), table.item(0, WEIGHT).text()) == (True, "")
    type_in("8,4 t")
    qtbot.keyClick(table.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()
    assert (table.item(0, WEIGHT).text(), table.currentRow()) == ("8,400", 1)
    qtbot.mouseClick(dialog.tickets.accept, LEFT)
    assert session.project.points[0].mean == 4200
    type_in("900")
    dialog.reject()
    assert weights_on(session.project, day(0)) == {(1, 1): 8400, (1, 2): 900}
    session.document.undo()
    assert weights_on(session.project, day(0)) == {(1, 1): 8400}


def test_tickets_are_loaded_from_the_view_with_a_list_of_their_routes(qtbot, dialogs, tmp_path):
    window = MainWindow()
    window.session.start(project_of(3, mean=100, sd=10))
    planner = driver.Driver(qtbot, window, dialogs)
    (tmp_path / "routes.csv").write_text("route,id\nNorth,1\nNorth,2\n", "utf-8")
    rows = "".join(f"{day(n)};North;{12 + n % 2},5;11\n" for n in range(20))
    (tmp_path / "tickets.csv").write_text(f"date;route;gross (t);tare (t)\n{rows}", "utf-8")

    def read(dialog):
        planner.wait(lambda: not dialog.worker.is_busy())
        assert "No ticket can be matched" in dialog.banner.text.text()
        planner.click(dialog.routes)
        planner.wait(lambda: not dialog.worker.is_busy())
        dialog.accept()

    def look(dialog):
        planner.click(dialog.load)
        planner.wait(lambda: not dialog.worker.is_busy())
        assert (len(dialog.forecast.chart.totals), dialog.forecast.subject.itemText(1)) == (19, "North")
        dialog.accept()

    planner.dialogs.expect(
        look, driver.pick(tmp_path / "tickets.csv"), read, driver.pick(tmp_path / "routes.csv")
    )
    planner.window.commands.records.trigger()
    assert sum(point.mean for point in planner.project.points[:2]) == pytest.approx(2000, rel=0.1)
    window.session.start(window.session.project)
    assert window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
