"""The JSON of a day with two sites, two garages, rates and familiar routes."""

import pytest

from tests.app.cli.city import QUICK, run_here, write_city

POINTS = """\
id,type,lat,lon,mean_kg,sd_kg,opens,closes,service_min,fee_per_t
tip,depot,-5.1000,-42.8000,,,,07:00,,
transfer,depot,-5.0920,-42.7920,,,08:00,16:00,5,30
south,garage,-5.1000,-42.7920,,,,,,
north,garage,-5.0920,-42.8000,,,,,,
1,,-5.1000,-42.7970,2000,0,,,,
2,,-5.0980,-42.7950,3000,0,,,,
3,,-5.0960,-42.7990,1000,0,,,,
"""
TRUCKS = """\
name,capacity,garage,start,shift,days_off
Compactor 1,10t,,,,sun
Small truck,4t,north,13:00,6h,"sat,sun"
"""
TODAY = "id,route,order\n1,A,1\n2,A,2\n3,B,1\n"


def test_sites_garages_money_and_moves(tmp_path, monkeypatch, capsys):
    write_city(tmp_path)
    monkeypatch.chdir(tmp_path)
    for name, text in {"points.csv": POINTS, "trucks.csv": TRUCKS, "today.csv": TODAY}.items():
        (tmp_path / name).write_text(text)
    options = "--roads city.osm --fleet trucks.csv --current today.csv --max-moves 0 --models rec --json"
    rates = "--cost-per-km 2 --cost-per-hour 180 --cost-per-truck 400"
    plan = run_here(capsys, "plan", "points.csv", *options.split(), *rates.split(), *QUICK).json

    assert plan["depots"] == [plan["depot"], {"id": "transfer", "name": "", "lat": -5.092, "lon": -42.792}]
    rec = plan["models"]["rec"]
    assert (rec["moved_stops"], rec["riskiest_truck_probability"], rec["collecting_distance"]) == (0, 0, 0)
    paid = 2 * rec["final_distance"] / 1000 + 180 * rec["hours_worked"] + 2 * 400 + 6 * 30
    assert rec["cost"] == pytest.approx(paid)
    trips = [(r["truck"], sorted(r["stops"]), r["start"], r["unloads_at"]) for r in rec["routes"]]
    assert trips == [(1, ["1", "2"], "07:00", "transfer"), (2, ["3"], "13:00", "transfer")]
    for route, garage in zip(rec["routes"], ([-42.792, -5.1], [-42.8, -5.092]), strict=True):
        assert route["reversed"] == [False] * len(route["stops"])
        assert route["geometry"][0] == route["geometry"][-1] == pytest.approx(garage)
