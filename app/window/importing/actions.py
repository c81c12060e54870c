"""Bringing the planner's files into the project: points, roads, records and today's routes."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QMessageBox, QWidget

from app.window.project_files import ProjectFiles
from app.window.session import Session
from app.window.widgets import file_dialogs
from app.window.widgets.messages import ask, show_error, tell
from app.window.widgets.progress_dialog import run_with_progress, wait_for
from engine.base.errors import DownloadError, StoppedError
from engine.base.i18n import mark, tr
from engine.base.units import format_amount
from engine.domain.distance_sources import GivenMatrix, StraightLines
from engine.domain.project import Project, revise
from engine.domain.road_data import RoadData
from engine.project.store import SUFFIX
from engine.project.to_problem import with_roads
from engine.services.servers import offline

_ROAD_ENDINGS = (".pbf", ".osm", ".osm.gz", ".osm.bz2", ".graphml")


class Inputs:
    """Readers are imported when they are needed, so that the window opens without them."""

    def __init__(self, window: QWidget, session: Session, files: ProjectFiles) -> None:
        self._window, self._session, self._files = window, session, files

    def choose_file(self) -> None:
        patterns = f"{file_dialogs.PROJECTS} {file_dialogs.POINTS}"
        self._choose(tr("Open a project or a file of points"), patterns, self.open_file)

    def choose_roads(self) -> None:
        self._choose(tr("Open a road file"), file_dialogs.ROADS, self.open_roads)

    def choose_matrix(self) -> None:
        self._choose(tr("Open a distance matrix"), file_dialogs.MATRICES, self._open_matrix)

    def choose_times(self) -> None:
        self._choose(tr("Open a table of driving times"), file_dialogs.MATRICES, self._open_times)

    def choose_history(self) -> None:
        self._choose(tr("Open recorded amounts"), file_dialogs.TABLES, self._open_history)

    def choose_current(self) -> None:
        self._choose(tr("Open today's routes"), file_dialogs.POINTS, self._open_current)

    def open_file(self, path: Path) -> None:
        """Open any file as what it is."""
        from engine.streets.carplib_file import is_carplib

        if path.suffix.lower() == SUFFIX:
            self._files.open(path)
        elif _holds_roads(path):
            self.open_roads(path)
        elif path.suffix.lower() == ".vrp" or is_carplib(path):
            self._open_benchmark(path)
        else:
            self._open_points(path)

    def receive(self, data: QMimeData) -> Callable[[], None]:
        """What to do with things dropped or pasted. `data` may be gone by the time that it is done."""
        paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
        text = data.text()

        def take() -> None:
            # Points go before their roads, and a Shapefile's companions are read with it.
            shapes = {path.with_suffix("") for path in paths if path.suffix.lower() == ".shp"}
            for path in sorted(paths, key=_holds_roads):
                if path.suffix.lower() == ".shp" or path.with_suffix("") not in shapes:
                    self.open_file(path)
            if not paths and text.strip():
                self._open_points(text)
            elif not paths:
                tell(self._window, tr("Copy some rows in a spreadsheet first, with their header."))

        return take

    def open_roads(self, path: Path) -> None:
        from engine.roads.formats.detect import read_roads

        title = tr("Reading the roads…")
        self._use(
            run_with_progress(self._window, title, lambda progress: read_roads(path, progress=progress))
        )

    def download_roads(self) -> None:
        """After a failed download, and only then, straight lines are offered."""
        bare = replace(self._session.project, roads=None)
        title = tr("Downloading the roads…")
        try:
            self._use(
                wait_for(self._window, title, lambda progress: with_roads(bare, progress=progress)).roads
            )
        except StoppedError:
            pass
        except DownloadError as error:
            remedy = (
                tr("Open a road file instead.") if offline() else tr("Try again later, or open a road file.")
            )
            text = f"{error.cause} {remedy}\n\n{_straight_warning()}"
            answers = (tr("Open a road file…"), tr("Use straight lines"))
            answer = ask(self._window, text, *answers, icon=QMessageBox.Icon.Warning)
            if answer == 0:
                self.choose_roads()
            elif answer == 1:
                self._use(StraightLines())
        except Exception as error:
            show_error(self._window, error)

    def use_straight_lines(self) -> None:
        if ask(self._window, _straight_warning(), tr("Use straight lines")) == 0:
            self._use(StraightLines())

    def _choose(self, title: str, patterns: str, take: Callable[[Path], None]) -> None:
        if path := file_dialogs.file_to_open(self._window, title, patterns):
            take(path)

    def _use(self, roads: RoadData | GivenMatrix | StraightLines | None) -> None:
        if roads is not None:
            self._session.edit(mark("Choose roads"), revise, roads=roads)

    def _open_matrix(self, path: Path) -> None:
        from engine.points.matrix_file import read_matrix

        self._use(run_with_progress(self._window, tr("Opening…"), lambda _: read_matrix(path)))

    def _open_times(self, path: Path) -> None:
        from engine.points.matrix_file import with_times

        if isinstance(matrix := self._session.project.roads, GivenMatrix):
            self._use(run_with_progress(self._window, tr("Opening…"), lambda _: with_times(matrix, path)))

    def _open_benchmark(self, path: Path) -> None:
        from engine.points.vrplib_file import read_vrplib
        from engine.streets.carplib_file import is_carplib, read_carplib

        read = read_carplib if is_carplib(path) else read_vrplib
        project = run_with_progress(self._window, tr("Opening…"), lambda _: read(path))
        if project and self._files.may_leave():
            self._files.take_up(project)

    def _open_points(self, source: Path | str) -> None:
        from app.window.importing.points_dialog import import_points
        from engine.project.from_points import project_from_points

        points_file = import_points(self._window, source)
        if points_file is None:
            return
        old = self._session.project
        name = source.stem if isinstance(source, Path) else ""
        answer = self._ask_what_to_keep(old)
        if answer == 1:
            project = project_from_points(points_file, name=old.name or name, base=old)
            self._session.edit(mark("Replace the points"), lambda _: project)
            self._session.started.emit()
        elif answer == 0 and self._files.may_leave():
            old, project = Project(), project_from_points(points_file, name=name)
            self._files.take_up(project, modified=True)
        else:
            return
        if project.unit != old.unit:
            text = tr(
                "The amounts are in {unit}, so a truck now holds {capacity}. Check that under Trucks.",
                unit=project.unit,
                capacity=format_amount(project.fleet.truck(1).capacity, project.unit),
            )
            tell(self._window, text)

    def _ask_what_to_keep(self, old: Project) -> int | None:
        """0 for a new project, 1 to put the points in this one, None for neither."""
        if old.note or not old.unit:  # a sample or a benchmark has nothing that a city would keep
            return 0
        if not old.points:
            return 1
        question = tr(
            "Start a new project with these points, or put them in place of those of “{name}”? "
            "Replacing keeps the roads, trucks and settings, but not the records and plans.",
            name=self._files.name,
        )
        return ask(self._window, question, tr("New project"), tr("Replace the points"))

    def _open_history(self, path: Path) -> None:
        from app.window.importing.history_dialog import import_history

        if learnt := import_history(self._window, self._session.project, path):
            self._session.edit(mark("Load records"), lambda _: learnt)

    def _open_current(self, path: Path) -> None:
        from engine.points.current_routes import read_current_routes

        project = self._session.project
        if read := run_with_progress(
            self._window, tr("Opening…"), lambda _: read_current_routes(path, project)
        ):
            self._session.edit(mark("Load today's routes"), revise, current=tuple(read[0]))
            self._session.warn(read[1])
            if not self._session.project.plans:
                self._session.noticed.emit(tr("Today's routes are loaded. Press Plan to compare them."))


def _straight_warning() -> str:
    return tr("Straight lines give only rough distances: they ignore streets, rivers and one-way rules.")


def _holds_roads(path: Path) -> bool:
    """A `.json` file may hold points or roads; a reply from Overpass lists `elements` near its start."""
    if path.suffix.lower() != ".json":
        return path.name.lower().endswith(_ROAD_ENDINGS)
    try:
        with path.open("rb") as file:
            return b'"elements"' in file.read(2000)
    except OSError:
        return False
