import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from engine.base import limits
from engine.base.files import cache_folder
from tests.app.cli.city import POINTS, QUICK, ROOT, run_apart

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and users")
NOBODY = 65534


def cap_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))


def hollow(size):
    def write(path):
        with path.open("wb") as file:
            file.truncate(size + 1)

    return write


def bomb(member):
    def write(path):
        with (
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(member, "w") as file,
        ):
            file.writelines([b" " * limits.MB] * (limits.UNPACKED_ARCHIVE_BYTES // limits.MB + 1))

    return write


def too_many_points(path):
    path.write_text("lat,lon\n" + "-5.1,-42.8\n" * (limits.POINTS + 1))


@linux_only
@pytest.mark.parametrize(
    ("arguments", "write", "limit"),
    [
        ("plan big.csv", hollow(limits.POINTS_FILE_BYTES), "50 MB"),
        ("plan big.csv", too_many_points, "10,000"),
        ("plan big.geojson", lambda path: path.write_text('{"features":' + "[" * 10**6), "100"),
        ("plan big.zip", bomb("points.csv"), "500 MB"),
        ("plan big.coleta", bomb("project.json"), "500 MB"),
        ("plan big.coleta", hollow(limits.PROJECT_FILE_BYTES), "1,000 MB"),
        ("plan points.csv --roads big.osm.pbf", hollow(limits.ROAD_FILE_BYTES), "500 MB"),
        ("plan points.csv --matrix big.npy", hollow(limits.MATRIX_FILE_BYTES), "1,000 MB"),
        ("plan points.csv --history big.csv", hollow(limits.HISTORY_FILE_BYTES), "50 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_input_past_a_limit_is_refused_by_name_within_2_gb(city, arguments, write, limit):
    big = city / arguments.split()[-1]
    write(big)
    outcome = run_apart(*arguments.split(), preexec_fn=cap_memory)
    big.unlink()
    assert outcome.code == 2, outcome.err
    assert limit in outcome.err


@linux_only
@pytest.mark.usefixtures("city")
def test_the_sample_plans_within_2_gb():
    assert len(run_apart("plan", *QUICK, "--json", preexec_fn=cap_memory).json["models"]) == 6


@pytest.mark.parametrize(
    "damage", [lambda content: b"", lambda content: content[:-9], lambda content: content[::-1]]
)
def test_damaged_caches_change_no_result(plan, damage):
    before = plan("--json").json
    cached = [path for path in cache_folder("").rglob("*") if path.is_file()]
    assert cached
    for path in cached:
        path.write_bytes(damage(path.read_bytes()))
    assert run_apart("plan", "points.csv", "--roads", "city.osm", *QUICK, "--json").json == before


def test_a_cache_that_cannot_be_written_changes_no_result(plan, city, monkeypatch):
    before = plan("--json").json
    monkeypatch.setenv("COLETA_HOME", str(city / "points.csv"))
    assert plan("--json").json == before


@linux_only
@pytest.mark.parametrize("arguments", ["plan points.csv --save a.coleta", "plan points.csv --out sheets"])
def test_a_read_only_folder_is_refused_before_any_planning(arguments):
    # Root may write anywhere, so the child gives that up once its imports are done.
    code = (
        "import os, sys, shutil, app.cli.plan_command; from app.cli.main import main;"
        f"os.geteuid() or os.setuid({NOBODY}); sys.exit(main())"
    )
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "points.csv").write_text(POINTS, encoding="utf-8")
        Path(folder).chmod(0o555)
        command = [sys.executable, "-c", code, *arguments.split()]
        environment = {**os.environ, "PYTHONPATH": str(ROOT)}
        ended = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert (ended.returncode, ended.stdout) == (2, ""), ended.stderr
    assert "folder cannot be written" in ended.stderr
