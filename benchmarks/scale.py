"""Time and peak memory of each stage as the points grow, on the roads of Porto. Linux only.

python -m benchmarks.scale [SIZE ...]

Each stage is a whole process, start-up included, with the solver already compiled.
"""

import itertools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.points.reader import read_points
from engine.roads.formats.detect import read_roads

ROADS = DATA / "roads" / "porto_portugal.osm.pbf"
CITY = DATA / "points" / "clean" / "porto_1250.csv"
SIZES = (100, 1_000, 10_000)
POINTS_PER_TRUCK = 130
HOURS = ("07:00,10:00", "09:00,13:00", "12:00,15:00")

_COLETA = [sys.executable, "-m", "app"]
_TICK_SECONDS = 0.02
_TICKS_PER_CENSUS = 25  # adding up a family's pages is slow enough to disturb it


def write_points(path: Path, size: int) -> None:
    """Containers with made-up amounts, at random spots on the roads that the city's own list covers.

    There are three sites, and every tenth container has opening hours.
    """
    city, rng = read_points(CITY), np.random.default_rng(size)
    assert city.depot is not None
    known = np.array([(point.lon, point.lat) for point in city.points])
    spots = np.unique(read_roads(ROADS).vertices, axis=0)
    spots = spots[((known.min(axis=0) <= spots) & (spots <= known.max(axis=0))).all(axis=1)]
    rows = [
        "id,name,type,lat,lon,mean_kg,sd_kg,opens,closes",
        f"S,Site,depot,{city.depot.lat},{city.depot.lon},,,,",
    ]
    for name, share in (("West", 0.15), ("East", 0.85)):
        lon, lat = spots[int(share * len(spots))]
        rows.append(f"{name[0]},{name} site,depot,{lat:.6f},{lon:.6f},,,,")
    for number, (lon, lat) in enumerate(rng.choice(spots, size, replace=False), 1):
        mean, hours = rng.integers(80, 250), "," if number % 10 else HOURS[number // 10 % len(HOURS)]
        rows.append(
            f"{number},Container {number},container,{lat:.6f},{lon:.6f},{mean},{mean * 3 // 10},{hours}"
        )
    path.write_text("\n".join(rows), encoding="utf-8")


def stages(folder: Path, size: int) -> dict[str, list[str | Path]]:
    points, project = folder / "points.csv", folder / "city.coleta"
    write_points(points, size)
    fleet = ["--trucks", str(math.ceil(size / POINTS_PER_TRUCK)), "--shift", "8h"]
    window: list[str | Path] = [sys.executable, "-m", "benchmarks.window_load", project]
    return {
        "reading the points": [*_COLETA, "points", points, "--json"],
        "matrix, nothing cached": [*_COLETA, "matrix", points, "--roads", ROADS, "--out", folder / "d.npy"],
        "six plans, saved": [*_COLETA, "plan", points, "--roads", ROADS, *fleet, "--save", project],
        "window, until the plan is drawn": window,
        "window, planning again": [*window, "--plan"],
        "every export": [*_COLETA, "plan", project, "--out", folder / "sheets"],
    }


def quality(project: Path) -> dict[str, str]:
    output = subprocess.run([*_COLETA, "plan", project, "--json"], check=True, capture_output=True).stdout
    rec = json.loads(output)["models"]["rec"]
    risks = (f"{rec[f'riskiest_{each}_probability']:.0%}" for each in ("route", "truck"))
    return {
        "points that `rec` leaves out": str(len(rec["unserved"])),
        "its riskiest trip and truck": ", ".join(risks),
    }


def measure(command: list[str | Path]) -> tuple[float, float]:
    """Seconds, and the most bytes that the process and its children held together."""
    start, peak, ticks = time.perf_counter(), 0, itertools.count()
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=log) as child,
    ):
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            peak = max(peak, _bytes(child.pid, "status", "VmHWM"))
            if next(ticks) % _TICKS_PER_CENSUS == 0 and _children(child.pid):
                peak = max(peak, _family_bytes(child.pid))
            time.sleep(_TICK_SECONDS)
        if ended[1]:
            log.seek(0)
            sys.exit(log.read().decode(errors="replace"))
    return time.perf_counter() - start, peak


def _family_bytes(pid: int) -> int:
    """Proportional set sizes, so that a page that Chromium's processes share counts once."""
    return _bytes(pid, "smaps_rollup", "Pss") + sum(map(_family_bytes, _children(pid)))


def _children(pid: int) -> list[int]:
    with suppress(OSError):
        lists = Path(f"/proc/{pid}").glob("task/*/children")
        return [int(child) for path in lists for child in path.read_text().split()]
    return []


def _bytes(pid: int, file: str, field: str) -> int:
    with suppress(OSError, IndexError):  # the process may have just ended
        return 1024 * int(Path(f"/proc/{pid}/{file}").read_text().split(f"\n{field}:")[1].split()[0])
    return 0


def main() -> None:
    sizes = [int(size) for size in sys.argv[1:]] or SIZES
    cells: dict[str, list[str]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(scratch) / "compiled"))
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ.update(COLETA_OFFLINE="1", COLETA_HOME=scratch)
        measure([sys.executable, "-c", "from engine.planning import warm_up; warm_up()"])
        for size in sizes:
            folder = Path(tempfile.mkdtemp(dir=scratch))
            commands = stages(folder, size)
            os.environ["COLETA_HOME"] = str(folder)
            for stage, command in commands.items():
                seconds, peak = measure(command)
                cells.setdefault(stage, []).append(f"{seconds:.1f} s, {peak / 1e6:,.0f} MB")
                print(size, stage, cells[stage][-1], file=sys.stderr)
            for name, figure in quality(folder / "city.coleta").items():
                cells.setdefault(name, []).append(figure)
            os.environ["COLETA_HOME"] = scratch
    header = ["stage", *(f"{size:,} points" for size in sizes)]
    print_table(header, ([stage, *row] for stage, row in cells.items()))


if __name__ == "__main__":
    main()
