import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

# Tests share one cache of compiled code, and never touch the user's folders or the network.
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(tempfile.gettempdir()) / "coleta-tests-compiled"))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "linux" and os.geteuid() == 0:
    os.environ.setdefault("QTWEBENGINE_DISABLE_SANDBOX", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def isolated(tmp_path_factory, monkeypatch):
    from engine.base import i18n

    monkeypatch.setenv("COLETA_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.setenv("COLETA_OFFLINE", "1")
    monkeypatch.setenv("COLETA_LANGUAGE", "en")
    i18n.set_language("en")
    yield
    i18n.set_language("en")
