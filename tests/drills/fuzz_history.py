"""Damage files of records and of today's routes at random. Each must give sound values or an `InputError`.

python -m tests.drills.fuzz_history [SECONDS [FIRST_SEED]]
"""

import datetime as dt
import math
import random
import warnings
from functools import cache, reduce
from pathlib import Path

from engine.base.errors import InputError
from engine.domain.fleet import Fleet, Truck
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.domain.project import Project
from engine.history.choices import HistoryChoices
from engine.history.forecast import with_history
from engine.history.reader import read_history
from engine.history.track_record import TrackRecord
from engine.history.trips import remember_trips
from engine.points.current_routes import read_current_routes
from tests.drills.fuzzing import damaged, run
from tests.drills.resaved import Rows, text, xlsx

_IDS = ("1", "2", "3")
_CITY = Project(
    points=tuple(Point(key, f"Hotel {key}", size=500 * int(key) % 1500 or None) for key in _IDS),
    depot=Point("0"),
    fleet=Fleet((Truck(10_000, "ABC1D23"),)),
    current=(Route(1, _IDS[:2], name="North"), Route(1, _IDS[2:], name="South")),
)
_DAYS = [dt.date(2027, 1, day) for day in range(9, 17)]
_PROJECT = reduce(lambda project, day: remember_trips(project, project.current, day), _DAYS, _CITY)
_CHOICES = (
    *[HistoryChoices()] * 3,
    HistoryChoices(skip_faulty=True),
    HistoryChoices(date_order="mdy", decimal=",", unit="t"),
    HistoryChoices(unit="tenths", size=240, date_order="dmy"),
)


def try_one(seed: int, folder: Path) -> str:
    """`read` or `refused`. Any other outcome raises."""
    rng = random.Random(seed)
    name, content = rng.choice(list(_originals().items()))
    path = folder / name
    path.write_bytes(damaged(rng, content))
    try:
        if name == "routes.csv":
            stops = [stop for route in read_current_routes(path, _PROJECT)[0] for stop in route.stops]
            assert len(set(stops) & set(_IDS)) == len(stops) > 0
            return "read"
        choices = rng.choice(_CHOICES)
        if name == "stops-of-routes.csv":
            path, choices = folder / "whole.csv", HistoryChoices(routes=path)
            path.write_bytes(_originals()["route-tickets.csv"])
        history, _ = read_history(path, _PROJECT, choices)
    except InputError as error:
        if not error.file:
            raise
        return "refused"
    assert len({record[:2] for record in history.records}) == len(history.records)
    assert history.has_amounts
    with warnings.catch_warnings(action="error"):
        project = with_history(_PROJECT, history)
        record = TrackRecord(project)
        assert record.sentence(project.current)
        assert all(0 <= total.band[0] <= total.band[1] < math.inf for total in record.totals())
    for point in project.points:
        assert 0 <= (point.mean or 0) < math.inf, point
        assert 0 <= point.common_sd <= (point.sd or 0) < math.inf, point
    return "read"


@cache
def _originals() -> dict[str, bytes]:
    rng = random.Random(0)
    found = {(day, key): round(rng.uniform(20, 95), 1) for day in _DAYS for key in _IDS}

    def long(header: list[str], form: str = "") -> Rows:
        return [header, *([day.strftime(form) if form else day, key, kg] for (day, key), kg in found.items())]

    by_day: Rows = [[f"{day:%d-%b-%y}", *(found[day, key] for key in _IDS)] for day in _DAYS]
    by_point: Rows = [[f"Hotel {key}", *(found[day, key] for day in _DAYS)] for key in _IDS]
    loads = [
        (day, key, route, kg * 100)
        for (day, key), kg in found.items()
        for route in [("North", "South")[key == "3"]]
    ]
    return {
        "route-tickets.csv": text(
            [["date", "route", "net (kg)"], *([day, route, kg] for day, _, route, kg in loads)]
        ),
        "stops-of-routes.csv": text(
            [["route", "id", "date"], *([route, key, day] for day, key, route, _ in loads)]
        ),
        "weighbridge.csv": text(
            [["Data", "Hora", "Placa", "Bruto (t)", "Tara (t)"]]
            + [[day, f"1{key}:30", "ABC1D23", 11 + kg / 1000, 11] for day, key, _, kg in loads if key != "2"],
            ";",
            decimal=",",
        ),
        "monthly.csv": text(
            [["month", "id", "kg"], *([f"2026-0{n}", key, 90 * n] for n in range(1, 9) for key in _IDS)]
        ),
        "rates.csv": text(long(["date", "id", "kg/dia"])),
        "long.csv": text(long(["date", "id", "amount"])),
        "brazilian.csv": text(long(["Data", "Código", "Peso (kg)"], "%d/%m/%Y %H:%M"), ";", decimal=","),
        "levels.csv": text(long(["timestamp", "Bin ID", "Fill level (%)"], "%B %d, %Y")),
        "parts.csv": b"ano,mes,semana,id,vidro\n"
        + text([[2027, "abril", n, n % 3 + 1, n] for n in range(1, 6)]),
        "row-for-each-day.csv": text([["date", *_IDS], *by_day]),
        "row-for-each-point.csv": text([["name", *_DAYS], *by_point]),
        "workbook.xlsx": xlsx(long(["date", "id", "Weight found (kg)"])),
        "routes.csv": b"id,name,truck,route,order\n1,Hotel 1,1,A,2\n2,Hotel 2,1,A,1\n3,Hotel 3,2,B,1\n",
    }


if __name__ == "__main__":
    run(try_one)
