"""The sidebar's trucks: how many and how large, and where they unload and sleep."""

from collections import Counter
from functools import partial
from textwrap import shorten

from PySide6.QtWidgets import QWidget

from app.state import edits
from app.window.map.tools import MapTools
from app.window.session import Session
from app.window.widgets.builders import button, form, label, row
from app.window.widgets.fields import Number
from engine.base import limits
from engine.base.i18n import mark, tr
from engine.base.units import format_amount, format_duration

_LARGE_UNITS = {"kg": "t", "L": "m³", "": ""}


class TrucksPanel(QWidget):
    def __init__(self, session: Session, tools: MapTools) -> None:
        super().__init__()
        self._session = session
        self.count = Number(1, limits.TRUCKS, self._set_count)
        self.capacity = Number(0, 1e9, self._set_capacity, decimals=3, blank=tr("mixed"))
        self._yards = {edits.DEPOT_KEY: label(wrap=True), edits.GARAGE_KEY: label(wrap=True)}
        layout = form(self)
        layout.addRow(tr("Trucks"), self.count)
        layout.addRow(tr("Capacity of each"), self.capacity)
        for (key, name), tool in zip(self._yards.items(), ("depot", "garage"), strict=True):
            name.setMinimumWidth(1)
            line = row(name, button(tr("Set…"), partial(tools.choose, tool)))
            line.setStretch(0, 1)
            layout.addRow(edits.yard_name(key), line)
        layout.addRow(button(tr("Mixed trucks, shifts and breaks…"), self._edit_fleet))

    @property
    def _scale(self) -> int:
        return 1000 if self._session.project.unit else 1

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        sizes = Counter(truck.capacity for truck in project.fleet.trucks)
        self.count.show_value(len(project.fleet.trucks))
        self.capacity.set_unit(_LARGE_UNITS[project.unit])
        self.capacity.show_value(next(iter(sizes)) / self._scale if len(sizes) == 1 else 0)
        yards = edits.yards(project)
        for key, name in self._yards.items():
            absent = tr("not set") if key == edits.DEPOT_KEY else tr("at the depot")
            text = yards[key].label if key in yards else absent
            name.setText(shorten(text, 34, placeholder="…"))
        fleet = " + ".join(f"{count} × {format_amount(size, project.unit)}" for size, count in sizes.items())
        return f"{fleet} · {format_duration(project.fleet.shift)}" if project.fleet.shift else fleet, False

    def _set_count(self, count: float) -> None:
        self._session.edit(mark("Change the trucks"), edits.set_truck_count, int(count))

    def _set_capacity(self, capacity: float) -> None:
        self._session.edit(mark("Change the trucks"), edits.set_capacity, round(capacity * self._scale, 3))

    def _edit_fleet(self) -> None:
        from app.window.fleet.editor import edit_fleet

        if fleet := edit_fleet(self, self._session.project):
            self._session.edit(mark("Change the trucks"), edits.set_fleet, fleet)
