"""What Windows does differently, imitated so that it is tested on any system."""

import os
import threading
from collections import Counter
from pathlib import Path

import osmium
import pytest

from engine.roads.formats.detect import read_roads
from engine.solver.budget import in_parallel
from tests.app.cli.city import QUICK, run_apart, run_here, write_city


@pytest.fixture
def accented(tmp_path, monkeypatch):
    """The working folder, with the made-up city's files in it, and its roads also as PBF."""
    folder = tmp_path / "João" / "Área de Trabalho"
    folder.mkdir(parents=True)
    write_city(folder)
    monkeypatch.chdir(folder)
    with osmium.SimpleWriter("city.osm.pbf") as writer:
        osmium.apply("city.osm", writer)
    return folder


def test_osmium_is_never_given_a_path(accented, monkeypatch):
    """It would pass the path to the narrow `open`, which knows no UTF-8."""

    def reader(source, *others):
        sources.append(type(source))
        return real(source, *others)

    sources, real = [], osmium.io.Reader
    monkeypatch.setattr("osmium.io.Reader", reader)
    assert read_roads(accented / "city.osm.pbf").digest == read_roads(accented / "city.osm").digest
    assert set(sources) == {osmium.io.FileBuffer}


def test_a_whole_day_in_accented_folders_relies_on_no_default_encoding(accented):
    """On Windows that encoding is the code page, not UTF-8."""
    folders = dict.fromkeys(["COLETA_HOME", "TMPDIR", "TEMP", "TMP"], str(accented))
    files = [accented / "points.csv", "--roads", accented / "city.osm.pbf", "--history", "history.csv"]
    outputs = ["--save", accented / "sábado.coleta", "--out", accented / "sábado", "--remember"]
    outcome = run_apart("plan", *files, *outputs, *QUICK, env={**folders, "PYTHONWARNDEFAULTENCODING": "1"})
    assert outcome.code == 0, outcome.err
    lines = outcome.err.splitlines()
    assert [line for line in lines if "EncodingWarning" in line and "site-packages" not in line] == []
    assert list((accented / "sábado").glob("*.pdf"))
    assert run_apart("points", accented / "sábado.coleta", "--json").json["points"][2]["name"] == "Ωμέγα"


def test_an_export_is_whole_although_a_scanner_holds_each_new_file_for_a_moment(
    accented, monkeypatch, capsys
):
    def replace(source, target):
        tries[Path(source)] += 1
        if Path(target).is_relative_to(accented / "sheets") and tries[Path(source)] % 3:
            raise PermissionError(13, "The file is in use")
        real(source, target)

    def export(folder):
        command = ["plan", "points.csv", "--roads", "straight", "--models", "dm", *QUICK, "--out", folder]
        assert run_here(capsys, *command).code == 0
        return {path.name for path in folder.iterdir()}

    tries, real = Counter(), os.replace
    monkeypatch.setattr("os.replace", replace)
    assert export(accented / "sheets") == export(accented / "free")
    assert max(tries.values()) >= 3


def test_the_main_thread_keeps_waking_during_a_search(monkeypatch):
    """Ctrl-C cannot interrupt a wait on a lock there, so it is heard only between two waits."""

    def wait(event, timeout=None):
        happened = real(event, timeout)
        if not happened and threading.current_thread() is waiting:
            woke.set()
        return happened

    waiting, woke, real = threading.current_thread(), threading.Event(), threading.Event.wait
    monkeypatch.setattr("threading.Event.wait", wait)
    assert in_parallel(lambda _: real(woke, 30), range(2), 2) == [True, True]
