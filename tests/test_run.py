"""run.py's set-up needs no compiler, on whichever Python starts it."""

import pytest

import run


@pytest.fixture
def set_up(tmp_path, monkeypatch):
    """The commands that a start gives to uv."""

    def commands(version=(3, 11, 0), with_tools=False):
        given = []
        with monkeypatch.context() as patch:
            patch.setattr(run, "ENVIRONMENT", tmp_path)
            patch.setattr(run, "PYTHON", tmp_path / "python")
            patch.setattr(run, "find_uv", lambda: "uv")
            patch.setattr(run, "step", lambda *command: given.append(" ".join(map(str, command))))
            patch.setattr("os.environ", {})
            patch.setattr("sys.version_info", version)
            patch.setattr("sys.executable", "this-python")
            run.install_packages(with_tools=with_tools)
        return given

    return commands


@pytest.mark.parametrize(
    ("version", "python"), [((3, 11, 0), "this-python"), ((3, 15, 3), "this-python"), ((3, 99, 0), "3.15")]
)
def test_packages_come_as_wheels_for_a_python_that_has_them(set_up, version, python):
    make, install = set_up(version)
    assert f"--python {python} " in make
    assert "--only-binary :all:" in install


@pytest.mark.parametrize("tools_first", [True, False])
def test_only_what_is_missing_is_installed(set_up, tmp_path, tools_first):
    (tmp_path / "python").touch()
    assert set_up(with_tools=tools_first)
    assert not set_up(with_tools=False)
    assert bool(set_up(with_tools=True)) != tools_first
