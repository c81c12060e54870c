"""The driver's page in Qt's Chromium, at the size of a small phone."""

import json
from dataclasses import replace

import pytest
import shiboken6
from PySide6.QtCore import QUrl
from PySide6.QtWebEngineWidgets import QWebEngineView

from engine.domain.project import Day, Project
from engine.export.bundle import export_all
from engine.export.web.phone_file import with_phone_files
from tests.grid_town import DATE, town_comparison, town_points

PATIENCE_MS = 180_000
NAME = "</script><img src=x> {{x}}"


class Phone:
    def __init__(self, qtbot, view):
        self.qtbot, self.view = qtbot, view

    def open(self, path):
        with self.qtbot.waitSignal(self.view.loadFinished, timeout=PATIENCE_MS):
            self.view.load(QUrl.fromLocalFile(path))

    def reload(self):
        with self.qtbot.waitSignal(self.view.loadFinished, timeout=PATIENCE_MS):
            self.view.reload()

    def value(self, script):
        with self.qtbot.waitCallback(timeout=PATIENCE_MS) as answer:
            self.view.page().runJavaScript(f"JSON.stringify([{script}])", 0, answer)
        return json.loads(answer.args[0])[0]

    def text(self, selector):
        return self.value(f"document.querySelector('{selector}').innerText")

    def tap(self, *selectors):
        """Each must be on the screen, uncovered and large enough for a thumb."""
        for selector in selectors:
            assert self.value(f"""(() => {{
                const button = document.querySelector('{selector}'), box = button.getBoundingClientRect();
                const hit = document.elementFromPoint(box.x + box.width / 2, box.bottom - 4);
                lastTap = 0;
                return button.contains(hit) && box.height >= 44 && (button.click(), true);
            }})()"""), selector

    def weigh(self, typed):
        self.value(f"document.querySelector('#weight').value = '{typed}'")
        self.tap("#ticket button")

    def send(self, folder):
        downloads = []

        def accept(download):
            download.setDownloadDirectory(str(folder))
            download.accept()
            downloads.append(download)

        requested = self.view.page().profile().downloadRequested
        requested.connect(accept)
        self.tap("#open-list", "#list .send")
        self.qtbot.waitUntil(lambda: bool(downloads) and downloads[0].isFinished(), timeout=PATIENCE_MS)
        requested.disconnect(accept)
        return folder / downloads[0].downloadFileName()


@pytest.fixture
def phone(qtbot):
    view = QWebEngineView()
    view.resize(360, 640)
    view.show()
    yield Phone(qtbot, view)
    shiboken6.delete(view)


def test_a_drivers_morning_survives_a_reload_and_loads_back(phone, tmp_path):
    points = town_points(6)
    points[0] = replace(points[0], name=NAME, notes="Back gate")
    comparison = town_comparison(points, per_trip=3, trucks=1)
    (page,) = export_all(comparison, "rec", tmp_path / "out", kinds=["phone"])
    phone.open(page)
    assert (phone.text("#title"), phone.text("#notes")) == (NAME, "Back gate")
    assert f"destination={points[0].lat:.5f}%2C{points[0].lon:.5f}" in phone.value("$('navigate').href")
    assert phone.value("document.documentElement.scrollWidth <= innerWidth")

    phone.tap("#done", "#done", "#undo", "#cannot", ".reason")
    phone.reload()
    assert phone.text("#title") == "Bin-0003"
    phone.tap("#done", "#unload")
    phone.weigh("0,23")
    assert "whole kg" in phone.text("#bad-weight")
    phone.weigh("230")
    phone.tap("#done", "#full")
    phone.weigh("1.010")
    phone.open(page)
    assert phone.text("#title") == "Bin-0005"
    phone.tap("#done", "#done", "#unload")
    phone.weigh("90")
    assert "last stop" in phone.text("#title")
    assert phone.value("performance.getEntriesByType('resource').length") == 0

    file = phone.send(tmp_path)
    assert file.name == "coleta-2027-01-04-truck-1.txt"
    project = Project(points=tuple(points), depot=comparison.problem.depot, day=Day(DATE))
    project, notes = with_phone_files(project, [file])
    assert project.day.done == {"p1", "p3", "p4", "p5", "p6"}
    tickets = [(ticket.stops, ticket.amount) for ticket in project.history.tickets]
    assert tickets == [(("p1", "p3"), 230), (("p4", "p5", "p6"), 1100)]
    assert "Truck 1 could not collect Bin-0002 (p2): Blocked by a vehicle" in notes
