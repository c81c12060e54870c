import errno
import json
from pathlib import Path

import pytest

from engine.base.errors import InputError, StoppedError
from engine.base.progress import Progress
from engine.export.bundle import export_all
from engine.export.folder import publish
from tests.grid_town import town_comparison


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def visible(folder):
    return {name: content for name, content in contents(folder).items() if not name.startswith(".")}


def test_an_idle_trucks_old_files_go_and_other_peoples_stay(tmp_path):
    export_all(town_comparison(trucks=2), "rec", tmp_path, kinds=["sheets", "gpx"])
    (tmp_path / "truck-3.pdf").write_bytes(b"mine")
    assert "truck-2.pdf" in visible(tmp_path)
    export_all(town_comparison(trucks=1), "rec", tmp_path, kinds=["sheets"])
    assert set(visible(tmp_path)) == {"truck-1.pdf", "truck-3.pdf"}


def test_more_files_of_the_same_plan_join_the_earlier_ones(tmp_path):
    export_all(town_comparison(), "rec", tmp_path, kinds=["geojson"])
    export_all(town_comparison(), "rec", tmp_path, kinds=["workbook"])
    assert set(visible(tmp_path)) == {"routes.geojson", "routes.xlsx"}
    export_all(town_comparison(), "dm", tmp_path, kinds=["workbook"])
    assert set(visible(tmp_path)) == {"routes.xlsx"}


def test_an_edited_file_is_set_aside_never_overwritten(tmp_path):
    for day in (b"monday", b"tuesday"):
        publish(tmp_path, [("a.xlsx", b"blank")], plan="1")
        (tmp_path / "a.xlsx").write_bytes(day)
    publish(tmp_path, [("a.xlsx", b"new")], plan="2")
    assert visible(tmp_path) == {
        "a.xlsx": b"new",
        "earlier/a.xlsx": b"monday",
        "earlier/a (2).xlsx": b"tuesday",
    }


def test_someone_elses_file_of_the_same_name_is_untouched(tmp_path):
    (tmp_path / "report.pdf").write_bytes(b"mine")
    for plan in "12":
        assert publish(tmp_path, [("report.pdf", plan.encode())], plan=plan) == [tmp_path / "report (2).pdf"]
    assert visible(tmp_path) == {"report.pdf": b"mine", "report (2).pdf": b"2"}


def test_a_locked_file_is_named_and_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    publish(tmp_path, [(name, b"old") for name in "abc"], plan="1")
    (tmp_path / "a").write_bytes(b"edited")
    before, rename = contents(tmp_path), Path.replace

    def refuse_c(source, target):
        if source == tmp_path / "c":
            raise PermissionError(errno.EACCES, "In use", str(source))
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", refuse_c)
    with pytest.raises(InputError, match=r"^c: .*In use"):
        publish(tmp_path, [(name, b"new") for name in "abc"], plan="2")
    assert contents(tmp_path) == before


def test_a_full_disk_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    publish(tmp_path, [("a", b"old")], plan="1")
    before = contents(tmp_path)

    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left")

    monkeypatch.setattr("os.fsync", no_room)
    with pytest.raises(InputError, match="disk is full"):
        publish(tmp_path, [("a", b"new")], plan="2")
    assert contents(tmp_path) == before


def test_a_stopped_export_leaves_the_folder_as_it_was(tmp_path):
    export_all(town_comparison(), "dm", tmp_path, kinds=["gpx", "geojson"])
    before = contents(tmp_path)
    progress = Progress(lambda text, _: progress.stop() if "geojson" in text else None)
    with pytest.raises(StoppedError):
        export_all(town_comparison(), "rec", tmp_path, kinds=["gpx", "geojson"], progress=progress)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "stored", ["", "[1]", '{"plan": 1, "files": 2}', json.dumps({"plan": "", "files": {"../x": ""}})]
)
def test_a_damaged_list_harms_nothing(tmp_path, stored):
    (tmp_path / "x").write_bytes(b"mine")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / ".coleta-export.json").write_text(stored)
    publish(tmp_path / "out", [("a", b"new")], plan="1")
    assert visible(tmp_path / "out") == {"a": b"new"}
    assert (tmp_path / "x").read_bytes() == b"mine"


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "out").write_bytes(b"mine")
    with pytest.raises(InputError, match="not a folder"):
        publish(tmp_path / "out", [("a", b"")], plan="1")
