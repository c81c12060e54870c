"""Door to door, from drawing a sector to its routes."""

import json

import pytest

from app.state.sectors import streets_by_sector
from engine.domain.plan import EDITED
from engine.domain.project import revise
from tests.app.window.driver import accept, pick
from tests.app.window.map.town import at, click_at, on_map, tick

WEST = [(0.8, -0.2), (0.8, 1.2), (3.2, 1.2), (3.2, -0.2)]
EAST = [(0.8, 2.8), (0.8, 4.2), (3.2, 4.2), (3.2, 2.8)]
"""Each holds seven blocks."""


def draw(planner, corners):
    planner.sidebar.street_actions.draw.trigger()
    for count, corner in enumerate(corners, 1):
        click_at(planner, *corner)
        planner.wait(lambda count=count: len(planner.tools.corners) == count)


def sizes(planner):
    return {name: len(streets) for name, streets in streets_by_sector(planner.project).items()}


@pytest.fixture
def sectors(town, tmp_path):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[at(*spot)[::-1] for spot in [*ring, ring[0]]]]},
        }
        for name, ring in (("West", WEST), ("East", EAST))
    ]
    path = tmp_path / "sectors.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))

    def give_amount(dialog):
        dialog.amounts.amount.setValue(500)
        dialog.accept()

    town.dialogs.expect(pick(path), give_amount)
    town.sidebar.street_actions.load.trigger()
    town.settle()
    town.maps.planned.view.set_view(*at(2, 2), 15)
    return town


def test_a_drawn_sector_is_planned_with_numbered_streets_and_thin_drives(town):
    def fill(dialog):
        dialog.name.setText("Centro")
        tick(dialog.days, 0, 3)
        dialog.accept()
        assert dialog.message.text() == "Give an amount."
        dialog.amounts.amount.setValue(500)
        dialog.accept()

    assert not town.sidebar.headings[town.sidebar.streets].isVisible()
    draw(town, WEST)
    click_at(town, *WEST[0], fill)
    town.wait(lambda: town.project.points)
    assert sizes(town) == {"Centro": 7}
    assert {point.days for point in town.project.points} == {frozenset({0, 3})}
    assert sum(point.mean for point in town.project.points) == pytest.approx(7 * 0.222 * 500, rel=0.01)
    assert town.sidebar.streets.table.isVisible()

    town.plan()
    (route,) = town.session.result.plan.routes
    numbers = on_map(town, "number", "place.line")
    assert sorted(numbers, key=numbers.get) == list(route.stops)
    assert town.ask_map("coleta.layer.routes.map((route) => route.thin)") == [True]
    assert {"Collecting", "Driving"} < set(town.ask_map("document.body.innerText").split("\n"))


def give_total(total):
    def answer(dialog):
        dialog.amounts.amount.setValue(total)
        dialog.amounts.basis.activated.emit(1)
        dialog.accept()

    return answer


def test_a_drawn_sector_takes_the_weighbridge_s_total(town):
    draw(town, WEST)
    click_at(town, *WEST[0], give_total(3000))
    town.wait(lambda: town.project.points)
    assert sum(point.mean for point in town.project.points) == pytest.approx(3000, abs=0.1)


def test_a_total_replaces_the_amounts_of_all_sectors(sectors):
    sectors.dialogs.expect(give_total(9000))
    sectors.sidebar.street_actions.amounts.trigger()
    sectors.settle()
    assert sum(point.mean for point in sectors.project.points) == pytest.approx(9000, abs=0.1)


def test_a_note_on_the_project_shows_above_its_streets(sectors):
    note = sectors.sidebar.streets.note
    assert not note.isVisible()
    sectors.session.edit("", revise, note="Made up")
    assert (note.isVisible(), note.text()) == (True, "Made up")


def test_a_ring_that_crosses_itself_is_refused_and_stays_to_be_mended(town):
    draw(town, [WEST[0], WEST[2], WEST[1], WEST[3]])
    town.dialogs.expect("OK")
    town.tools.finish()
    town.settle()
    assert "Sector 1" in town.dialogs.messages[-1]
    assert (len(town.tools.corners), town.project.points) == (4, ())


def test_a_click_takes_a_street_out_or_in_or_moves_it_to_the_selected_sector(sectors):
    def click(spot, expected):
        before = sectors.project
        click_at(sectors, *spot)
        sectors.wait(lambda: sectors.project is not before)
        assert sizes(sectors) == expected

    assert sizes(sectors) == {"West": 7, "East": 7}
    sectors.sidebar.street_actions.pick.trigger()
    click((1.5, 1), {"West": 6, "East": 7})
    click((0.5, 4), {"West": 6, "East": 8})
    sectors.click_cell(sectors.sidebar.streets.table, 0)
    click((0.5, 4), {"West": 7, "East": 7})
    assert len(on_map(sectors, "colour", "place.line")) == 14


def test_a_sector_is_renamed_given_days_and_removed(sectors):
    def fill(dialog):
        dialog.name.setText("West")
        dialog.accept()
        assert dialog.message.isVisible()
        dialog.name.setText("Leste")
        tick(dialog.days, 1, 4)
        dialog.accept()

    table, actions = sectors.sidebar.streets.table, sectors.sidebar.street_actions
    sectors.click_cell(table, 1)
    sectors.dialogs.expect(fill)
    actions.edit.trigger()
    assert [table.item(1, column).text() for column in (0, 1)] == ["Leste", "Tue Fri"]
    actions.remove.trigger()
    assert sizes(sectors) == {"West": 7}
    sectors.press("Ctrl+Z")
    assert sizes(sectors) == {"West": 7, "Leste": 7}


def test_made_sectors_are_kept_and_each_has_its_own_truck(sectors):
    sectors.dialogs.expect(accept, "OK")
    sectors.sidebar.street_actions.make.trigger()
    sectors.settle()
    assert sectors.sidebar.street_actions.keep.isChecked()
    sectors.plan()
    served = {frozenset(route.stops) for route in sectors.session.result.plan.routes}
    made = streets_by_sector(sectors.project).values()
    assert len(made) == 2
    assert served == {frozenset(street.id for street in streets) for streets in made}


def test_a_street_that_is_dropped_on_another_follows_it(sectors):
    sectors.plan()
    first, *_, last = sectors.session.result.plan.routes[0].stops
    sectors.maps.planned.view.place_dropped.emit(first, last)
    sectors.wait(lambda: sectors.session.shown == EDITED)
    assert sectors.session.result.plan.routes[0].stops[-2:] == (last, first)
