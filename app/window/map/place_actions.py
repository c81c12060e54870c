"""What can be done to the selected places, from the table, the map or the menu alike."""

from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from app.state import edits
from app.window.map.point_dialog import PointDialog
from app.window.session import Session
from app.window.widgets.builders import new_action
from app.window.widgets.icons import icon
from engine.base.i18n import mark, tr
from engine.domain.point import Point


class PlaceActions(QObject):
    def __init__(self, owner: QWidget, session: Session) -> None:
        super().__init__(owner)
        self._owner, self._session = owner, session
        self.add = new_action(self, tr("Add a point…"), self._add_near_selection, icon("add"))
        self.edit = new_action(self, tr("Edit…"), self.open_selection, icon("edit"), "Ctrl+I")
        self.skip = new_action(self, tr("Skip"), self._toggle_skipped, icon("skip"), "Ctrl+K")
        self.done = new_action(self, tr("Already collected"), self._toggle_done, icon("done"), "Ctrl+D")
        self.delete = new_action(self, tr("Delete"), self._delete, icon("delete"), "Del")
        self.as_depot = new_action(self, tr("Make it the depot"), lambda: self._use_as(edits.DEPOT_KEY))
        self.as_garage = new_action(self, tr("Make it the garage"), lambda: self._use_as(edits.GARAGE_KEY))
        self.skip.setCheckable(True)
        self.done.setCheckable(True)
        session.changed.connect(self._refresh)
        session.selected.connect(self._refresh)
        self._refresh()

    @property
    def on_selection(self) -> list[QAction]:
        return [self.edit, self.skip, self.done, self.as_depot, self.as_garage, self.delete]

    def menu(self, parent: QWidget) -> QMenu:
        menu = QMenu(parent)
        menu.addActions(self.on_selection)
        return menu

    def add_at(self, lat: float, lon: float) -> None:
        point = edits.new_point(self._session.project, lat, lon)
        if (changes := self._ask(point)) is not None:
            self._session.edit(mark("Add a point"), edits.add_point, edits.changed_point(point, **changes))
            self._session.select([point.id])

    def open_selection(self) -> None:
        points, selected = self._points(), self._selected()
        if points:
            keys, changes = [point.id for point in points], self._ask(points[0], count=len(points))
        elif selected:
            key, yard = next(iter(selected.items()))
            keys, changes = [key], self._ask(yard, yard=True)
        else:
            return
        if changes:
            self._session.edit(mark("Edit points"), edits.change_places, keys, **changes)

    def _ask(self, point: Point, *, count: int = 1, yard: bool = False) -> dict[str, Any] | None:
        dialog = PointDialog(self._owner, self._session.project, point, count=count, yard=yard)
        changes = dialog.changes if dialog.exec() else None
        dialog.deleteLater()
        return changes

    def _selected(self) -> dict[str, Point]:
        places = edits.places(self._session.project)
        return {key: places[key] for key in self._session.selection if key in places}

    def _points(self) -> list[Point]:
        return [place for key, place in self._selected().items() if key == place.id]

    def _refresh(self) -> None:
        points, project = self._points(), self._session.project
        for action in (self.edit, self.delete):
            action.setEnabled(bool(self._selected()))
        for action in (self.skip, self.done):
            action.setEnabled(bool(points))
        for action in (self.as_depot, self.as_garage):
            action.setEnabled(len(points) == 1)
        self.skip.setChecked(bool(points) and all(point.skipped for point in points))
        self.done.setChecked(bool(points) and all(point.id in project.day.done for point in points))

    def _add_near_selection(self) -> None:
        known = self._selected() or edits.places(self._session.project)
        near = next(iter(known.values()), Point(""))
        self.add_at(near.lat, near.lon)

    def _toggle_skipped(self) -> None:
        ids = [point.id for point in self._points()]
        self._session.edit(mark("Skip"), edits.change_places, ids, skipped=self.skip.isChecked())

    def _toggle_done(self) -> None:
        ids = [point.id for point in self._points()]
        self._session.edit(mark("Tick off"), edits.set_done, ids, self.done.isChecked())

    def _delete(self) -> None:
        self._session.edit(mark("Delete"), edits.delete_places, list(self._selected()))
        self._session.select([])

    def _use_as(self, key: str) -> None:
        self._session.edit(mark("Set a place"), edits.use_as_yard, self._points()[0].id, key)
        self._session.select([key])
