"""The sidebar's roads: where distances come from, and what the trucks may drive on."""

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from app.state import edits
from app.window.importing.actions import Inputs
from app.window.map.tools import MapTools
from app.window.session import Session
from app.window.widgets.builders import button, form, new_action, row, tooltip
from app.window.widgets.fields import Choice, Number
from engine.base.i18n import mark, tr, trn
from engine.domain.distance_sources import GivenMatrix, RoadRules, StraightLines
from engine.domain.road_data import RoadData


class RoadsPanel(QWidget):
    def __init__(self, session: Session, inputs: Inputs, tools: MapTools) -> None:
        super().__init__()
        self._session = session
        other = QPushButton(tr("Other"))
        menu = QMenu(other)
        menu.addAction(new_action(menu, tr("Open a distance matrix…"), inputs.choose_matrix))
        self.times = new_action(menu, tr("Add its driving times…"), lambda: inputs.choose_times())
        menu.addAction(self.times)
        menu.addAction(new_action(menu, tr("Use straight lines (rough)…"), inputs.use_straight_lines))
        other.setMenu(menu)
        self.download = button(tr("Download"), inputs.download_roads)
        self.download.setToolTip(tr("Download the roads around the points from OpenStreetMap"))
        self.open = button(tr("Open a file…"), inputs.choose_roads)
        self.weight = Number(0.5, 200, lambda t: self._change(truck_weight=t * 1000), decimals=1, suffix="t")
        self.tall = Number(1, 10, lambda m: self._change(truck_height=m), decimals=2, suffix="m", step=0.1)
        self.kerb = Choice(lambda side: self._change(kerb=side))
        self.wide = Number(1, 5, lambda m: self._change(truck_width=m), decimals=2, suffix="m", step=0.1)
        self.long = Number(2, 30, lambda m: self._change(truck_length=m), decimals=1, suffix="m", step=0.5)
        self.u_turns = Choice(lambda rule: self._change(u_turns=rule))
        tip = tr("Where they are avoided, a truck turns only in a dead end, or if the way round is long.")
        self.u_turns.setToolTip(tooltip(tip))
        self.more = button(tr("More…"), self._show_more)
        self.more.setToolTip(tr("The truck's width and length, and U-turns"))
        self.close_street = button(tr("Close or open a street"), lambda: tools.choose("street"))
        self.reopen = button(
            tr("Put all streets back"), lambda: self._change(closed=frozenset(), opened=frozenset())
        )
        self._form = layout = form(self)
        layout.addRow(row(self.download, self.open, other))
        layout.addRow(tr("Truck weight"), self.weight)
        layout.addRow(tr("Truck height"), self.tall)
        layout.addRow(tr("Truck width"), self.wide)
        layout.addRow(tr("Truck length"), self.long)
        layout.addRow(tr("Collect from"), self.kerb)
        layout.addRow(tr("U-turns"), self.u_turns)
        layout.addRow(row(self.close_street, self.more, None))
        layout.addRow(row(self.reopen, None))
        self._rare = self.wide, self.long, self.u_turns
        for field in self._rare:
            layout.setRowVisible(field, False)

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        roads, rules = project.roads, project.road_rules
        self.weight.show_value(rules.truck_weight / 1000)
        self.tall.show_value(rules.truck_height)
        sides = [("any", tr("either side")), ("right", tr("the right kerb")), ("left", tr("the left kerb"))]
        self.kerb.show_options(sides, rules.kerb)
        self.wide.show_value(rules.truck_width)
        self.long.show_value(rules.truck_length)
        self.u_turns.show_options(
            [("avoid", tr("avoid them")), ("anywhere", tr("at any stop"))], rules.u_turns
        )
        if any(
            getattr(rules, name) != getattr(RoadRules(), name)
            for name in ("truck_width", "truck_length", "u_turns")
        ):
            self._show_more()
        self.times.setVisible(isinstance(roads, GivenMatrix) and bool(project.unit))
        for field in (self.weight, self.tall, self.kerb, *self._rare):
            field.setEnabled(roads is None or isinstance(roads, RoadData))
        self.download.setEnabled(bool(project.points and project.unit))
        self.close_street.setEnabled(isinstance(roads, RoadData))
        self.reopen.setVisible(bool(rules.closed or rules.opened))
        if roads is None:
            return tr("to be downloaded"), False
        if isinstance(roads, StraightLines):
            return tr("straight lines (rough)"), True
        parts = []
        if isinstance(roads, RoadData) and rules.closed:
            parts.append(trn("{count} street closed", "{count} streets closed", len(rules.closed)))
        if isinstance(roads, RoadData) and rules.opened:
            parts.append(trn("{count} street opened", "{count} streets opened", len(rules.opened)))
        if isinstance(roads, GivenMatrix) and roads.durations is not None:
            parts.append(tr("with driving times"))
        return " · ".join([*parts, roads.name or tr("from a file")]), False

    def _show_more(self) -> None:
        for field in self._rare:
            self._form.setRowVisible(field, True)
        if self.more.hasFocus():
            self.wide.setFocus()
        self.more.hide()

    def _change(self, **changes: object) -> None:
        self._session.edit(mark("Change the road rules"), edits.change_road_rules, **changes)
