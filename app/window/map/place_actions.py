"""What can be done to the selected places, from the table, the map or the menu alike."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from app.state import edits, route_edits
from app.state.edits import DEPOT_KEY, GARAGE_KEY
from app.state.sectors import free_sector_name, streets_by_sector
from app.window.map.point_dialog import PointDialog
from app.window.session import Session
from app.window.widgets.builders import new_action, unmnemonic
from app.window.widgets.icons import icon
from engine.base.i18n import mark, tr
from engine.domain.point import Point


class PlaceActions(QObject):
    def __init__(self, owner: QWidget, session: Session) -> None:
        super().__init__(owner)
        self._owner, self._session = owner, session
        self.add = new_action(self, tr("Add a point…"), self._add_near_selection, icon("add"))
        self.add_site = new_action(
            self, tr("Add an unloading site…"), partial(self._add_near_selection, DEPOT_KEY), icon("depot")
        )
        self.add_garage = new_action(
            self, tr("Add a garage…"), partial(self._add_near_selection, GARAGE_KEY), icon("garage")
        )
        self.edit = new_action(self, tr("Edit…"), self.open_selection, icon("edit"), "Ctrl+I")
        self.skip = new_action(self, tr("Skip"), self._toggle_skipped, icon("skip"), "Ctrl+K")
        self.done = new_action(self, tr("Already collected"), self._toggle_done, icon("done"), "Ctrl+D")
        self.delete = new_action(self, tr("Delete"), self._delete, icon("delete"), "Del")
        self.as_depot = new_action(self, tr("Make it the depot"), lambda: self._use_as(DEPOT_KEY))
        self.as_site = new_action(self, tr("Make it another unloading site"), self._use_as_site)
        self.as_garage = new_action(self, tr("Make it the garage"), lambda: self._use_as(GARAGE_KEY))
        self.skip.setCheckable(True)
        self.done.setCheckable(True)
        session.changed.connect(self._refresh)
        session.selected.connect(self._refresh)
        self._refresh()

    @property
    def on_selection(self) -> list[QAction]:
        return [self.edit, self.skip, self.done, self.as_depot, self.as_site, self.as_garage, self.delete]

    def menu(self, parent: QWidget) -> QMenu:
        """What can be done to the present selection."""
        menu = QMenu(parent)
        menu.addActions([action for action in self.on_selection if action.isEnabled()])
        self._offer_sites(menu)
        if any(point.street for point in self._points()):
            self.list_sectors(menu.addMenu(tr("Move to sector")))
        return menu

    def list_sectors(self, menu: QMenu) -> None:
        """Fill a menu with the sectors to which the selected streets can move."""
        from engine.streets.edits import move_streets

        project, ids = self._session.project, [point.id for point in self._points() if point.street]
        names = {name: unmnemonic(name) for name in streets_by_sector(project)}
        for name, text in (names | {free_sector_name(project): tr("A new sector")}).items():
            move = partial(self._session.edit, mark("Move streets"), move_streets, ids, name)
            menu.addAction(new_action(menu, text, move))

    def selected(self) -> dict[str, Point]:
        places = edits.places(self._session.project)
        return {key: places[key] for key in self._session.selection if key in places}

    def add_yard_at(self, kind: str, lat: float, lon: float) -> None:
        project = self._session.project
        yard, key = edits.new_yard(project, kind, lat, lon), edits.next_yard_key(project, kind)
        if (changes := self._ask(yard, yard=key)) is not None:
            self._session.edit(mark("Set a place"), edits.add_yard, kind, replace(yard, **changes))
            self._session.select([key])

    def add_at(self, lat: float, lon: float) -> None:
        point = edits.new_point(self._session.project, lat, lon)
        if (changes := self._ask(point)) is not None:
            self._session.edit(mark("Add a point"), edits.add_point, edits.changed_point(point, **changes))
            self._session.select([point.id])

    def open_selection(self) -> None:
        points, selected = self._points(), self.selected()
        if points:
            keys, changes = [point.id for point in points], self._ask(points[0], count=len(points))
        elif selected:
            key, yard = next(iter(selected.items()))
            keys, changes = [key], self._ask(yard, yard=key)
        else:
            return
        if changes:
            self._session.edit(mark("Edit points"), edits.change_places, keys, **changes)

    def _ask(self, point: Point, *, count: int = 1, yard: str = "") -> dict[str, Any] | None:
        dialog = PointDialog(self._owner, self._session.project, point, count=count, yard=yard)
        changes = dialog.changes if dialog.exec() else None
        dialog.deleteLater()
        return changes

    def _offer_sites(self, menu: QMenu) -> None:
        session = self._session
        routes = session.result.plan.routes if session.result and session.is_current else ()
        trips = [index for index, route in enumerate(routes) if set(session.selection) <= set(route.stops)]
        if len(trips) == 1 and session.project.other_sites:
            sites = menu.addMenu(tr("Unload this trip at"))
            for site in session.project.sites:
                edit = (mark("Choose a trip's site"), route_edits.set_site, session.shown, trips[0], site.id)
                action = new_action(sites, unmnemonic(site.label), partial(session.edit_plan, *edit))
                action.setCheckable(True)
                action.setChecked(site.id == routes[trips[0]].site)
                sites.addAction(action)

    def _points(self) -> list[Point]:
        return [place for key, place in self.selected().items() if key == place.id]

    def _refresh(self) -> None:
        selected, points, project = self.selected(), self._points(), self._session.project
        for action in (self.edit, self.delete):
            action.setEnabled(bool(selected))
        for action in (self.skip, self.done):
            action.setEnabled(bool(points))
        only = next(iter(selected)) if len(selected) == 1 else ""
        one_point = len(points) == 1 and not points[0].street
        for action, kind in ((self.as_depot, DEPOT_KEY), (self.as_garage, GARAGE_KEY)):
            action.setEnabled(one_point or (only != kind and only.startswith(kind)))
        self.as_site.setEnabled(one_point and project.depot is not None)
        for action in (self.add_site, self.add_garage):
            action.setEnabled(bool(project.unit))
        self.skip.setChecked(bool(points) and all(point.skipped for point in points))
        self.done.setChecked(bool(points) and all(point.id in project.day.done for point in points))

    def _add_near_selection(self, yard: str = "") -> None:
        known = self.selected() or edits.places(self._session.project)
        near = next(iter(known.values()), Point(""))
        if yard:
            self.add_yard_at(yard, near.lat, near.lon)
        else:
            self.add_at(near.lat, near.lon)

    def _toggle_skipped(self) -> None:
        ids = [point.id for point in self._points()]
        self._session.edit(mark("Skip"), edits.change_places, ids, skipped=self.skip.isChecked())

    def _toggle_done(self) -> None:
        ids = [point.id for point in self._points()]
        self._session.edit(mark("Tick off"), edits.set_done, ids, self.done.isChecked())

    def _delete(self) -> None:
        self._session.edit(mark("Delete"), edits.delete_places, list(self.selected()))
        self._session.select([])

    def _use_as_site(self) -> None:
        self._use_as(edits.next_yard_key(self._session.project, DEPOT_KEY))

    def _use_as(self, key: str) -> None:
        if points := self._points():
            self._session.edit(mark("Set a place"), edits.use_as_yard, points[0].id, key)
        else:
            self._session.edit(mark("Set a place"), edits.make_first, self._session.selection[0])
        self._session.select([key])
