"""Running `coleta plan --json` as a user would, in a process of its own: today's, or release 1.0.0's."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.data import DATA

_CHECKOUT = Path(__file__).parents[1]
_FIRST_RELEASE = "1ffefef"


class Planned(NamedTuple):
    answer: dict[str, Any]
    seconds: float
    megabytes: float


def city(name: str) -> tuple[object, ...]:
    """The arguments for one of the clean lists of points, on its roads."""
    points, roads = {
        "Teresina district": ("teresina_morada_do_sol.csv", "teresina_morada_do_sol.overpass.json"),
        "Porto Alegre": ("porto_alegre_1040.csv", "porto_alegre.osm.pbf"),
        "Porto": ("porto_1250.csv", "porto_portugal.osm.pbf"),
    }[name]
    return DATA / "points" / "clean" / points, "--roads", DATA / "roads" / roads


def plan(*arguments: object, first_release: bool = False) -> Planned:
    """Each run has a home of its own, so that no roads or distances are cached. Compiled code is."""
    command = [sys.executable, "-m", "app", "plan", *map(str, arguments), "--json", "--language", "en"]
    folder = _first_release() if first_release else _CHECKOUT
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        with tempfile.TemporaryDirectory() as home:
            started = time.monotonic()
            process = subprocess.Popen(
                command, cwd=folder, env=_environment(home), stdout=output, stderr=errors
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.monotonic() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            raise RuntimeError(errors.read().decode())
        return Planned(json.load(output), seconds, usage.ru_maxrss / 1024)


def _environment(home: str) -> dict[str, str]:
    from engine.base.files import cache_folder

    compiled = os.environ.get("NUMBA_CACHE_DIR") or str(cache_folder("compiled"))
    return {**os.environ, "COLETA_HOME": home, "COLETA_OFFLINE": "1", "NUMBA_CACHE_DIR": compiled}


@cache
def _first_release() -> Path:
    """Unpacked from this repository's history, and compiled."""
    folder = Path(tempfile.gettempdir()) / f"coleta-{_FIRST_RELEASE}"
    if not folder.exists():
        archive = subprocess.run(
            ["git", "archive", _FIRST_RELEASE], cwd=_CHECKOUT, check=True, capture_output=True
        )
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder)
    with tempfile.TemporaryDirectory() as home:
        command = [sys.executable, "-m", "app", "plan", "--shift", "2h"]
        subprocess.run(command, cwd=folder, env=_environment(home), check=True, capture_output=True)
    return folder
