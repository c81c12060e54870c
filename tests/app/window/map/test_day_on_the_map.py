"""Sites, garages, opened streets, changes, live plans and trucks under way."""

import pytest
from PySide6.QtCore import QTime

from app.state import edits
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import revise
from tests.app.window.driver import accept
from tests.app.window.map.town import PRIVATE_WAY, at, click_at, on_map


@pytest.fixture
def bins(town):
    points = (Point(f"b{n}", f"Bin {n}", *at(n, n + 0.5), 1000, 100) for n in range(4))
    town.session.edit("", revise, points=tuple(points))
    return town


def test_a_second_site_and_garage_are_added_by_a_click_and_named_on_the_map(bins):
    def name_it(dialog):
        dialog.fields["name"].setText("Transfer")
        dialog.fields["fee_per_t"].setValue(30)
        dialog.accept()

    for tool, spot, answers in (
        ("depot", (3, 4), ["Add an unloading site…", name_it]),
        ("garage", (1, 0), []),
        ("garage", (2, 4), ["Add a garage…", accept]),
    ):
        before = bins.project
        bins.tools.actions[tool].trigger()
        click_at(bins, *spot, *answers)
        bins.wait(lambda before=before: bins.project is not before)
    names = ["Landfill", "Transfer", "Garage", "Garage 2"]
    assert list(on_map(bins, "name", "place.name").values()) == names
    assert [bins.sidebar.points.model.index(row, 0).data() for row in range(4)] == names
    (site,) = bins.project.other_sites
    assert (site.lat, site.lon, site.fee_per_t) == pytest.approx((*at(3, 4), 30), abs=1e-4)


def test_a_click_opens_a_barred_street_to_the_trucks(bins):
    bins.tools.actions["street"].trigger()
    bins.wait(lambda: bins.ask_map("coleta.layer.barred.length"))
    click_at(bins, 4, 1.5)
    bins.wait(lambda: bins.project.road_rules.opened)
    bins.settle()
    assert (bins.project.road_rules.opened, bins.project.road_rules.closed) == ({PRIVATE_WAY}, set())
    assert "Opened street" in bins.ask_map("document.body.innerText")


def test_a_new_point_is_marked_as_changed_since_the_last_plan(bins):
    bins.session.edit("", edits.set_truck_count, 1)
    bins.plan()
    bins.session.edit("", edits.add_point, Point("new", "New", *at(2, 0.5), 100, 10))
    bins.plan()
    assert on_map(bins, "changed", "place.changed") == {}
    assert bins.maps.planned.view.y() == bins.maps.final.view.y()
    bins.maps.changes.trigger()
    assert on_map(bins, "changed", "place.changed") == {"new": True}
    assert "Changed since the last plan: 1" in bins.ask_map("document.body.innerText")


def test_the_best_plan_so_far_lies_over_the_map_until_the_search_ends(bins):
    bins.plan()
    bins.session.live = (bins.session.comparison.problem, Plan("dm", (Route(1, ("b2", "b0")),)))
    bins.session.improved.emit()
    bins.settle()
    assert bins.ask_map("[...coleta.layer.live.colours.keys()]") == ["b2", "b0"]
    assert "Best so far" in bins.ask_map("document.body.innerText")
    bins.plan()
    assert bins.ask_map("coleta.layer.live") is None
    assert "Best so far" not in bins.ask_map("document.body.innerText")


def test_the_rest_is_planned_from_where_a_truck_is_with_what_it_carries(bins):
    def correct(dialog):
        assert (dialog.places[1].currentText(), dialog.loads[1].value()) == (last.name, 2000)
        dialog.loads[1].setValue(8500)
        dialog.accept()

    bins.session.edit("", edits.set_truck_count, 1)
    bins.plan()
    (route,) = bins.session.result.plan.routes
    last = edits.places(bins.project)[route.stops[1]]
    bins.session.edit("", edits.set_done, route.stops[:2], True)
    day = bins.open_step(bins.sidebar.day)
    day.leave.setTime(QTime(9, 0))
    bins.dialogs.expect(correct)
    bins.click(day.plan_rest)
    assert list(on_map(bins, "lat", "place.kind === 'truck'").values()) == [last.lat]
    first, second = bins.session.result.plan.routes
    assert {*first.stops, *second.stops} == set(route.stops[2:]), "only one of them fits on top"
    assert bins.session.result.times[0].start == 9 * 3600


def test_a_page_that_starts_again_gets_its_scene_back(bins):
    view, before = bins.maps.planned.view, on_map(bins, "kind")
    view.is_ready = False
    view.reload()
    assert len(before) == 5
    assert on_map(bins, "kind") == before
