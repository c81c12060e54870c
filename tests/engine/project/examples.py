"""The projects that the stored files hold. No value in `FULL` is a default."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.domain.distance_sources import GivenMatrix, RoadRules
from engine.domain.fleet import Fleet, Truck, Underway
from engine.domain.history import Figures, History, Rate, Record, SentTrip, Ticket
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.road_data import Restriction, RoadData
from engine.domain.settings import Rates, Settings
from engine.domain.street import DoorToDoor, Residents, Sector, Street

VERSION_1 = Path(__file__).with_name("version-1.coleta")
VERSION_1_WITH_MATRIX = Path(__file__).with_name("version-1-matrix.coleta")
VERSION_1_PLANNED = Path(__file__).with_name("version-1-planned.coleta")
VERSION_2 = Path(__file__).with_name("version-2.coleta")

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
TIMED_MATRIX = replace(MATRIX, durations=MATRIX.distances * 3)

FROM_VERSION_1 = Project(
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
    road_rules=RoadRules(12_000, 3.2, "right", frozenset({99}), u_turns="anywhere"),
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
        service_each_bin=True,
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

_OLD, _DATE = FROM_VERSION_1, dt.date(2026, 3, 9)
_RING = ((-42.8, -5.1), (-42.79, -5.1), (-42.79, -5.09), (-42.8, -5.1))
_STREET = Street(120.5, _RING[:2], "Centro", True, True, ("0", "b"), one_kerb=True, own_amount=True)
_ROUTE = Route(1, ("1", "s"), "A", (False, True), "Rota 7")

FULL = replace(
    _OLD,
    points=(*_OLD.points, Point("s", "Rua Nova", -5.1, -42.795, 80.0, 16.0, accrues=True, street=_STREET)),
    other_sites=(Point("A", "Transbordo", -5.09, -42.79, opens=3600, closes=7200, fee_per_t=55.5),),
    door_to_door=DoorToDoor(
        keep_sectors=True,
        sectors=(Sector("Centro", frozenset({0, 2}), (_RING,)),),
        per_km=400.0,
        per_person=1.6,
        people=(Residents(250.0, (_RING,)), Residents(4.0, (_RING[:1],))),
        spread=0.3,
        sides="each",
        walk=30.0,
        roads_digest="0123abcd",
    ),
    road_rules=replace(_OLD.road_rules, truck_width=2.2, truck_length=7.5, opened=frozenset({12})),
    fleet=replace(
        _OLD.fleet,
        trucks=(_OLD.fleet.trucks[0], Truck(6_000, garage="north", start=5 * 3600, shift=6 * 3600)),
        other_garages=(Point("north", "Norte", -5.091, -42.799),),
        break_window=(11 * 3600, 12 * 3600),
        max_daily=20_000.0,
        collect_speed=1.2,
    ),
    settings=replace(_OLD.settings, max_overtime=0.05, max_moves=20),
    history=replace(
        _OLD.history,
        rates=(Rate(_DATE, "b", 35.0, 3),),
        tickets=(Ticket(_DATE, ("1", "b"), 900.0, "Rota 7", 1, 2, 7.0), Ticket(_DATE, ("s",), None)),
        sent=(SentTrip(_DATE, 1, 2, ("1", "b"), 15_000.0),),
        unusual={_DATE: 0.3},
        ignored=frozenset({dt.date(2026, 3, 2)}),
        idle=frozenset({dt.date(2026, 3, 3)}),
        sizes={"1": 240.0},
        stated={"1": Figures(400.0, None, 0.0, "normal")},
        written={"1": Figures(420.5, 110.0, 30.0, "history")},
    ),
    day=replace(_OLD.day, underway=(Underway(1, _OLD.points[1], 2500.0, frozenset({_OLD.points[1].id})),)),
    rates=replace(_OLD.rates, money_per_hour=180.0, money_per_truck=400.0),
    plans=(_OLD.plans[0], Plan("rec", (_ROUTE,), unfamiliar_distance=850.0)),
    previous=(_ROUTE,),
    import_warnings=("Row 4 was skipped.",),
    ids_given=False,
)
