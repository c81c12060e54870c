"""Predicted against real overflows on cities' records, beside the method of release 1.0.0.

Each date is forecast from the dates before it. The points with a record on it are shuffled and cut into
loads, and each load gets the truck that should overflow on 5% of days, by the evaluator's own simulated days.
Release 1.0.0 is taken from this repository's history, and learns from the same records.

python -m benchmarks.backtest [CITY ...]
"""

import csv
import datetime as dt
import io
import json
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import numpy as np

from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.base.arrays import Floats
from engine.base.units import Unit
from engine.demand.sampling import Stream, blocks_of_days
from engine.domain.distance_sources import StraightLines
from engine.domain.fleet import Fleet
from engine.domain.history import History, Record
from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.history.choices import HistoryChoices
from engine.history.forecast import figures_on
from engine.history.learning.forecaster import Forecaster
from engine.history.learning.recorded_days import recorded_days
from engine.history.learning.spreads import RISK
from engine.history.reader import read_history
from engine.roads.any_travel import connect

_SHUFFLES = 10
_SIMULATED_DAYS = 2_000
_FIRST_DATES = 10
_FEWEST_RECORDS = 5
_MATERIALS = "VIDRIO+PAPEL_Y_CARTON+METAL+PLASTICO_PET+TELGOPOR+PLASTICOS_TODOS_LOS_DEMAS+TETRA_BRICK"

_FIRST_RELEASE = "1ffefef"
_ITS_FORECASTS = """
import datetime, json, sys
from engine.history.learn import learnt
from engine.history.records import History, Record
from engine.point import Point
ids, records, counts = json.load(sys.stdin)
records = tuple(Record(datetime.date.fromordinal(day), key, amount) for day, key, amount in records)
days = (learnt(list(map(Point, ids)), History(records[:count])) for count in counts)
json.dump([[(p.mean, p.sd, p.common_sd) for p in points] for points in days], sys.stdout)
"""


@dataclass(frozen=True)
class City:
    name: str
    file: str
    id_column: str
    """Empty when the headers are the ids."""
    unit: Unit
    choices: HistoryChoices
    load: int
    """Points in a load; 1 where the file holds the tickets of whole routes."""


CITIES = (
    City("Edinburgh", "edinburgh_bin_collections_slice.csv", "Site", "L", HistoryChoices(), 15),
    City("Wyndham", "wyndham_fill_levels.csv", "Bin ID", "L", HistoryChoices(unit="tenths", size=600), 10),
    City(
        "Buenos Aires",
        "buenos_aires_puntos_verdes_pesaje_2015_2016.csv",
        "PUNTO",
        "kg",
        HistoryChoices(columns={"amount": _MATERIALS}),
        10,
    ),
    City("Blantyre", "blantyre_skip_fullness.csv", "", "L", HistoryChoices(unit="m3"), 4),
    City("Montevideo", "montevideo_route_weights_slice.csv", "TRAYECTO", "kg", HistoryChoices(), 1),
)


def project_of(city: City) -> Project:
    """The files place no points, so each id or route becomes a point of one type."""
    path = DATA / "history" / city.file
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    rows = csv.DictReader(lines, delimiter=";" if ";" in lines[0] else ",")
    ids = sorted({row[city.id_column].strip() for row in rows} if city.id_column else lines[0].split(",")[1:])
    project = Project(
        points=tuple(Point(f"at {key}" if city.load == 1 else key) for key in ids), unit=city.unit
    )
    with tempfile.TemporaryDirectory() as folder:
        routes = Path(folder, "routes.csv")
        routes.write_text("route,id\n" + "".join(f"{key},at {key}\n" for key in ids), "utf-8")
        choices = replace(city.choices, routes=routes if city.load == 1 else None)
        return replace(project, history=read_history(path, project, choices)[0])


def as_records(history: History) -> list[Record]:
    weighed = (Record(each.date, each.stops[0], each.amount) for each in history.tickets if each.amount)
    return sorted([*history.records, *weighed, *(Record(*rate[:3]) for rate in history.rates)])


def tested_days(records: Sequence[Record]) -> dict[dt.date, dict[str, float]]:
    counts: Counter[str] = Counter()
    days = {}
    for number, (date, entries) in enumerate(groupby(records, lambda record: record.date)):
        found = {key: amount for _, key, amount in entries}
        if number >= _FIRST_DATES:
            days[date] = {key: amount for key, amount in found.items() if counts[key] >= _FEWEST_RECORDS}
        counts.update(found.keys())
    return days


def forecasts(project: Project, dates: Sequence[dt.date]) -> Iterator[list[Point]]:
    groups, days = recorded_days(project.points, project.history, None, shares_before=dates[0])
    forecaster = Forecaster(groups)
    for day in days:
        if day.date in dates:
            learnt = figures_on(day.date, project.points, project.history, forecaster)
            yield [replace(p, **f._asdict()) for p, f in zip(project.points, learnt, strict=True)]
        forecaster.learn(day)


def first_release_forecasts(project: Project, dates: Sequence[dt.date]) -> list[list[Point]]:
    records = [(date.toordinal(), key, amount) for date, key, amount in as_records(project.history)]
    counts = np.searchsorted([record[0] for record in records], [date.toordinal() for date in dates])
    ids = [point.id for point in project.points]
    command = ["git", "archive", _FIRST_RELEASE, "engine"]
    source = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(source)) as archive:
        archive.extractall(folder, filter="data")
        given = json.dumps([ids, records, counts.tolist()])
        printed = subprocess.check_output(
            [sys.executable, "-c", _ITS_FORECASTS], cwd=folder, input=given, text=True
        )
    return [
        [Point(key, mean=m, sd=sd, common_sd=c) for key, (m, sd, c) in zip(ids, day, strict=True)]
        for day in json.loads(printed)
    ]


def marks(points: Sequence[Point], loads: Sequence[Sequence[str]], seed: int = 0) -> Floats:
    """The smallest truck for each load that overflows on the share `RISK` of simulated days."""
    depot = Point("depot")
    travel = connect(StraightLines(), depot, points).travel
    problem = Problem(depot=depot, points=tuple(points), travel=travel, fleet=Fleet())
    simulated = np.hstack(list(blocks_of_days(problem, seed, Stream.EVALUATION, _SIMULATED_DAYS)))
    totals = [simulated[[problem.node_of[stop] for stop in stops]].sum(axis=0) for stops in loads]
    return np.asarray(np.quantile(totals, 1 - RISK, axis=1))


def pinball(found: Floats, trucks: Floats) -> Floats:
    return np.maximum((1 - RISK) * (found - trucks), RISK * (trucks - found))


def scores(days: dict[dt.date, dict[str, float]], forecast: Sequence[Sequence[Point]], load: int) -> Floats:
    """A row for each week: its loads, their overflows, their pinball loss and their amount."""
    rng, weeks = np.random.default_rng(0), np.zeros((max(days).toordinal() // 7 + 1, 4))
    for seed, ((date, found), points) in enumerate(zip(days.items(), forecast, strict=True)):
        if count := len(found) // load:
            orders = [rng.permutation(list(found)) for _ in range(_SHUFFLES if load > 1 else 1)]
            loads = [stops for ids in orders for stops in ids[: count * load].reshape(-1, load).tolist()]
            real = np.array([sum(map(found.__getitem__, stops)) for stops in loads])
            trucks = marks([point for point in points if point.id in found], loads, seed)
            sums = [len(loads), (real > trucks).sum(), pinball(real, trucks).sum(), real.sum()]
            weeks[(date.toordinal() - 1) // 7] += sums
    return np.asarray(weeks[weeks[:, 0] > 0])


def _rate(weeks: Floats) -> str:
    """With two standard errors. Loads of one week are not independent, so the week is the unit."""
    rate = weeks[:, 1].sum() / weeks[:, 0].sum()
    error = np.std(weeks[:, 1] - rate * weeks[:, 0], ddof=1) * len(weeks) ** 0.5 / weeks[:, 0].sum()
    return f"{rate:.1%} ± {200 * error:.1f}"


def _row(city: City) -> list[object]:
    project = project_of(city)
    days = tested_days(as_records(project.history))
    methods = (first_release_forecasts, forecasts)
    both = [scores(days, list(method(project, list(days))), city.load) for method in methods]
    losses = [f"{weeks[:, 2].sum() / weeks[:, 3].sum():.2%}" for weeks in both]
    return [city.name, len(set().union(*days.values())), len(days), city.load, *map(_rate, both), *losses]


def main() -> None:
    titles = [f"{what}, {method}" for what in ("overflows", "pinball loss") for method in ("1.0.0", "now")]
    cities = [city for city in CITIES if city.name in sys.argv[1:] or not sys.argv[1:]]
    print_table(["records", "points", "dates tested", "points in a load", *titles], map(_row, cities))


if __name__ == "__main__":
    main()
