import json
from pathlib import Path

import pytest

from tests.app.cli.city import QUICK

POINTS = "id,type,lat,lon\nyard,depot,-5.1,-42.8\na,,-5.09,-42.8\nb,,-5.08,-42.8\n"


@pytest.fixture
def learnt(coleta):
    """The points' means after a plan of two points that have no amounts."""

    def learnt(records, *options):
        Path("bare.csv").write_text(POINTS, "utf-8")
        Path("records.csv").write_text(records, "utf-8")
        arguments = [
            "bare.csv",
            "--history",
            "records.csv",
            "--roads",
            "straight",
            "--models",
            "dm",
            "--json",
        ]
        outcome = coleta("plan", *QUICK, *arguments, *options)
        assert outcome.code == 0, outcome.err
        return [point["mean"] for point in json.loads(outcome.out)["points"]]

    return learnt


def test_points_without_amounts_take_the_unit_of_their_records(learnt):
    records = "date,id,volume (L)\n2027-01-13,a,300\n2027-01-13,b,300\n"
    assert learnt(records, "--capacity", "8m3") == pytest.approx([300, 300])
    assert learnt(records.replace("volume (L)", "load"), "--history-unit", "lb") == pytest.approx(
        [136.08] * 2, abs=0.01
    )


def test_a_date_is_forecast_from_earlier_tickets_and_marked_days(learnt):
    Path("routes.csv").write_text("route,id\nNorth,a\nNorth,b\n", "utf-8")
    tickets = "date,route,amount\n2027-01-12,North,800\n2027-01-13,North,5000\n2027-01-14,North,9000\n"
    marks = ["--ignore-day", "2027-01-13", "--unusual-day", "2027-01-14=+50%"]
    assert learnt(tickets, "--history-routes", "routes.csv", "--date", "2027-01-14", *marks) == pytest.approx(
        [600] * 2
    )
