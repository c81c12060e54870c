"""The sidebar's trucks: how many and how large, and where they unload and sleep."""

from collections import Counter
from functools import partial
from textwrap import shorten

from PySide6.QtWidgets import QWidget

from app.state import edits
from app.state.sentences import moves_sentence
from app.window.fleet.editor import edit_fleet, may_keep_only
from app.window.fleet.truck_table import LARGE_UNITS, scale_of
from app.window.map.tools import MapTools
from app.window.session import Session
from app.window.widgets.builders import button, form, label, row, tooltip
from app.window.widgets.fields import Number
from engine.base import limits
from engine.base.i18n import mark, tr
from engine.base.units import format_amount, format_duration


class TrucksPanel(QWidget):
    def __init__(self, session: Session, tools: MapTools) -> None:
        super().__init__()
        self._session = session
        self.count = Number(1, limits.TRUCKS, self._set_count)
        self.capacity = Number(0, 1e9, self._set_capacity, decimals=3, blank=tr("mixed"))
        self._yards = {edits.DEPOT_KEY: label(wrap=True), edits.GARAGE_KEY: label(wrap=True)}
        self._form = layout = form(self)
        layout.addRow(tr("Trucks"), self.count)
        layout.addRow(tr("Capacity of each"), self.capacity)
        for (key, name), tool in zip(self._yards.items(), ("depot", "garage"), strict=True):
            name.setMinimumWidth(1)
            line = row(name, button(tr("Set…"), partial(tools.choose, tool)))
            line.setStretch(0, 1)
            layout.addRow(edits.yard_name(key), line)
        layout.addRow(button(tr("Mixed trucks, shifts and breaks…"), partial(edit_fleet, self, session)))
        self.moves = Number(-1, limits.STREETS, self._set_moves, step=5, blank=tr("any number"))
        tip = tr("Drivers know their streets. The recommended plan gives no more stops to another truck.")
        self.moves.setToolTip(tooltip(tip))
        self.moves_cost = label(role="muted", wrap=True)
        moves = label(tr("Stops that may change truck"), wrap=True)
        moves.setBuddy(self.moves)
        self._moves_row = row(moves, self.moves)
        self._moves_row.setStretch(0, 1)
        layout.addRow(self._moves_row)
        layout.addRow(self.moves_cost)

    @property
    def _scale(self) -> int:
        return scale_of(self._session.project.unit)

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        sizes = Counter(truck.capacity for truck in project.fleet.trucks)
        self.count.show_value(len(project.fleet.trucks))
        self.capacity.set_unit(LARGE_UNITS[project.unit])
        self.capacity.show_value(next(iter(sizes)) / self._scale if len(sizes) == 1 else 0)
        for key, name in self._yards.items():
            absent = tr("not set") if key == edits.DEPOT_KEY else tr("at the depot")
            names = [yard.label for yard in edits.yards_like(project, key)] or [absent]
            more = f" +{len(names) - 1}" if names[1:] else ""
            name.setText(shorten(names[0], 34 - len(more), placeholder="…") + more)
            name.setToolTip(tooltip("\n".join(names)))
        self._show_moves()
        fleet = " + ".join(f"{count} × {format_amount(size, project.unit)}" for size, count in sizes.items())
        return f"{fleet} · {format_duration(project.fleet.shift)}" if project.fleet.shift else fleet, False

    def _show_moves(self) -> None:
        """Only once there are routes that drivers could know."""
        session, project = self._session, self._session.project
        most = project.settings.max_moves
        self.moves.show_value(-1 if most is None else most)
        self._form.setRowVisible(self._moves_row, bool(project.plans or project.current) or most is not None)
        comparison = session.comparison if session.is_current else None
        self.moves_cost.setText(moves_sentence(comparison) if comparison else "")
        self._form.setRowVisible(self.moves_cost, bool(self.moves_cost.text()))

    def _set_moves(self, most: float) -> None:
        limit = None if most < 0 else int(most)
        self._session.edit(mark("Change a setting"), edits.change_settings, max_moves=limit)

    def _set_count(self, count: float) -> None:
        if may_keep_only(self, self._session.project, list(range(1, int(count) + 1))):
            self._session.edit(mark("Change the trucks"), edits.set_truck_count, int(count))
        else:
            self.refresh()

    def _set_capacity(self, capacity: float) -> None:
        self._session.edit(mark("Change the trucks"), edits.set_capacity, round(capacity * self._scale, 3))
