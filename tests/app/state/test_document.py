import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.state import edits, route_edits
from app.state.document import Document
from engine.base.errors import InputError
from engine.domain.history import History, Record
from engine.domain.plan import EDITED, Plan, Route
from engine.domain.point import Point
from engine.domain.project import Project
from tests.builders import problem_from_matrix

PLAN = Plan("dm", (Route(1, ("1", "2", "3")), Route(2, ("4", "5"))))
PROJECT = Project(
    points=tuple(Point(str(n), f"P{n}", n / 100, 0, 100 * n, 10) for n in range(1, 6)),
    depot=Point("0", "Depot"),
    plans=(PLAN,),
    current=PLAN.routes,
)


def stops_of(project):
    return ["".join(route.stops) for route in project.plans[-1].routes]


def random_edit(project, kind, a, b):
    ids = [point.id for point in project.points] or ["none"]
    point, plan = ids[a % len(ids)], project.plans[-1]
    stop, trip = str(a % 5 + 1), b % len(plan.routes)
    return [
        lambda: edits.add_point(project, edits.new_point(project, a, b)),
        lambda: edits.change_places(project, [point], lat=a, lon=b),
        lambda: edits.change_places(project, [point], mean=a, sd=b),
        lambda: edits.change_places(project, [point], skipped=bool(b % 2)),
        lambda: edits.delete_places(project, [point]),
        lambda: edits.set_yard(project, (edits.DEPOT_KEY, edits.GARAGE_KEY)[a % 2], a, b),
        lambda: edits.set_done(project, [point], bool(b % 2)),
        lambda: edits.set_date(project, dt.date(2027, 1, a + 1)),
        lambda: edits.toggle_street(project, a),
        lambda: edits.set_truck_count(project, a),
        lambda: edits.change_settings(project, seed=a),
        lambda: route_edits.move_stop(project, plan, stop, trip, a),
        lambda: route_edits.move_to_new_trip(project, plan, stop, 1),
        lambda: route_edits.set_locked(project, plan.routes[trip], bool(a % 2)),
    ][kind]()


@given(st.lists(st.tuples(st.integers(-2, 13), st.integers(0, 9), st.integers(0, 9)), max_size=40))
def test_any_run_of_edits_undone_restores_the_project(steps):
    document = Document(PROJECT)
    for kind, a, b in steps:
        if kind < 0:
            (document.undo, document.redo)[kind]()
            continue
        try:
            document.apply("edit", random_edit(document.project, kind, a, b))
        except InputError:
            continue
        assert sorted("".join(stops_of(document.project))) == list("12345")
    last, count = document.project, len(document.undoable)
    for _ in range(count):
        document.undo()
    assert document.project == PROJECT
    assert not document.is_modified
    for _ in range(count):
        document.redo()
    assert document.project == last


def test_an_edit_that_changes_nothing_is_no_step():
    document = Document(PROJECT)
    document.apply("edit", edits.change_places(PROJECT, ["1"], mean=100))
    assert not document.undoable
    assert not document.is_modified


def test_undoing_past_a_save_is_a_modification():
    document = Document(replace(PROJECT, ids_given=False))
    document.apply("edit", edits.toggle_street(document.project, 7))
    document.mark_saved(document.project, Path("monday.coleta"))
    assert not document.is_modified
    assert document.project.ids_given
    document.undo()
    assert document.is_modified


@pytest.mark.parametrize(
    ("stop", "trip", "position", "expected"),
    [
        ("1", 0, 3, ["231", "45"]),
        ("3", 0, 0, ["312", "45"]),
        ("1", 0, 2, ["213", "45"]),
        ("2", 1, 1, ["13", "425"]),
    ],
)
def test_a_moved_stop_lands_before_the_position_given(stop, trip, position, expected):
    moved = route_edits.move_stop(PROJECT, PLAN, stop, trip, position)
    assert stops_of(moved) == expected
    assert [plan.key for plan in moved.plans] == ["dm", EDITED]
    assert not moved.outdated


def test_a_trip_that_loses_its_last_stop_goes():
    moved = route_edits.move_stop(PROJECT, PLAN, "4", 0, 1)
    assert stops_of(route_edits.move_stop(moved, moved.plans[-1], "5", 0, 4)) == ["14235"]


def test_a_locked_trip_is_not_edited_even_once_partly_done():
    locked = route_edits.set_locked(PROJECT, PLAN.routes[0], True)
    with pytest.raises(InputError, match="locked"):
        route_edits.move_stop(locked, PLAN, "4", 0, 0)
    assert route_edits.locked_trips(edits.set_done(locked, ["1"], True)) == {Route(1, ("2", "3"))}


def test_a_stop_dropped_on_a_trip_goes_where_it_adds_least():
    line = [[abs(a - b) + (a > b) * 9 for b in range(4)] for a in range(4)]
    assert route_edits.cheapest_position(problem_from_matrix(line, [1, 1, 1]), Route(1, ("1", "3")), "2") == 1


def test_a_deleted_point_leaves_locks_ticks_and_todays_routes():
    before = edits.set_done(route_edits.set_locked(PROJECT, PLAN.routes[1], True), ["4"], True)
    after = edits.delete_places(before, ["4"])
    assert (after.locked, after.current[1], after.day.done) == ((Route(2, ("5",)),), Route(2, ("5",)), set())
    assert after.outdated


def test_a_new_point_never_inherits_a_deleted_points_records():
    project = replace(PROJECT, history=History((Record(dt.date(2027, 1, 4), "5", 480),)))
    assert edits.new_point(edits.delete_places(project, ["5"]), 0, 0).id == "6"


def test_a_typed_amount_overrules_recorded_ones():
    point = Point("1", mean=100, sd=20, common_sd=10, distribution="history", records=(80, 120))
    changed = edits.changed_point(point, sd=8)
    assert (changed.distribution, changed.common_sd) == ("normal", 4)
    assert edits.changed_point(point, name="Market").distribution == "history"


def test_another_date_forgets_what_was_done():
    assert not edits.set_date(edits.set_done(PROJECT, ["1"], True), dt.date(2027, 1, 5)).day.done
