"""Checking where a command will write, before it does its long work."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.project.store import SUFFIX


def check_folder(folder: Path) -> None:
    """Refuse now, not after minutes of planning, a folder that cannot be made or written."""
    nearest = next(path for path in (folder.absolute(), *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(tr("This is a file, not a folder."), tr("Choose another name."), nearest)
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(tr("This folder cannot be written."), tr("Choose another folder."), nearest)


@contextmanager
def reserved(path: Path | None) -> Iterator[None]:
    """Hold the lock of the project that will be saved."""
    if path is None:
        yield
        return
    if path.suffix.lower() != SUFFIX:
        raise InputError(tr("A project's name must end in .coleta."), file=path)
    check_folder(path.parent)
    from engine.project.lock import ProjectLock

    lock = ProjectLock(path)
    if not lock.acquire():
        remedy = tr("Close it there, or save under another name.")
        raise InputError(tr("This project is open in another Coleta."), remedy, path)
    try:
        yield
    finally:
        lock.release()
