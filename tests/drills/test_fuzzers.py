"""A short run of the fuzzers that no reader's own tests run."""

import json

import pytest

from engine.base.errors import InputError
from engine.export.web.phone_file import read_phone_file
from tests.drills import fuzz_centre_lines, fuzz_phone, fuzz_streets


@pytest.mark.parametrize("fuzzer", [fuzz_centre_lines, fuzz_phone, fuzz_streets], ids=lambda f: f.__name__)
def test_a_damaged_file_is_read_soundly_or_refused(fuzzer, tmp_path):
    assert {fuzzer.try_one(seed, tmp_path) for seed in range(100)} == {"read", "refused"}


def test_a_phone_file_with_half_a_character_in_an_id_is_refused(tmp_path):
    (tmp_path / "truck-1.txt").write_text(json.dumps(fuzz_phone.ORIGINAL).replace('"b"', '"\\ud800"'))
    with pytest.raises(InputError, match="damaged"):
        read_phone_file(tmp_path / "truck-1.txt")
