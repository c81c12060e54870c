import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from engine.base.files import settings_folder
from engine.domain.project import Project
from engine.project.lock import ProjectLock
from engine.project.rescue import Rescue, abandoned
from tests.engine.project.examples import FULL

ROOT = Path(__file__).parents[3]
PRELUDE = """
import sys
from pathlib import Path
from engine.project.lock import ProjectLock
from engine.project.rescue import Rescue
from tests.engine.project.examples import FULL
path = Path(sys.argv[1])
"""


@contextmanager
def another_coleta(code, path):
    """Runs `code`, lives as long as the block, and is then killed."""
    command = [sys.executable, "-c", f"{PRELUDE}{code}\nprint('ready', flush=True); input()", path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=ROOT) as process:
        try:
            assert process.stdout.readline().strip() == b"ready"
            yield
        finally:
            process.kill()


def test_a_project_cannot_be_taken_twice_until_it_is_released(tmp_path):
    first, second = ProjectLock(tmp_path / "a.coleta"), ProjectLock(tmp_path / "x" / ".." / "a.coleta")
    assert first.acquire()
    assert first.acquire()
    assert not second.acquire()
    second.release()
    assert not second.acquire()
    first.release()
    assert second.acquire()
    second.release()
    assert list(tmp_path.iterdir()) == []


def test_a_lock_ends_with_its_process(tmp_path):
    lock = ProjectLock(tmp_path / "a.coleta")
    with another_coleta("lock = ProjectLock(path); lock.acquire()", tmp_path / "a.coleta"):
        assert not lock.acquire()
    assert lock.acquire()
    lock.release()


def test_a_place_that_takes_no_lock_file_does_not_keep_a_project_shut(tmp_path):
    (tmp_path / "file").touch()
    assert ProjectLock(tmp_path / "file" / "a.coleta").acquire()


def test_unsaved_work_is_offered_only_once_its_process_has_died(tmp_path):
    path = tmp_path.resolve() / "São João.coleta"
    with another_coleta("rescue = Rescue(); rescue.keep(FULL, path)", path):
        assert abandoned() == []
    (work,) = abandoned()
    assert (work.project, work.path) == (FULL, path)
    assert len(abandoned()) == 1
    work.discard()
    assert list((settings_folder() / "rescue").iterdir()) == []


def test_a_new_project_is_not_paired_with_the_last_ones_file(tmp_path):
    with another_coleta("rescue = Rescue(); rescue.keep(FULL, path); rescue.keep(FULL, None)", tmp_path):
        pass
    assert [work.path for work in abandoned()] == [None]


def test_discarded_work_leaves_nothing(tmp_path):
    rescue = Rescue()
    rescue.keep(Project(), tmp_path / "a.coleta")
    assert abandoned() == []
    rescue.discard()
    assert list((settings_folder() / "rescue").iterdir()) == []


def test_a_damaged_copy_is_passed_over_and_kept():
    copy = settings_folder() / "rescue" / "broken.coleta"
    copy.parent.mkdir(parents=True)
    copy.write_bytes(b"PK")
    assert abandoned() == []
    assert copy.exists()
