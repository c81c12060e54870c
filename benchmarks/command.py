"""Running `coleta plan --json` as a user would, in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
import time
from typing import Any, NamedTuple


class Planned(NamedTuple):
    answer: dict[str, Any]
    seconds: float
    cpu_seconds: float
    megabytes: float


def plan(*arguments: object) -> Planned:
    command = [sys.executable, "-m", "app", "plan", *map(str, arguments), "--json", "--language", "en"]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.monotonic()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(errors.read().decode())
        return Planned(json.load(output), seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
