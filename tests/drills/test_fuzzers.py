"""A short run of the fuzzers that no reader's own tests run."""

import pytest

from tests.drills import fuzz_centre_lines, fuzz_phone, fuzz_streets


@pytest.mark.parametrize("fuzzer", [fuzz_centre_lines, fuzz_phone, fuzz_streets], ids=lambda f: f.__name__)
def test_a_damaged_file_is_read_soundly_or_refused(fuzzer, tmp_path):
    assert {fuzzer.try_one(seed, tmp_path) for seed in range(100)} == {"read", "refused"}
