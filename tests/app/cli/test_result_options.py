import json

import pytest

from engine.export.web.phone_file import SIGNATURE
from engine.project.store import load_project
from tests.app.cli.city import POINTS
from tests.pdf_reading import pages_of, words_of

DAY = "2026-03-04"  # a Wednesday, on which points 1, 4 and 5 are due


def hand_back(city, *ids):
    """The file of a driver who has collected these points and unloaded 9,000 kg."""
    at = {row[0]: [float(row[3]), float(row[4])] for row in (r.split(",") for r in POINTS.splitlines()[1:])}
    log = [{"trip": 1, "stop": stop, "at": at[stop], "amount": 3000} for stop in ids]
    log.append({"trip": 1, "site": "0", "at": at["0"], "weight": 9000})
    day = {"project": "", "date": DAY, "truck": 1, "aboard": 0, "saved": f"{DAY}T09:00:00", "at": at["0"]}
    (city / "phone.txt").write_text(json.dumps({**SIGNATURE, **day, "log": log}))
    return "--models", "dm", "--from-phone", "phone.txt"


def test_a_phones_file_leaves_the_rest_of_the_day_to_plan(city, plan):
    routes = plan("--date", DAY, *hand_back(city, "1", "5"), "--json").json["models"]["dm"]["routes"]
    assert [route["stops"] for route in routes] == [["4"]]


@pytest.mark.parametrize(("date", "code"), [(DAY, 3), ("2026-03-06", 0)])
def test_a_finished_days_weights_are_saved(city, plan, date, code):
    outcome = plan("--date", date, *hand_back(city, "1", "4", "5"), "--save", "city.coleta")
    assert outcome.code == code, outcome.err
    assert [ticket.amount for ticket in load_project(city / "city.coleta").history.tickets] == [9000]


def test_the_form_and_the_paper_reach_the_sheets(city, plan):
    assert plan("--models", "dm", "--out", "out", "--sheets", "full", "--paper", "letter").code == 0
    sheet = min((city / "out").glob("truck-*.pdf")).read_bytes()
    assert "Street by street" in words_of(sheet)
    assert list(pages_of(sheet)[0].mediabox) == [0, 0, 612, 792]
