import configparser
import plistlib
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from app.system import shortcut
from engine.base.errors import InputError

PYTHON = "/opt/São João/100% $HOME/python"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX paths")


@pytest.fixture
def on(tmp_path, monkeypatch):
    (tmp_path / "Desktop").mkdir()
    monkeypatch.setattr("platformdirs.user_desktop_path", lambda: tmp_path / "Desktop")
    monkeypatch.setattr("platformdirs.user_data_path", lambda: tmp_path / "share")

    def make(system):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "executable", PYTHON)
            patch.setattr(sys, "platform", system)
            return shortcut.create_shortcut()

    return make


@posix_only
def test_linux_gets_an_entry_on_the_desktop_and_in_the_menu(on, tmp_path):
    path = on("linux")
    assert path == tmp_path / "Desktop" / "coleta.desktop"
    assert path.read_bytes() == (tmp_path / "share" / "applications" / path.name).read_bytes()
    assert path.stat().st_mode & 0o100
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(path, encoding="utf-8")
    assert entry["Desktop Entry"]["Exec"].startswith(r'"/opt/São João/100%% \\$HOME/python" "-P" ')
    assert Path(entry["Desktop Entry"]["Icon"]).is_file()


@posix_only
def test_macos_gets_a_bundle(on):
    contents = on("darwin") / "Contents"
    details = plistlib.loads((contents / "Info.plist").read_bytes())
    assert (contents / "Resources" / details["CFBundleIconFile"]).read_bytes().startswith(b"icns")
    assert (details["LSArchitecturePriority"], details["LSRequiresNativeExecution"]) == (["arm64"], True)
    script = (contents / "MacOS" / details["CFBundleExecutable"]).read_text(encoding="utf-8")
    _, python, _, start = shlex.split(script.splitlines()[1])
    assert python == PYTHON
    assert Path(start).is_file()


def test_windows_gets_a_link_whose_paths_are_never_part_of_a_script(on, monkeypatch):
    calls = []
    monkeypatch.setattr(subprocess, "run", lambda command, env, **_: calls.append((command, env)))
    link = on("win32")
    ((command, environment),) = calls
    assert (environment["LINK"], environment["LINK_TARGET"]) == (str(link), PYTHON)
    assert Path(environment["LINK_ICON"]).is_file()
    assert "João" not in " ".join(command)


def test_windows_without_powershell_says_so(on, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="did not make the shortcut"):
        on("win32")
