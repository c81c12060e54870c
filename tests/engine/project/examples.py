"""The project that `version-1.coleta` holds. No value in it is a default."""

import datetime as dt
from pathlib import Path

import numpy as np

from engine.domain.distance_sources import GivenMatrix, RoadRules
from engine.domain.fleet import Fleet, Truck
from engine.domain.history import History, Record
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.road_data import Restriction, RoadData
from engine.domain.settings import Rates, Settings

VERSION_1 = Path(__file__).with_name("version-1.coleta")
VERSION_1_WITH_MATRIX = Path(__file__).with_name("version-1-matrix.coleta")

BLOCK = RoadData(
    "One block",
    np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * 50_000 + [-428_000_000, -51_000_000],
    np.array([11, 12]),
    np.array([0, 1]),
    np.array([0, 3, 6]),
    np.array([0, 1, 2, 2, 3, 0]),
    [{"highway": "residential", "name": "Rua São João"}, {"highway": "service", "maxweight": "20"}],
    [(3, {"barrier": "gate"})],
    [Restriction([11], 2, [], [11], {"restriction": "no_u_turn"})],
)
MATRIX = GivenMatrix(("0", "1", "b"), np.array([[0, 1.5, 2], [3, 0, 4], [5, 6.25, 0]]), "city.csv")

FULL = Project(
    name="Coleta de sábado",
    note="Amounts are made up.",
    unit="L",
    depot=Point("0", "Aterro", -5.1, -42.8, type="depot"),
    points=(
        Point(
            "1",
            "=1+1 <b>Ωμέγα Мир",
            -5.1,
            -42.797,
            mean=420.5,
            sd=110.0,
            common_sd=30.0,
            distribution="history",
            records=(400.0, 441.0),
            size=1000.0,
            type="hotel",
            address="Rua São João, 5",
            notes="Ring twice\nthen wait",
            days=frozenset({0, 3}),
            opens=6 * 3600,
            closes=12 * 3600,
            service=300,
            trucks=frozenset({1}),
        ),
        Point("b", lat=-5.096, lon=-42.795, skipped=True),
    ),
    roads=BLOCK,
    road_rules=RoadRules(12_000, 3.2, "right", frozenset({99})),
    fleet=Fleet(
        (Truck(15_000, "Grande", frozenset({6})), Truck(6_000)),
        garage=Point("garage", "Garagem", -5.095, -42.799),
        start=6 * 3600,
        shift=8 * 3600,
        break_length=1800,
        break_after=3 * 3600,
        service=90,
        unload=1200,
        speed_factor=0.6,
        balance=True,
    ),
    settings=Settings(
        models=("dm", "rec"),
        omega=0.5,
        scenarios=20,
        days=500,
        seed=7,
        variance_unit=40.0,
        max_overflow=0.05,
        seconds=0.1,
    ),
    history=History((Record(dt.date(2026, 3, 2), "1", 400.0), Record(dt.date(2026, 3, 5), "1", 441.0))),
    day=Day(dt.date(2027, 1, 4), frozenset({"b"}), frozenset({2}), 9 * 3600),
    rates=Rates(4.5, 1.2, "R$"),
    locked=(Route(1, ("1",)),),
    current=(Route(2, ("b", "1")),),
    plans=(Plan("dm", (Route(1, ("1",)),), {"1": 420.5}, 900.0), Plan("rec", (Route(1, ("1",)),))),
    outdated=True,
)
