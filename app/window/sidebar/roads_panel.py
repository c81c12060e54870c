"""The sidebar's roads: where distances come from, and what the trucks may drive on."""

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from app.state import edits
from app.window.importing.actions import Inputs
from app.window.map.tools import MapTools
from app.window.session import Session
from app.window.widgets.builders import button, form, new_action, row
from app.window.widgets.fields import Choice, Number
from engine.base.i18n import mark, tr, trn
from engine.domain.distance_sources import StraightLines
from engine.domain.road_data import RoadData


class RoadsPanel(QWidget):
    def __init__(self, session: Session, inputs: Inputs, tools: MapTools) -> None:
        super().__init__()
        self._session = session
        other = QPushButton(tr("Other"))
        menu = QMenu(other)
        menu.addAction(new_action(menu, tr("Open a distance matrix…"), inputs.choose_matrix))
        menu.addAction(new_action(menu, tr("Use straight lines (rough)…"), inputs.use_straight_lines))
        other.setMenu(menu)
        self.download = button(tr("Download"), inputs.download_roads)
        self.download.setToolTip(tr("Download the roads around the points from OpenStreetMap"))
        self.open = button(tr("Open a file…"), inputs.choose_roads)
        self.weight = Number(0.5, 200, lambda t: self._change(truck_weight=t * 1000), decimals=1, suffix="t")
        self.tall = Number(1, 10, lambda m: self._change(truck_height=m), decimals=2, suffix="m", step=0.1)
        self.kerb = Choice(lambda side: self._change(kerb=side))
        self.close_street = button(tr("Close a street"), lambda: tools.choose("street"))
        self.reopen = button(tr("Reopen all"), lambda: self._change(closed=frozenset()))
        layout = form(self)
        layout.addRow(row(self.download, self.open, other))
        layout.addRow(tr("Truck weight"), self.weight)
        layout.addRow(tr("Truck height"), self.tall)
        layout.addRow(tr("Collect from"), self.kerb)
        layout.addRow(row(self.close_street, self.reopen, None))

    def refresh(self) -> tuple[str, bool]:
        project = self._session.project
        roads, rules = project.roads, project.road_rules
        self.weight.show_value(rules.truck_weight / 1000)
        self.tall.show_value(rules.truck_height)
        sides = [("any", tr("either side")), ("right", tr("the right kerb")), ("left", tr("the left kerb"))]
        self.kerb.show_options(sides, rules.kerb)
        for field in (self.weight, self.tall, self.kerb):
            field.setEnabled(roads is None or isinstance(roads, RoadData))
        self.download.setEnabled(bool(project.points and project.unit))
        self.close_street.setEnabled(isinstance(roads, RoadData))
        self.reopen.setVisible(bool(rules.closed))
        if roads is None:
            return tr("to be downloaded"), False
        if isinstance(roads, StraightLines):
            return tr("straight lines (rough)"), True
        if isinstance(roads, RoadData) and rules.closed:
            closed = trn("{count} street closed", "{count} streets closed", len(rules.closed))
            return f"{closed} · {roads.name}", False
        return roads.name or tr("from a file"), False

    def _change(self, **changes: object) -> None:
        self._session.edit(mark("Change the road rules"), edits.change_road_rules, **changes)
