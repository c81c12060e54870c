"""English, Brazilian Portuguese and Latin American Spanish: texts, numbers and dates.

The English text is its own key. Translations are the `.po` files in `resources/translations/`.
"""

import datetime as dt
import re
from functools import cache

import resources

LANGUAGES = {"en": "English", "pt_BR": "Português (Brasil)", "es": "Español"}

_language = "en"
_locale = "en_GB"
_WITH_DECIMAL_COMMA = ("pt_BR", "es")


def language() -> str:
    return _language


def locale_name() -> str:
    """The locale whose numbers and dates go with the language."""
    return _locale


def set_language(code: str) -> None:
    """Use the language nearest to a locale name such as `pt_PT`, `es_MX.UTF-8` or `en-US`."""
    global _language, _locale
    _language = nearest_language(code)
    _locale = _spanish_locale(code) if _language == "es" else {"en": "en_GB"}.get(_language, _language)


def nearest_language(code: str) -> str:
    """A key of `LANGUAGES`."""
    return {"pt": "pt_BR", "es": "es"}.get(code[:2].lower(), "en")


def _spanish_locale(code: str) -> str:
    """Chile writes 1.234,5 and Mexico 1,234.5, so each would misread the other's loads a thousandfold."""
    from babel import UnknownLocaleError, numbers

    region = re.match(r"..[_-]([A-Z]{2}|419)", code.upper())
    try:
        return "es_MX" if region and numbers.get_decimal_symbol(f"es_{region[1]}") == "." else "es"
    except UnknownLocaleError:
        return "es"


def tr(text: str, /, **values: object) -> str:
    """Translate a literal text and fill in its `{names}`."""
    return catalogue(_language).get(text, text).format(**values)


def trn(one: str, many: str, count: int, /, **values: object) -> str:
    """Translate the singular or the plural. `{count}` stands for the number."""
    return tr(one if count == 1 else many, count=format_number(count), **values)


def mark(text: str, /) -> str:
    """Mark a literal in a table for translation; `tr` is called on it when it is shown."""
    return text


def format_number(value: float, decimals: int = 0) -> str:
    """`1,234.5` or `1.234,5`, as the locale has it."""
    text = f"{value:z,.{decimals}f}"
    return text.translate(str.maketrans(",.", ".,")) if _locale in _WITH_DECIMAL_COMMA else text


def format_date(date: dt.date) -> str:
    """The date with its weekday, and the month in letters so that nobody can misread it."""
    from babel import dates

    return dates.format_date(date, "full", locale=_locale)


def weekday_name(weekday: int) -> str:
    """The short name of a weekday; Monday is 0."""
    from babel import dates

    return str(dates.get_day_names("abbreviated", locale=_language)[weekday]).rstrip(".")


@cache
def catalogue(code: str) -> dict[str, str]:
    """Every translation into one language, by English text."""
    texts: dict[str, str] = {}
    for path in sorted((resources.FOLDER / "translations" / code).glob("*.po")):
        from babel.messages.pofile import read_po

        with path.open("rb") as file:
            texts.update({str(entry.id): str(entry.string) for entry in read_po(file) if entry.id})
    return texts
