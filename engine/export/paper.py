"""How sheets are printed: their form and their paper."""

import os
import plistlib
import re
import sys
from contextlib import suppress
from pathlib import Path
from xml.parsers.expat import ExpatError

from engine.base.errors import InputError
from engine.base.i18n import mark, tr

FORMS = {"short": mark("Short, for a clipboard"), "full": mark("Full, with detail maps and QR codes")}
PAPERS = {"a4": "A4", "letter": mark("Letter")}

_LETTER_REGIONS = {"BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE"}


def check_choices(form: str, paper: str) -> None:
    for given, known in ((form, FORMS), (paper, PAPERS)):
        if given not in known:
            remedy = tr("Choose from {models}.", models=", ".join(known))
            raise InputError(tr("Sheets cannot be printed as “{given}”.", given=given), remedy)


def local_paper() -> str:
    """The paper that offices in the system's region stock."""
    region = re.search(r"(?:[_-]|@rg=)([A-Za-z]{2})(?:zzzz)?(?:\.|@(?!rg=)|$)", _system_locale())
    return "letter" if region and region[1].upper() in _LETTER_REGIONS else "a4"


def _system_locale() -> str:
    for name in ("LC_ALL", "LC_PAPER", "LANG"):
        if value := os.environ.get(name):
            return value
    if sys.platform == "win32":
        import ctypes

        buffer = ctypes.create_unicode_buffer(85)
        ctypes.windll.kernel32.GetUserDefaultLocaleName(buffer, len(buffer))
        return buffer.value
    if sys.platform == "darwin":  # a program started from the Finder has no LANG
        with suppress(OSError, ValueError, ExpatError):
            stored = (Path.home() / "Library/Preferences/.GlobalPreferences.plist").read_bytes()
            return str(plistlib.loads(stored).get("AppleLocale", ""))
    return ""
