import datetime as dt
import json
from dataclasses import replace

import pytest

from engine.base.errors import InputError
from engine.domain.plan import Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.export.web.phone_file import SIGNATURE, with_phone_files
from engine.history.trips import remember_trips
from tests.grid_town import DATE, town_points

POINTS = tuple(town_points(6))
PROJECT = Project(points=POINTS, depot=Point("0", "Plant", -0.02, 0), day=Day(DATE))


def stop(number, trip=1, **more):
    point = POINTS[number - 1]
    return {"trip": trip, "stop": point.id, "at": [point.lat, point.lon], "amount": 100, **more}


def unload(weight, trip=1):
    return {"trip": trip, "site": "0", "at": [-0.02, 0], "weight": weight}


def content(*log, **more):
    stored = {"project": "Gridville", "date": str(DATE), "truck": 1, "aboard": 0, "begun": str(DATE)}
    stored |= {"saved": f"{DATE}T10:15:30", "at": log[-1]["at"] if log else [0, 0], "log": log}
    return json.dumps(SIGNATURE | stored | more)


@pytest.fixture
def load(tmp_path):
    def load(*contents, project=PROJECT, now=None):
        paths = [tmp_path / f"{number}.txt" for number in range(len(contents))]
        for path, text in zip(paths, contents, strict=True):
            path.write_text(text)
        return with_phone_files(project, paths, now)

    return load


def weighed(project):
    return [(ticket.stops, ticket.amount) for ticket in project.history.tickets]


def test_a_file_gives_ticks_tickets_and_the_trucks_place_load_and_time(load):
    project, notes = load(content(stop(1), stop(2, reason="Car"), stop(3), unload(230), stop(4, 2)))
    assert project.day.done == {"p1", "p3", "p4"}
    assert weighed(project) == [(("p1", "p3"), 230)]
    (truck,) = project.day.underway
    assert (truck.truck, truck.load, truck.at.lat, truck.at.lon) == (1, 100, POINTS[3].lat, POINTS[3].lon)
    assert truck.served == project.day.done
    assert project.day.resume_at == 10 * 3600 + 15 * 60
    assert "Truck 1 could not collect Bin-0002 (p2): Car" in notes


def test_a_later_file_of_the_same_truck_counts_nothing_twice_in_any_order(load):
    morning = content(stop(1), unload(120))
    noon = content(stop(1), unload(125), stop(2, 2), unload(90, 2), saved=f"{DATE}T12:00:00")
    project, _ = load(noon, morning)
    assert weighed(project) == [(("p1",), 125), (("p2",), 90)]
    assert project.day.resume_at == 12 * 3600
    assert weighed(load(noon, project=project)[0]) == weighed(project)


@pytest.mark.parametrize(("early", "tickets"), [(150, [(("p1", "p2"), 230)]), (None, [])])
def test_a_trip_with_a_detour_gives_a_ticket_only_if_both_loads_were_weighed(load, early, tickets):
    assert weighed(load(content(stop(1), unload(early), stop(2), unload(80)))[0]) == tickets


def test_a_first_trip_of_the_rest_of_the_day_keeps_the_mornings_ticket(load):
    project, _ = load(content(stop(1), unload(120)))
    project, _ = load(content(stop(2), unload(90)), project=project)
    assert sorted(weighed(project)) == [(("p1",), 120), (("p2",), 90)]


def test_a_shared_point_is_done_once_all_its_parts_are(load):
    first, second = content(stop(1, part=[1, 2])), content(stop(1, part=[2, 2]), truck=2)
    project, notes = load(first)
    assert not project.day.done
    assert "only a part" in notes[1]
    assert load(first, second)[0].day.done == {"p1"}


@pytest.mark.parametrize("day", [Day(DATE + dt.timedelta(1)), Day()])
def test_yesterdays_file_gives_its_weights_and_no_ticks(load, day):
    morning = dt.datetime.combine(DATE + dt.timedelta(1), dt.time(6))
    project, notes = load(content(stop(1), unload(120)), project=replace(PROJECT, day=day), now=morning)
    assert (project.day, weighed(project)) == (day, [(("p1",), 120)])
    assert "only its weights" in notes[0]


def test_weights_are_not_taken_for_volumes(load):
    project, notes = load(content(stop(1), unload(120)), project=replace(PROJECT, unit="L"))
    assert not weighed(project)
    assert "counts volumes" in notes[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,lat,lon", "does not come from a driver's phone"),
        (content(stop(1))[:-9], "damaged or cut short"),
        (content(stop(1), unload(-5)), "damaged or cut short"),
        (content(), "ticked nothing"),
        (content(stop(1), version=2), "newer Coleta"),
        (content(stop(1), truck=9), "truck 9"),
        (content(stop(1, at=[40, 40])), "made for “Gridville”"),
    ],
    ids=["table", "cut", "negative", "empty", "newer", "truck", "city"],
)
def test_a_wrong_file_is_refused_with_its_name_and_the_cause(load, text, cause):
    with pytest.raises(InputError, match=rf"1\.txt.*{cause}"):
        load(content(stop(2)), text)


def test_a_truck_that_was_sent_out_and_has_sent_no_file_is_named(load):
    sent = remember_trips(PROJECT, [Route(1, ("p1",)), Route(2, ("p2",))])
    assert any("No file has come from Truck 2." in note for note in load(content(stop(1)), project=sent)[1])
