"""English and Brazilian Portuguese: texts, numbers and dates.

The English text is its own key. Translations are the `.po` files in `resources/translations/`.
"""

import datetime as dt
from functools import cache

import resources

LANGUAGES = {"en": "English", "pt_BR": "Português (Brasil)"}

_language = "en"


def language() -> str:
    return _language


def set_language(code: str) -> None:
    """Use the language nearest to a locale name such as `pt_PT` or `en-US`."""
    global _language
    _language = "pt_BR" if code.lower().startswith("pt") else "en"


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
    """`1,234.5` in English and `1.234,5` in Portuguese."""
    text = f"{value:z,.{decimals}f}"
    return text if _language == "en" else text.translate(str.maketrans(",.", ".,"))


def format_date(date: dt.date) -> str:
    """The date with its weekday, and the month in letters so that nobody can misread it."""
    from babel import dates

    return dates.format_date(date, "full", locale="en_GB" if _language == "en" else _language)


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
