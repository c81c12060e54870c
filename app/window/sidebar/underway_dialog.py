"""Before the rest of a day is planned: where each truck is, what it carries, and its time left."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTableWidget, QVBoxLayout, QWidget

from app.state.underway import stand_at, time_left, whereabouts
from app.window.widgets.builders import label, ok_or_cancel
from app.window.widgets.fields import Choice, Number
from app.window.widgets.tables import LEFT, cell, set_headings, style_table
from engine.base.i18n import tr
from engine.base.units import format_clock, format_duration
from engine.domain.fleet import Underway
from engine.domain.plan import Plan
from engine.domain.point import Point
from engine.domain.project import Project

_MOST_ROWS = 10


class UnderwayDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, plan: Plan, now: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("The trucks at {time}", time=format_clock(now)))
        self._project, self._plan, self._now = project, plan, now
        self._points = {point.id: point for point in project.points}
        self._yards = [stand_at(yard) for yard in (*project.sites, *project.fleet.garages)]
        found = whereabouts(project, plan)
        self._at = {each.truck: each.at for each in found}
        self._served = {each.truck: each.served for each in found}
        self.places: dict[int, Choice] = {}
        self.loads: dict[int, Number] = {}
        self._table = table = QTableWidget(len(found), 4)
        style_table(table, self.windowTitle())
        table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 16)
        titles = (tr("Truck"), tr("Is at"), tr("Carries"), tr("Time left"))
        set_headings(table, [cell(title, LEFT) for title in titles], 1)
        for index, each in enumerate(found):
            self._add_row(index, each, now)
        table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        table.resizeColumnToContents(0)
        table.setColumnWidth(2, self.fontMetrics().horizontalAdvance("0" * 15))
        table.setColumnHidden(3, not any(map(project.fleet.shift_of, self._at)))
        table.setFixedHeight((min(len(found), _MOST_ROWS) + 1) * table.verticalHeader().defaultSectionSize())
        buttons = ok_or_cancel(self)
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText(tr("Plan the rest"))
        text = tr(
            "Worked out from the stops that are ticked and their average amounts. Correct what you know."
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(18, 16, 18, 14)
        layout.setSpacing(10)
        layout.addWidget(label(text, role="muted", wrap=True))
        layout.addWidget(table)
        layout.addWidget(buttons)
        self.setMinimumWidth(660)

    @property
    def underway(self) -> tuple[Underway, ...]:
        """All but the trucks that have done nothing, and stand where a resumed day takes them to be."""
        for field in self.loads.values():
            field.interpretText()
        trucks = (Underway(n, at, self.loads[n].value(), self._served[n]) for n, at in self._at.items())
        return tuple(
            each for each in trucks if each.load or each.served or each.at != self._usual(each.truck)
        )

    def _usual(self, truck: int) -> Point:
        fleet = self._project.fleet
        garage = None if fleet.has_set_off(truck, self._now) else fleet.garage_of(truck)
        return stand_at(garage) if garage else self._yards[0]

    def _add_row(self, index: int, each: Underway, now: int) -> None:
        fleet, truck = self._project.fleet, each.truck
        places = self.places[truck] = Choice(partial(self._move, truck))
        options = dict.fromkeys([*self._yards, *self._stops(truck), each.at])
        places.show_options([(place, place.label) for place in options], each.at)
        places.setAccessibleName(f"{fleet.label(truck)}: {tr('Is at')}")
        load = self.loads[truck] = Number(0, fleet.truck(truck).capacity, suffix=self._project.unit, step=100)
        load.show_value(each.load)
        load.setAccessibleName(f"{fleet.label(truck)}: {tr('Carries')}")
        left = time_left(fleet, truck, now)
        self._table.setItem(index, 0, cell(fleet.label(truck), LEFT))
        self._table.setCellWidget(index, 1, places)
        self._table.setCellWidget(index, 2, load)
        self._table.setItem(index, 3, cell("" if left is None else format_duration(left), LEFT))

    def _stops(self, truck: int) -> Iterable[Point]:
        for route in self._plan.routes:
            for position, stop in enumerate(route.stops if route.truck == truck else ()):
                if stop in self._points:
                    yield stand_at(self._points[stop], turned=any(route.turned[position : position + 1]))

    def _move(self, truck: int, place: Point) -> None:
        self._at[truck] = place
        if place in self._yards:
            self.loads[truck].setValue(0)
