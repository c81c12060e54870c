"""A morning in Porto Alegre with seven trucks: the whole command, a replan, familiar routes and U-turns.

python -m benchmarks.morning [speed] [replan] [turns]
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks.command import city, plan
from benchmarks.report import print_table
from engine.base.progress import Progress
from engine.domain.project import Project, revise
from engine.planning import plan_project, warm_up
from engine.project.store import load_project
from engine.project.to_problem import problem_from_project

DAY = (*city("Porto Alegre"), "--trucks", 7, "--capacity", "10t", "--shift", "8h")
ANYWHERE = ("--u-turns", "anywhere")
SEEDS = range(3)


def speed() -> None:
    rows = []
    for name, options, old in (("1.0.0", (), True), ("today", ANYWHERE, False)):
        runs = [plan(*DAY, *options, "--seed", seed, first_release=old) for seed in SEEDS]
        finals = [run.answer["models"]["rec"]["final_distance"] / 1000 for run in runs]
        each = ", ".join(f"{final:.2f}" for final in finals)
        rows.append([name, f"{mean(run.seconds for run in runs):.1f}", f"{mean(finals):.2f}", each])
    print_table(["release", "seconds", "`rec`, km", "by seed"], rows)


def replan() -> None:
    """As the window does it, in one process that keeps its roads."""
    with tempfile.TemporaryDirectory() as folder:
        plan(*DAY, *ANYWHERE, "--models", "dm", "--seconds", 0.1, "--save", Path(folder, "day.coleta"))
        project = load_project(Path(folder, "day.coleta"))
    usual = type(project.settings)()
    project = replace(project, plans=(), previous=(), settings=usual)
    problem_from_project(project)
    rows: list[list[object]] = []

    def timed(name: str, project: Project) -> Project:
        started, shown = time.monotonic(), []
        planned, comparison = plan_project(
            project, progress=Progress(), on_plan=lambda *_: shown.append(time.monotonic() - started)
        )
        rec = comparison.results["rec"].measures
        times = [f"{shown[0]:.1f}", f"{time.monotonic() - started:.1f}"]
        rows.append([name, *times, f"{rec.final_distance / 1000:.2f}", rec.moved_stops or ""])
        return planned

    first = timed("first plan", project)
    timed("one point moved", _changed(first, 1))
    changed = _changed(first, round(0.02 * len(first.points)))
    timed("2% moved, from the last plan", changed)
    timed("2% moved, `--max-moves 20`", replace(changed, settings=replace(usual, max_moves=20)))
    timed("2% moved, planned afresh", replace(changed, plans=()))
    print_table(["plan", "first shown, s", "finished, s", "`rec`, km", "stops that change truck"], rows)


def _changed(project: Project, count: int) -> Project:
    """Some points go to a spot beside another point, anywhere in the city."""
    points = list(project.points)
    for index, other in np.random.default_rng(0).choice(len(points), (count, 2), replace=False).tolist():
        points[index] = replace(points[index], lat=points[other].lat + 1e-4, lon=points[other].lon)
    return revise(project, points=tuple(points))


def turns() -> None:
    rows = []
    for options in (ANYWHERE, (), ("--kerb", "right")):
        run = plan(*DAY, *options)
        dm, rec = (run.answer["models"][key] for key in ("dm", "rec"))
        distances = (f"{metres / 1000:.2f}" for metres in (dm["planned_distance"], rec["final_distance"]))
        rows.append([" ".join(options) or "default", *distances, len(rec["unserved"]), f"{run.seconds:.1f}"])
    print_table(["options", "DM planned, km", "`rec` final, km", "left out", "seconds"], rows)


def main() -> None:
    warm_up()
    parts = {"speed": speed, "replan": replan, "turns": turns}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
