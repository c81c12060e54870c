import pytest

from app.system import preferences
from app.system.crash_log import log_error
from engine.base import i18n
from engine.base.files import settings_folder


def test_recent_projects_are_newest_first_once_each_and_still_there(tmp_path):
    a, b, gone = (tmp_path.resolve() / name for name in ("á.coleta", "b.coleta", "gone.coleta"))
    a.touch()
    b.touch()
    for path in (a, b, gone, a):
        preferences.remember_project(path)
    assert preferences.recent_projects() == [a, b]


def test_the_variable_beats_the_choice_which_beats_the_system(monkeypatch):
    def applied():
        preferences.apply_language()
        return i18n.language()

    monkeypatch.delenv("COLETA_LANGUAGE")
    monkeypatch.setenv("LANGUAGE", "pt_PT:en")
    assert applied() == "pt_BR"
    preferences.choose_language("en")
    assert applied() == "en"
    monkeypatch.setenv("COLETA_LANGUAGE", "pt")
    assert applied() == "pt_BR"


@pytest.mark.parametrize("content", [b"\xff{", b"[]", b'{"recent": 3, "language": []}'])
def test_damaged_preferences_count_as_none(content):
    settings_folder().mkdir()
    (settings_folder() / "preferences.json").write_bytes(content)
    assert (preferences.recent_projects(), preferences.chosen_language()) == ([], None)
    preferences.choose_language("pt_BR")
    assert preferences.chosen_language() == "pt_BR"


def test_the_log_keeps_each_error():
    log_error(ValueError("first"))
    text = log_error(KeyError("segundo ç")).read_text(encoding="utf-8")
    assert "ValueError: first" in text
    assert "segundo ç" in text


def test_a_settings_folder_that_cannot_be_written_stops_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    settings_folder().touch()
    preferences.choose_language("en")
    assert preferences.chosen_language() is None
    assert log_error(ValueError("kept")).parent == tmp_path


@pytest.mark.parametrize(("system", "number"), [("es_MX", "1,234"), ("es_CL", "1.234"), ("en_US", "1.234")])
def test_spanish_writes_numbers_as_the_systems_country_does(monkeypatch, system, number):
    monkeypatch.setenv("LANGUAGE", system)
    preferences.use_language("es")
    assert (i18n.language(), i18n.format_number(1234)) == ("es", number)
