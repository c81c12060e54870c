"""The commands that the README and the manual show work, and the manual agrees with the code."""

import json
import re
import shlex
import zipfile
from dataclasses import replace
from pathlib import Path

import osmium
import pytest

import engine
from app.cli.parser import build_parser, parse
from engine.base import limits
from engine.domain.settings import MODELS
from tests.app.cli.city import QUICK, ROOT, run_here, write_city
from tests.engine.project.examples import FULL, MATRIX

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMAND = re.compile(r"^(?:\$ )?(?:coleta|python3? run\.py)( (?!test).*)?$", re.MULTILINE)
MADE_BY = {
    "monday.coleta": ("plan", "points.csv", "--roads", "city.osm", *QUICK, "--save", "monday.coleta"),
    "distances.csv": ("matrix", "points.csv", "--roads", "city.osm", "--out", "distances.csv"),
}


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def headings_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def keys_in(value):
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    own = {key for key in value if key[0].isalpha()} if isinstance(value, dict) else set()
    return own.union(*map(keys_in, parts))


def shown_commands():
    for page in PAGES:
        for block in re.findall(r"^```\w*\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M):
            for arguments in COMMAND.findall(block.replace("\\\n", " ")):
                yield pytest.param(shlex.split(arguments, comments=True), id=f"{page.name}:{arguments}")


def files_read_by(options):
    roads = getattr(options, "roads", None)
    paths = [getattr(options, name, None) for name in ("input", "history", "current", "matrix", "streets")]
    return [path for path in [*paths, roads and roads != "straight" and Path(roads)] if path]


def downloads(options):
    """Tests are offline, so a command that would download its roads must end with exit code 4."""
    if options.command not in ("plan", "matrix") or options.roads or options.matrix:
        return False
    return options.input.suffix == ".csv" if options.input else options.sample == "teresina"


@pytest.mark.parametrize("arguments", list(shown_commands()))
def test_a_command_that_the_docs_show_works(arguments, tmp_path, monkeypatch, capsys):
    """On a made-up city's files. A command on a reader's own files can only be parsed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("app.window.start.run", lambda path: 0)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("platformdirs.user_desktop_path", lambda: tmp_path)
    monkeypatch.setattr("platformdirs.user_data_path", lambda: tmp_path)
    write_city(tmp_path)
    with osmium.SimpleWriter("city.osm.pbf") as writer:
        osmium.apply("city.osm", writer)
    if {"--version", "--help"} & set(arguments):
        assert run_here(capsys, *arguments).code == 0
        return
    options = parse(arguments)
    for path in files_read_by(options):
        if path.name in MADE_BY:
            assert run_here(capsys, *MADE_BY[path.name]).code == 0
    if all(path.exists() for path in files_read_by(options)):
        outcome = run_here(capsys, *arguments)
        assert outcome.code == (4 if downloads(options) else 0), outcome.err


def test_the_librarys_example_runs_and_every_public_name_is_there(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_city(tmp_path)
    exec("".join(re.findall(r"```python\n(.*?)```", text_of("library.md"), re.S)), {})
    assert capsys.readouterr().out
    assert [name for name in engine.__all__ if not hasattr(engine, name)] == []


def test_the_benchmarks_that_the_docs_name_exist():
    texts = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    named = set(re.findall(r"-m benchmarks\.([a-z_]+)", texts))
    assert named
    assert named - {path.stem for path in (ROOT / "benchmarks").glob("*.py")} == set()


def test_the_docs_show_commands():
    assert len(list(shown_commands())) > 10


def test_the_manual_lists_every_option_and_no_other():
    commands = build_parser()._subparsers._group_actions[0].choices.values()
    offered = {"--version"} | {name for command in commands for name in command._option_string_actions}
    assert set(re.findall(r"--[a-z][a-z0-9-]+", text_of("command-line.md"))) == offered - {"-h"}


def test_the_manual_lists_every_key_of_the_json(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_city(tmp_path)
    commands = [
        "points points.csv",
        "matrix points.csv --roads straight",
        "plan points.csv --roads straight --current today.csv --max-moves 0 --cost-per-km 4 --balance "
        + " ".join(QUICK),
    ]
    printed = keys_in([run_here(capsys, *command.split(), "--json").json for command in commands])
    assert printed - set(MODELS) - set(re.findall(r"`(\w+)`", text_of("command-line.md"))) == set()


def test_the_manual_lists_every_key_of_the_project_file(tmp_path):
    engine.save_project(replace(FULL, roads=MATRIX), tmp_path / "full.coleta")
    with zipfile.ZipFile(tmp_path / "full.coleta") as archive:
        stored = keys_in(json.loads(archive.read("project.json")))
    assert stored - set(re.findall(r"`(\w+)`", text_of("project-file.md"))) == set()


def test_the_manual_states_every_limit():
    values = {name: value for name, value in vars(limits).items() if name.isupper() and name != "MB"}
    expected = [value // limits.MB if name.endswith("BYTES") else value for name, value in values.items()]
    stated = re.findall(r"\| ([\d,]+)[^|]* \|$", text_of("limits.md"), re.MULTILINE)
    assert sorted(int(text.replace(",", "")) for text in stated) == sorted(expected)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    def exists(file, heading):
        target = page.parent / (file or page.name)
        return target.exists() and (not heading or heading in headings_of(target))

    links = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not exists(*link)] == []
