"""`coleta` and `coleta open`."""

import signal
from argparse import Namespace

from app.system.qt_libraries import check_system
from engine.base import limits
from engine.base.files import check_readable


def run(options: Namespace) -> int:
    if options.input:
        check_readable(options.input, limits.PROJECT_FILE_BYTES)
    check_system()
    # Python cannot handle Ctrl-C inside Qt's event loop. Unsaved work is rescued as after any crash.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    from app.window.start import run as run_window

    return run_window(options.input)
