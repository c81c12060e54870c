"""The line above a project's points or streets, in which a sample says what is made up."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from engine.base.i18n import LANGUAGES, catalogue, language


class Note(QLabel):
    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", "note")
        self.setContentsMargins(10, 4, 6, 4)

    def show_note(self, note: str) -> None:
        self.setText(note and _in_own_language(note))
        self.setVisible(bool(note))


def _in_own_language(note: str) -> str:
    """A sample's note is stored in the language in which the sample was opened."""
    english = next((key for code in LANGUAGES for key, text in catalogue(code).items() if text == note), note)
    return catalogue(language()).get(english, english)
