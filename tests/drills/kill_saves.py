"""Kill a process at random moments of a save. The file must hold the old project or the new one, whole.

python -m tests.drills.kill_saves [KILLS]
"""

import multiprocessing
import random
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from multiprocessing.synchronize import Event
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.report import print_table
from engine.base.errors import InputError
from engine.domain.distance_sources import GivenMatrix
from engine.domain.project import Project
from engine.project.store import load_project, save_project
from tests.engine.project.examples import FULL


def made_up_project(seed: int) -> Project:
    """Every part of the format, but mostly distances and times, so that most of a save is spent writing."""
    distances, times = np.random.default_rng(seed).random((2, 600, 600))
    return replace(FULL, name=str(seed), roads=GivenMatrix((), distances, "", times))


def kill_saves(kills: int, folder: Path) -> Counter[str]:
    """Counts of `old`, `new` and `damaged`, and of the kills that came `while writing`."""
    path, rng = folder / "city.coleta", random.Random(0)
    old, new = made_up_project(0), made_up_project(1)
    # A fork server imports once for all the kills. Windows has none.
    context: Any = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
    context.set_forkserver_preload(["engine.project.store", "numpy.random"])
    outcomes: Counter[str] = Counter()
    for _ in range(kills):
        start = time.perf_counter()
        save_project(old, path)
        seconds = time.perf_counter() - start
        ready = context.Event()
        saver = context.Process(target=_keep_saving, args=(path, ready))
        saver.start()
        if not ready.wait(120):
            raise TimeoutError("the saving process did not start")
        time.sleep(rng.uniform(0, 2 * seconds))
        saver.kill()
        saver.join()
        try:
            found = load_project(path)
            outcomes["old" if found == old else "new" if found == new else "damaged"] += 1
        except InputError:
            outcomes["damaged"] += 1
        for scratch in folder.glob(".*.part"):
            outcomes["while writing"] += 1
            scratch.unlink()
    return outcomes


def _keep_saving(path: Path, ready: Event) -> None:
    project = made_up_project(1)
    ready.set()
    for _ in range(1000):
        save_project(project, path)


def main() -> None:
    kills = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    with tempfile.TemporaryDirectory() as folder:
        outcomes = kill_saves(kills, Path(folder))
    header = ["kills", "while writing", "old project left", "new project left", "damaged"]
    print_table(header, [[kills, *(outcomes[name] for name in ("while writing", "old", "new", "damaged"))]])
    sys.exit(bool(outcomes["damaged"]))


if __name__ == "__main__":
    main()
