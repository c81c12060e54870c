"""Predicted against real overflow rates on cities' records, with and without the common part.

Coleta learns on the earlier two thirds of each file's dates. On each later date, the points with a record
are shuffled and cut into loads. Each load gets the smallest truck that should overflow on a given share of
days, by the evaluator's own simulated days. The table says how often the recorded amounts overflowed it.

python -m benchmarks.backtest
"""

import csv
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.data import DATA
from benchmarks.report import print_table
from engine.base.units import Unit
from engine.demand.sampling import Stream, blocks_of_days
from engine.domain.distance_sources import StraightLines
from engine.domain.fleet import Fleet
from engine.domain.history import History
from engine.domain.point import Point
from engine.domain.problem import Problem
from engine.domain.project import Project
from engine.history.choices import HistoryChoices
from engine.history.learn import learnt
from engine.history.reader import read_history
from engine.roads.any_travel import connect

_PREDICTED = (0.05, 0.10)
_SHUFFLES = 20
_SIMULATED_DAYS = 4_000
_FEWEST_RECORDS = 5
_MATERIALS = "VIDRIO+PAPEL_Y_CARTON+METAL+PLASTICO_PET+TELGOPOR+PLASTICOS_TODOS_LOS_DEMAS+TETRA_BRICK"


@dataclass(frozen=True)
class City:
    name: str
    file: str
    id_column: str
    """Empty when the headers are the ids."""
    unit: Unit
    choices: HistoryChoices
    load: int
    """Points in a load."""


_CITIES = (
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
)


def history_of(city: City) -> History:
    """The files place no points, so each id becomes a point of one type."""
    path = DATA / "history" / city.file
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    rows = csv.DictReader(lines, delimiter=";" if ";" in lines[0] else ",")
    ids = {row[city.id_column].strip() for row in rows} if city.id_column else lines[0].split(",")[1:]
    return read_history(path, Project(points=tuple(map(Point, sorted(ids))), unit=city.unit), city.choices)[0]


def overflow_rates(points: list[Point], later: list[dict[str, float]], load: int) -> list[float]:
    """The real share of overflowing loads, for each share in `_PREDICTED`."""
    depot = Point("depot")
    travel = connect(StraightLines(), depot, points).travel
    problem = Problem(depot=depot, points=tuple(points), travel=travel, fleet=Fleet())
    simulated = np.hstack(list(blocks_of_days(problem, 0, Stream.EVALUATION, _SIMULATED_DAYS)))
    rng = np.random.default_rng(0)
    overflowed = []
    for found in later * _SHUFFLES:
        ids = rng.permutation([point.id for point in points if point.id in found])
        for stops in ids[: len(ids) // load * load].reshape(-1, load):
            totals = simulated[[problem.node_of[stop] for stop in stops]].sum(axis=0)
            capacities = np.quantile(totals, 1 - np.array(_PREDICTED))
            overflowed.append(sum(found[stop] for stop in stops) > capacities)
    return list(np.mean(overflowed, axis=0))


def _row(city: City) -> list[object]:
    history = history_of(city)
    dates = history.dates
    cut = len(dates) * 2 // 3
    earlier = History(tuple(record for record in history.records if record.date < dates[cut]))
    everyone = [Point(key) for key in sorted({record.id for record in earlier.records})]
    points = [point for point in learnt(everyone, earlier) if len(point.records) >= _FEWEST_RECORDS]
    later = [history.on(date) for date in dates[cut:]]
    pairs = [(found[p.id], p.mean or 0) for found in later for p in points if p.id in found]
    drift = sum(real for real, _ in pairs) / sum(mean for _, mean in pairs) - 1
    without = overflow_rates([replace(point, common_sd=0) for point in points], later, city.load)
    both = zip(without, overflow_rates(points, later, city.load), strict=True)
    rates = [f"{rate:.1%}" for pair in both for rate in pair]
    return [city.name, len(points), f"{cut}, {len(later)}", city.load, f"{drift:+.0%}", *rates]


def main() -> None:
    titles = [f"predicted {share:.0%}: real, {kind}" for share in _PREDICTED for kind in ("without", "with")]
    header = ["city", "points", "dates learnt, tested", "points in a load", "later mean", *titles]
    print_table(header, map(_row, _CITIES))


if __name__ == "__main__":
    main()
