"""The forecast on made-up records, whose truth is known: its risk, its error, and its time and memory.

python -m benchmarks.made_up_records [risk] [steady] [tickets] [size]
"""

import datetime as dt
import resource
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.backtest import first_release_forecasts, forecasts, marks, pinball
from benchmarks.report import print_table
from engine.base.arrays import Floats
from engine.domain.history import History, Record, Ticket
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.history.forecast import with_history
from engine.history.reader import read_history

_WEEK = np.array([1.4, 1.15, 0.9, 0.9, 0.95, 1.0, 0.7])
_COMMON, _OWN = 0.1, 0.25
_POINTS, _LOAD = 60, 12


def _date(number: int) -> dt.date:
    return dt.date(2024, 1, 1) + dt.timedelta(number)


def _drawn(rng: np.random.Generator, means: Floats, feasts: float = 0.0) -> Floats:
    """A row for each day. On the share `feasts` of days, unannounced, everything is 40% heavier."""
    city = (1 + _COMMON * rng.standard_normal(len(means))) * (1 + 0.4 * (rng.random(len(means)) < feasts))
    return np.asarray(means * city[:, None] * (1 + _OWN * rng.standard_normal(means.shape)).clip(0))


def _project(amounts: Floats) -> Project:
    records = (Record(_date(day), str(n), float(amount)) for (day, n), amount in np.ndenumerate(amounts))
    points = tuple(Point(str(n)) for n in range(amounts.shape[1]))
    return Project(points=points, history=History(tuple(records)))


def _judged(days: range, seeds: int, *, moving: bool, feasts: float = 0.0) -> Floats:
    """By method, day and load: the true chance of overflowing a truck chosen for 5%, and the pinball loss."""
    loads, found = np.arange(_POINTS).reshape(-1, _LOAD), []
    for seed in range(seeds):
        rng, numbers = np.random.default_rng(seed), np.arange(days[-1] + 1)
        factors = (1 + 0.3 * numbers / 365) * _WEEK[numbers % 7] if moving else np.ones(len(numbers))
        means = np.outer(factors, rng.uniform(150, 650, _POINTS))
        project, dates = _project(_drawn(rng, means, feasts)), list(map(_date, days))
        both = zip(days, first_release_forecasts(project, dates), forecasts(project, dates), strict=True)
        for day, *methods in both:
            real = _drawn(rng, np.tile(means[day], (4000, 1)), feasts)[:, loads].sum(axis=2)
            trucks = [marks(points, loads.astype(str).tolist(), day) for points in methods]
            found.append(
                [
                    [(real > each).mean(axis=0), pinball(real, each).mean(axis=0) / real.mean(axis=0)]
                    for each in trucks
                ]
            )
    return np.array(found).transpose(1, 2, 0, 3)


def risk() -> None:
    rows = []
    for name, feasts in (("drift, weekdays, heavy days", 0.0), ("the same, and feasts on 1 day in 20", 0.05)):
        chances = _judged(range(351, 365), 6, moving=True, feasts=feasts)[:, 0]
        rows.append(
            [name, *(f"{each.mean():.1%} (off by {100 * abs(each - 0.05).mean():.1f})" for each in chances)]
        )
    print_table(["a year of records", "true chance at a stated 5%, 1.0.0", "now"], rows)


def steady() -> None:
    rows = []
    for days in (10, 30, 120):
        figures = _judged(range(days, days + 3), 8, moving=False).mean(axis=(2, 3)).T
        rows.append([days, *(f"{value:.1%}" for value in figures[0]), *(f"{v:.2%}" for v in figures[1])])
    print_table(["steady days", "true chance, 1.0.0", "now", "pinball loss, 1.0.0", "now"], rows)


def tickets() -> None:
    rows = []
    for count, trips in ((60, 5), (200, 10), (1000, 20)):
        rng = np.random.default_rng(0)
        true = rng.uniform(150, 650, count)
        weighed = (
            Ticket(_date(day), tuple(map(str, stops)), float(found[stops].sum()))
            for day, found in enumerate(_drawn(rng, np.tile(true, (120, 1))))
            for stops in rng.permutation(count).reshape(trips, -1)
        )
        project = Project(points=tuple(Point(str(n), mean=400, sd=100) for n in range(count)))
        learnt = with_history(project, History(tickets=tuple(weighed))).points
        before, after = (
            np.sqrt(np.mean((true - [p.mean for p in each]) ** 2)) for each in (project.points, learnt)
        )
        rows.append([count, trips, f"{before:.0f} kg", f"{after:.0f} kg", f"{after / before:.0%}"])
    print_table(["points", "tickets a day", "error of the means before", "after 120 days", "left"], rows)


def size() -> None:
    days, count, rng = 5 * 365 + 1, 1000, np.random.default_rng(0)
    means = np.outer(_WEEK[np.arange(days) % 7], rng.uniform(150, 650, count))
    project = Project(points=tuple(Point(str(n)) for n in range(count)))
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "records.csv")).open("w", encoding="utf-8") as file:
            file.write("date,id,amount\n")
            for day, found in enumerate(_drawn(rng, means)):
                date = _date(day).isoformat()
                file.writelines(f"{date},{n},{amount:.1f}\n" for n, amount in enumerate(found.tolist()))
        clocks = [(time.perf_counter(), time.process_time())]
        history = read_history(path, project)[0]
        clocks.append((time.perf_counter(), time.process_time()))
        with_history(replace(project, day=Day(_date(days))), history)
        clocks.append((time.perf_counter(), time.process_time()))
    times = [f"{wall:.1f} s ({cpu:.1f} s of CPU)" for wall, cpu in np.diff(clocks, axis=0)]
    memory = f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"
    print_table(
        ["records", "reading", "forecast", "peak memory"], [[f"{len(history.records):,}", *times, memory]]
    )


if __name__ == "__main__":
    for part in (size, tickets, risk, steady):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
