import dataclasses
import errno
import json
import os
import zipfile
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from engine.base import limits
from engine.base.errors import InputError
from engine.domain.distance_sources import GivenMatrix, StraightLines
from engine.domain.plan import Plan, Route
from engine.domain.point import Point
from engine.domain.project import Project
from engine.project.schema import VERSION
from engine.project.store import load_project, save_project
from tests.drills.fuzz_project import try_one
from tests.drills.kill_saves import kill_saves
from tests.engine.project.examples import (
    BLOCK,
    FULL,
    MATRIX,
    TIMED_MATRIX,
    VERSION_1,
    VERSION_1_WITH_MATRIX,
    VERSION_2,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "São João.coleta"


def rewrite(path, change, source=VERSION_1):
    with zipfile.ZipFile(source) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    document = json.loads(members["project.json"])
    members["project.json"] = change(document) or json.dumps(document)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def refusal(path):
    before = path.read_bytes()
    with pytest.raises(InputError) as caught:
        load_project(path)
    assert path.read_bytes() == before
    assert path.name in str(caught.value)
    return str(caught.value)


@pytest.mark.parametrize("roads", [None, StraightLines(), BLOCK, MATRIX, TIMED_MATRIX])
def test_a_saved_project_opens_equal(path, roads):
    save_project(replace(FULL, roads=roads), path)
    assert load_project(path) == replace(FULL, roads=roads)
    assert list(path.parent.iterdir()) == [path]


def test_an_empty_project_opens_equal(path):
    save_project(Project(), path)
    assert load_project(path) == Project()


def parts_of(value):
    """The value and every dataclass within it."""
    if dataclasses.is_dataclass(value):
        yield value
        value = tuple(getattr(value, field.name) for field in dataclasses.fields(value))
    if isinstance(value, tuple):
        for item in value:
            yield from parts_of(item)


def test_the_example_sets_every_field_so_that_none_can_go_unsaved():
    fields, given = set(), set()
    for part in parts_of(replace(FULL, roads=StraightLines())):
        for field in dataclasses.fields(part):
            usual = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
            fields.add(name := f"{type(part).__name__}.{field.name}")
            given |= {name} if getattr(part, field.name) != usual else set()
    assert {"Street.walked", "Underway.load", "Route.site"} <= given
    assert fields - given == set()


def test_a_route_keeps_its_site_its_ways_and_its_name(path):
    """Routes are equal without them."""
    save_project(FULL, path)
    opened = load_project(path)
    for route in (*opened.plans[1].routes, *opened.previous):
        assert (route.site, route.turned, route.name) == ("A", (False, True), "Rota 7")


def test_a_large_matrix_keeps_its_four_byte_cells(path):
    save_project(Project(roads=GivenMatrix((), MATRIX.distances.astype(np.float32))), path)
    assert load_project(path).roads.distances.dtype == np.float32


def test_a_file_from_a_newer_version_is_refused(path):
    rewrite(path, lambda document: document.update(version=VERSION + 1, points="in a new form"))
    assert "newer version" in refusal(path)


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (lambda document: document["points"][1].update(lat=91), "points/1/lat"),
        (lambda document: document["points"][0].update(mean=float("nan")), "points/0/mean"),
        (lambda document: document["points"][0].update(mean="420"), "points/0/mean"),
        (lambda document: document["points"][1].update(id="1"), "points"),
        (lambda document: document["fleet"]["trucks"][0].update(capacity=0), "fleet/trucks/0"),
        (lambda document: document["settings"].update(days=10**9), "settings"),
        (lambda document: document["plans"][0].update(key="other"), "plans"),
        (lambda document: document.update(roads={"kind": "pickle"}), "roads/kind"),
        (lambda document: document.update(day={}), "day/date"),
    ],
)
@pytest.mark.parametrize("source", [VERSION_1, VERSION_2], ids=lambda source: source.stem)
def test_a_wrong_value_is_named(path, change, place, source):
    rewrite(path, change, source)
    assert f"the value of {place} is" in refusal(path)


@pytest.mark.parametrize("content", [b"", b"id,lat,lon\n", VERSION_1.read_bytes()[:-40]], ids=len)
def test_what_is_no_project_is_refused(path, content):
    path.write_bytes(content)
    assert "damaged, or is not a Coleta project" in refusal(path)


def test_deep_nesting_is_refused(path):
    rewrite(path, lambda document: "[" * 1_000_000)
    assert "damaged" in refusal(path)


def test_one_changed_bit_in_the_matrix_is_noticed(path):
    content = bytearray(VERSION_1_WITH_MATRIX.read_bytes())
    content[content.index(np.float64(6.25).tobytes())] ^= 1
    path.write_bytes(content)
    assert "damaged" in refusal(path)


def test_a_matrix_that_claims_to_be_huge_is_refused_before_it_is_made(path):
    rewrite(path, lambda document: document["roads"].update(ids=[], size=10**6), VERSION_1_WITH_MATRIX)
    assert "roads/size" in refusal(path)


def test_a_member_past_the_limit_is_refused_by_name(path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_ARCHIVE_BYTES", limits.MB)
    rewrite(path, lambda document: document.update(note="x" * limits.MB))
    assert "limit of 1 MB" in refusal(path)


def test_plans_for_other_points_do_not_look_current(path):
    save_project(replace(FULL, outdated=False), path)
    assert not load_project(path).outdated
    save_project(replace(FULL, outdated=False, plans=(Plan("dm", (Route(1, ("gone",)),)),)), path)
    assert load_project(path).outdated


def test_a_project_that_would_not_open_never_replaces_one_that_does(path):
    save_project(FULL, path)
    with pytest.raises(InputError, match="points/0/mean"):
        save_project(Project(points=(Point("1", mean=float("nan")),)), path)
    assert load_project(path) == FULL


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "Close it in other programs")],
)
def test_a_full_disk_or_a_locked_file_leaves_the_old_project(path, monkeypatch, call, code, words):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    save_project(FULL, path)
    monkeypatch.setattr(os, call, fail)
    with pytest.raises(InputError, match=words):
        save_project(Project(), path)
    assert load_project(path) == FULL
    assert list(path.parent.iterdir()) == [path]


def test_a_kill_during_a_save_leaves_a_whole_project(tmp_path):
    outcomes = kill_saves(8, tmp_path)
    assert outcomes["old"] + outcomes["new"] == 8


def test_a_damaged_file_opens_or_gets_an_input_error(tmp_path):
    outcomes = Counter(try_one(seed, tmp_path) for seed in range(1500))
    assert min(outcomes["read"], outcomes["refused"]) > 50
