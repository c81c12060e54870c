"""The `coleta` command: runs a command, and turns whatever goes wrong into a line and an exit code."""

import atexit
import gc
import importlib
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from app.cli import terminal
from app.cli.parser import language_in, parse
from app.system import preferences
from engine.base.errors import ColetaError, StoppedError
from engine.base.i18n import tr
from engine.base.progress import Progress

_INTERRUPTED = 130
_SECONDS_TO_WIND_UP = 2


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    terminal.prepare()
    if language := language_in(arguments):
        os.environ["COLETA_LANGUAGE"] = language  # the window and child processes read it too
    preferences.apply_language()
    try:
        _run(arguments)
    except SystemExit as end:
        return int(end.code or 0)
    except ColetaError as error:
        terminal.tell(tr("Error: {text}", text=error))
        return error.exit_code
    except (KeyboardInterrupt, StoppedError):
        terminal.tell(tr("Stopped."))
        return _INTERRUPTED
    except MemoryError:
        terminal.tell(tr("There is not enough memory. Close other programs, or plan fewer points at a time."))
        return 1
    except Exception as error:
        _report_fault(error)
        return 1
    return 0


def _run(arguments: Sequence[str]) -> None:
    options = parse(arguments)
    # Each command is imported only when it runs, so that none waits for another's libraries.
    command = importlib.import_module(f"app.cli.{options.command or 'open'}_command")
    if options.command in (None, "open"):
        raise SystemExit(command.run(options))
    progress = Progress(terminal.ProgressLine())
    with _stopping_on_interrupt(progress):
        command.run(options, progress)
    atexit.register(gc.freeze)  # spares the exit a search for garbage among all that numba has built


@contextmanager
def _stopping_on_interrupt(progress: Progress) -> Iterator[None]:
    """Ctrl-C stops the workers too. One that cannot listen, such as the compiler, is not waited for."""
    deadline = threading.Timer(_SECONDS_TO_WIND_UP, os._exit, [_INTERRUPTED])

    def interrupt(*_: object) -> None:
        if not progress.stopped:
            progress.stop()
            deadline.start()
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except Exception:
        progress.check()  # an interrupt inside a library can surface as any error
        raise
    finally:
        deadline.cancel()
        signal.signal(signal.SIGINT, before)
        terminal.clear_status()


def _report_fault(error: Exception) -> None:
    from app.system.crash_log import log_error

    terminal.tell(tr("Coleta met an error of its own: {text}", text=f"{type(error).__name__}: {error}"))
    if log := log_error(error):
        terminal.tell(tr("The details are in {path}.", path=log))
