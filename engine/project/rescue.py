"""Copies of unsaved work, which outlive a crash.

Each running Coleta keeps one copy and holds its lock. A copy whose lock is free was left by one that died.
"""

import datetime as dt
import os
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from engine.base.errors import InputError
from engine.base.files import replacing, settings_folder
from engine.domain.project import Project
from engine.project.lock import ProjectLock
from engine.project.store import SUFFIX, load_project, save_project


class Rescue:
    """This process's copy."""

    def __init__(self) -> None:
        self._copy = _folder() / f"{secrets.token_hex(8)}{SUFFIX}"
        self._lock = ProjectLock(self._copy)

    def keep(self, project: Project, path: Path | None) -> None:
        """Copy a project that belongs at `path`, or that has never been saved."""
        self._lock.acquire()
        # The old place goes first: a crash in between must not pair one project with another's file.
        if _read_origin(self._copy) != (origin := path and path.resolve()):
            _remove(_origin_file(self._copy))
        save_project(project, self._copy)
        if origin:
            with replacing(_origin_file(self._copy)) as scratch:
                scratch.write_bytes(os.fsencode(origin))

    def discard(self) -> None:
        """The work was saved, or given up."""
        _remove(self._copy, _origin_file(self._copy))
        self._lock.release()


@dataclass(frozen=True, slots=True)
class Abandoned:
    project: Project
    path: Path | None
    """Where the project belongs, if it was ever saved."""
    time: dt.datetime
    copy: Path

    def discard(self) -> None:
        _remove(self.copy, _origin_file(self.copy))


def abandoned() -> list[Abandoned]:
    """Unsaved work left by processes that died, newest first. A copy that will not open stays on disk."""
    found = []
    for copy in _folder().glob(f"*{SUFFIX}"):
        lock = ProjectLock(copy)
        if lock.acquire():
            with suppress(InputError, OSError):
                time = dt.datetime.fromtimestamp(copy.stat().st_mtime)
                found.append(Abandoned(load_project(copy), _read_origin(copy), time, copy))
            lock.release()
    return sorted(found, key=lambda work: work.time, reverse=True)


def _folder() -> Path:
    return settings_folder() / "rescue"


def _origin_file(copy: Path) -> Path:
    return copy.with_suffix(".origin")


def _read_origin(copy: Path) -> Path | None:
    try:
        return Path(os.fsdecode(_origin_file(copy).read_bytes()))
    except (OSError, ValueError):
        return None


def _remove(*paths: Path) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
