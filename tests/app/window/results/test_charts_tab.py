import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QPalette

from app.window.results.charts_tab import ChartsTab
from engine.domain.settings import Rates
from tests.grid_town import benchmark_comparison, town_comparison


@pytest.fixture
def tab(qtbot):
    widget = ChartsTab()
    qtbot.addWidget(widget)
    widget.resize(1340, 230)
    widget.show()
    widget.chosen = []
    widget.planChosen.connect(widget.chosen.append)
    return widget


def test_matplotlib_is_not_imported_with_the_window():
    modules = "app.window.results.charts_tab, app.window.exporting.export_dialog"
    modules += ", app.window.exporting.print_preview"
    script = f"import sys, {modules}; sys.exit(bool({{'matplotlib', 'reportlab'}} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_nothing_is_drawn_until_the_tab_is_seen(tab):
    tab.hide()
    tab.show_comparison(town_comparison())
    assert tab.panel is None
    tab.show()
    assert len(tab.panel.bars.figure.axes) == 4
    tab.clear()
    assert not tab.panel.isVisible()


def test_a_click_on_the_frontier_takes_that_plan_and_a_miss_takes_none(qtbot, tab):
    comparison = town_comparison()
    tab.show_comparison(comparison)
    chart = tab.panel.risk
    qtbot.waitUntil(lambda: chart.width() > 500)
    chart.draw()
    qtbot.mouseClick(chart, Qt.MouseButton.LeftButton, pos=QPoint(2, 2))
    qtbot.mouseClick(
        chart, Qt.MouseButton.LeftButton, pos=chart.position_of(comparison.frontier[0]).toPoint()
    )
    assert tab.chosen == ["frontier-1"]
    assert "overflows on 0% of days" in tab.panel.hint.text()


def test_the_risk_chart_shows_cost_where_the_cheapest_plan_is_sought(qtbot, tab):
    comparison = town_comparison(rates=Rates(4, currency="R$", money_per_truck=400))
    tab.show_comparison(comparison)
    chart = tab.panel.risk
    (axes,) = chart.figure.axes
    heights = {line.get_label(): line.get_ydata() for line in axes.lines}
    assert list(heights["Recommended"]) == [comparison.results["rec"].measures.cost]
    assert axes.get_ylabel().startswith("Cost")
    assert tab.panel.hint.text().startswith("Lower is cheaper")
    qtbot.keyClick(chart, Qt.Key.Key_Right)
    assert "R$" in tab.panel.hint.text()
    tab.show_comparison(town_comparison(rates=Rates(4)))
    assert chart.figure.axes[0].get_ylabel() == "Final distance (km)"


def test_the_keyboard_reaches_every_plan(qtbot, tab):
    tab.show_comparison(benchmark_comparison())
    for _ in range(3):
        qtbot.keyClick(tab.panel.risk, Qt.Key.Key_Right)
        qtbot.keyClick(tab.panel.risk, Qt.Key.Key_Return)
    assert sorted(tab.chosen) == ["dm", "frontier-1", "rec"]


def test_the_charts_follow_a_change_to_a_dark_theme(tab):
    tab.show_comparison(town_comparison())
    tab.setPalette(QPalette(QColor("#202020"), QColor("#202020")))
    tab.panel.bars.draw()
    assert tab.panel.bars.grab().toImage().pixelColor(1, 1).lightness() < 80
