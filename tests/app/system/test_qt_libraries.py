import sys

import pytest

from app.system import qt_libraries
from engine.base.errors import ColetaError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Qt's wheels are whole on other systems")


def test_a_system_that_has_everything_passes(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert qt_libraries.missing_libraries() == {}
    qt_libraries.check_system()


def test_missing_libraries_are_named_with_their_packages(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(qt_libraries, "_loads", lambda name: name not in ("libnss3.so", "libxcb-cursor.so.0"))
    with pytest.raises(ColetaError, match=r"libnss3.so, libxcb-cursor.so.0.*install libnss3 libxcb-cursor0$"):
        qt_libraries.check_system()


def test_no_display_is_explained(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(qt_libraries, "_loads", lambda name: True)
    with pytest.raises(ColetaError, match="no display"):
        qt_libraries.check_system()
