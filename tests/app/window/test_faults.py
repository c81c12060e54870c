"""Stop, close, a changed input or a crash: nothing hangs, nothing is lost, no old result looks current."""

import threading
import weakref
from contextlib import contextmanager

import pytest

from app.state import edits
from app.system.background_compiler import Compiler
from app.window.widgets.progress_dialog import run_with_progress
from app.window.worker import wait_for_workers
from engine import planning
from engine.base.files import settings_folder
from engine.project.rescue import Rescue, abandoned
from engine.project.store import load_project, save_project
from engine.samples import load_sample
from tests.app.window.driver import pick

STAGES = {
    "compiling": (Compiler, "wait"),
    "roads": (planning, "problem_from_project"),
    "search": (planning, "make_plans"),
    "judging": (planning, "compare"),
}


@contextmanager
def held_at(stage, planner):
    """Plan again with another seed, and hold the work as it enters one stage."""
    reached, release = threading.Event(), threading.Event()
    owner, name = STAGES[stage]
    real = getattr(owner, name)

    def held(*arguments, **options):
        reached.set()
        release.wait(60)
        return real(*arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, held)
        planner.session.edit("", edits.change_settings, seed=planner.project.settings.seed + 1)
        planner.click(planner.window.tool_bar.plan)
        planner.wait(reached.is_set)
        try:
            yield
        finally:
            release.set()
        assert wait_for_workers(60)
    planner.settle()


def looks_current(planner):
    signs = (
        planner.window.tool_bar.export.isEnabled(),
        planner.window.commands.print.isEnabled(),
        planner.results.comparison.isEnabled(),
        "Out of date" not in planner.results.banner.text.text() or planner.results.banner.isHidden(),
        planner.ask_map("document.querySelector('.caption').textContent") != "out of date",
    )
    assert len(set(signs)) == 1, signs
    return signs[0]


def test_stop_keeps_the_best_so_far_or_leaves_the_old_plans_out_of_date(planned):
    for stage in STAGES:
        with held_at(stage, planned):
            planned.click(planned.window.tool_bar.plan)
        searched = stage in ("search", "judging")
        assert looks_current(planned) == searched, stage
        assert (planned.session.comparison.settings == planned.project.settings) == searched
        assert ("stopped early" in planned.results.banner.text.text()) == searched
        assert planned.window.commands.plan.isEnabled()


def test_a_change_at_any_stage_drops_the_plan_being_made(planned):
    for trucks, stage in enumerate(STAGES, 3):
        with held_at(stage, planned):
            planned.session.edit("", edits.set_truck_count, trucks)
        assert not looks_current(planned), stage
        assert len(planned.project.fleet.trucks) == trucks
        assert planned.session.comparison.settings.seed == 0


@pytest.mark.parametrize("stage", STAGES)
def test_closing_during_a_plan_waits_for_nothing_and_saves(planned, stage, tmp_path):
    with held_at(stage, planned):
        planned.dialogs.expect("Save", pick(tmp_path / "monday.coleta"))
        assert planned.window.close()
    saved = load_project(tmp_path / "monday.coleta")
    assert (saved.settings.seed, saved.outdated) == (1, True)
    assert abandoned() == []


def test_a_large_citys_old_matrix_is_freed_before_the_new_one_is_made(planned, monkeypatch):
    monkeypatch.setattr("app.window.session._POINTS_THAT_FIT_TWICE", 10)
    planned.open_tab(planned.results.timeline_page)
    old = weakref.ref(planned.session.comparison.problem)
    planned.session.plan()
    assert old() is None
    planned.settle()
    assert looks_current(planned)


def test_undo_brings_results_back_up_to_date(planned):
    planned.session.edit("", edits.set_truck_count, 3)
    planned.settle()
    assert not looks_current(planned)
    planned.press("Ctrl+Z")
    assert looks_current(planned)
    planned.press("Ctrl+Z")
    assert planned.results.start.isVisible()


def test_an_unexpected_error_is_logged_and_the_work_is_rescued(planner, monkeypatch):
    monkeypatch.setattr("engine.planning.plan_project", lambda *_, **__: 1 / 0)
    planner.session.edit("", edits.set_truck_count, 3)
    planner.dialogs.expect("OK")
    planner.click(planner.window.tool_bar.plan)
    planner.settle()
    log = settings_folder() / "errors.log"
    assert str(log) in planner.dialogs.messages[-1]
    assert "ZeroDivisionError" in log.read_text(encoding="utf-8")
    assert [load_project(copy) for copy in settings_folder().glob("rescue/*.coleta")] == [planner.project]


def test_work_left_by_a_crash_is_offered_at_the_next_start(open_window, dialogs):
    lost, dead = edits.set_truck_count(load_sample("teresina"), 5), Rescue()
    dead.keep(lost, None)
    dead._lock.release()
    dialogs.expect("Bring it back")
    planner = open_window()
    assert planner.project == lost
    assert planner.window.isWindowModified()
    assert abandoned() == []


def test_a_project_open_elsewhere_opens_only_as_a_copy(planner, open_window, tmp_path):
    path = tmp_path / "monday.coleta"
    save_project(planner.project, path)
    planner.window.files.open(path)
    planner.dialogs.expect("Work on a copy")
    second = open_window(path)
    assert (second.project, second.session.document.path) == (planner.project, None)
    planner.dialogs.expect("OK")
    assert not second.window.files.save_to(path)
    assert "another Coleta window" in planner.dialogs.messages[-1]


def test_a_failed_save_keeps_the_window_open(planner, tmp_path):
    planner.session.document.path = tmp_path / "file" / "monday.coleta"
    (tmp_path / "file").touch()
    planner.session.edit("", edits.set_truck_count, 3)
    planner.dialogs.expect("Save", "OK")
    assert not planner.window.close()
    assert planner.window.isWindowModified()


def test_cancel_ends_a_job_behind_its_dialog(qtbot, qapp, dialogs):
    def cancel():
        if dialog := qapp.activeModalWidget():
            dialog.reject()

    dialogs.timer.timeout.connect(cancel)
    assert run_with_progress(None, "Waiting", lambda progress: progress.wait(600) or "finished") is None
    assert wait_for_workers(30)
