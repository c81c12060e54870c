"""A grid of five streets by five, and clicks on it. A position is a row and a column of the grid."""

from PySide6.QtCore import Qt

from engine.domain.point import Point
from tests.app.cli.city import STEP, grid_of_streets

PRIVATE_WAY = 5
"""The northern street."""


def town_roads():
    name = f'<tag k="name" v="Rua {PRIVATE_WAY}"/>'
    return grid_of_streets().replace(name, f'{name}<tag k="access" v="no"/>')


def at(row, column):
    return round(-5.1 + row * STEP, 6), round(-42.8 + column * STEP, 6)


def click_at(planner, row, column, *answers):
    spot = planner.pixel(Point("", "", *at(row, column)))
    planner.dialogs.expect(*answers)
    planner.drag_on_map(spot, spot)


def tick(ticks, *rows):
    for row in rows:
        ticks.item(row).setCheckState(Qt.CheckState.Checked)


def on_map(planner, field, test="true"):
    """A field of each place that the first map holds, by id."""
    planner.settle()
    places = f"coleta.layer.places.filter((place) => {test})"
    return planner.ask_map(f"Object.fromEntries({places}.map((place) => [place.id, place.{field}]))")
