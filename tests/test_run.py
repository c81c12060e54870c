"""run.py's set-up needs no compiler, on whichever Python starts it."""

import pytest

import run


@pytest.fixture
def set_up(tmp_path, monkeypatch):
    """The commands that a first start gives to uv."""

    def commands(version):
        given = []
        with monkeypatch.context() as patch:
            patch.setattr(run, "ENVIRONMENT", tmp_path)
            patch.setattr(run, "PYTHON", tmp_path / "python")
            patch.setattr(run, "find_uv", lambda: "uv")
            patch.setattr(run, "step", lambda *command: given.append(" ".join(map(str, command))))
            patch.setattr("os.environ", {})
            patch.setattr("sys.version_info", version)
            patch.setattr("sys.executable", "this-python")
            run.install_packages(with_tools=False)
        return given

    return commands


@pytest.mark.parametrize(
    ("version", "python"), [((3, 11, 0), "this-python"), ((3, 15, 3), "this-python"), ((3, 99, 0), "3.15")]
)
def test_packages_come_as_wheels_for_a_python_that_has_them(set_up, version, python):
    make, install = set_up(version)
    assert f"--python {python} " in make
    assert "--only-binary :all:" in install
