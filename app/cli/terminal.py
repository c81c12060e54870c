"""Writing to a terminal or a pipe, whatever its encoding and whoever is still reading."""

import codecs
import errno
import io
import os
import re
import shutil
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.words import without_accents

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LOOK_ALIKES = str.maketrans("“”‘’–—−×·─→", "\"\"''---x-->")

_writing = threading.RLock()
_status_width = 0


def prepare() -> None:
    """Let a letter that the terminal lacks come out as the nearest that it has."""
    codecs.register_error("nearest", _nearest)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # started from a shortcut on Windows, or with the stream closed
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def plain(text: str) -> str:
    """A user's text on one line, unable to move the cursor or change the colours."""
    return _CONTROLS.sub(" ", text)


def width() -> int | None:
    """The columns that a result should keep within. A pipe has no limit, unless `COLUMNS` sets one."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() or "COLUMNS" in os.environ else None


def write(pieces: Iterable[str]) -> None:
    """Results. When the reader has gone, as `head` does, the rest of the command still does its work."""
    clear_status()
    try:
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
    except OSError as error:
        _silence(sys.stdout.fileno())
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports a closed pipe as EINVAL
            raise InputError(tr("The result cannot be written ({reason}).", reason=error.strerror)) from None


def tell(text: str) -> None:
    """A line that is no result."""
    with _writing:
        clear_status()
        _to_stderr(f"{plain(text)}\n")


def warn(warnings: Iterable[str]) -> None:
    for text in warnings:
        tell(tr("Warning: {text}", text=text))


def clear_status() -> None:
    _show_status("")


class ProgressLine:
    """Listens to a `Progress`: one changing line on a terminal, and a line for each stage in a log."""

    def __init__(self) -> None:
        self._told: set[str] = set()

    def __call__(self, text: str, share: float | None) -> None:
        if sys.stderr.isatty():
            line = plain(text if share is None else f"{text} {share:.0%}")
            _show_status(line[: shutil.get_terminal_size().columns - 1])
        elif (stage := re.sub(r"[\d.,]+| \(.*\)", "", text)) not in self._told:  # a count is no new stage
            self._told.add(stage)
            tell(text)


def _show_status(line: str) -> None:
    global _status_width
    with _writing:
        if line or _status_width:
            _to_stderr(f"\r{line:<{_status_width}}\r")
        _status_width = len(line)


def _to_stderr(text: str) -> None:
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except OSError:
        _silence(sys.stderr.fileno())


def _silence(descriptor: int) -> None:
    """Python flushes its streams once more at exit, and would fail again."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def _nearest(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    bare = without_accents(error.object[error.start : error.end].translate(_LOOK_ALIKES))
    return bare.encode("ascii", "replace").decode(), error.end
