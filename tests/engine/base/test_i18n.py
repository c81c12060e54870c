import datetime as dt

import pytest

from engine.base import i18n


@pytest.mark.parametrize(
    ("code", "language", "number"),
    [
        ("en_US.UTF-8", "en", "1,234.5"),
        ("et_EE", "en", "1,234.5"),
        ("pt_PT", "pt_BR", "1.234,5"),
        ("es", "es", "1.234,5"),
        ("es_CL.UTF-8", "es", "1.234,5"),
        ("es-ar", "es", "1.234,5"),
        ("es_ZZ", "es", "1.234,5"),
        ("es_MX:es:en", "es", "1,234.5"),
        ("es-PE", "es", "1,234.5"),
    ],
)
def test_a_locale_gives_its_language_and_its_countrys_numbers(code, language, number):
    i18n.set_language(code)
    assert (i18n.language(), i18n.format_number(1234.5, 1)) == (language, number)


def test_spanish_dates():
    i18n.set_language("es")
    assert i18n.format_date(dt.date(2026, 9, 2)) == "miércoles, 2 de septiembre de 2026"
    assert [i18n.weekday_name(day) for day in (0, 5)] == ["lun", "sáb"]
