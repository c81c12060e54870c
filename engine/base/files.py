"""Opening and writing files so that a failure is explained and destroys nothing, and Coleta's own folders."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

from engine.base.errors import InputError
from engine.base.i18n import format_number, tr

_RENAME_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


def check_readable(path: Path, most_bytes: int) -> None:
    """Refuse a path that is no readable file, or is past a size limit."""
    try:
        if path.is_dir():
            raise InputError(tr("This is a folder."), tr("Choose a file inside it."), path)
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
    except FileNotFoundError:
        raise InputError(tr("There is no such file."), tr("Check the name and the folder."), path) from None
    except OSError as error:
        cause = tr("The file cannot be read ({reason}).", reason=error.strerror)
        raise InputError(cause, tr("Close it in other programs and check its permissions."), path) from None
    if size > most_bytes:
        cause = tr("The file is over the limit of {limit} MB.", limit=format_number(most_bytes / 1e6))
        raise InputError(cause, tr("Keep only the part that you need."), path)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` once it is wholly on disk.

    Whatever fails, and whenever the process dies, `path` holds the old file or the new one.
    """
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        rename(scratch, target)
    except OSError as error:
        raise _write_error(path, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def rename(source: Path, target: Path) -> None:
    """Put `source` in the place of `target`.

    On Windows a virus scanner or a sync client holds a new file for a moment, so a refusal is tried again.
    """
    for seconds in _RENAME_PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(seconds)
    source.replace(target)


def _write_error(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return InputError(tr("The disk is full."), tr("Free some space or choose another disk."), path)
    cause = tr("The file cannot be written ({reason}).", reason=error.strerror or error)
    return InputError(cause, tr("Close it in other programs, or choose another folder."), path)


def cache_folder(name: str) -> Path:
    """A folder of things that can be made again. It may not exist yet, and may be read-only."""
    home = os.environ.get("COLETA_HOME")
    return (Path(home) / "cache" if home else platformdirs.user_cache_path("coleta", appauthor=False)) / name


def settings_folder() -> Path:
    """The folder of preferences, logs and rescued work. It may not exist yet, and may be read-only."""
    home = os.environ.get("COLETA_HOME")
    return Path(home) / "settings" if home else platformdirs.user_data_path("coleta", appauthor=False)
