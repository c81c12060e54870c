import pytest
from PySide6.QtCore import QPoint

from app.window.results.timeline import Timeline
from engine.base.units import parse_duration
from engine.domain.settings import Settings
from engine.evaluation.compare import compare
from tests.engine.rules.cases import HOUR, MINUTE, at, plan_of, stop, street


@pytest.fixture
def shown(qtbot):
    def show(problem, plan):
        comparison = compare(problem, [plan], Settings(days=10))
        timeline = Timeline()
        qtbot.addWidget(timeline)
        timeline.show_result(comparison, comparison.results[plan.key])
        timeline.show()
        timeline.grab()
        return timeline

    return show


def test_each_moment_of_a_day_says_what_the_truck_does(shown):
    rules = {"garage": 30, "shift": 4 * HOUR, "break_after": HOUR, "break_length": 20 * MINUTE}
    problem = street(stop(10, opens=at("7:50")), stop(20), trucks=(9, 9, 9), absent=[3], **rules)
    timeline = shown(problem, plan_of((1, "12"), unbalanced_distance=46_000))
    moments = ["7:10", "7:30", "7:52", "8:15", "8:55", "9:10"]
    assert [timeline.text_at(QPoint(round(timeline.x_of(at(time))), 65)) for time in moments] == [
        "07:00–07:20  Driving to Point 1",
        "07:20–07:50  Waiting for Point 1 to open",
        "07:50–07:55  1. Point 1",
        "08:05–08:25  Break",
        "08:50–09:00  Unloading",
        "09:00–09:30  Driving to Garage",
    ]
    assert [row.note for row in timeline.rows] == ["09:30 · 2 h 30 min", "not needed", "off today"]
    assert timeline.summary.endswith("2 h 30 min · overtime on 0% of days · even days cost 2.0 km")


def test_many_trucks_scroll_and_clearing_leaves_none(shown):
    timeline = shown(street(stop(10), trucks=(9,) * 40), plan_of((40, "1")))
    assert timeline.verticalScrollBar().maximum() > 0
    timeline.clear()
    assert (timeline.rows, timeline.verticalScrollBar().maximum()) == ([], 0)


@pytest.mark.parametrize("seconds", [10, 50])
def test_a_day_ends_its_length_after_the_start(shown, seconds):
    timeline = shown(street(stop(10), service=seconds), plan_of((1, "1")))
    end, length = timeline.rows[0].note.split(" · ")
    assert at(end) - at("7:00") == parse_duration(length)
