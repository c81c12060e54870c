"""The log of unexpected errors. It stays on this machine."""

import datetime as dt
import platform
import tempfile
import traceback
from contextlib import suppress
from pathlib import Path

from engine.base.files import rename, settings_folder
from engine.version import __version__

_MOST_BYTES = 1_000_000


def log_error(error: BaseException) -> Path | None:
    """Add an error to the log, and return the log's path; None if nothing could be written."""
    when = dt.datetime.now().astimezone().isoformat(timespec="seconds")
    heading = f"{when} Coleta {__version__}, Python {platform.python_version()}, {platform.platform()}"
    entry = f"{heading}\n{''.join(traceback.format_exception(error))}\n".encode(errors="backslashreplace")
    with suppress(OSError):
        return _append(settings_folder() / "errors.log", entry)
    with (
        suppress(OSError),
        tempfile.NamedTemporaryFile(prefix="coleta-", suffix=".log", delete=False) as file,
    ):
        file.write(entry)
        file.flush()
        return Path(file.name)
    return None


def _append(path: Path, entry: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists() and path.stat().st_size > _MOST_BYTES:
        rename(path, path.with_suffix(".old.log"))
    with path.open("ab") as file:
        file.write(entry)
    return path
