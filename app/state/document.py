"""The open project, with undo and redo. Projects are frozen, so a step is simply the project before it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from engine.domain.project import Project

_MOST_STEPS = 500


class Step(NamedTuple):
    name: str
    """What the planner did, as a text marked for translation."""
    project: Project


class Document:
    """Calls `on_change` whenever its project, its file or its saved state changes."""

    def __init__(self, project: Project, on_change: Callable[[], object] = lambda: None) -> None:
        self._on_change = on_change
        self.project = project
        self.path: Path | None = None
        self._saved: Project | None = project
        self.undoable: list[Step] = []
        self.redoable: list[Step] = []

    @property
    def is_modified(self) -> bool:
        return self.project is not self._saved

    def start(self, project: Project, path: Path | None = None, *, modified: bool = False) -> None:
        """Take up another project, and forget the steps of the last."""
        self.project, self.path = project, path
        self._saved = None if modified else project
        self.undoable, self.redoable = [], []
        self._on_change()

    def apply(self, name: str, project: Project) -> None:
        """Make an edit. One that changes nothing is no step."""
        if project != self.project:
            self.undoable = [*self.undoable, Step(name, self.project)][-_MOST_STEPS:]
            self.redoable = []
            self.project = project
            self._on_change()

    def undo(self) -> None:
        self._travel(self.undoable, self.redoable)

    def redo(self) -> None:
        self._travel(self.redoable, self.undoable)

    def mark_saved(self, project: Project, path: Path) -> None:
        """`project` is now in the file, and so its points keep their numbers for good."""
        if project is self.project and not project.ids_given:
            self.project = project = replace(project, ids_given=True)
        self._saved, self.path = project, path
        self._on_change()

    def _travel(self, source: list[Step], target: list[Step]) -> None:
        if source:
            name, project = source.pop()
            target.append(Step(name, self.project))
            self.project = project
            self._on_change()
