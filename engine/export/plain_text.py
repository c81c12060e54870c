"""Users' text, made fit for a page or a file without changing what it says."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby

# Control characters, lone surrogates and non-characters, which XML forbids and no font draws.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*]')


def printable(text: str) -> str:
    """The text with a space for each character that cannot be shown."""
    return _UNPRINTABLE.sub(" ", text)


def plain(text: str, most: int | None = None) -> str:
    """One printable line. Past `most` characters it ends in an ellipsis."""
    line = " ".join(printable(unicodedata.normalize("NFC", text)).split())
    return line if most is None or len(line) <= most else line[: most - 1].rstrip() + "…"


def safe_file_name(text: str) -> str:
    """The text without what Windows, macOS or Linux refuse in a name. It may be empty."""
    return plain(_NOT_IN_FILE_NAMES.sub(" ", text))[:50].strip(". ")


def joined(*parts: str) -> str:
    """The parts that are not empty, with a dot between them."""
    return " · ".join(part for part in parts if part)


def number_ranges(numbers: Iterable[int]) -> str:
    """Ascending numbers as `1–4, 7, 9–12`."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
