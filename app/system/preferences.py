"""What Coleta remembers between starts: the language, recent projects and folders, and how to print."""

import json
import locale
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from engine.base import i18n
from engine.base.errors import InputError
from engine.base.files import replacing, settings_folder

_MOST_RECENT = 10


def recent_projects() -> list[Path]:
    """The projects that are still there, newest first."""
    return [Path(name) for name in _recent_names() if _exists(name)]


def remember_project(path: Path) -> None:
    newest = str(path.resolve())
    remember("recent", [newest, *(name for name in _recent_names() if name != newest)][:_MOST_RECENT])


def chosen_language() -> str | None:
    """A key of `i18n.LANGUAGES`, or None to follow the system."""
    code = remembered("language")
    return code if isinstance(code, str) and code in i18n.LANGUAGES else None


def choose_language(code: str | None) -> None:
    remember("language", code)


def apply_language() -> None:
    use_language(os.environ.get("COLETA_LANGUAGE") or chosen_language())


def use_language(code: str | None) -> None:
    """None is the system's language. A bare `es` writes numbers as the system's own Spanish does."""
    if code is None or (code == "es" and i18n.nearest_language(_system_language()) == "es"):
        code = _system_language()
    i18n.set_language(code)


def _system_language() -> str:
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return value
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "en")
    if sys.platform == "darwin":  # a program started from the Finder has no LANG
        from PySide6.QtCore import QLocale

        return QLocale.system().name()
    return "en"


def _exists(name: str) -> bool:
    try:
        return Path(name).is_file()
    except OSError:
        return False


def _recent_names() -> list[str]:
    names = remembered("recent")
    return [name for name in names if isinstance(name, str)] if isinstance(names, list) else []


def _file() -> Path:
    return settings_folder() / "preferences.json"


def _load() -> dict[str, Any]:
    try:
        stored = json.loads(_file().read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return stored if isinstance(stored, dict) else {}


def remembered(key: str) -> object:
    """Whatever the file holds, so check it before use."""
    return _load().get(key)


def remember(key: str, value: object) -> None:
    """A preference that cannot be kept is not worth interrupting the planner for."""
    with suppress(InputError), replacing(_file()) as scratch:
        scratch.write_text(json.dumps({**_load(), key: value}, indent=1), encoding="utf-8")
