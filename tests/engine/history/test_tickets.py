from dataclasses import replace

import numpy as np
import pytest

from engine.base.errors import InputError
from engine.domain.fleet import Underway
from engine.domain.history import History, Record, Ticket
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Day, Project
from engine.domain.street import Street
from engine.history.forecast import with_forecast, with_history
from engine.history.trips import add_tickets, remember_trips, trips_on, weights_on
from engine.project.store import load_project, save_project
from tests.engine.history.made_up import day, means_of, project_of, total_sd, varied

ROUTES = (Route(1, ("1", "2")), Route(1, ("3",)), Route(2, ("4",)))


def tickets_of(amounts, routes_on):
    return History(
        tickets=tuple(
            Ticket(day(number), tuple(str(stop + 1) for stop in stops), float(found[stops].sum()))
            for number, found in enumerate(amounts)
            for stops in routes_on(number)
        )
    )


def changing(true, stated):
    rng = np.random.default_rng(1)
    history = tickets_of(
        varied(2, np.tile(true, (120, 1)), own=0.25), lambda _: rng.permutation(60).reshape(5, -1)
    )
    points = tuple(Point(str(n + 1), mean=mean, sd=100) for n, mean in enumerate(stated))
    return with_history(Project(points=points), history)


def test_on_changing_routes_tickets_alone_halve_the_error_in_the_points_means():
    true = np.random.default_rng(0).uniform(150, 650, 60)
    project = changing(true, np.full(60, 400.0))
    assert np.linalg.norm(means_of(project) - true) < 0.4 * np.linalg.norm(400 - true)
    assert total_sd(project.points[:12]) == pytest.approx(
        np.hypot(0.08 * true[:12].sum(), 0.25 * np.linalg.norm(true[:12])), rel=0.2
    )
    assert with_forecast(project) is project


def test_amounts_that_were_right_stay_right():
    true = np.random.default_rng(0).uniform(150, 650, 60)
    assert means_of(changing(true, true)) == pytest.approx(true, rel=0.05)


def test_a_fixed_route_learns_its_total_and_spread_and_keeps_the_stated_shares():
    amounts = varied(0, np.tile([300.0, 300, 600, 100, 100, 100], (100, 1)))
    points = tuple(Point(str(n + 1), mean=mean) for n, mean in enumerate([1, 2, 3, 5, 5, 5]))
    project = with_history(Project(points=points), tickets_of(amounts, lambda _: np.arange(6).reshape(2, 3)))
    totals = amounts[:, :3].sum(axis=1)
    assert means_of(project)[:3] == pytest.approx(totals.mean() * np.array([1, 2, 3]) / 6, rel=0.02)
    assert total_sd(project.points[:3]) == pytest.approx(totals.std(), rel=0.2)


def test_a_sectors_streets_share_its_tickets_by_length_and_its_spread_does_not_average_away():
    lengths = np.linspace(50, 250, 300)
    points = tuple(Point(str(n), street=Street(length, sector="North")) for n, length in enumerate(lengths))
    totals = np.random.default_rng(0).normal(9000, 1500, 80)
    stops = tuple(point.id for point in points)
    history = History(tickets=tuple(Ticket(day(n), stops, total) for n, total in enumerate(totals)))
    project = with_history(Project(points=points), history)
    assert means_of(project) == pytest.approx(totals.mean() * lengths / lengths.sum(), rel=0.04)
    assert total_sd(project.points) == pytest.approx(totals.std(), rel=0.2)
    assert max(point.sd / point.mean for point in project.points) < 0.5


def test_a_stop_with_a_record_of_its_own_is_taken_off_the_ticket():
    history = History((Record(day(0), "1", 700),), tickets=(Ticket(day(0), ("1", "2"), 1000),))
    assert means_of(with_history(project_of(2, mean=5, sd=1), history)) == pytest.approx([700, 300])


def test_sent_trips_take_their_tickets_by_truck_and_trip_and_are_saved(tmp_path):
    project = replace(project_of(4, 0, mean=100, sd=10), plans=(Plan("dm", ROUTES),))
    sent = remember_trips(project, ROUTES)
    assert remember_trips(sent, ROUTES) is sent
    weighed = add_tickets(add_tickets(sent, day(0), {(1, 1): 900, (1, 2): 50}), day(0), {(1, 1): 600})
    assert (weights_on(weighed, day(0)), weighed.outdated) == ({(1, 1): 600, (1, 2): 50}, False)
    assert means_of(with_forecast(replace(weighed, day=Day(day(1))))) == pytest.approx([300, 300, 50, 100])
    assert weights_on(add_tickets(weighed, day(0), {(1, 2): None}), day(0)) == {(1, 1): 600}
    save_project(weighed, tmp_path / "a.coleta")
    assert load_project(tmp_path / "a.coleta").history == weighed.history
    with pytest.raises(InputError, match="No trip 2 of truck 2"):
        add_tickets(sent, day(0), {(2, 2): 5})


def test_a_day_that_is_planned_anew_keeps_what_was_already_collected():
    sent = remember_trips(project_of(4, 0), ROUTES)
    halfway = Day(day(0), done=frozenset("14"), underway=(Underway(1, Point("1"), 80),))
    again = remember_trips(replace(sent, day=halfway), (Route(1, ("2",)), Route(2, ("3",))))
    assert [trip[1:4] for trip in trips_on(again, day(0))] == [
        (1, 1, ("1", "2")),
        (2, 0, ("4",)),
        (2, 1, ("3",)),
    ]
