"""DM on Kim, Kim and Sahoo's commercial-waste days, through the command line, with a checker of its own.

python -m benchmarks.waste [STOPS ...] [--seconds S] [--no-peer]
"""

import argparse
import csv
import math
import tempfile
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import mean

import numpy as np

from benchmarks.command import plan
from benchmarks.data import DATA
from benchmarks.peer import pyvrp_days
from benchmarks.report import in_processes, print_table
from engine.planning import warm_up
from engine.project.store import load_project
from engine.project.to_problem import problem_from_project

FOLDER = DATA / "bench" / "waste"
SECONDS = {102: 30, 335: 30, 804: 30, 1351: 120, 1932: 120, 2100: 120}
LUNCH = (11 * 3600, 12 * 3600)
GARAGE, STOP, LANDFILL = range(3)
FEET_A_MILE, METRES_A_FOOT = 5280, 0.3048
_SLACK = 0.1

Trips = list[tuple[int, list[int], int]]
"""A truck, its stops and the landfill where it then unloads, by row."""


@dataclass(frozen=True)
class Day:
    capacity: float
    daily: float
    most_stops: float
    lunch: float
    rows: np.ndarray
    """x, y, opens, closes, service, load and type."""
    feet: np.ndarray
    seconds: np.ndarray


def read_day(size: int) -> Day:
    lines = (FOLDER / f"{size}_stop.txt").read_text().splitlines()
    capacity, daily, most_stops, lunch, speed = (float(line.split()[0]) for line in lines[:5])
    rows = np.array([line.split()[1:8] for line in lines[6:] if line.strip()], float)
    rows[:, 2:4] = rows[:, 2:4] // 100 * 3600 + rows[:, 2:4] % 100 * 60
    feet = np.abs(rows[:, None, :2] - rows[:, :2]).sum(axis=2)
    return Day(capacity, daily, most_stops, lunch, rows, feet, feet / FEET_A_MILE / speed * 3600)


def arguments_for(day: Day, folder: Path, trucks: int) -> list[object]:
    """A cubic yard is given as a tonne. The positions are only for show."""

    def clock(seconds: float) -> str:
        return "" if seconds in (0, 86_400) else f"{int(seconds // 3600):02}:{int(seconds % 3600 // 60):02}"

    with (folder / "points.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "type", "lat", "lon", "mean_t", "sd_t", "opens", "closes", "service_min"])
        for row, (x, y, opens, closes, service, load, kind) in enumerate(day.rows.tolist()):
            place = [row, ("garage", "stop", "depot")[int(kind)], 30 + y / 4e7, -95 + x / 4e7]
            work = [*([load, 0] if kind == STOP else ["", ""]), clock(opens), clock(closes), service / 60]
            writer.writerow(place + (work if kind != GARAGE else []))
    ids = np.arange(len(day.rows))
    for name, table in (("distances", day.feet * METRES_A_FOOT), ("times", day.seconds)):
        header = ",".join(["id", *map(str, ids)])
        cells, formats = np.column_stack([ids, table]), ["%d", *["%.3f"] * len(ids)]
        np.savetxt(folder / f"{name}.csv", cells, formats, ",", header=header, comments="")
    start, end = day.rows[0, 2:4]
    return [
        *(folder / "points.csv", "--matrix", folder / "distances.csv", "--times", folder / "times.csv"),
        *("--trucks", trucks, "--capacity", f"{day.capacity:g}t", "--max-daily", f"{day.daily:g}t"),
        *("--start", clock(start) or "00:00", "--shift", f"{(end - start) / 60:g}min"),
        *("--break", f"{day.lunch / 60:g}min", "--break-window", "11:00-12:00"),
    ]


def recount(day: Day, trips: Trips) -> tuple[float, set[str]]:
    """Miles, and the rules that are broken. This shares no code with Coleta."""
    loads, kinds, miles, broken = day.rows[:, 5], day.rows[:, 6], 0.0, set()
    if sorted(stop for _, stops, _ in trips for stop in stops) != np.flatnonzero(kinds == STOP).tolist():
        broken.add("each stop once")
    for truck in {truck for truck, _, _ in trips}:
        own = [(stops, site) for number, stops, site in trips if number == truck]
        served = [stop for stops, _ in own for stop in stops]
        tour = [0, *(row for stops, site in own for row in (*stops, site)), 0]
        miles += day.feet[tour[:-1], tour[1:]].sum() / FEET_A_MILE
        checks = {
            "landfill": all(kinds[site] == LANDFILL for _, site in own),
            "capacity": all(loads[stops].sum() <= day.capacity + 1e-6 for stops, _ in own),
            "daily limit": loads[served].sum() <= day.daily + 1e-6,
            "stops a day": len(served) <= day.most_stops,
            "hours and lunch": any(_is_in_time(day, tour, leg) for leg in range(len(tour))),
        }
        broken |= {rule for rule, kept in checks.items() if not kept}
    return miles, broken


def _is_in_time(day: Day, tour: list[int], lunch_leg: int) -> bool:
    """With lunch on this leg. Past the last leg there is none, which suits a truck that is home by noon."""
    time = day.rows[0, 2]
    for leg, (start, end) in enumerate(pairwise(tour)):
        if leg == lunch_leg and time > LUNCH[1] + _SLACK:
            return False
        time += day.seconds[start, end]
        time = max(time, LUNCH[0]) + day.lunch if leg == lunch_leg else time
        opens, closes, service = day.rows[end, 2:5]
        if time > closes + _SLACK:
            return False
        time = max(time, opens) + service
    return bool(lunch_leg < len(tour) - 1 or time <= LUNCH[1] + _SLACK)


def peer(job: tuple[Path, float]) -> Trips:
    routes = pyvrp_days(problem_from_project(load_project(job[0])), job[1])
    return [(route.truck, list(map(int, route.stops)), int(route.site or "")) for route in routes]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=list(SECONDS))
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--no-peer", action="store_true")
    options = parser.parse_args()
    with (FOLDER / "published.csv").open() as file:
        published = {int(row["instance"].split("_")[0]): row for row in csv.DictReader(file)}
    warm_up()
    rows, jobs, gaps = [], [], []
    with tempfile.TemporaryDirectory() as scratch:
        for size in options.sizes:
            day, seconds, saved = (
                read_day(size),
                options.seconds or SECONDS[size],
                Path(scratch, f"{size}.coleta"),
            )
            trucks = math.ceil(1.5 * int(published[size]["vehicles"]))  # any number may go out
            search = ("--models", "dm", "--seconds", seconds, "--days", 100, "--save", saved)
            routes = plan(*arguments_for(day, Path(scratch), trucks), *search).answer["models"]["dm"][
                "routes"
            ]
            trips = [
                (each["truck"], list(map(int, each["stops"])), int(each["unloads_at"])) for each in routes
            ]
            (miles, broken), best = recount(day, trips), float(published[size]["best_known"])
            gaps.append(100 * (miles / best - 1))
            used = len({truck for truck, _, _ in trips})
            rows.append(
                [size, f"{seconds:g}", best, f"{miles:.2f}", f"{gaps[-1]:z.2f}%", used, _list(broken)]
            )
            jobs.append((saved, seconds))
        for row, size, trips in zip(
            rows, options.sizes, [] if options.no_peer else in_processes(peer, jobs), strict=False
        ):
            miles, broken = recount(read_day(size), trips)
            row += [f"{miles:.2f}", _list(broken)]
    header = ["stops", "s", "published", "Coleta", "gap", "trucks", "rules broken", "PyVRP", "rules broken"]
    print_table(header, rows)
    print(f"Mean gap: {mean(gaps):z.2f}%")


def _list(rules: set[str]) -> str:
    return ", ".join(sorted(rules)) or "none"


if __name__ == "__main__":
    main()
