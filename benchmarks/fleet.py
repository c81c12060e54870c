"""All six models under a real fleet's rules: DM's plan beside release 1.0.0's, and PyVRP's in the same time.

python -m benchmarks.fleet
"""

import csv
import tempfile
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

from benchmarks.command import city, plan
from benchmarks.peer import pyvrp_days
from benchmarks.report import print_table
from engine.domain.plan import Plan, planned_distance
from engine.planning import warm_up
from engine.project.store import load_project
from engine.project.to_problem import problem_from_project
from engine.rules.checker import faults

CASES = {  # made up: the options, and the hours that each n-th point gets in turn
    "Teresina district": (
        "--fleet 1x10t,2x4t --garage=-5.0650,-42.7770 --shift 4h",
        3,
        ("07:00-08:30", "08:00-09:30", "09:00-10:30"),
    ),
    "Porto Alegre": (
        "--fleet 4x10t,5x6t --garage=-30.0130,-51.1950 --shift 8h --break 1h",
        10,
        ("07:00-10:00", "09:00-13:00", "12:00-15:00"),
    ),
}


def with_hours(source: Path, target: Path, every: int, hours: tuple[str, ...]) -> None:
    with source.open(encoding="utf-8") as file:
        rows = [{**row, "opens": "", "closes": ""} for row in csv.DictReader(file)]
    for row, span in zip([row for row in rows if row["type"] != "depot"][::every], cycle(hours)):
        row["opens"], row["closes"] = span.split("-")
    with target.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def _rows(name: str, folder: Path) -> Iterator[list[object]]:
    (source, *roads), (options, every, hours) = city(name), CASES[name]
    points, saved = folder / "points.csv", folder / "day.coleta"
    with_hours(Path(str(source)), points, every, hours)
    arguments = (points, *roads, *options.split(), "--save", saved)
    for label, run in (
        ("1.0.0", plan(*arguments, first_release=True)),
        ("today", ours := plan(*arguments, "--u-turns", "anywhere")),
    ):
        dm = run.answer["models"]["dm"]
        figures = [f"{dm['planned_distance'] / 1000:.2f}", len(dm["unserved"]), len(dm["faults"])]
        yield [name, label, *figures, f"{run.seconds:.1f}"]
    problem = problem_from_project(load_project(saved))
    routes = pyvrp_days(problem, ours.seconds)
    left = len(problem.points) - sum(len(route.stops) for route in routes)
    broken = len(faults(problem, Plan("dm", routes)))
    yield [
        name,
        "PyVRP",
        f"{planned_distance(problem, routes) / 1000:.2f}",
        left,
        broken,
        f"{ours.seconds:.1f}",
    ]


def main() -> None:
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        header = ["case", "solver", "DM, km", "left out", "broken rules", "seconds"]
        print_table(header, (row for name in CASES for row in _rows(name, Path(folder))))


if __name__ == "__main__":
    main()
