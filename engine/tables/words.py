"""Compares words as people do: whatever their case, accents and punctuation."""

import re
import unicodedata
from functools import lru_cache

_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_ACCENTS = dict.fromkeys(range(0x300, 0x370))
_BLANKS = frozenset(
    {"", "-", "--", "–", "—", ".", "?", "n/a", "na", "n/d", "nd", "n.a.", "s/n", "s/d", "s/i", "null", "none"}
    | {"<null>", "\\n", "#n/a", "#n/d"}
)
_TOTALS = re.compile(r"(sub ?|grand )?(total|totals|totais|totales|soma|suma|sum)( (geral|general))?")


@lru_cache(maxsize=20_000)
def fold(text: str) -> str:
    """`Média_kg` becomes `media kg`."""
    return " ".join(re.findall(r"[^\W_]+|%", without_accents(text).casefold()))


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def without_accents(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKD", text).translate(_ACCENTS)


def split_camel_case(header: str) -> str:
    return _CAMEL.sub(" ", header)


def words_in(header: str) -> list[str]:
    return fold(split_camel_case(header)).split()


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or holds one of the signs that people put for "not known"."""
    return cell.lower() in _BLANKS


@lru_cache(maxsize=20_000)
def is_total(cell: str) -> bool:
    return len(cell) < 20 and bool(_TOTALS.fullmatch(fold(cell)))


def plain_id(cell: str) -> str:
    """An id without the `.0` that some programs add to whole numbers."""
    return cell[:-2] if cell.endswith((".0", ",0")) and cell[:-2].isdigit() else cell
