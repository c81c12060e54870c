"""Looks up the addresses of rows without a position, and lets the planner review them on the map."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.state.map_scene import preview_scene
from app.window.importing.dialog_parts import Banner, Footer, fit_screen
from app.window.map.view import MapView
from app.window.widgets.builders import button, label, tooltip
from app.window.widgets.fields import check_state
from app.window.widgets.messages import tell
from app.window.widgets.progress_dialog import run_with_progress
from engine.base.i18n import format_number, tr, trn
from engine.domain.point import Point
from engine.points.choices import Choices
from engine.points.geocoding import Place, look_up, unplaced_addresses
from engine.services.nominatim import Found, policy_notice
from engine.tables.table import Table


def review_addresses(parent: QWidget, table: Table, choices: Choices) -> dict[str, Place]:
    """The positions that the planner accepts, by address."""
    unplaced = run_with_progress(parent, tr("Reading the file"), lambda _: unplaced_addresses(table, choices))
    if unplaced is None:
        return {}
    if not unplaced[0]:
        tell(parent, tr("No row without a position has an address."))
        return {}
    dialog = GeocodeDialog(parent, table, choices, unplaced[0])
    accepted = dialog.ticked() if dialog.exec() else {}
    dialog.deleteLater()
    return accepted


class GeocodeDialog(QDialog):
    def __init__(self, parent: QWidget | None, table: Table, choices: Choices, addresses: list[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Look up addresses"))
        self._table, self._choices, self._addresses = table, choices, addresses
        self._answers: dict[str, Found | None] = {}
        self.banner, self.footer, self.map = Banner(), Footer(self, tr("Use the ticked ones")), MapView()
        self.town = QLineEdit(placeholderText=tr("Added to each address"))
        self.search = button(tr("Look up"), self._search, role="primary")
        for control in (label(tr("City")), self.town, self.search):
            self.banner.answers.addWidget(control)
        self.banner.answers.addStretch(1)
        self.town.setMinimumWidth(280)
        self.banner.say(
            trn(
                "{count} address is sent to OpenStreetMap's address search (Nominatim), at one a second.",
                "{count} addresses are sent to OpenStreetMap's address search (Nominatim), at one a second.",
                len(addresses),
            )
        )
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setAlternatingRowColors(True)
        self.list.setHeaderLabels([tr("Address"), tr("Match"), tr("Found as")])
        self.list.addTopLevelItems([QTreeWidgetItem([address]) for address in addresses])
        self.list.setStyleSheet("QTreeView::item { padding: 2px; }")
        self.list.setColumnWidth(0, 230)
        self.list.setColumnWidth(1, 110)
        self.list.itemChanged.connect(self._count)
        self.list.currentItemChanged.connect(lambda item: self.map.select([item.text(0)] if item else []))
        self.map.set_tool("move")
        self.map.place_moved.connect(self._move)
        self.map.place_clicked.connect(lambda address: self.list.setCurrentItem(self._item(address)))
        body, layout = QHBoxLayout(), QVBoxLayout(self)
        body.addWidget(self.list, 1)
        body.addWidget(self.map, 1)
        layout.addWidget(self.banner)
        layout.addLayout(body, 1)
        if notice := policy_notice():
            self.policy = label(notice, role="hint", wrap=True)
            self.policy.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            layout.addWidget(self.policy)
        layout.addWidget(self.footer)
        fit_screen(self, 1100, 620)

    def ticked(self) -> dict[str, Place]:
        items = map(self.list.topLevelItem, range(len(self._addresses)))
        wanted = {item.text(0) for item in items if item and item.checkState(0) == Qt.CheckState.Checked}
        return {point.id: (point.lat, point.lon) for point in self._points() if point.id in wanted}

    def _search(self) -> None:
        town = self.town.text().strip()
        answers = run_with_progress(
            self,
            tr("Look up addresses"),
            lambda p: look_up(self._table, self._choices, town=town, progress=p),
        )
        if answers is None:
            return
        self._answers = answers
        with QSignalBlocker(self.list):
            for index, found in enumerate(answers.values()):
                if item := self.list.topLevelItem(index):
                    _show_answer(item, found)
        self.banner.say(
            tr("Check each point on the map, and drag it if it is off. Rough matches start unticked.")
        )
        self.map.show_points(self._points())
        self._count()

    def _move(self, address: str, lat: float, lon: float) -> None:
        if found := self._answers.get(address):
            self._answers[address] = replace(found, lat=lat, lon=lon)
            self._item(address).setText(1, tr("Moved by you"))
            self._item(address).setCheckState(0, Qt.CheckState.Checked)
            self.map.show_scene(preview_scene(self._points()))

    def _item(self, address: str) -> QTreeWidgetItem:
        item = self.list.topLevelItem(self._addresses.index(address))
        assert item
        return item

    def _points(self) -> list[Point]:
        return [Point(address, "", found.lat, found.lon) for address, found in self._answers.items() if found]

    def _count(self) -> None:
        ticked, count = len(self.ticked()), format_number(len(self._addresses))
        self.footer.summary.setText(
            tr("{ticked} of {count} ticked", ticked=format_number(ticked), count=count)
        )
        self.footer.accept.setEnabled(bool(ticked))


def _show_answer(item: QTreeWidgetItem, found: Found | None) -> None:
    item.setText(1, tr("Not found") if not found else tr("Exact") if found.exact else tr("Rough"))
    item.setText(2, found.label if found else "")
    item.setToolTip(2, tooltip(item.text(2)))
    item.setCheckState(0, check_state(bool(found and found.exact)))
    item.setDisabled(found is None)
