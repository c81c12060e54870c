"""Brings Qt's own texts, numbers and dates into Coleta's language."""

from functools import cache

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from engine.base.i18n import language, locale_name


def follow_language() -> None:
    locale = QLocale(locale_name())
    locale.setNumberOptions(
        QLocale.NumberOption.OmitGroupSeparator | QLocale.NumberOption.RejectGroupSeparator
    )
    QLocale.setDefault(locale)
    QApplication.removeTranslator(_translator())
    if _translator().load(
        f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    ):
        QApplication.installTranslator(_translator())


@cache
def _translator() -> QTranslator:
    return QTranslator(QApplication.instance())
