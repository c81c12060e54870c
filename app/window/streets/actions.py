"""What can be done to a project's streets and sectors, from the sidebar, a menu or the map alike."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from app.state import edits, sectors
from app.window.importing.actions import Inputs
from app.window.map.place_actions import PlaceActions
from app.window.map.tools import MapTools
from app.window.session import Session
from app.window.streets.dialogs import AmountsDialog, MakeSectorsDialog, SectorDialog, TownDialog
from app.window.streets.reading import read_asking
from app.window.widgets import file_dialogs
from app.window.widgets.builders import new_action
from app.window.widgets.icons import icon
from app.window.widgets.messages import ask, show_error, tell
from app.window.widgets.progress_dialog import run_with_progress, wait_for
from engine.base.errors import ColetaError, DownloadError, StoppedError
from engine.base.i18n import mark, tr
from engine.base.progress import Progress
from engine.domain.project import Project, revise
from engine.domain.road_data import RoadData
from engine.domain.street import Sector

Work = Callable[[Project, Progress], tuple[Project, Sequence[str]]]
"""Gives the next project, and its warnings."""


class StreetActions(QObject):
    wanted = Signal()
    """The planner has turned to streets."""

    def __init__(
        self, owner: QWidget, session: Session, inputs: Inputs, places: PlaceActions, tools: MapTools
    ) -> None:
        super().__init__(owner)
        self._owner, self._session, self._inputs, self._tools = owner, session, inputs, tools
        action = partial(new_action, self)
        self.draw = action(tr("Draw a sector"), self._draw, icon("sector"))
        self.load = action(tr("Load sectors or streets…"), self._choose_file, icon("open"))
        self.pick = tools.for_streets["collect"]
        self.edit = action(tr("Name and days…"), self._edit, icon("edit"))
        self.remove = action(tr("Remove the sector"), self._remove, icon("delete"))
        self.amounts = action(tr("Amounts and kerbs…"), self.ask_for_amounts)
        self.make = action(tr("Make sectors…"), self._make)
        self.keep = action(tr("Plan each sector apart"), self._keep)
        self.keep.setCheckable(True)
        moves = QMenu(tr("Move to sector"), owner)
        moves.aboutToShow.connect(moves.clear)
        moves.aboutToShow.connect(lambda: places.list_sectors(moves))
        self.move = moves.menuAction()
        tools.ring_drawn.connect(self._take_ring)
        tools.yard_placed.connect(self._reach_yard)
        tools.street_picked.connect(self._toggle_street)
        session.changed.connect(self._refresh)
        session.selected.connect(self._refresh)
        self._refresh()

    @property
    def menu(self) -> list[QAction]:
        return [
            self.draw,
            self.load,
            self.pick,
            self.move,
            self.edit,
            self.remove,
            self.amounts,
            self.make,
            self.keep,
        ]

    def start(self) -> None:
        """The way in, for any project, even an empty one."""
        question = tr(
            "Which streets do the trucks collect? Draw round a neighbourhood, or load the city's own file of "
            "sectors or served streets."
        )
        answer = ask(self._owner, question, tr("Draw a sector"), tr("Open a file…"))
        if answer is not None:
            (self._draw, self._choose_file)[answer]()

    def open_file(self, path: Path) -> None:
        from engine.project.door_to_door import add_sectors
        from engine.streets.sector_file import read_sectors

        found = read_asking(self._owner, read_sectors, path)
        if found is None:
            return
        corners = [
            corner for claim in found.claims for corner in (claim.shape.bounds[:2], claim.shape.bounds[2:])
        ]
        if self._add(lambda project, progress: add_sectors(project, found, progress=progress), corners, path):
            self._session.started.emit()
            self.wanted.emit()
            if any(point.street and point.mean is None for point in self._session.project.points):
                self.ask_for_amounts()

    def ask_for_amounts(self) -> None:
        dialog = AmountsDialog(self._owner, self._session.project)
        if dialog.answered():
            choices, total, warnings = dialog.choices, dialog.amounts.total, dialog.amounts.warnings
            self._change(
                mark("Change the amounts"),
                lambda project: sectors.with_total(sectors.with_choices(project, choices), total),
            )
            self._session.warn(warnings)

    @property
    def _sector(self) -> str:
        return sectors.sector_of(self._session.project, self._session.selection)

    def _refresh(self) -> None:
        project, selection = self._session.project, set(self._session.selection)
        streets = [point.id for point in project.points if point.street]
        for action in (self.draw, self.load):
            action.setEnabled(bool(project.unit))
        for action in (self.amounts, self.make, self.keep):
            action.setEnabled(bool(streets and project.unit))
        for action in (self.edit, self.remove):
            action.setEnabled(bool(self._sector))
        self.move.setEnabled(bool(project.unit) and not selection.isdisjoint(streets))
        self.keep.setChecked(project.door_to_door.keep_sectors)

    def _draw(self) -> None:
        project = self._session.project
        if edits.places(project) or isinstance(project.roads, RoadData) or self._find_town():
            self._tools.choose("sector")

    def _find_town(self) -> bool:
        dialog = TownDialog(self._owner)
        if not dialog.answered():
            return False
        if dialog.found:
            self._tools.place_sought.emit(*dialog.found)
            return True
        self._inputs.choose_roads()
        return isinstance(self._session.project.roads, RoadData)

    def _choose_file(self) -> None:
        if path := file_dialogs.file_to_open(self._owner, tr("Open sectors or streets"), file_dialogs.POINTS):
            self.open_file(path)

    def _take_ring(self) -> None:
        """A ring that is refused stays on the map, to be mended."""
        from engine.streets.sector_file import drawn_sector

        project, ring = self._session.project, list(self._tools.corners)
        name = sectors.free_sector_name(project)
        if not ring or not run_with_progress(self._owner, name, lambda _: drawn_sector(name, ring)):
            return
        covered = sectors.streets_inside(project, ring)
        dialog = SectorDialog(self._owner, project, Sector(name), len(covered))
        if not dialog.answered():
            return
        sector, choices, taken = (
            dialog.sector,
            dialog.choices,
            covered if dialog.take_over.isChecked() else [],
        )
        total, warnings = (dialog.amounts.total, dialog.amounts.warnings) if dialog.amounts else (None, [])
        work = partial(sectors.add_drawn, sector=sector, ring=ring, choices=choices, total=total, taken=taken)
        if self._add(work, ring):
            self._session.warn(warnings)
            self._tools.choose("select" if self._session.project.depot else "depot")
            self.wanted.emit()

    def _add(self, work: Work, corners: Sequence[tuple[float, float]], path: Path | None = None) -> bool:
        """Add sectors. Where their roads cannot be downloaded, ask for others and try again."""
        project, answer = self._session.project, None
        if sectors.lie_beyond_roads(project, corners):
            question = tr("This reaches beyond the roads that are loaded, and streets there would be missed.")
            answer = ask(self._owner, question, tr("Download the roads"), tr("Use the roads that there are"))
            if answer is None:
                return False
        if answer == 0 or not isinstance(project.roads, RoadData):
            project = revise(project, roads=None)
        while True:
            try:
                title = tr("Finding the streets…")
                project, warnings = wait_for(self._owner, title, partial(work, project))
            except StoppedError:
                return False
            except DownloadError as error:
                if not self._other_roads(error, path):
                    return False
                project = self._session.project
                continue
            except ColetaError as error:
                show_error(self._owner, error)
                return False
            self._session.edit(mark("Add sectors"), lambda _, project=project: project)
            self._session.warn(warnings)
            return True

    def _reach_yard(self, lat: float, lon: float) -> None:
        """Roads are downloaded for the first sector, before anyone has said where the trucks unload."""
        project = self._session.project
        if project.door_to_door.sectors and sectors.lie_beyond_roads(project, [(lon, lat)]):
            question = tr("This place lies beyond the roads that are loaded.")
            if ask(self._owner, question, tr("Download the roads"), cancel=tr("Not now")) == 0:
                self._inputs.download_roads()

    def _other_roads(self, error: DownloadError, path: Path | None) -> bool:
        before = self._session.project.roads
        own = [tr("Use this file's lines as the roads")] if path else []
        answer = ask(self._owner, error.cause, tr("Open a road file…"), *own)
        if answer == 0:
            self._inputs.choose_roads()
        elif answer == 1 and path:
            self._inputs.open_roads(path)
        return self._session.project.roads is not before

    def _change(self, name: str, change: Callable[[Project], Project]) -> None:
        """Off the UI thread, since the first change on new roads cuts them all into blocks."""
        project = self._session.project
        changed = run_with_progress(self._owner, tr("Finding the streets…"), lambda _: change(project))
        self._session.edit(name, lambda present: changed or present)

    def _toggle_street(self, lat: float, lon: float) -> None:
        sector = self._sector
        self._change(
            mark("Take streets in or out"), lambda project: sectors.click_street(project, lat, lon, sector)
        )
        if sector:
            self._select(sector)

    def _select(self, sector: str) -> None:
        self._session.select(
            street.id for street in sectors.streets_by_sector(self._session.project).get(sector, [])
        )

    def _edit(self) -> None:
        from engine.streets.edits import edit_sector

        project, name = self._session.project, self._sector
        before = project.door_to_door.sector(name) or Sector(name)
        dialog = SectorDialog(self._owner, project, before)
        if dialog.answered():
            new = dialog.sector
            days = None if new.days == before.days else new.days
            self._session.edit(mark("Edit a sector"), edit_sector, name, new_name=new.name, days=days)

    def _remove(self) -> None:
        from engine.streets.edits import remove_sector

        self._change(mark("Remove the sector"), partial(remove_sector, name=self._sector))
        self._session.select([])

    def _keep(self) -> None:
        from engine.streets.edits import keep_sectors

        self._session.edit(mark("Plan each sector apart"), keep_sectors, self.keep.isChecked())

    def _make(self) -> None:
        from engine.project.new_sectors import make_sectors

        project = self._session.project
        dialog = MakeSectorsDialog(self._owner, project)
        if not dialog.answered():
            return

        def work(progress: Progress) -> tuple[Project, str]:
            self._session.wait_for_solver(progress)
            return make_sectors(project, day_groups=dialog.day_groups, progress=progress)

        if made := run_with_progress(self._owner, tr("Make sectors"), work):
            self._session.edit(mark("Make sectors"), lambda _: made[0])
            self._session.select([])
            tell(self._owner, made[1])
