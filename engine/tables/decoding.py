"""Bytes to text, whatever encoding a file was saved in."""

import codecs
import re
import unicodedata

from engine.base.errors import InputError
from engine.base.i18n import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_WESTERN_SIGNS = frozenset("áàâãçéèêíóôõúüñÁÀÂÃÇÉÊÍÓÔÕÚÑºª°²³–—“”‘’´€¿¡äöëß\xa0")
_STRAY_BYTES = "coleta-western"
_CONTROL_SIGNS = re.compile("[\x01-\x08]")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_DECLARED = re.compile(
    rb"""<\?xml[^>]{0,50}encoding=["']((?i:iso-8859-\d|windows-125[0-8]|gbk|big5|shift_jis|euc-kr))["']"""
)
_SAMPLE_BYTES = 200_000
# The "ÇÃ" of a Portuguese word is such a pair too, but it has letters beside it.
_CHINESE_WORD = re.compile(
    rb"(?<![\x80-\xff])(?:(?:[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]){2,}"
    rb"|(?<![A-Za-z])[\xb0-\xd7][\xa1-\xfe](?![A-Za-z]))(?![\x80-\xff])"
)
_TWICE_ENCODED = re.compile("[ÂÃ][\x80-\xbf‚ƒ„…†‡ˆ‰Š‹Œ‘’“”•–—˜™š›œŸ€]")
_INVISIBLE = dict.fromkeys([*range(9), *range(14, 28), 0x7F, 0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF])


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """A stray byte in UTF-8 is nearly always a letter that was typed in a Windows editor."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_western)


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and the name of the encoding that was used for it."""
    encoding = encoding or _encoding_of(data)
    try:
        text = data.decode(encoding, _STRAY_BYTES if encoding == "utf-8" else "replace")
    except (LookupError, UnicodeError):
        cause = tr("“{name}” is no text encoding.", name=encoding)
        raise InputError(cause, tr("Write it like this: {example}.", example="utf-8, cp1252")) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    # Fixed-width exports pad a few cells with NULs; a binary file has many other control signs too.
    if "\x00" in text and _CONTROL_SIGNS.search(text):
        raise unknown_format()
    return text, encoding


def unknown_format() -> InputError:
    return InputError(
        tr("The file is damaged, or of a kind that Coleta does not read."),
        tr("Save it again as CSV or XLSX."),
    )


def tidy(text: str) -> str:
    """One line without stray spaces or invisible signs, and with UTF-8 that was encoded twice mended."""
    if not (text.isascii() and text.isprintable()):
        text = _TWICE_ENCODED.sub(_mended, _COLOUR_CODE.sub("", text)).translate(_INVISIBLE)
        text = unicodedata.normalize("NFC", text.encode("utf-8", "replace").decode())
    return " ".join(text.split())


def _mended(match: re.Match[str]) -> str:
    first, second = match[0][0], match[0][1]
    return (first.encode("latin-1") + second.encode("latin-1" if second < "\xc0" else "cp1252")).decode()


def _encoding_of(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:400]
    for name, high in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high.count(0) > len(high) / 2:
            return name
    text = data.decode("utf-8", "replace")
    # A few broken bytes among well-formed accents are damage to UTF-8, not another code page.
    if 4 * text.count("\ufffd") <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    if declared := _DECLARED.match(data):
        return declared[1].decode()
    return _code_page(b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE_BYTES])


def _code_page(sample: bytes) -> str:
    """Detectors mistake short Portuguese and Spanish texts for Slavic ones, so those are tried first."""
    if _is_chinese(sample):
        return "gbk"
    high = bytes(byte for byte in sample if byte > 127)
    scores = {name: sum(sign in _WESTERN_SIGNS for sign in high.decode(name, "replace")) for name in _WESTERN}
    best = max(scores, key=scores.__getitem__)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    if scores[best] >= 0.8 * len(high) and in_runs < len(high) / 3:
        return best
    from charset_normalizer import from_bytes

    found = from_bytes(sample).best()
    # Under this other name, readers tell a mere guess of cp1252 from a sure one.
    return found.encoding if found and not found.encoding.startswith(("utf_", "cp1252")) else "windows-1252"


def _is_chinese(sample: bytes) -> bool:
    """Whether nearly all that is not ASCII makes words of the common characters. Too few fool a detector."""
    words = _CHINESE_WORD.findall(sample)
    leads = [byte for word in words for byte in word[::2]]
    is_korean = len(leads) > 12 and max(leads) < 0xC9
    return sum(map(len, words)) > 0.85 * sum(byte > 127 for byte in sample) and not is_korean
