"""A virus scanner or a sync client holds a new file for a moment."""

import os

import pytest

from engine.base.errors import InputError
from engine.base.files import replacing


@pytest.fixture
def save_while_held(tmp_path, monkeypatch):
    def save(refusals):
        def replace(source, target):
            if next(left, None) is not None:
                raise PermissionError(13, "The file is in use")
            real(source, target)

        left, real = iter(range(refusals)), os.replace
        monkeypatch.setattr("os.replace", replace)
        monkeypatch.setattr("time.sleep", lambda _: None)
        (tmp_path / "plan").write_text("old")
        with replacing(tmp_path / "plan") as scratch:
            scratch.write_text("new")

    return save


def test_a_rename_that_fails_twice_still_saves(save_while_held, tmp_path):
    save_while_held(2)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


def test_a_file_that_stays_held_is_reported_and_kept(save_while_held, tmp_path):
    with pytest.raises(InputError, match="in use"):
        save_while_held(1000)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
