import re
from dataclasses import replace

import numpy as np
import pytest

from engine.domain.fleet import Fleet, Truck
from engine.domain.history import History, Rate, SentTrip, Ticket
from engine.domain.plan import Route
from engine.history.forecast import with_history, with_marked_day
from engine.history.fullness import misfits
from engine.history.track_record import TrackRecord, by_weekday
from tests.engine.history.made_up import day, history_of, learn, means_of, project_of, varied

AMOUNTS = varied(0, np.full((90, 6), 100.0))
HALVES = ("1", "2", "3"), ("4", "5", "6")


def counts(sentence):
    return [int(number) for number in re.findall(r"\d+", sentence)]


def test_a_days_forecast_is_the_one_that_was_made_for_it_before_it_was_known():
    totals = TrackRecord(learn(AMOUNTS)).totals(HALVES[0])
    assert [total.found for total in totals] == pytest.approx(AMOUNTS[1:, :3].sum(axis=1))
    assert totals[39].date == day(40)
    assert totals[39].mean == pytest.approx(means_of(learn(AMOUNTS[:40], 40))[:3].sum())
    assert 0.8 < np.mean([total.band[0] < total.found < total.band[1] for total in totals]) < 0.98


def test_the_sentence_counts_the_trips_sent_out_or_else_the_plans_or_else_the_band():
    project = replace(learn(AMOUNTS), fleet=Fleet((Truck(340),)))
    over = (AMOUNTS[30:].reshape(60, 2, 3).sum(axis=2) > 340).sum(axis=0)
    routes = [Route(1, stops) for stops in HALVES]
    days, expected, found = counts(TrackRecord(project).sentence(routes))
    assert (days, found, expected) == (60, over.sum(), pytest.approx(0.13 * 120, abs=6))
    sent = tuple(SentTrip(day(n), 1, 1, HALVES[0], 340) for n in range(90))
    sentence = TrackRecord(replace(project, history=replace(project.history, sent=sent))).sentence(routes)
    assert re.fullmatch(
        rf"Over the last 60 days Coleta expected \d+ overflows, and there were {over[0]}\.", sentence
    )
    assert "pass the band on 3," in TrackRecord(project).sentence()
    assert "too few" in TrackRecord(learn(AMOUNTS[:4])).sentence(routes)
    assert "too few" in TrackRecord(project_of(2)).sentence(routes)


def test_tickets_are_shown_by_route_and_a_part_of_one_is_never_counted_as_weighed():
    weights = AMOUNTS.sum(axis=1)
    tickets = tuple(
        Ticket(day(n), HALVES[0] + HALVES[1], w, "R-07" if n else "r7") for n, w in enumerate(weights)
    )
    record = TrackRecord(with_history(project_of(6), History(tickets=tickets)))
    (stops,) = record.routes().values()
    assert [total.found for total in record.totals(stops)] == pytest.approx(weights[1:])
    assert "band" in record.sentence([Route(1, HALVES[0])])
    assert "this plan's trips" in record.sentence([Route(1, tickets[0].stops)])


def test_monthly_totals_claim_no_overflows_and_no_weekdays():
    rates = History(rates=tuple(Rate(day(30 * n), "1", 10.0 + n % 2, 30) for n in range(12)))
    record = TrackRecord(with_history(project_of(1), rates))
    assert "do not show" in record.sentence([Route(1, ("1",))])
    assert (len(record.totals()), by_weekday(record.totals())) == (11, {})


def test_weekdays_are_averaged_and_an_ignored_day_is_left_out():
    amounts = np.where(np.arange(29) % 7, 100.0, 150.0)[:, None]
    amounts[9] = 900
    totals = TrackRecord(with_marked_day(learn(amounts), day(9), ignored=True)).totals()
    assert [found for found, _ in by_weekday(totals).values()] == [150, *[100] * 6]


def test_containers_that_are_nearly_always_full_or_almost_empty_are_pointed_out():
    amounts = np.tile([20.0, 98, 60, 20, 20], (42, 1))
    amounts[::3, 3] = 90
    amounts[np.arange(42) % 7 > 0, 4] = np.nan
    project = with_history(project_of(5, size=100), history_of(amounts))
    found = [(each.point.id, each.is_full, each.weekly, each.enough) for each in misfits(project)]
    assert found == [("2", True, 7, 9), ("1", False, 7, 2)]
    unsized = with_history(project_of(5), replace(history_of(amounts), sizes={"1": 100}))
    assert [each.point.id for each in misfits(unsized)] == ["1"]
