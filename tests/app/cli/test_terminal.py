import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from engine.version import __version__
from tests.app.cli.city import POINTS, QUICK, ROOT, run_apart, start

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and pipes")


def figures(text):
    return sorted(re.findall(r"(?<= )-?[\d.]+%?(?=\s)", text))


def test_version_and_help_go_to_standard_output(coleta):
    assert coleta("--version") == (0, f"coleta {__version__}\n", "")
    for command in ("plan", "points", "matrix", "open", "shortcut"):
        assert coleta(command, "--help").out.startswith(f"usage: coleta {command}")


def test_the_window_opens_on_the_file_given_and_in_the_language_given(coleta, monkeypatch):
    opened = []
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(
        "app.window.start.run", lambda path: opened.append((path, os.environ["COLETA_LANGUAGE"])) or 0
    )
    assert coleta().code == coleta("--language", "pt", "open", "points.csv").code == 0
    assert opened == [(None, "en"), (Path("points.csv"), "pt")]


def test_the_language_changes_texts_and_numbers_but_not_the_json(coleta, plan):
    assert "16,5 t a coletar" in plan("--language", "pt").out
    assert "mostra a versão" in coleta("--language=pt", "--help").out
    assert (
        plan("--language", "pt", "--json").json["models"] == plan("--language", "en", "--json").json["models"]
    )


@pytest.mark.parametrize("language", ["pt", "es"])
@pytest.mark.parametrize(
    "arguments",
    ["fly", "points", "plan --trucks", "plan --kerb up", "plan --fast", "plan --json=1", "points --help"],
)
def test_usage_errors_and_headings_are_translated(coleta, language, arguments):
    english = r"\b(usage|options|arguments?|invalid|choose|expected|required|ignored)\b"
    assert re.search(english, "".join(coleta(*arguments.split())[1:]))
    assert not re.search(english, "".join(coleta("--language", language, *arguments.split())[1:]))


@pytest.mark.parametrize("columns", [30, 80, 132])
def test_a_narrow_terminal_loses_no_figure(plan, monkeypatch, columns):
    whole = plan().out
    monkeypatch.setenv("COLUMNS", str(columns))
    narrow = plan().out
    assert max(map(len, narrow.splitlines())) <= columns
    assert figures(narrow[narrow.index("─") :]) == figures(whole[whole.index("─") :])


def test_a_users_text_stays_text(coleta):
    Path("points.csv").write_text(POINTS.replace("Feira", "\x1b[2J:smile:"), encoding="utf-8")
    out = coleta("points", "points.csv").out
    assert "[red]=1+1" in out
    assert ":smile:" in out
    assert "\x1b" not in out


@pytest.mark.usefixtures("city")
def test_a_terminal_without_accents_gets_plain_letters_and_whole_json():
    ascii_only = {"PYTHONIOENCODING": "ascii"}
    assert "Hotel Sao Joao" in run_apart("points", "points.csv", env=ascii_only).out
    assert run_apart("points", "points.csv", "--json", env=ascii_only).json["points"][2]["name"] == "Ωμέγα"


@posix_only
def test_a_closed_pipe_is_no_error_and_the_project_is_still_saved(city):
    reader, writer = os.pipe()
    os.close(reader)
    outcome = run_apart("plan", *QUICK, "--json", "--save", "monday.coleta", stdout=writer)
    os.close(writer)
    assert outcome.code == 0
    assert "Error" not in outcome.err
    assert (city / "monday.coleta").exists()


@posix_only
@pytest.mark.usefixtures("city")
def test_ctrl_c_ends_a_long_search_without_a_traceback():
    def hear_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start("plan", "instance.vrp", "--seconds", "600", preexec_fn=hear_interrupts) as process:
        try:
            assert any(b"Searching" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, out) == (130, b"")
    assert b"Traceback" not in err


@pytest.mark.usefixtures("city")
@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--version", {"numpy", "rich", "PySide6"}),
        ("points points.csv --json", {"numba", "pandas", "scipy", "PySide6"}),
        ("plan --days 10 --seconds 0", {"pandas", "osmnx", "matplotlib", "reportlab", "pyvrp", "PySide6"}),
    ],
)
def test_a_command_imports_no_heavy_library_that_it_does_not_need(arguments, unwanted):
    code = "import sys; from app.cli.main import main; assert not main(); print(*sys.modules)"
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    printed = subprocess.check_output([sys.executable, "-c", code, *arguments.split()], env=environment)
    assert not unwanted & set(printed.decode().splitlines()[-1].split())
