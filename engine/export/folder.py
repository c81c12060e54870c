"""Putting an export into a folder: all of it or none, with no stale file left and no other file lost.

A hidden list in the folder holds a digest of each file that Coleta wrote there. A file that still
matches is Coleta's to replace or remove. One that was edited since, such as a workbook with weights
filled in, moves to `earlier/`. Any other file is left alone, and the new one takes another name.
"""

import errno
import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from engine.base.errors import InputError
from engine.base.files import rename, replacing
from engine.base.i18n import tr

_LIST = ".coleta-export.json"
_STAGE = ".coleta-export.part"
_EARLIER = "earlier"

Move = tuple[Path, Path]


def publish(folder: Path, files: Iterable[tuple[str, bytes]], *, plan: str) -> list[Path]:
    """Write files, given by name and content. `plan` tells this plan from any other.

    What an earlier export of the same plan wrote stays; what one of another plan wrote goes.
    """
    if os.path.lexists(folder) and not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir can raise)
        raise InputError(tr("This is a file, not a folder."), tr("Choose a folder for the export."), folder)
    stage = folder / _STAGE
    shutil.rmtree(stage, ignore_errors=True)
    try:
        digests = {}
        for name, content in files:
            _write(stage / name, content)
            digests[name] = hashlib.sha256(content).hexdigest()
        moves, written = _moves(folder, digests, plan)
        _move_all(moves)
    except OSError as error:
        cause = tr("The file cannot be replaced ({reason}).", reason=error.strerror)
        remedy = tr("Close it in other programs, or choose another folder. Nothing was changed.")
        raise InputError(cause, remedy, error.filename or folder) from error
    finally:
        shutil.rmtree(stage, ignore_errors=True)
    return written


def _moves(folder: Path, digests: dict[str, str], plan: str) -> tuple[list[Move], list[Path]]:
    """The renames that put the staged files in place, and where those files end up."""
    stage = folder / _STAGE
    earlier_plan, ours = _read_list(folder)
    targets = {
        name: next(p for p in _names(folder / name) if p.name in ours or _is_free(p)) for name in digests
    }
    listed = {target.name: digests[name] for name, target in targets.items()}
    moves = []
    for name, digest in ours.items():
        path = folder / name
        if earlier_plan == plan and name not in listed:
            listed[name] = digest
        elif not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
        elif hashlib.sha256(path.read_bytes()).hexdigest() == digest:
            moves.append((path, stage / f"old-{name}"))
        else:
            moves.append((path, next(filter(_is_free, _names(folder / _EARLIER / name)))))
    moves += [(stage / name, target) for name, target in targets.items()]
    _write(stage / _LIST, json.dumps({"plan": plan, "files": listed}, indent=1).encode())
    return [*moves, (stage / _LIST, folder / _LIST)], list(targets.values())


def _read_list(folder: Path) -> tuple[str, dict[str, str]]:
    """The plan last exported, and the digests of its files that are still there."""
    try:
        stored = json.loads((folder / _LIST).read_bytes())
        plan, digests = stored["plan"], dict(stored["files"])
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return "", {}
    # Going by the folder's own entries keeps a damaged list from pointing anywhere else.
    present = (path.name for path in sorted(folder.iterdir()) if path.is_file())
    return plan, {name: digests[name] for name in present if name in digests}


def _move_all(moves: list[Move]) -> None:
    """Rename everything or, if a file is locked, put everything back."""
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(exist_ok=True)
            rename(source, target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            with suppress(OSError):
                rename(target, source)
        raise


def _names(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem} ({number})") for number in count(2))


def _is_free(path: Path) -> bool:
    return not os.path.lexists(path)


def _write(path: Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)
